//! The affinities of a neighbour embedding, which take the place of the weights.
//!
//! An edge's affinity is the mean of its shares of the weight at its two ends. So every node is
//! held about equally hard whatever its degree, and the unit of the weights plays no part.

use rayon::prelude::*;

use crate::engine::graph::Csr;
use crate::engine::model::Strength;

#[derive(Clone)]
pub(super) struct Affinities {
    /// The same edges, with their affinities as weights.
    pub csr: Csr,
    /// For each node, one over the weight of all its edges. Empty while the degrees tell that.
    shares: Vec<f64>,
    strength: Strength,
}

impl Affinities {
    pub fn of(weighted: &Csr, strength: Strength) -> Self {
        let mut all = Self { csr: weighted.weighted_by_degrees(), shares: Vec::new(), strength };
        if weighted.is_weighted() && strength.heeds_weights() {
            let nodes = (0..weighted.node_count()).into_par_iter();
            all.shares = nodes.map(|node| all.share(weighted, node)).collect();
            all.csr = weighted.reweighted(|node, entry| all.affinity(weighted, node, entry));
        }
        all
    }

    /// Follows a new weight between two nodes. Returns each entry that changed, with its row.
    pub fn update(&mut self, weighted: &Csr, ends: [usize; 2]) -> Vec<(usize, usize)> {
        if self.shares.is_empty() {
            *self = Self::of(weighted, self.strength);
        }
        if self.csr.weights_follow_degrees {
            return Vec::new();
        }
        for node in ends {
            self.shares[node] = self.share(weighted, node);
        }
        let mut changed = Vec::new();
        for node in ends {
            for link in &weighted.links[weighted.entries(node)] {
                let other = link.neighbor();
                let (source, target) =
                    if link.is_outgoing() { (node, other) } else { (other, node) };
                if let Some(entries) = weighted.find(source, target) {
                    changed.extend(entries);
                }
            }
        }
        for &(node, entry) in &changed {
            self.csr.set_weight(entry, self.affinity(weighted, node, entry));
        }
        changed
    }

    fn share(&self, csr: &Csr, node: usize) -> f64 {
        let whole: f64 = csr.row(node).map(|(_, weight)| f64::from(self.strength.of(weight))).sum();
        if whole > 0.0 { whole.recip() } else { 0.0 }
    }

    fn affinity(&self, csr: &Csr, node: usize, entry: usize) -> f32 {
        let both = self.shares[node] + self.shares[csr.links[entry].neighbor()];
        (f64::from(self.strength.of(csr.weight(node, entry))) * both / 2.0) as f32
    }
}
