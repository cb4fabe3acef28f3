//! The self-test passes every right set of shaders, and runs once for each.

use super::{adapters, gpu};
use crate::engine::solver::gpu::source::{self, Variant};
use crate::engine::solver::gpu::{self_test, tuning};
use crate::engine::system::World;
use crate::{Backend, ForceAtlas2, Graph, Layout, Model, generate};

pub fn variant_of(model: Model) -> Variant {
    Variant::default().under(World::of_model(model, crate::engine::Aim::Steps).rules())
}

pub fn with_options() -> Model {
    ForceAtlas2 { lin_log: true, prevent_overlap: true, ..Default::default() }.into()
}

#[test]
fn right_shaders_pass() {
    let discs = ForceAtlas2 { prevent_overlap: true, ..Default::default() };
    let lin_log = ForceAtlas2 { lin_log: true, ..Default::default() };
    for model in Model::all().into_iter().chain([with_options(), discs.into(), lin_log.into()]) {
        for dimensions in [2, 3] {
            let result =
                self_test::pass(gpu(), Variant { dimensions, ..variant_of(model.clone()) });
            result.unwrap_or_else(|error| panic!("{model:?} in {dimensions}D: {error}"));
        }
    }
    self_test::pass(gpu(), Variant { list_length: tuning::SHORT_LIST, ..Variant::default() })
        .unwrap();
}

#[test]
fn layouts_on_many_threads_compile_and_test_once() {
    use rayon::prelude::*;
    let gpu = adapters::open(adapters::best(), Default::default());
    let weighted = Graph::from_weighted_edges([(0, 1, 1.0), (1, 2, 3.0)]).unwrap();
    let hubs = ForceAtlas2 { dissuade_hubs: true, strong_gravity: true, ..Default::default() };
    let cases = [(generate::grid(9, 9).unwrap(), Model::default()), (weighted, hubs.into())];
    (0..8).into_par_iter().with_max_len(1).for_each(|number| {
        let (graph, model) = cases[number % 2].clone();
        let builder = Layout::builder(graph).model(model).backend(Backend::Gpu).gpu(gpu.clone());
        builder.build().unwrap().run().unwrap();
    });
    let usage = gpu.usage();
    assert_eq!((usage.pipelines.len(), usage.self_tests.len()), (source::ALL.len(), 1));
}
