//! The model `neighbor-embedding`. What holds for every model is tested with the others.

use forcemap::{
    Backend, Graph, Init, LayoutBuilder, Leiden, NeighborEmbedding, Outcome, Positions, Quality,
    generate,
};

use crate::common::*;

fn embedding(backend: Backend, graph: &Graph, exaggeration: f32) -> LayoutBuilder {
    let mut settings = NeighborEmbedding::default();
    settings.exaggeration = exaggeration;
    on(backend, graph).init(Init::Auto).model(settings)
}

fn settled(builder: LayoutBuilder) -> Positions {
    let mut layout = builder.build().unwrap();
    assert_eq!(layout.run().unwrap(), Outcome::Settled);
    layout.positions().unwrap()
}

#[test]
fn it_keeps_more_neighbours_than_forceatlas2_and_fills_the_page() {
    for seed in 1..=2 {
        let graph = generate::social(8000, 24_000, seed).unwrap();
        let builders =
            [embedding(Backend::Cpu, &graph, 1.0), on(Backend::Cpu, &graph).init(Init::Auto)];
        let [ours, plain] = builders.map(|builder| {
            let positions = settled(builder.seed(seed));
            let quality = Quality::new(&graph, &positions).unwrap();
            [quality.neighborhood_preservation(), quality.cohesion(), quality.coverage()]
                .map(Option::unwrap)
        });
        assert!(ours[0] > 2.0 * plain[0] && ours[1] > 0.8 && ours[2] > 0.4, "{ours:?}, {plain:?}");
    }
}

#[test]
fn every_solver_parts_cliques_in_two_and_three_dimensions() {
    let (graph, cliques) = ring_of_cliques(&[12; 8]);
    for (backend, dimensions) in ALL.into_iter().flat_map(|backend| [(backend, 2), (backend, 3)]) {
        let positions = settled(embedding(backend, &graph, 1.0).dimensions(dimensions));
        assert_finite_and_apart(&positions);
        for node in 0..positions.len() {
            let to = |other: &usize| distance(&positions[node], &positions[*other]);
            let others = (0..positions.len()).filter(|&other| other != node);
            let nearest = others.min_by(|a, b| to(a).total_cmp(&to(b))).unwrap();
            assert_eq!(cliques[nearest], cliques[node], "{backend} in {dimensions}D");
        }
    }
}

#[test]
fn exaggeration_slides_from_an_even_spread_to_tight_clusters() {
    let graph = generate::social(3000, 12_000, 3).unwrap();
    let measures = [0.2, 1.0, 5.0].map(|exaggeration| {
        let positions = settled(embedding(Backend::Cpu, &graph, exaggeration));
        let quality = Quality::new(&graph, &positions).unwrap();
        (quality.noack().unwrap(), quality.coverage().unwrap())
    });
    let [loose, usual, tight] = measures;
    assert!(loose.0 < usual.0 && usual.0 < tight.0, "{measures:?}");
    // The usual map already fills its disc, so which of the first two covers more is up to the seed.
    assert!(loose.1.min(usual.1) > tight.1, "{measures:?}");
}

#[test]
fn a_weight_changed_live_acts_as_one_given_at_the_start() {
    let grid = generate::grid(5, 4).unwrap();
    let start = after(0, on(Backend::Cpu, &grid));
    let with = |first: f32| {
        let weights = pairs(&grid).map(|pair| if pair == (0, 1) { first } else { 1.0 });
        let graph = Graph::builder().edges(pairs(&grid)).weights(weights.collect::<Vec<_>>());
        graph.positions(start.clone()).build().unwrap()
    };
    for backend in ALL {
        let mut layout = embedding(backend, &with(2.0), 1.0).build().unwrap();
        layout.set_weight(0, 1, 4.0).unwrap();
        layout.step(5).unwrap();
        let given = |first| after(5, embedding(backend, &with(first), 1.0));
        let live = layout.positions().unwrap();
        assert!(difference(&live, &given(4.0)) < 1e-5, "{backend}");
        assert!(difference(&live, &given(2.0)) > 1e-3, "{backend}");
    }
}

#[test]
fn fixed_nodes_stay_and_a_moved_one_comes_back() {
    let grid = generate::grid(6, 6).unwrap();
    for backend in ALL {
        let mut layout = embedding(backend, &grid, 1.0).build().unwrap();
        layout.run().unwrap();
        let before = layout.positions().unwrap();
        let edge = distance(&before[0], &before[1]);
        layout.set_fixed(35, true).unwrap();
        layout.move_node(0, &[before[0][0] + 10.0 * edge, before[0][1]]).unwrap();
        assert_eq!(layout.run().unwrap(), Outcome::Settled);
        let now = layout.positions().unwrap();
        assert!(now[35] == before[35] && distance(&now[0], &now[1]) < 2.0 * edge, "{backend}");
    }
}

#[test]
fn communities_that_are_handed_over_must_be_the_graphs_own() {
    let graph = generate::social(500, 1500, 1).unwrap();
    let of = |graph| Leiden::default().run(graph).unwrap();
    let builder = || embedding(Backend::Cpu, &graph, 1.0).seed(1);
    assert_eq!(after(0, builder().communities(of(&graph))), after(0, builder()));
    let other = generate::grid(3, 3).unwrap();
    let error = builder().communities(of(&other)).build().err().unwrap();
    assert!(error.to_string().contains("communities"), "{error}");
}
