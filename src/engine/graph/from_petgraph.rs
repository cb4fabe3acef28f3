//! Graphs from petgraph.

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::engine::limits::check_graph_size;
use crate::{Graph, Result};

impl Graph {
    /// Copies a graph of petgraph's, with the weight that `weight` gives each edge.
    ///
    /// The nodes are numbered in the order of `node_identifiers`. For a `petgraph::Graph` those are
    /// its indices, and the holes of a `StableGraph` or a filtered graph are closed.
    ///
    /// ```
    /// let roads = petgraph::graph::UnGraph::<(), f32>::from_edges([(0, 1, 2.5), (1, 2, 1.0)]);
    /// let graph = forcemap::Graph::from_petgraph(&roads, |edge| *edge.weight())?;
    /// assert!(graph.is_undirected() && graph.edge_count() == 2);
    /// # Ok::<(), forcemap::Error>(())
    /// ```
    pub fn from_petgraph<G>(graph: G, mut weight: impl FnMut(G::EdgeRef) -> f32) -> Result<Self>
    where
        G: GraphProp + IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable,
    {
        let nodes = graph.node_identifiers().count();
        check_graph_size(nodes, 0)?;
        let mut numbers = vec![0; graph.node_bound()];
        for (number, node) in (0..).zip(graph.node_identifiers()) {
            numbers[graph.to_index(node)] = number;
        }
        let number = |node| numbers[graph.to_index(node)];
        let edges = graph
            .edge_references()
            .map(|edge| (number(edge.source()), number(edge.target()), weight(edge)));
        Self::builder().nodes(nodes).weighted_edges(edges).undirected(!graph.is_directed()).build()
    }
}
