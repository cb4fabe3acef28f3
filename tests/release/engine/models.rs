//! The models besides ForceAtlas2, and edge routing.

use forcemap::{
    Backend, Bends, Graph, Init, Layout, Model, Outcome, Positions, Quality, Spring, generate,
};

use crate::common::*;

/// How many of ten seeds stop by temperature with a drawing that passes.
fn good_seeds(graph: &Graph, passes: impl Fn(&Positions) -> bool) -> usize {
    let is_good = |&seed: &u64| {
        let mut layout =
            Layout::builder(graph.clone()).model(Spring::default()).seed(seed).build().unwrap();
        layout.run().unwrap() == Outcome::Settled && passes(&layout.positions().unwrap())
    };
    (1..=10).filter(is_good).count()
}

#[test]
fn the_spring_embedder_draws_a_cycle_as_a_regular_polygon() {
    let is_regular = |positions: &Positions| {
        // Equal sides and equal diameters.
        [1, 6].into_iter().all(|ahead| {
            let lengths =
                (0..12).map(|node| distance(&positions[node], &positions[(node + ahead) % 12]));
            lengths.clone().fold(0.0, f32::max) <= 1.1 * lengths.fold(f32::MAX, f32::min)
        })
    };
    let good = good_seeds(&generate::small_world(12, 1, 0.0, 1).unwrap(), is_regular);
    assert!(good >= 8, "{good}");
}

#[test]
fn the_spring_embedder_draws_a_grid_without_crossings() {
    let grid = generate::grid(6, 6).unwrap();
    let good = good_seeds(&grid, |positions| {
        Quality::new(&grid, positions).unwrap().crossings() == Some(0)
    });
    assert!(good >= 8, "{good}");
}

/// The temperature of a node whose one neighbour is put at a new angle from it before each round.
fn temperature_after_turning(backend: Backend, turn: f32) -> f64 {
    let mut spring = Spring::default();
    (spring.shake, spring.gravity, spring.repulsion) = (0.0, 0.0, Some(0.0));
    let graph = Graph::builder().edges([(0, 1)]).fixed([false, true]).build().unwrap();
    let mut layout = on(backend, &graph).model(spring).build().unwrap();
    for round in 0..200 {
        let angle = (round as f32 * turn).to_radians();
        layout.move_node(1, &[1e5 * angle.cos(), 1e5 * angle.sin()]).unwrap();
        layout.step(1).unwrap();
    }
    layout.progress().speed
}

#[test]
fn oscillating_and_rotating_nodes_cool_down_and_a_steady_one_does_not() {
    for backend in ALL {
        let [steady, oscillating, rotating] =
            [0.0, 180.0, 90.0].map(|turn| temperature_after_turning(backend, turn));
        assert!(
            steady == 8.0 && oscillating < 0.01 && rotating < 0.01,
            "{backend}: {steady}, {oscillating}, {rotating}"
        );
    }
}

#[test]
fn a_lone_edge_rests_where_each_model_says() {
    // d² / K = C·K² / d, and for the springs ln(d / 8) = 64 / d².
    for (name, expected) in
        [("fruchterman-reingold", 10.0), ("yifan-hu", 10.0 * 0.2f32.cbrt()), ("spring", 12.25)]
    {
        let model: Model = name.parse().unwrap();
        let mut layout =
            on(Backend::Cpu, &generate::grid(2, 1).unwrap()).model(model).build().unwrap();
        assert_eq!(layout.run().unwrap(), Outcome::Settled);
        let positions = layout.positions().unwrap();
        assert!(
            (distance(&positions[0], &positions[1]) / expected - 1.0).abs() < 0.03,
            "{name}: {positions:?}"
        );
    }
}

#[test]
fn every_model_unfolds_a_mesh_in_two_and_three_dimensions() {
    let mesh = generate::grid(24, 16).unwrap();
    for (model, dimensions) in Model::all().iter().flat_map(|model| [(model, 2), (model, 3)]) {
        let mut layout = on(Backend::Cpu, &mesh)
            .model(model.clone())
            .dimensions(dimensions)
            .init(Init::Auto)
            .build()
            .unwrap();
        assert_eq!(layout.run().unwrap(), Outcome::Settled, "{}", model.name());
        let correlation = Quality::new(&mesh, &layout.positions().unwrap())
            .unwrap()
            .distance_correlation()
            .unwrap();
        assert!(correlation > 0.9, "{} in {dimensions}D: {correlation}", model.name());
    }
}

#[test]
fn only_edges_that_cross_a_node_are_bent_and_they_clear_it() {
    let graph = Graph::builder()
        .edges([(2, 0), (0, 3), (1, 3)])
        .sizes([1.0, 4.0, 1.0, 1.0])
        .build()
        .unwrap();
    let positions = plane([[0.0, 0.0], [20.0, 0.0], [40.0, 0.0], [0.0, 30.0]]);
    let bends = Bends::route(&graph, &positions).unwrap();
    assert_eq!((bends.iter().len(), bends.straight_crossings(), bends.crossings()), (1, 1, 0));

    let [a, b, c] = bends.get(2, 0).unwrap();
    assert!(a[0] > c[0] && bends.get(0, 2) == Some([c, b, a]));
    for ends in [[40.0, 0.0], a, b, c, [0.0, 0.0]].windows(2) {
        let along = |step: u8| {
            [0, 1].map(|axis| {
                ends[0][axis] + (ends[1][axis] - ends[0][axis]) * f32::from(step) / 100.0
            })
        };
        assert!((0..=100).all(|step| (4.0..25.0).contains(&distance(&along(step), &positions[1]))));
    }
}
