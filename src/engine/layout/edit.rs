//! Changes to which nodes and edges there are. Each rebuilds the solver's graph.

use super::Layout;
use crate::engine::graph::{Csr, Edge, Graph, check_node};
use crate::engine::limits::{Quantity, check_graph_size};
use crate::engine::placement;
use crate::engine::solver::Snapshot;
use crate::engine::system::Filter;
use crate::{Positions, Result};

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

    /// Returns the edited graph, and the new number of each node that is left.
    fn apply(self, graph: &Graph) -> Result<(Graph, Vec<Option<u32>>)> {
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

        let mut numbers = vec![Some(0); nodes];
        for &node in &self.removed_nodes {
            numbers[check_node(node, nodes)?] = None;
        }
        numbers.iter_mut().flatten().zip(0..).for_each(|(number, next)| *number = next);

        let kept = graph.edges().filter(|edge| {
            removed.binary_search(&(edge.source as usize, edge.target as usize)).is_err()
        });
        let number = |node: u32| numbers[node as usize];
        let renumber =
            |edge: Edge| Some(Edge::new(number(edge.source)?, number(edge.target)?, edge.weight));
        let edges = kept.chain(self.new_edges.iter().copied()).filter_map(renumber);
        let traits = retained(&numbers, |node| [graph.traits_of(node)]);
        let csr = Csr::of_edges(traits.len(), edges, graph.undirected);
        let self_loops = graph.self_loops
            + self.new_edges.iter().filter(|edge| edge.source == edge.target).count();
        Ok((
            Graph {
                csr,
                undirected: graph.undirected,
                self_loops,
                traits: traits.into(),
                start: None,
            },
            numbers,
        ))
    }
}

impl Layout {
    /// Adds and removes nodes and edges. If any part of the edit is refused, none is made.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        let (graph, numbers) = edit.apply(self.graph())?;
        let old = self.simulation.world().filter();
        let renumber = |&(source, target): &(u32, u32)| {
            Some((numbers[source as usize]?, numbers[target as usize]?))
        };
        let still_there = |&(source, target): &(u32, u32)| graph.find_edge(source, target).is_ok();
        let filter = Filter {
            nodes: retained(&numbers, |node| [old.hides(node)]),
            edges: old.edges.iter().filter_map(renumber).filter(still_there).collect(),
        };
        let world = self.simulation.world().successor(graph, filter, self.model().clone());

        let before = self.simulation.snapshot()?;
        let dimensions = self.dimensions;
        let carry = |values: &[f32]| {
            let value = |at: usize| values.get(at).copied().unwrap_or(0.0);
            retained(&numbers, |node| (node * dimensions..(node + 1) * dimensions).map(value))
        };
        let mut positions = Positions::trusted(dimensions, carry(before.positions.as_slice()));
        let placed = retained(&numbers, |node| [node < before.positions.len()]);
        let salt = before.control.iteration ^ numbers.len() as u64;
        placement::complete(&mut positions, &placed, world.system(), salt);
        let mut state = Snapshot::at_rest(positions, world.rules());
        state.forces = carry(&before.forces);
        state.control = before.control;
        state.control.reheat(world.rules(), &mut state.heats);
        self.simulation.restart(Some(world), state)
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
        let world = self.simulation.world().successor(graph, filter, self.model().clone());
        let mut state = self.simulation.snapshot()?;
        state.control.reheat(world.rules(), &mut state.heats);
        self.simulation.restart(Some(world), state)
    }
}

/// Joins the values of the nodes that an edit leaves.
fn retained<I: IntoIterator>(
    numbers: &[Option<u32>],
    values_of: impl FnMut(usize) -> I,
) -> Vec<I::Item> {
    (0..numbers.len()).filter(|&node| numbers[node].is_some()).flat_map(values_of).collect()
}
