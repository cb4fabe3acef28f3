//! Making a graph in Rust, and reading it back.

use forcemap::{Error, Graph, Positions};

use crate::common::*;

#[test]
fn a_graph_gives_back_what_it_was_given() {
    let graph = Graph::builder()
        .nodes(4)
        .edges([(1, 2), (1, 0), (0, 1), (1, 1)])
        .sizes([1.0, 2.0, 3.0, 0.0])
        .masses([None, Some(5.0), None, None])
        .fixed([false, false, true, false])
        .build()
        .unwrap();
    let neighbors = [0, 1, 2, 3].map(|node| graph.neighbors(node).unwrap().collect::<Vec<_>>());
    assert_eq!(neighbors, [vec![1], vec![0, 2], vec![1], vec![]]);
    assert!(matches!(graph.neighbors(4), Err(Error::NoSuchNode { node: 4, .. })));
    assert!(graph.sizes().eq([1.0, 2.0, 3.0, 0.0]));
    assert!(graph.masses().eq([None, Some(5.0), None, None]));
    assert!(graph.fixed().eq([false, false, true, false]));
    assert!(!graph.is_undirected());
    assert!(graph.to_builder().undirected(true).build().unwrap().is_undirected());
}

#[test]
fn triples_keep_their_weights_among_pairs() {
    let graph = Graph::from_weighted_edges([(0, 1, 2.0), (1, 2, 0.5), (0, 1, 1.0)]).unwrap();
    assert_eq!(triples(&graph), [(0, 1, 3.0), (1, 2, 0.5)]);

    let mixed = Graph::builder().edges([(0, 1)]).weighted_edges([(1, 2, 7.0)]).edges([(2, 3)]);
    assert_eq!(triples(&mixed.clone().build().unwrap()), [(0, 1, 1.0), (1, 2, 7.0), (2, 3, 1.0)]);
    assert_eq!(
        triples(&mixed.clone().weights([4.0, 5.0]).build().unwrap()),
        [(0, 1, 4.0), (1, 2, 7.0), (2, 3, 5.0)]
    );
    assert_contains(&mixed.weights([4.0]).build().unwrap_err().to_string(), "number of weights");
    let negative = Graph::from_weighted_edges([(0, 1, -1.0)]).unwrap_err();
    assert_contains(&negative.to_string(), "the weight of edge 0");
}

#[test]
fn a_reference_to_positions_iterates_over_the_points() {
    let positions = Positions::new(3, vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0]).unwrap();
    assert_eq!(Vec::from_iter(&positions), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
}
