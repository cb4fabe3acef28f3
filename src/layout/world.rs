//! A layout's graph, filter and model, and what solvers are shown of them.

use crate::graph::{Csr, Graph};
use crate::model::{GraphStatistics, Model, Rules, WeightRule};
use crate::solver::{Particle, System};

/// What is hidden. Nodes keep their numbers while they are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Filter {
    /// One flag for each node, or none.
    pub nodes: Vec<bool>,
    /// Sorted pairs of source and target.
    pub edges: Vec<(u32, u32)>,
}

impl Filter {
    pub fn hides(&self, node: usize) -> bool {
        self.nodes.get(node).is_some_and(|&hidden| hidden)
    }

    fn apply(&self, graph: &Graph) -> Option<Csr> {
        let shown = graph.edges().filter(|edge| {
            !self.hides(edge.source as usize)
                && !self.hides(edge.target as usize)
                && self.edges.binary_search(&(edge.source, edge.target)).is_err()
        });
        let hides_any = self.nodes.contains(&true) || !self.edges.is_empty();
        hides_any.then(|| Csr::new(graph.node_count(), shown, false))
    }
}

pub(crate) struct World {
    pub graph: Graph,
    pub filter: Filter,
    /// The edges that pass the filter, if it hides anything.
    pub filtered: Option<Csr>,
    pub model: Model,
    pub seed: u64,
    nodes: Vec<Particle>,
    statistics: GraphStatistics,
    /// Counting is put off until the next step, so that many small changes cost one count.
    masses_changed: bool,
    weights_changed: bool,
    rules: Rules,
}

impl World {
    pub fn new(graph: Graph, filter: Filter, model: Model, seed: u64) -> Self {
        let filtered = filter.apply(&graph);
        let statistics = GraphStatistics {
            nodes: (0..graph.node_count()).filter(|&node| !filter.hides(node)).count(),
            edges: filtered.as_ref().unwrap_or(&graph.csr).edge_count(),
            total_mass: 0.0,
            weights: (1.0, 1.0),
            inverse_weights: (1.0, 1.0),
        };
        let (rules, nodes) = (model.rules(&statistics), Vec::new());
        let mut world = Self {
            graph,
            filter,
            filtered,
            model,
            seed,
            nodes,
            statistics,
            masses_changed: true,
            weights_changed: true,
            rules,
        };
        world.nodes = (0..world.graph.node_count()).map(|node| world.node(node)).collect();
        world.refresh();
        world
    }

    pub fn csr(&self) -> &Csr {
        self.filtered.as_ref().unwrap_or(&self.graph.csr)
    }

    pub fn system(&self) -> System<'_> {
        let seed = self.seed as u32 ^ (self.seed >> 32) as u32;
        System { csr: self.csr(), nodes: &self.nodes, rules: &self.rules, seed }
    }

    fn node(&self, node: usize) -> Particle {
        let traits = self.graph.traits[node];
        if self.filter.hides(node) {
            return Particle { mass: 0.0, size: 0.0, fixed: true };
        }
        let mass = match self.model.uses_masses() {
            true => traits.mass.unwrap_or(1.0 + self.csr().degree(node) as f32),
            false => 1.0,
        };
        Particle { mass, size: traits.size, fixed: traits.fixed }
    }

    /// Follows a change of the node's traits in the graph.
    pub fn node_changed(&mut self, node: usize) {
        let new = self.node(node);
        self.masses_changed |= std::mem::replace(&mut self.nodes[node], new).mass != new.mass;
    }

    pub fn weight_changed(&mut self) {
        self.weights_changed = true;
    }

    /// Brings the rules up to date with the model and the graph.
    pub fn refresh(&mut self) {
        if std::mem::take(&mut self.masses_changed) {
            self.statistics.total_mass = self.nodes.iter().map(|node| f64::from(node.mass)).sum();
        }
        if std::mem::take(&mut self.weights_changed) {
            let weights = self.csr().weights.as_deref().unwrap_or(&[1.0]).iter().copied();
            (self.statistics.weights, self.statistics.inverse_weights) =
                (extremes(weights.clone()), extremes(weights.map(WeightRule::inverse)));
        }
        self.rules = self.model.rules(&self.statistics);
    }
}

fn extremes(values: impl Iterator<Item = f32>) -> (f32, f32) {
    values.fold((f32::MAX, 0.0), |(lowest, highest), value| (lowest.min(value), highest.max(value)))
}
