//! The trial of a device passes every right set of shaders.

use super::gpu;
use crate::model::{FarField, Rules};
use crate::solver::gpu::source::Variant;
use crate::solver::gpu::{Gpu, trial, tuning};
use crate::system::{Filter, World};
use crate::{ForceAtlas2, Graph, Model, Result};

pub fn try_model(gpu: &Gpu, model: &Model, dimensions: u32, list_length: u32) -> Result<()> {
    let graph = Graph::from_weighted_edges([(0, 1, 1.0), (1, 2, 3.0)])?;
    let world = World::new(graph, Filter::default(), model.clone(), 1);
    let variant = Variant { list_length, ..Variant::new(dimensions, world.system()) };
    let keeping =
        Rules { far_field: FarField::every(2), ..world.rules().clone() }.keeping_far_field(true);
    trial::pass(gpu, variant, &keeping)
}

pub fn with_options() -> Model {
    let (lin_log, dissuade_hubs, prevent_overlap, invert_weights) = (true, true, true, true);
    let usual = ForceAtlas2 { edge_weight_influence: 0.5, ..Default::default() };
    ForceAtlas2 { lin_log, dissuade_hubs, prevent_overlap, invert_weights, ..usual }.into()
}

#[test]
fn right_shaders_pass() {
    let steady = ForceAtlas2 { fixed_speed: Some(0.1), strong_gravity: true, ..Default::default() };
    for model in Model::all().into_iter().chain([with_options(), steady.into()]) {
        for dimensions in [2, 3] {
            let result = try_model(gpu(), &model, dimensions, tuning::LONG_LIST);
            result.unwrap_or_else(|error| panic!("{model:?} in {dimensions}D: {error}"));
        }
    }
    try_model(gpu(), &Model::default(), 2, tuning::SHORT_LIST).unwrap();
}
