//! Whether the regions that are most linked lie side by side.

use super::Quality;
use crate::engine::communities::Leiden;
use crate::engine::graph::Partition;
use crate::engine::support::distance;

/// A region's partner must be among this many nearest regions.
const BESIDE: usize = 6;
/// Regions of up to this share of the nodes are left out.
const SPECK: f64 = 0.001;

impl Quality<'_> {
    /// The share of the nodes whose region has its partner among the six regions nearest to it. The
    /// partner is the region with the most edges to it, over the root of its own outward edges.
    /// Higher is better.
    pub fn adjacency(&self) -> Option<f64> {
        let (csr, nodes) = (&self.graph.csr, self.positions.len());
        let regions = match self.regions {
            Some(given) => Partition::of_labels(given.to_vec(), nodes),
            None => {
                let found = Leiden { seed: self.seed, ..Leiden::default() }.run(self.graph).ok()?;
                Partition { of_nodes: found.membership().to_vec(), count: found.count() }
            }
        };
        let regions = regions.by_falling_size();
        let mut sizes = Vec::from_iter(regions.sizes().into_iter().map(f64::from));
        sizes.retain(|&size| size > SPECK * nodes as f64);
        let count = sizes.len();
        let mut between = vec![vec![0.0; count]; count];
        for (a, b) in csr.pairs() {
            let [a, b] = [a, b].map(|node| regions.of_nodes[node] as usize);
            if a != b && a.max(b) < count {
                between[a][b] += 1.0;
                between[b][a] += 1.0;
            }
        }
        let outward: Vec<f64> = between.iter().map(|row| row.iter().sum()).collect();
        let members = regions.members();
        let centre =
            |nodes: &[u32]| self.positions.median_of(nodes.iter().map(|&node| node as usize));
        let centres: Vec<_> = members.iter().take(count).map(centre).collect::<Option<_>>()?;
        let has_partner_beside = |&own: &usize| {
            let tie = |other: usize| between[own][other] / outward[other].max(1.0).sqrt();
            let partner =
                (0..count).rev().max_by(|&a, &b| tie(a).total_cmp(&tie(b))).unwrap_or(own);
            let gap = |other: usize| {
                distance(&centres[own], &centres[other]) / (sizes[own].sqrt() + sizes[other].sqrt())
            };
            (0..count).filter(|&other| other != own && gap(other) < gap(partner)).count() < BESIDE
        };
        let linked = || (0..count).filter(|&region| outward[region] > 0.0);
        let beside: f64 = linked().filter(has_partner_beside).map(|region| sizes[region]).sum();
        // An empty sum is -0.0, which must not be shown.
        super::finite(beside / linked().map(|region| sizes[region]).sum::<f64>()).map(f64::abs)
    }
}
