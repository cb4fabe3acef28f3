//! A run is settled only when it is, and fixed nodes can set the scale.

use std::ops::ControlFlow;

use forcemap::{Backend, Error, Graph, Init, Model, Outcome, Until, Value, generate};

use crate::common::*;

#[test]
fn a_fixed_speed_that_is_too_high_is_reported_as_diverging() {
    let star = generate::tree(60, 30).unwrap();
    for (backend, speed) in ALL.into_iter().flat_map(|backend| [(backend, 0.1), (backend, 50.0)]) {
        let settings = atlas(|settings| settings.fixed_speed = Some(speed));
        let mut layout = on(backend, &star).model(settings).build().unwrap();
        assert!(matches!(layout.run(), Err(Error::Diverged { .. })), "{backend} at {speed}");
        assert!(layout.check_positions().is_err());
        assert_eq!(
            layout.warnings()[0].hint.as_ref().unwrap().to_string(),
            "a lower `fixed_speed` helps"
        );
        assert_finite(&layout.positions().unwrap());
    }
}

/// A square, and two linked nodes beside it.
fn square_and_island(is_square_fixed: bool) -> Graph {
    let points = [[0.0, 0.0], [40.0, 0.0], [40.0, 40.0], [0.0, 40.0], [50.0, 10.0], [55.0, 14.0]];
    let graph = Graph::builder().edges([(0, 1), (1, 2), (2, 3), (3, 0), (4, 5)]);
    let fixed = (0..6).map(|node| is_square_fixed && node < 4);
    graph.positions(plane(points)).fixed(fixed).build().unwrap()
}

#[test]
fn a_run_goes_on_until_a_free_island_rests() {
    for backend in ALL {
        let mut layout = on(backend, &square_and_island(true)).build().unwrap();
        assert_eq!(layout.run().unwrap(), Outcome::Settled);
        let settled = layout.positions().unwrap();
        layout.step(300).unwrap();
        let moved = distance(&layout.positions().unwrap()[4], &settled[4]);
        assert!(moved < 0.02 * distance(&settled[4], &[0.0, 0.0]), "{backend}: {moved}");
    }
}

#[test]
fn islands_without_gravity_are_reported_as_drifting() {
    let weightless = atlas(|settings| settings.gravity = 0.0);
    let mut layout =
        on(Backend::Cpu, &square_and_island(false)).model(weightless).pack(false).build().unwrap();
    assert_eq!(layout.run().unwrap(), Outcome::IterationLimit);
    assert_eq!(
        layout.warnings()[0].hint.as_ref().unwrap().to_string(),
        "`pack` = true brings the components together"
    );
}

#[test]
fn a_cooled_model_goes_on_after_a_node_is_moved() {
    let grid = generate::grid(4, 4).unwrap();
    for (backend, model) in ALL.into_iter().zip(Model::all().into_iter().skip(1)) {
        let mut layout = on(backend, &grid).init(Init::Auto).model(model).build().unwrap();
        assert_eq!(layout.run().unwrap(), Outcome::Settled);
        let (before, steps) = (layout.positions().unwrap(), layout.progress().iteration);
        assert_eq!((layout.run().unwrap(), layout.progress().iteration), (Outcome::Settled, steps));

        let edge = distance(&before[0], &before[1]);
        layout.move_node(0, &[before[0][0] + 10.0 * edge, before[0][1]]).unwrap();
        assert_eq!(layout.run().unwrap(), Outcome::Settled);
        let now = layout.positions().unwrap();
        assert!(distance(&now[0], &now[1]) < 2.0 * edge, "{}", layout.model().name());
    }
}

#[test]
fn the_start_counts_as_the_first_sight_of_the_drawing() {
    let graph = generate::grid(6, 6).unwrap();
    for backend in ALL {
        let frozen = atlas(|settings| settings.fixed_speed = Some(1e-9));
        let mut layout = on(backend, &graph).model(frozen).build().unwrap();
        assert_eq!((layout.run().unwrap(), layout.progress().iteration), (Outcome::Settled, 40));
    }
}

#[test]
fn cutting_a_run_into_pieces_changes_nothing() {
    let graph = generate::social(300, 900, 1).unwrap();
    let [mut whole, mut cut] = [(); 2].map(|()| on(Backend::Cpu, &graph).build().unwrap());
    whole.run().unwrap();
    let piece = Until::settled().max_iterations(7);
    while cut.run_with(piece, |_| ControlFlow::Continue(())).unwrap() != Outcome::Settled {}
    assert_eq!(cut.positions().unwrap(), whole.positions().unwrap());
}

#[test]
fn pairs_far_from_the_origin_do_not_fuse() {
    let pairs = Graph::from_edges((0..1000).map(|pair| (2 * pair, 2 * pair + 1))).unwrap();
    for seed in 1..=2 {
        let weightless = atlas(|settings| settings.gravity = 0.0);
        assert_finite_and_apart(&after(
            2000,
            on(Backend::Cpu, &pairs).model(weightless).seed(seed),
        ));
    }
}

/// Three fixed nodes, with a path of three free ones between each two.
fn triangle(corners: [[f32; 2]; 3]) -> Graph {
    let is_corner = || (0..12).map(|node| node % 4 == 0);
    let ring = generate::small_world(12, 1, 0.0, 1).unwrap().to_builder();
    ring.positions(plane((0..12).map(|node| corners[node / 4])))
        .placed(is_corner())
        .fixed(is_corner())
        .build()
        .unwrap()
}

#[test]
fn fitted_forces_hold_the_free_nodes_between_the_fixed_ones() {
    let triangles =
        [[[0.0, 0.0], [1.0, 0.0], [0.5, 1.0]], [[2.35, 48.86], [13.4, 52.52], [12.5, 41.9]]];
    let cases = ALL.map(|backend| (backend, Model::default()));
    let cases =
        cases.into_iter().chain(Model::all().into_iter().map(|model| (Backend::Cpu, model)));
    for ((backend, mut model), corners) in
        cases.flat_map(|case| triangles.map(|corners| (case.clone(), corners)))
    {
        let builder = on(backend, &triangle(corners)).init(Init::Auto);
        if model == Model::default() {
            assert_eq!(
                builder.clone().build().unwrap().warnings()[0].hint.as_ref().unwrap().to_string(),
                "`fit_to_fixed` = true helps"
            );
        }
        model.set("fit_to_fixed", Value::Switch(true)).unwrap();
        let mut layout = builder.model(model).build().unwrap();
        assert_eq!((layout.run().unwrap(), layout.warnings()), (Outcome::Settled, vec![]));
        let positions = layout.positions().unwrap();
        for side in 0..3 {
            let (from, to) = (corners[side], corners[(side + 1) % 3]);
            let off = distance(
                &positions[4 * side + 2],
                &[0, 1].map(|axis| (from[axis] + to[axis]) / 2.0),
            );
            assert_eq!(positions[4 * side], from);
            assert!(
                off < 0.15 * distance(&from, &to),
                "{backend}, {}: {off}",
                layout.model().name()
            );
        }
    }
}
