//! Collects a graph's parts and checks them.

use std::collections::BTreeMap;

use super::{Csr, Graph, NodeProperty, NodeTraits, Start, check_node};
use crate::engine::limits::{Quantity, check_count, check_graph_size};
use crate::{MAX_EDGES, Positions, Result};

/// Builds a [`Graph`]. Nothing is checked until [`build`](Self::build).
///
/// ```
/// let graph = forcemap::Graph::builder()
///     .nodes(4)
///     .edges([(0, 1), (1, 2)])
///     .weights([1.0, 2.5])
///     .fixed([true, false, false, false])
///     .build()?;
/// assert_eq!(graph.component_count(), 2);
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct GraphBuilder {
    nodes: Option<usize>,
    edges: Vec<(u32, u32)>,
    weights: Option<Vec<f32>>,
    weighted_edges: Vec<(u32, u32, f32)>,
    undirected: bool,
    properties: BTreeMap<NodeProperty, Vec<Option<f32>>>,
    positions: Option<Positions>,
    placed: Option<Vec<bool>>,
}

impl Graph {
    /// A builder that holds this graph, for making one that differs from it.
    pub fn to_builder(&self) -> GraphBuilder {
        let weights = self.edges().map(|edge| edge.weight);
        let values_of = |&property| (property, self.property(property).collect());
        let placed = self.start.as_ref().map(|start| &start.placed);
        GraphBuilder {
            nodes: Some(self.node_count()),
            edges: self.edges().map(|edge| (edge.source, edge.target)).collect(),
            weights: self.csr.weights.is_some().then(|| weights.collect()),
            weighted_edges: Vec::new(),
            undirected: self.undirected,
            properties: NodeProperty::ALL.iter().map(values_of).collect(),
            positions: self.start.as_ref().map(|start| start.positions.clone()),
            placed: placed.filter(|placed| placed.contains(&false)).cloned(),
        }
    }
}

impl GraphBuilder {
    /// Sets the number of nodes. Without it, the highest node that an edge names is the last.
    pub fn nodes(mut self, count: usize) -> Self {
        self.nodes = Some(count);
        self
    }

    /// Adds edges as pairs of source and target.
    pub fn edges(mut self, edges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let room = (MAX_EDGES + 1).saturating_sub(self.edges.len());
        self.edges.extend(edges.into_iter().take(room));
        self
    }

    /// Adds edges as triples of source, target and weight. They come after all those of
    /// [`edges`](Self::edges), and [`weights`](Self::weights) does not cover them.
    pub fn weighted_edges(mut self, edges: impl IntoIterator<Item = (u32, u32, f32)>) -> Self {
        let room = (MAX_EDGES + 1).saturating_sub(self.weighted_edges.len());
        self.weighted_edges.extend(edges.into_iter().take(room));
        self
    }

    /// Sets one weight for each of the [`edges`](Self::edges), in their order. The default is 1.
    pub fn weights(mut self, weights: impl IntoIterator<Item = f32>) -> Self {
        self.weights = Some(weights.into_iter().collect());
        self
    }

    /// Makes A→B and B→A the same edge, which keeps the direction that came first.
    pub fn undirected(mut self, undirected: bool) -> Self {
        self.undirected = undirected;
        self
    }

    /// Sets one value of a property for each node. `None` means its default.
    pub fn property(
        mut self,
        property: NodeProperty,
        values: impl IntoIterator<Item = impl Into<Option<f32>>>,
    ) -> Self {
        self.properties.insert(property, values.into_iter().map(Into::into).collect());
        self
    }

    /// Sets one mass for each node. `None`, like the default, means one more than its degree.
    pub fn masses(self, masses: impl IntoIterator<Item = impl Into<Option<f32>>>) -> Self {
        self.property(NodeProperty::Mass, masses)
    }

    /// Sets one radius for each node, for preventing overlap. The default is 1.
    pub fn sizes(self, sizes: impl IntoIterator<Item = f32>) -> Self {
        self.property(NodeProperty::Size, sizes)
    }

    /// Says for each node whether it stays where it starts.
    pub fn fixed(self, fixed: impl IntoIterator<Item = bool>) -> Self {
        self.property(NodeProperty::Fixed, fixed.into_iter().map(f32::from))
    }

    /// Sets where the nodes start. A layout of other dimensions drops coordinates or adds zeros.
    pub fn positions(mut self, positions: Positions) -> Self {
        self.positions = Some(positions);
        self
    }

    /// Says for each node whether its entry in [`positions`](Self::positions) counts. The layout
    /// chooses a start for the others.
    pub fn placed(mut self, placed: impl IntoIterator<Item = bool>) -> Self {
        self.placed = Some(placed.into_iter().collect());
        self
    }

    /// Checks every value and makes the graph.
    pub fn build(mut self) -> Result<Graph> {
        self.append_weighted_edges()?;
        let highest = self.edges.iter().map(|&(source, target)| source.max(target)).max();
        let nodes =
            self.nodes.unwrap_or(highest.map_or(0, |node| (node as usize).saturating_add(1)));
        check_graph_size(nodes, self.edges.len())?;
        if let Some(node) = highest {
            check_node(node, nodes)?;
        }
        check_count("positions", self.positions.as_ref().map_or(nodes, Positions::len), nodes)?;
        check_count("placed flags", self.placed.as_ref().map_or(nodes, Vec::len), nodes)?;
        Quantity::WEIGHT.check_each(self.weights.as_deref().unwrap_or_default(), "edge")?;
        let traits = self.traits(nodes)?.into();

        let self_loops = self.edges.iter().filter(|(source, target)| source == target).count();
        let weights = self.weights.unwrap_or_default();
        let csr = Csr::new(nodes, self.edges, &weights, self.undirected);
        let start = self.positions.map(|positions| Start {
            positions,
            placed: self.placed.unwrap_or_else(|| vec![true; nodes]),
        });
        Ok(Graph { csr, undirected: self.undirected, self_loops, traits, start })
    }

    fn append_weighted_edges(&mut self) -> Result<()> {
        let pairs = self.edges.len();
        check_graph_size(0, pairs + self.weighted_edges.len())?;
        check_count("weights", self.weights.as_ref().map_or(pairs, Vec::len), pairs)?;
        for (source, target, weight) in std::mem::take(&mut self.weighted_edges) {
            self.edges.push((source, target));
            self.weights.get_or_insert_with(|| vec![1.0; pairs]).push(weight);
        }
        Ok(())
    }

    fn traits(&self, nodes: usize) -> Result<Vec<NodeTraits>> {
        let mut traits = Vec::new();
        for (property, values) in &self.properties {
            check_count(property.plural(), values.len(), nodes)?;
            traits.resize(nodes, NodeTraits::default());
            for (node, &value) in values.iter().enumerate() {
                property.check(node, value)?;
                property.write(&mut traits[node], value);
            }
        }
        let are_usual = traits.iter().all(|own| *own == NodeTraits::default());
        Ok(if are_usual { Vec::new() } else { traits })
    }
}
