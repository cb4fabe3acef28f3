//! Random graphs, settings and changes: no panic, no hang, no NaN.

use forcemap::{Edit, Error, Graph, Init, Layout, Model, Positions, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::common::*;

#[derive(Clone, Debug)]
enum Action {
    Step(u64),
    Model(usize),
    Set(usize, f32),
    Move(u32, f32),
    Fix(u32, bool),
    Size(u32, f32),
    Mass(u32, f32),
    Weight(usize, f32),
    Grow(usize, u32, f32),
    Remove(u32),
    Filter(u32),
}

fn number() -> impl Strategy<Value = f32> {
    let extremes = [
        0.0,
        -1.0,
        1e-40,
        1e-20,
        1e-9,
        1e6,
        1e9,
        1e12,
        1e15,
        -1e15,
        f32::MAX,
        f32::INFINITY,
        f32::NAN,
    ];
    prop_oneof![0.0f32..10.0, proptest::sample::select(extremes.to_vec())]
}

fn action() -> impl Strategy<Value = Action> {
    let node = || 0..50u32;
    prop_oneof![
        5 => (1..8u64).prop_map(Action::Step),
        1 => (0..Model::all().len()).prop_map(Action::Model),
        5 => (0..12usize, number()).prop_map(|(setting, value)| Action::Set(setting, value)),
        2 => (node(), number()).prop_map(|(node, x)| Action::Move(node, x)),
        1 => (node(), any::<bool>()).prop_map(|(node, fixed)| Action::Fix(node, fixed)),
        1 => (node(), number()).prop_map(|(node, size)| Action::Size(node, size)),
        1 => (node(), number()).prop_map(|(node, mass)| Action::Mass(node, mass)),
        1 => (0..50usize, number()).prop_map(|(edge, weight)| Action::Weight(edge, weight)),
        1 => (0..4usize, node(), number()).prop_map(|(count, to, weight)| Action::Grow(count, to, weight)),
        1 => node().prop_map(Action::Remove),
        1 => (1..5u32).prop_map(Action::Filter),
    ]
}

fn perform(layout: &mut Layout, action: &Action) -> forcemap::Result<()> {
    match *action {
        Action::Step(count) => layout.step(count),
        Action::Model(index) => layout.set_model(Model::all().swap_remove(index)),
        Action::Set(index, number) => {
            let (mut model, settings) = (layout.model().clone(), layout.model().settings());
            let setting = &settings[index % settings.len()];
            model.set(
                setting.name,
                if setting.range.is_some() {
                    Value::Number(number)
                } else {
                    Value::Switch(number > 1.0)
                },
            )?;
            layout.set_model(model)
        }
        Action::Move(node, x) => layout.move_node(node, &vec![x; layout.dimensions()]),
        Action::Fix(node, fixed) => layout.set_fixed(node, fixed),
        Action::Size(node, size) => layout.set_size(node, size),
        Action::Mass(node, mass) => layout.set_mass(node, mass),
        Action::Weight(index, weight) => {
            let (source, target) = pairs(layout.graph()).nth(index).unwrap_or_default();
            layout.set_weight(source, target, weight)
        }
        Action::Grow(count, to, weight) => layout.edit(Edit::new().add_nodes(count).add_edge(
            layout.graph().node_count() as u32,
            to,
            weight,
        )),
        Action::Remove(node) => layout.edit(Edit::new().remove_node(node)),
        Action::Filter(every) => {
            layout.filter(|node| node % every != 0, |edge| edge.target % 7 != every)
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn nothing_breaks_a_layout(
        edges in prop::collection::vec((0..50u32, 0..50u32), 0..120),
        start in prop::option::of(prop::collection::vec(number(), 150)),
        dimensions in 2..4usize,
        multilevel in any::<bool>(),
        actions in prop::collection::vec(action(), 0..25),
    ) {
        let mut graph = Graph::builder().edges(edges);
        if let Some(start) = start {
            let start = start.iter().map(|&x| if x.abs() <= 1e15 { x } else { 0.0 }).take(50 * dimensions);
            graph = graph.nodes(50).positions(Positions::new(dimensions, start.collect()).unwrap()).placed((0..50).map(|node| node % 9 != 0));
        }
        let graph = graph.build().unwrap();
        for backend in ALL {
            let init = if multilevel && backend != forcemap::Backend::Gpu { Init::Multilevel } else { Init::Random };
            let mut layout = on(backend, &graph).dimensions(dimensions).init(init).build().unwrap();
            for action in actions.iter().chain([&Action::Step(2)]) {
                let result = perform(&mut layout, action);
                prop_assert!(!matches!(result, Err(Error::Device(_) | Error::DeviceLost)), "{backend}: {result:?}");
                let (positions, progress) = (layout.positions().unwrap(), layout.progress());
                prop_assert_eq!(positions.len(), layout.graph().node_count());
                prop_assert!(positions.as_slice().iter().all(|x| x.is_finite()), "{backend} after {action:?}");
                prop_assert!((progress.swing + progress.traction + progress.speed + progress.movement).is_finite(), "{backend}: {progress:?}");
            }
        }
    }
}
