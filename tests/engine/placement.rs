//! Multilevel placement, and running until the drawing has settled.

use std::ops::ControlFlow;

use forcemap::{Backend, Graph, Init, Outcome, Quality, Until, generate};

use crate::common::*;

#[test]
fn a_mesh_is_unfolded_on_every_solver_before_the_first_step() {
    for (backend, side) in [(Backend::Reference, 12), (Backend::Cpu, 70), (Backend::Gpu, 16)] {
        let mesh = generate::grid(side, side).unwrap();
        let positions = after(0, on(backend, &mesh).init(Init::Auto));
        assert_finite_and_apart(&positions);
        let correlation = Quality::new(&mesh, &positions).unwrap().distance_correlation().unwrap();
        assert!(correlation > 0.9, "{backend}: {correlation}");
    }
}

#[test]
fn stars_and_dust_are_coarsened() {
    let star = generate::tree(20_000, 20_000).unwrap();
    let dust = Graph::builder()
        .nodes(20_000)
        .edges((0..5000).map(|pair| (2 * pair, 2 * pair + 1)))
        .build()
        .unwrap();
    for (graph, seed) in
        [star, dust].iter().flat_map(|graph| (1..=5).map(move |seed| (graph, seed)))
    {
        let mut shares = Vec::new();
        let builder = on(Backend::Cpu, graph).init(Init::Multilevel).seed(seed);
        let mut layout = builder.build_with(|share| {
            shares.push(share);
            ControlFlow::Continue(())
        });
        assert!(shares[0] < 0.25 && shares.iter().all(|share| (0.0..=1.0).contains(share)));
        assert_finite_and_apart(&layout.as_mut().unwrap().positions().unwrap());
    }
}

#[test]
fn given_positions_stay_and_the_rest_go_between_them() {
    let (mesh, corners) = (generate::grid(20, 20).unwrap(), [0, 19, 380, 399]);
    let given = plane(
        (0..400)
            .map(|node| [(node % 20) as f32 * 100.0 - 950.0, (node / 20) as f32 * 100.0 - 950.0]),
    );
    let graph = mesh
        .to_builder()
        .positions(given.clone())
        .placed((0..400).map(|node| corners.contains(&node)))
        .build()
        .unwrap();
    let positions = after(0, on(Backend::Cpu, &graph).init(Init::Multilevel));
    assert!(corners.iter().all(|&node| positions[node] == given[node]));
    assert!(distance(&positions[210], &given[210]) < 300.0);
}

#[test]
fn a_cancelled_placement_still_places_every_node() {
    let graph = generate::social(3000, 9000, 1).unwrap();
    let mut layout = on(Backend::Cpu, &graph)
        .init(Init::Multilevel)
        .build_with(|_| ControlFlow::Break(()))
        .unwrap();
    let positions = layout.positions().unwrap();
    assert_finite_and_apart(&positions);
    // Even without a step, each node lies by its cluster. A random drawing scores 1.
    let noack = Quality::new(&graph, &positions).unwrap().noack().unwrap();
    assert!(noack > 1.3, "{noack}");
}

#[test]
fn a_default_run_matches_a_long_one_from_a_random_start() {
    let graph = generate::social(5000, 25_000, 1).unwrap();
    let mut layout = on(Backend::Cpu, &graph).init(Init::Auto).build().unwrap();
    assert_eq!(layout.run().unwrap(), Outcome::Settled);
    assert!(layout.progress().iteration <= 1000);
    let [ours, long] =
        [layout.positions().unwrap(), after(2000, on(Backend::Cpu, &graph))].map(|positions| {
            let quality = Quality::new(&graph, &positions).unwrap();
            [quality.noack().unwrap(), quality.neighborhood_preservation().unwrap()]
        });
    assert!(ours[0] >= 0.95 * long[0] && ours[1] >= 0.95 * long[1], "{ours:?} against {long:?}");
}

#[test]
fn a_run_says_why_it_ended_and_a_step_never_stops() {
    let mut layout = on(Backend::Cpu, &generate::grid(10, 10).unwrap()).build().unwrap();
    let capped =
        layout.run_with(Until::settled().max_iterations(15), |_| ControlFlow::Continue(()));
    assert_eq!((capped.unwrap(), layout.progress().iteration), (Outcome::IterationLimit, 15));
    assert_eq!(layout.run().unwrap(), Outcome::Settled);
    let settled = layout.progress().iteration;
    layout.step(1000).unwrap();
    assert_eq!(layout.progress().iteration, settled + 1000);
}
