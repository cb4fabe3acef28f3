//! The graph to lay out: numbered nodes and the edges between them.

mod assembly;
mod builder;
mod components;
mod contraction;
mod csr;
mod flatness;
#[cfg(feature = "petgraph")]
mod from_petgraph;
pub mod generate;
mod order;
mod partition;
mod properties;
mod renumbering;
mod splicing;
mod tally;

use std::sync::Arc;

pub use builder::GraphBuilder;
pub(crate) use csr::{CACHED_NODES, Csr, Link, PREFETCHED};
pub(crate) use order::Part;
pub(crate) use partition::{Members, Partition};
pub use properties::NodeProperty;
pub(crate) use properties::NodeTraits;
pub(crate) use renumbering::Renumbering;
pub(crate) use tally::Tally;

use crate::engine::limits::Quantity;
use crate::{Error, Positions, Result};

/// An edge between two numbered nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The node it leaves.
    pub source: u32,
    /// The node it enters.
    pub target: u32,
    /// Its weight, with those of its repeats added.
    pub weight: f32,
}

impl Edge {
    pub(crate) fn new(source: u32, target: u32, weight: f32) -> Self {
        Self { source, target, weight }
    }
}

/// Nodes numbered from 0 and the edges between them.
///
/// Repeats of an edge are merged and their weights added. Self-loops are counted and dropped.
/// A→B and B→A are two edges, as in Gephi, unless the graph is built as
/// [undirected](GraphBuilder::undirected).
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) csr: Csr,
    pub(crate) undirected: bool,
    pub(crate) self_loops: usize,
    /// Empty while all nodes have the defaults.
    pub(crate) traits: Arc<Vec<NodeTraits>>,
    pub(crate) start: Option<Start>,
}

/// Starting positions, of which only those marked as `placed` were given.
#[derive(Clone, Debug)]
pub(crate) struct Start {
    pub positions: Positions,
    pub placed: Vec<bool>,
}

impl Start {
    pub fn unplaced(dimensions: usize, nodes: usize) -> Self {
        Self { positions: Positions::zeros(dimensions, nodes), placed: vec![false; nodes] }
    }

    pub fn placed_count(&self) -> usize {
        self.placed.iter().filter(|&&placed| placed).count()
    }

    pub fn with_dimensions(self, dimensions: usize) -> Self {
        Self { positions: self.positions.with_dimensions(dimensions), ..self }
    }

    /// That of these nodes, in this order.
    pub fn of_nodes(&self, nodes: &[u32]) -> Self {
        let placed = nodes.iter().map(|&node| self.placed[node as usize]).collect();
        Self { positions: self.positions.of_nodes(nodes), placed }
    }
}

impl Graph {
    pub(crate) fn traits_mut(&mut self) -> &mut Vec<NodeTraits> {
        let traits = Arc::make_mut(&mut self.traits);
        traits.resize(self.csr.node_count(), NodeTraits::default());
        traits
    }

    pub(crate) fn traits_of(&self, node: usize) -> NodeTraits {
        self.traits.get(node).copied().unwrap_or_default()
    }

    pub(crate) fn all_traits(&self) -> impl ExactSizeIterator<Item = NodeTraits> + Clone {
        (0..self.node_count()).map(|node| self.traits_of(node))
    }

    /// A graph of these edges, each of weight 1, and of the nodes up to the highest one named.
    pub fn from_edges(edges: impl IntoIterator<Item = (u32, u32)>) -> Result<Self> {
        Self::builder().edges(edges).build()
    }

    /// Like [`from_edges`](Self::from_edges), from triples of source, target and weight.
    pub fn from_weighted_edges(edges: impl IntoIterator<Item = (u32, u32, f32)>) -> Result<Self> {
        Self::builder().weighted_edges(edges).build()
    }

    /// Starts a graph with weights, masses, sizes, positions, fixed or isolated nodes.
    pub fn builder() -> GraphBuilder {
        GraphBuilder::default()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.csr.node_count()
    }

    /// The number of edges, after merging repeats and dropping self-loops.
    pub fn edge_count(&self) -> usize {
        self.csr.edge_count()
    }

