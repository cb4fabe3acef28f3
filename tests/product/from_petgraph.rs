//! The `petgraph` feature.

use forcemap::Graph;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::visit::NodeFiltered;

use crate::common::*;

const EDGES: [(u32, u32, f32); 3] = [(0, 1, 2.0), (1, 0, 3.0), (2, 3, 0.5)];

#[test]
fn directions_weights_and_lone_nodes_are_kept() {
    let mut directed = DiGraph::<(), f32>::from_edges(EDGES);
    directed.add_node(());
    let graph = Graph::from_petgraph(&directed, |edge| *edge.weight()).unwrap();
    assert_eq!((graph.node_count(), triples(&graph)), (5, EDGES.to_vec()));

    let undirected = UnGraph::<(), f32>::from_edges(EDGES);
    let graph = Graph::from_petgraph(&undirected, |edge| *edge.weight()).unwrap();
    assert_eq!(triples(&graph), [(0, 1, 5.0), (2, 3, 0.5)]);
    let error = Graph::from_petgraph(&undirected, |_| f32::NAN).unwrap_err();
    assert_contains(&error.to_string(), "the weight of edge 0");
}

#[test]
fn holes_among_the_indices_are_closed() {
    let whole = DiGraph::<(), f32>::from_edges(EDGES);
    let holed = NodeFiltered::from_fn(&whole, |node: NodeIndex| node.index() != 1);
    let graph = Graph::from_petgraph(&holed, |edge| *edge.weight()).unwrap();
    assert_eq!((graph.node_count(), triples(&graph)), (3, vec![(1, 2, 0.5)]));
}
