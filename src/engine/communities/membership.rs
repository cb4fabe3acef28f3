//! How much each node belongs to its group.

use rayon::prelude::*;

use crate::engine::graph::{Csr, Partition};
use crate::engine::support::square;

/// How many of each group's most typical members are kept.
pub(super) const TYPICAL: usize = 3;

pub(crate) struct Belonging<'a> {
    groups: &'a Partition,
    /// The weight of each node's edges within its group, and of all of them.
    inside: Vec<f64>,
    volumes: Vec<f64>,
}

impl<'a> Belonging<'a> {
    pub fn new(csr: &Csr, groups: &'a Partition) -> Self {
        let weigh = |node: usize| {
            csr.row(node).fold((0.0, 0.0), |(inside, all), (link, weight)| {
                let is_inside = groups.of_nodes[link.neighbor()] == groups.of_nodes[node];
                (inside + if is_inside { f64::from(weight) } else { 0.0 }, all + f64::from(weight))
            })
        };
        let (inside, volumes) = (0..csr.node_count()).into_par_iter().map(weigh).unzip();
        Self { groups, inside, volumes }
    }

    pub fn modularity(&self, resolution: f64) -> f64 {
        let whole = self.volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let shares = self.groups.sums(self.volumes.iter().map(|volume| volume / whole));
        self.inside.iter().sum::<f64>() / whole
            - resolution * shares.into_iter().map(square).sum::<f64>()
    }

    /// See [`Communities::typical_members`](crate::Communities::typical_members).
    pub fn typical_members(&self) -> Vec<Vec<u32>> {
        let typicality = |node: u32| {
            let (inside, volume) = (self.inside[node as usize], self.volumes[node as usize]);
            inside * (inside / volume.max(f64::MIN_POSITIVE))
        };
        let most_typical = |members: &[u32]| {
            let mut best = Vec::new();
            for &node in members {
                if best.get(TYPICAL - 1).is_some_and(|&last| typicality(last) >= typicality(node)) {
                    continue;
                }
                let place = best.partition_point(|&other| typicality(other) >= typicality(node));
                best.insert(place, node);
                best.truncate(TYPICAL);
            }
            best
        };
        let members = self.groups.members();
        let groups = (0..self.groups.count).into_par_iter();
        groups.map(|group| most_typical(members.of(group))).collect()
    }
}
