//! The affinities of a neighbour embedding, which take the place of the weights.
//!
//! An edge's affinity is the mean of its shares of the weight at its two ends. So every node is
//! held about equally hard whatever its degree, and the unit of the weights plays no part.

use rayon::prelude::*;

use crate::graph::Csr;

#[derive(Clone)]
pub(super) struct Affinities {
    /// The same edges, with their affinities as weights.
    pub csr: Csr,
    /// For each node, one over the weight of all its edges.
    shares: Vec<f64>,
}

impl Affinities {
    pub fn of(weighted: &Csr) -> Self {
        let shares: Vec<_> =
            (0..weighted.node_count()).into_par_iter().map(|node| share(weighted, node)).collect();
        let csr = weighted.reweighted(|node, entry| affinity(weighted, &shares, node, entry));
        Self { csr, shares }
    }

    /// Follows a new weight between two nodes. Returns each entry that changed, with its row.
    pub fn update(&mut self, weighted: &Csr, ends: [usize; 2]) -> Vec<(usize, usize)> {
        for node in ends {
            self.shares[node] = share(weighted, node);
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
            self.csr.set_weight(entry, affinity(weighted, &self.shares, node, entry));
        }
        changed
    }
}

fn share(csr: &Csr, node: usize) -> f64 {
    let whole: f64 = csr.row(node).map(|(_, weight)| f64::from(weight)).sum();
    if whole > 0.0 { whole.recip() } else { 0.0 }
}

fn affinity(csr: &Csr, shares: &[f64], node: usize, entry: usize) -> f32 {
    let both = shares[node] + shares[csr.links[entry].neighbor()];
    (f64::from(csr.weight(entry)) * both / 2.0) as f32
}