    /// The number of self-loops that were dropped.
    pub fn self_loop_count(&self) -> usize {
        self.self_loops
    }

    /// The number of unordered pairs of nodes that are linked in either direction.
    pub fn pair_count(&self) -> usize {
        self.csr.pairs().count()
    }

    /// The number of connected components, ignoring direction.
    pub fn component_count(&self) -> usize {
        self.csr.components().count
    }

    /// The edges, ordered by source and then by target.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.csr.edges()
    }

    /// The number of edges at each node, in and out.
    pub fn degrees(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        (0..self.node_count()).map(|node| self.csr.degree(node))
    }

    /// The nodes linked to a node in either direction, each once and in ascending order. It is an
    /// error if there is no such node.
    pub fn neighbors(&self, node: u32) -> Result<impl Iterator<Item = u32>> {
        Ok(self.csr.neighbors(self.check_node(node)?).map(|neighbor| neighbor as u32))
    }

    /// Whether A→B and B→A are the same edge.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }

    /// Each node's radius.
    pub fn sizes(&self) -> impl ExactSizeIterator<Item = f32> + Clone {
        self.all_traits().map(|traits| traits.size)
    }

    /// Each node's mass as it was given. `None` means one more than its degree.
    pub fn masses(&self) -> impl ExactSizeIterator<Item = Option<f32>> + Clone {
        self.property(NodeProperty::Mass)
    }

    /// Whether each node stays where it starts.
    pub fn fixed(&self) -> impl ExactSizeIterator<Item = bool> + Clone {
        self.all_traits().map(|traits| traits.fixed)
    }

    /// Each node's value of a property, or `None` where the layout works it out.
    pub fn property(
        &self,
        property: NodeProperty,
    ) -> impl ExactSizeIterator<Item = Option<f32>> + Clone {
        self.all_traits().map(move |traits| property.read(&traits))
    }

    /// A radius for each node, growing with the root of its degree from `least` to `most`.
    pub fn radii_by_degree(&self, least: f32, most: f32) -> Result<Vec<f32>> {
        Quantity::SIZE.check(least, "the least linked node")?;
        Quantity::SIZE.check(most, "the most linked node")?;
        let roots = self.degrees().map(|degree| (degree.max(1) as f32).sqrt() - 1.0);
        let highest = roots.clone().fold(f32::MIN_POSITIVE, f32::max);
        Ok(roots.map(|root| least + (most - least) * (root / highest)).collect())
    }

    pub(crate) fn has_sizes(&self) -> bool {
        self.traits.iter().any(|traits| traits.size != NodeTraits::default().size)
    }

    pub(crate) fn set_radii_by_degree(&mut self, least: f32, most: f32) -> Result<()> {
        let radii = self.radii_by_degree(least, most)?;
        self.traits_mut().iter_mut().zip(radii).for_each(|(traits, radius)| traits.size = radius);
        Ok(())
    }

    /// Forgets where the nodes start that are not fixed.
    pub(crate) fn clear_positions(&mut self) {
        let placed = self.start.iter_mut().flat_map(|start| &mut start.placed);
        let is_fixed = |node: usize| self.traits.get(node).is_some_and(|traits| traits.fixed);
        placed.enumerate().for_each(|(node, placed)| *placed &= is_fixed(node));
        self.start.take_if(|start| !start.placed.contains(&true));
    }

    pub(crate) fn check_node(&self, node: u32) -> Result<usize> {
        check_node(node, self.node_count())
    }

    /// The ends of an edge in the direction that it is stored in.
    pub(crate) fn find_edge(&self, from: u32, to: u32) -> Result<(usize, usize)> {
        let (source, target) = (self.check_node(from)?, self.check_node(to)?);
        if self.csr.find(source, target).is_some() {
            Ok((source, target))
        } else if self.undirected && self.csr.find(target, source).is_some() {
            Ok((target, source))
        } else {
            Err(Error::NoSuchEdge { from, to })
        }
    }
}

pub(crate) fn check_node(node: u32, nodes: usize) -> Result<usize> {
    if (node as usize) < nodes { Ok(node as usize) } else { Err(Error::NoSuchNode { node, nodes }) }
}
