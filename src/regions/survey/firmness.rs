//! Firmness: how much less of a region's weight crosses its border than would in a graph without
//! structure. It is 1 if none does, and 0 if as much does.
//!
//! A search for communities finds some even in noise, by sorting the nodes by the luck of their
//! edges. Its gain grows with a node's *scatter*, the length of its row of the modularity matrix,
//! which for `k` equal edges is about `√k` (Reichardt and Bornholdt, Physical Review E 74, 2006).

use rayon::prelude::*;

use crate::engine::support::{GRAIN, square};
use crate::engine::{Csr, Partition};

/// A region is firm from here on.
pub(crate) const FIRM: f32 = 0.1;

/// In noise whose scatter is the share `x` of its volume, the best regions leak `1 − x − CURVE·x³`
/// of what regions drawn blindly would. This is fitted to random graphs of mean degree 3 to 50.
const CURVE: f64 = 0.8;
/// The curve holds up to this share, which sparse graphs with very uneven weights pass.
pub(super) const MOST_SCATTER: f64 = 0.62;
/// That curve is for regions that hold about this share of their surroundings. Fewer and larger
/// ones leak less, down to the two halves of a bisection.
const USUAL_SHARE: f64 = 0.08;

/// The borders of some groups.
pub(super) struct Borders {
    /// The graph between the groups.
    pub between: Csr,
    pub volumes: Vec<f64>,
    /// The weight that crosses each border.
    pub cuts: Vec<f64>,
}

impl Borders {
    pub fn new(csr: &Csr, groups: &Partition) -> Self {
        let between = groups.contract(csr);
        Self { volumes: groups.sums(csr.volumes()), cuts: between.volumes(), between }
    }

    /// The firmness of groups that a search has found, whose nodes have these scatters in all. It
    /// is negative where noise would do better.
    pub fn firmness_of_found(&self, scatters: &[f64]) -> Vec<f64> {
        self.firmness(|group| {
            let volume = self.volumes[group];
            let x = (scatters[group] / volume).min(MOST_SCATTER);
            let around = self.surroundings(group);
            let (own, others) = (volume / (volume + around), around / (volume + around));
            let leak = 1.0 - x - CURVE * x * x * x;
            others * libm::pow(leak, 1.0 + own.min(0.5) - USUAL_SHARE)
        })
    }

    /// The same for groups that were chosen without a look at the edges.
    pub fn firmness_of_given(&self) -> Vec<f64> {
        let whole: f64 = self.volumes.iter().sum();
        self.firmness(|group| 1.0 - self.volumes[group] / whole)
    }

    /// The mean of one value for each group, by their volumes. It is 1 without edges.
    pub fn mean(&self, values: &[f64]) -> f64 {
        let whole: f64 = self.volumes.iter().sum();
        if whole > 0.0 { crate::engine::support::dot(values, &self.volumes) / whole } else { 1.0 }
    }

    fn firmness(&self, share_in_noise: impl Fn(usize) -> f64) -> Vec<f64> {
        let of = |group: usize| match self.cuts[group] {
            0.0 => 1.0,
            cut => (1.0 - cut / self.volumes[group] / share_in_noise(group)).max(-1.0),
        };
        (0..self.volumes.len()).map(of).collect()
    }

    /// The volume over which a group's outward edges spread. So one half of a well-knit block is
    /// judged within that block, and does not owe its firmness to the rest of the graph.
    fn surroundings(&self, group: usize) -> f64 {
        let crowding = |(other, weight): (usize, f64)| match self.volumes[other] {
            0.0 => 0.0,
            volume => square(weight / self.cuts[group]) / volume,
        };
        self.between.ties(group).map(crowding).sum::<f64>().recip()
    }
}

/// Each node's scatter within its part of the graph. No edge joins two `parts`.
pub(super) fn scatters(csr: &Csr, parts: &Partition) -> Vec<f64> {
    let volumes = csr.volumes();
    let wholes = parts.sums(volumes.iter().copied());
    let squares = parts.sums(volumes.iter().copied().map(square));
    let scatter = |node: usize| {
        let part = parts.of_nodes[node] as usize;
        let share = volumes[node] / wholes[part].max(f64::MIN_POSITIVE);
        let linked =
            csr.ties(node).map(|(other, weight)| weight * (weight - 2.0 * share * volumes[other]));
        (linked.sum::<f64>() + square(share) * (squares[part] - square(volumes[node])))
            .max(0.0)
            .sqrt()
    };
    (0..csr.node_count()).into_par_iter().with_min_len(GRAIN).map(scatter).collect()
}
