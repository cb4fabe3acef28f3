//! Each community as a graph of its own, and the parts that it falls into.

use rayon::prelude::*;

use super::firmness::Borders;
use crate::Result;
use crate::engine::support::{GRAIN, OnProgress, square};
use crate::engine::{Csr, Partition, leiden};

/// The links support a level if it is this firm. That is well past the error of the estimate.
pub(super) const SUPPORTED: f64 = 0.25;
/// Parts of fewer nodes than this, on average, are no regions.
pub(super) const LEAST_PART: f64 = 8.0;
/// Parts are communities of their own if joining them raises modularity by no more than this, as a
/// share of their volume. Modularity cannot see small groups in a large graph (Fortunato and
/// Barthélemy, PNAS 104, 2007), so it joins some and not others.
pub(super) const BARELY_JOINED: f64 = 0.03;
/// For that, the rest of the graph counts as at most this many times as dense as they are. One
/// large clique would otherwise hide all other groups.
const MOST_DENSER: f64 = 3.0;

pub(super) struct Division {
    /// From the nodes up to the parts.
    pub hierarchy: Vec<Partition>,
    pub parts: Partition,
    /// Each part's firmness among the others of its community.
    pub firmness: Vec<f64>,
    /// Which community holds each part.
    pub holders: Partition,
    /// For each community, whether its parts are more than noise would have.
    pub is_supported: Vec<bool>,
    /// For each part, the weight that leads to the others of its community.
    cuts: Vec<f64>,
}

impl Division {
    pub fn new(
        csr: &Csr,
        communities: &Partition,
        finest: Option<&Partition>,
        seed: u64,
        on_progress: OnProgress<'_>,
    ) -> Result<Self> {
        let inner = communities.inner_edges(csr);
        let hierarchy = leiden::hierarchy_within(&inner, communities, finest, seed, on_progress)?;
        let parts = leiden::groups(&hierarchy, csr.node_count());
        let borders = Borders::of_found(&inner, &parts, communities);
        let holders = parts.within(communities);
        let volumes = holders.sums(borders.volumes().iter().copied());
        let firm = holders.sums(
            borders.estimates().iter().zip(borders.volumes()).map(|(firm, volume)| firm * volume),
        );
        let (sizes, counts) = (communities.sizes(), holders.sizes());
        let is_supported = |community: usize| {
            counts[community] > 1
                && f64::from(sizes[community]) >= LEAST_PART * f64::from(counts[community])
                && firm[community] > SUPPORTED * volumes[community]
        };
        let is_supported = (0..communities.count).map(is_supported).collect();
        let cuts = parts.sums(outward_weights(&inner, &parts, |weight| weight));
        Ok(Self { hierarchy, parts, firmness: borders.firmness(), holders, is_supported, cuts })
    }

    /// For each community, whether it is several that modularity has joined for no more than `slack`.
    pub fn barely_joined(
        &self,
        csr: &Csr,
        communities: &Partition,
        resolution: f64,
        slack: f64,
    ) -> Vec<bool> {
        let of_parts = self.parts.sums(csr.volumes());
        let volumes = self.holders.sums(of_parts.iter().copied());
        let squares = self.holders.sums(of_parts.into_iter().map(square));
        let cuts = self.holders.sums(self.cuts.iter().copied());
        let sizes = Vec::from_iter(communities.sizes().into_iter().map(f64::from));
        let whole = CappedVolume::new(&volumes, &sizes);
        let is_barely_joined = |community: usize| {
            let volume = volumes[community];
            let whole = whole.at(MOST_DENSER * volume / sizes[community]);
            let gain = cuts[community] - resolution * (square(volume) - squares[community]) / whole;
            gain <= slack * resolution.min(1.0) * volume
        };
        (0..communities.count).map(|one| self.is_supported[one] && is_barely_joined(one)).collect()
    }

    /// The same parts, after some have become communities of their own.
    pub fn among(self, communities: &Partition) -> Self {
        let holders = self.parts.within(communities);
        let counts = holders.sizes();
        let mut is_supported = vec![false; holders.count];
        for (&old, &new) in self.holders.of_nodes.iter().zip(&holders.of_nodes) {
            is_supported[new as usize] =
                self.is_supported[old as usize] && counts[new as usize] > 1;
        }
        Self { holders, is_supported, ..self }
    }

    /// Groups the parts: each on its own where its community `is_split`, and else as that community.
    pub fn regrouped(&self, is_split: &[bool]) -> Partition {
        let own = (self.holders.count as u32..).zip(&self.holders.of_nodes);
        let labels = own.map(|(own, &holder)| if is_split[holder as usize] { own } else { holder });
        Partition::of_labels(labels.collect(), self.holders.count + self.parts.count)
    }
}

/// For each node, the sum of a function of the weights that leave its group.
pub(super) fn outward_weights(csr: &Csr, groups: &Partition, of: fn(f64) -> f64) -> Vec<f64> {
    let sum = |node: usize| {
        let outward = csr.ties(node).filter(|tie| groups.of_nodes[tie.0] != groups.of_nodes[node]);
        outward.map(|(_, weight)| of(weight)).sum()
    };
    (0..csr.node_count()).into_par_iter().with_min_len(GRAIN).map(sum).collect()
}

/// The volume of a graph if no group had more than so much for each of its nodes.
struct CappedVolume {
    /// By rising density: each group's, the volume of those before it, and the nodes from it on.
    steps: Vec<[f64; 3]>,
}

impl CappedVolume {
    fn new(volumes: &[f64], sizes: &[f64]) -> Self {
        let mut groups: Vec<_> = volumes.iter().zip(sizes).collect();
        groups.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        let (mut before, mut left, mut steps) = (0.0, sizes.iter().sum(), Vec::new());
        for (volume, size) in groups {
            steps.push([volume / size, before, left]);
            (before, left) = (before + volume, left - size);
        }
        steps.push([f64::INFINITY, before, 0.0]);
        Self { steps }
    }

    fn at(&self, density: f64) -> f64 {
        let [_, before, left] = self.steps[self.steps.partition_point(|step| step[0] < density)];
        before + left * density
    }
}
