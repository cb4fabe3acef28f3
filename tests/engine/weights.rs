//! Weights in any unit, and of any spread.

use forcemap::{Backend, Graph, Init, Outcome, Positions, Quality, generate};

use crate::common::*;

fn weighted(graph: &Graph, weight_of: impl FnMut(usize) -> f32) -> Graph {
    graph.to_builder().weights((0..graph.edge_count()).map(weight_of)).build().unwrap()
}

#[track_caller]
fn settled(backend: Backend, graph: &Graph, seed: u64) -> Positions {
    let mut layout = on(backend, graph).init(Init::Auto).seed(seed).build().unwrap();
    assert_eq!(layout.run().unwrap(), Outcome::Settled, "{backend}, seed {seed}");
    layout.positions().unwrap()
}

#[test]
fn any_unit_gives_as_good_a_map() {
    let cases = (1..=8).map(|seed| (Backend::Cpu, seed, 2));
    for (backend, seed, stride) in
        cases.chain([(Backend::Reference, 9, 11), (Backend::Gpu, 10, 21)])
    {
        let (graph, mut draw) =
            (generate::social(40 + 10 * seed as usize, 400, seed).unwrap(), draws(seed));
        let near_one: Vec<_> = (0..400).map(|_| 0.5 + draw()).collect();
        let noack = |factor: f32| {
            let positions =
                settled(backend, &weighted(&graph, |edge| factor * near_one[edge]), seed);
            Quality::new(&graph, &positions).unwrap().noack().unwrap()
        };
        let usual = noack(1.0);
        for exponent in (-9..=12).step_by(stride) {
            let found = noack(10f32.powi(exponent) * (1.0 + 4.0 * draw()));
            assert!(
                found > 0.9 * usual,
                "{backend}, seed {seed}, 1e{exponent}: {found} for {usual}"
            );
        }
    }
}

#[test]
fn weights_over_six_orders_come_to_rest_with_the_heavier_edges_shorter() {
    let cases = (1..=8).map(|seed| (Backend::Cpu, seed));
    for (backend, seed) in cases.chain([(Backend::Reference, 9), (Backend::Gpu, 10)]) {
        let mut draw = draws(seed);
        let graph =
            weighted(&generate::small_world(60, 2, 0.1, seed).unwrap(), |_| 1e6f32.powf(draw()));
        let positions = settled(backend, &graph, seed);
        let mean_length = |weights: std::ops::Range<f32>| {
            let edges = graph.edges().filter(|edge| weights.contains(&edge.weight));
            let lengths: Vec<_> = edges
                .map(|edge| {
                    distance(&positions[edge.source as usize], &positions[edge.target as usize])
                })
                .collect();
            lengths.iter().sum::<f32>() / lengths.len() as f32
        };
        let lengths = [1e4..1e6, 1e2..1e4, 1.0..1e2].map(mean_length);
        assert!(
            lengths[0] < lengths[1] && lengths[1] < lengths[2],
            "{backend}, seed {seed}: {lengths:?}"
        );
    }
}

#[test]
fn one_very_heavy_edge_is_the_shortest() {
    let path = weighted(&generate::grid(6, 1).unwrap(), |edge| if edge == 0 { 1e6 } else { 1.0 });
    for (backend, seed) in ALL.into_iter().flat_map(|backend| [(backend, 1), (backend, 2)]) {
        let positions = settled(backend, &path, seed);
        let length = |node: usize| distance(&positions[node], &positions[node + 1]);
        assert!((1..5).all(|node| length(0) < length(node) / 2.0), "{backend}: {positions:?}");
    }
}

#[test]
fn gephis_steps_are_kept_where_they_are_stable_and_on_request() {
    let graph = generate::social(50, 150, 1).unwrap();
    let is_gephis = |weight_of: fn(usize) -> f32| {
        let graph = weighted(&graph, weight_of);
        let raw = atlas(|settings| settings.raw_weights = true);
        after(5, on(Backend::Cpu, &graph)) == after(5, on(Backend::Cpu, &graph).model(raw))
    };
    assert!(is_gephis(|edge| if edge == 0 { 40.0 } else { 1.0 + (edge % 4) as f32 }));
    assert!(is_gephis(|edge| (edge + 1) as f32 / 150.0));
    assert!(!is_gephis(|_| 1000.0) && !is_gephis(|_| 0.001));

    let raw = atlas(|settings| settings.raw_weights = true);
    let mut layout = on(Backend::Cpu, &weighted(&graph, |_| 1e6)).model(raw).build().unwrap();
    assert_eq!(layout.run().unwrap(), Outcome::Oscillating);
    assert_eq!(
        layout.warnings()[0].hint.as_ref().unwrap().to_string(),
        "`raw_weights` = false helps"
    );
}
