//! Changes to which nodes and edges there are.

use super::Layout;
use crate::Result;
use crate::engine::graph::{Edge, Graph, NodeTraits, Renumbering, check_node};
use crate::engine::limits::{Quantity, check_graph_size};
use crate::engine::system::Filter;

/// Nodes and edges to add and remove in one go, by [`Layout::edit`].
///
/// New nodes take the numbers after the last. Every number in an edit refers to the graph with
/// those nodes added and none removed yet. Afterwards the nodes close ranks, keeping their order.
///
/// ```
/// use forcemap::{Edit, Graph, Layout};
///
/// let mut layout = Layout::new(Graph::from_edges([(0, 1), (1, 2)])?)?;
/// layout.edit(Edit::new().add_nodes(1).add_edge(2, 3, 1.0).remove_node(0))?;
/// let edges: Vec<_> = layout.graph().edges().map(|edge| (edge.source, edge.target)).collect();
/// assert_eq!(edges, [(0, 1), (1, 2)]);
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Edit {
    new_nodes: usize,
    new_edges: Vec<Edge>,
    removed_nodes: Vec<u32>,
    removed_edges: Vec<(u32, u32)>,
}

impl Edit {
    /// An edit that changes nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds nodes. Each starts near the nodes that it is linked to.
    pub fn add_nodes(mut self, count: usize) -> Self {
        self.new_nodes = self.new_nodes.saturating_add(count);
        self
    }

    /// Adds an edge, or adds to its weight if it is there already.
    pub fn add_edge(mut self, source: u32, target: u32, weight: f32) -> Self {
        self.new_edges.push(Edge::new(source, target, weight));
        self
    }

    /// Removes a node and its edges.
    pub fn remove_node(mut self, node: u32) -> Self {
        self.removed_nodes.push(node);
        self
    }

    /// Removes an edge that the graph had before this edit.
    pub fn remove_edge(mut self, source: u32, target: u32) -> Self {
        self.removed_edges.push((source, target));
        self
    }

    /// Returns the edited graph, and in ascending order each of its nodes that is new, and each end of
    /// an edge that has come or gone.
    fn apply(self, graph: &Graph) -> Result<(Graph, Renumbering, Vec<usize>)> {
        let nodes = graph.node_count().saturating_add(self.new_nodes);
        check_graph_size(nodes, graph.edge_count() + self.new_edges.len())?;
        for (index, edge) in self.new_edges.iter().enumerate() {
            check_node(edge.source.max(edge.target), nodes)?;
            Quantity::WEIGHT.check(edge.weight, format_args!("new edge {index}"))?;
        }
        let removed =
            self.removed_edges.iter().map(|&(source, target)| graph.find_edge(source, target));
        let mut removed = removed.collect::<Result<Vec<_>>>()?;
        removed.sort_unstable();

        self.removed_nodes.iter().try_for_each(|&node| check_node(node, nodes).map(drop))?;
        let renumbering = Renumbering::new(graph.node_count(), self.new_nodes, self.removed_nodes);

        let ends = self.new_edges.iter().map(|edge| (edge.source as usize, edge.target as usize));
        let bereft =
            renumbering.departed().iter().flat_map(|&gone| graph.csr.neighbors(gone as usize));
        let touched = ends.chain(removed.iter().copied()).flat_map(|(a, b)| [a, b]).chain(bereft);
        let touched = touched.chain(graph.node_count()..nodes);
        let mut touched = Vec::from_iter(touched.filter_map(|node| renumbering.of(node)));
        touched.sort_unstable();

        let traits = (!graph.traits.is_empty())
            .then(|| renumbering.carry(&graph.traits, 1, NodeTraits::default()));
        let loops = self.new_edges.iter().filter(|edge| edge.source == edge.target).count();
        let edited = Graph {
            csr: graph.csr.edited(&renumbering, &removed, &self.new_edges, graph.undirected),
            undirected: graph.undirected,
            self_loops: graph.self_loops + loops,
            traits: traits.unwrap_or_default().into(),
            start: None,
        };
        Ok((edited, renumbering, touched))
    }
}

impl Layout {
    /// Adds and removes nodes and edges. If any part of the edit is refused, none is made.
    ///
    /// The solver goes on, and a GPU is sent only what has changed. In a drawing that has settled, only
    /// the surroundings of the edit move, until edits have touched an eighth of the nodes.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        let before = self.graph();
        let (graph, renumbering, touched) = self.engine().threads.run(|| edit.apply(before))?;
        self.doze()?;
        let (old, number) = (self.simulation.world(), |node: u32| renumbering.of(node as usize));
        let renumber =
            |&(source, target): &(u32, u32)| Some((number(source)? as u32, number(target)? as u32));
        let still_there = |&(source, target): &(u32, u32)| graph.find_edge(source, target).is_ok();
        let Filter { nodes, edges } = old.filter();
        let filter = Filter {
            nodes: if nodes.is_empty() { Vec::new() } else { renumbering.carry(nodes, 1, false) },
            edges: edges.iter().filter_map(renumber).filter(still_there).collect(),
        };
        let mut world =
            self.engine().threads.run(|| old.successor(graph, filter, old.model().clone()));
        world.sleep_on(old, &renumbering, &touched);
        let has_outgrown_sleep = old.is_asleep() && !world.is_asleep();
        self.simulation.succeed(world, renumbering, self.dimensions)?;
        // They go by the earlier numbers.
        (self.communities, self.homes) = (None, None);
        if has_outgrown_sleep {
            self.resume_speed()?;
        }
        self.warm()
    }

    /// Lays out only the nodes and edges that pass, in place of any earlier filter.
    ///
    /// The others keep their numbers and positions, but exert and feel nothing, and hidden edges
    /// add no mass. `filter(|_| true, |_| true)` shows everything again.
    pub fn filter(
        &mut self,
        mut show_node: impl FnMut(u32) -> bool,
        mut show_edge: impl FnMut(Edge) -> bool,
    ) -> Result<()> {
        let graph = self.graph().clone();
        let nodes = (0..graph.node_count() as u32).map(|node| !show_node(node)).collect();
        let hidden = graph.edges().filter(|&edge| !show_edge(edge));
        let filter =
            Filter { nodes, edges: hidden.map(|edge| (edge.source, edge.target)).collect() };
        self.wake_all()?;
        let renumbering = Renumbering::new(graph.node_count(), 0, Vec::new());
        let world = self.simulation.world().successor(graph, filter, self.model().clone());
        self.simulation.succeed(world, renumbering, self.dimensions)?;
        self.warm()
    }
}
