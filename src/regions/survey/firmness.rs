//! Firmness: how much less of a region's weight crosses its border than would in a graph without
//! structure. It is 1 if none does, and 0 if as much does.
//!
//! A search for communities finds some even in noise, by sorting the nodes by the luck of their
//! edges. Its gain grows with their *scatter*: how far a node's row is from what the degrees predict,
//! as a share of its volume. For `k` equal edges that is about `1 / √k` (Reichardt and Bornholdt,
//! Physical Review E 74, 2006).

use rayon::prelude::*;

use super::core::core;
use crate::engine::support::{dot, square};
use crate::engine::{Csr, Partition};

/// A region is firm from here on.
pub(crate) const FIRM: f32 = 0.1;
/// The most that a region gets whose lead over noise could be luck.
const DOUBTFUL: f64 = 0.09;
/// In noise of scatter `x`, the best regions leak `1 − x − CURVE·x³` of what regions drawn blindly
/// would. This is fitted to random graphs of mean degree 3 to 50, and ends at 0 for a ring.
const CURVE: f64 = 0.8;
/// That curve is for regions that hold about this share of their surroundings. Fewer and larger
/// ones leak less, down to the two halves of a bisection.
const USUAL_SHARE: f64 = 0.08;
/// In noise, the deviation of a cut as a share of a Poisson count's. A search evens its regions out.
const DEVIATION_IF_FOUND: f64 = 0.5;
const DEVIATION_IF_GIVEN: f64 = 0.7;
/// The curve's own error, as a share of the cut. It is the same for all regions of a graph.
const CURVE_ERROR: f64 = 0.05;
/// The share of the firm regions that may be luck.
const FALSE_DISCOVERIES: f64 = 0.02;
/// In standard deviations, the lead of all regions together that is beyond luck.
const JOINT_LEAD: f64 = 2.5;
/// A lead counts for at most this times the root of the links within the region. Noise has a lone
/// triangle far more often than a normal tail would say.
const LEAD_PER_LINK: f64 = 1.3;
const TASKS: usize = 1024;

/// What crosses the border of each of some groups, beside what would in noise.
pub(super) struct Borders {
    volumes: Vec<f64>,
    cuts: Vec<f64>,
    in_noise: Vec<f64>,
    /// The standard deviation of twice the root of each cut.
    deviations: Vec<f64>,
    /// How many links lie within each.
    links: Vec<f64>,
}

/// Sums over a group's nodes.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// Of the squared distance of each row from its prediction, and of that over the row's volume.
    residual: f64,
    relative_residual: f64,
    /// Of the squared weights: those within the group, and those that leave it.
    squares: [f64; 2],
    /// Of the ends of links within the group.
    ends: f64,
}

impl Borders {
    /// Of groups that a search has found, each within one of some `parts`. No edge joins two of those.
    pub fn of_found(csr: &Csr, groups: &Partition, parts: &Partition) -> Self {
        let csr = &core(csr);
        let sums = sums(csr, groups, parts);
        let scatters = sums.iter().map(|sums| sums.relative_residual);
        Self::of_scatters(csr, groups, &Vec::from_iter(scatters))
            .with_luck(&sums, DEVIATION_IF_FOUND)
    }

    /// The same where the squared scatter of each group is known, times its volume. These
    /// give only [`estimates`](Self::estimates).
    pub fn of_scatters(csr: &Csr, groups: &Partition, scatters: &[f64]) -> Self {
        let (between, volumes) = (groups.contract(csr), groups.sums(csr.volumes()));
        let cuts = between.volumes();
        let in_noise = |group: usize| {
            let volume = volumes[group].max(f64::MIN_POSITIVE);
            // Its surroundings are the volume over which its outward edges spread. So one half of a
            // well-knit block is judged within that block, and owes nothing to the rest of the graph.
            let ties = between.ties(group).filter(|tie| tie.1 > 0.0);
            let crowding: f64 =
                ties.map(|(other, weight)| square(weight / cuts[group]) / volumes[other]).sum();
            let own = volume * crowding / (1.0 + volume * crowding);
            let x = (scatters[group] / volume).sqrt();
            let leak = (1.0 - x - CURVE * x * x * x).max(0.0);
            volumes[group] * (1.0 - own) * libm::pow(leak, 1.0 + own.min(0.5) - USUAL_SHARE)
        };
        let in_noise = (0..groups.count).map(in_noise).collect();
        Self { volumes, cuts, in_noise, deviations: Vec::new(), links: Vec::new() }
    }

    /// Of groups that were chosen without a look at the edges.
    pub fn of_given(csr: &Csr, groups: &Partition) -> Self {
        let (volumes, cuts) = (groups.sums(csr.volumes()), groups.contract(csr).volumes());
        let whole = volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let in_noise = volumes.iter().map(|volume| volume * (1.0 - volume / whole)).collect();
        let sums = sums(csr, groups, &Partition::whole(csr.node_count()));
        Self { volumes, cuts, in_noise, deviations: Vec::new(), links: Vec::new() }
            .with_luck(&sums, DEVIATION_IF_GIVEN)
    }

    /// A cut is a count of edges, each of the weight that luck comes in there.
    fn with_luck(self, sums: &[Sums], share: f64) -> Self {
        let of = |(group, sums): (usize, &Sums)| {
            let (volume, cut) = (self.volumes[group].max(f64::MIN_POSITIVE), self.cuts[group]);
            let edge = if cut > 0.0 { sums.squares[1] / cut } else { sums.squares[0] / volume };
            let luck = square(share) * edge.max(sums.residual / volume);
            (luck + square(CURVE_ERROR) * self.in_noise[group]).sqrt()
        };
        let deviations = sums.iter().enumerate().map(of).collect();
        Self { deviations, links: sums.iter().map(|own| own.ends / 2.0).collect(), ..self }
    }

    pub fn volumes(&self) -> &[f64] {
        &self.volumes
    }

    pub fn any_is_crossed(&self) -> bool {
        self.cuts.iter().any(|&cut| cut > 0.0)
    }

    /// Each group's, with no allowance for luck. It is negative where noise would do better.
    pub fn estimates(&self) -> Vec<f64> {
        let of = |group: usize| match (self.volumes[group], self.cuts[group]) {
            (0.0, _) => 0.0,
            (_, 0.0) => 1.0,
            (_, cut) => (1.0 - cut / self.in_noise[group]).max(-1.0),
        };
        (0..self.volumes.len()).map(of).collect()
    }

    /// Each group's, but short of firm where its lead could be luck. The test holds the rate of false
    /// discoveries, in the two stages of Benjamini, Krieger and Yekutieli (Biometrika 93, 2006).
    pub fn firmness(&self) -> Vec<f64> {
        let lead = |group: usize| {
            let lead = 2.0 * (self.in_noise[group].sqrt() - self.cuts[group].sqrt());
            (lead / self.deviations[group].max(f64::MIN_POSITIVE))
                .min(LEAD_PER_LINK * self.links[group].sqrt())
        };
        let p_value = |group: usize| libm::erfc(lead(group) / std::f64::consts::SQRT_2) / 2.0;
        let tested = (0..self.volumes.len()).filter(|&group| self.volumes[group] > 0.0);
        let mut p_values = Vec::from_iter(tested.clone().map(p_value));
        p_values.sort_unstable_by(f64::total_cmp);
        let discoveries = |of_noise: usize| {
            let passes = |&rank: &usize| {
                p_values[rank - 1] * of_noise as f64 <= FALSE_DISCOVERIES * rank as f64
            };
            (1..=p_values.len()).rfind(passes).unwrap_or(0)
        };
        let found = discoveries(p_values.len() - discoveries(p_values.len()));
        // Small regions that all lead a little support each other. More than a few add nothing, since
        // they share the curve's error.
        let count = p_values.len() as f64;
        let mean_lead = tested.map(|group| lead(group).min(2.0 * JOINT_LEAD)).sum::<f64>() / count;
        let all_lead = mean_lead * count.sqrt().min(JOINT_LEAD) > JOINT_LEAD;
        let least = if all_lead { FALSE_DISCOVERIES } else { -1.0 };
        let most = found.checked_sub(1).map_or(least, |last| p_values[last].max(least));
        let judged = |(group, estimate): (usize, f64)| {
            if p_value(group) <= most { estimate } else { estimate.min(DOUBTFUL) }
        };
        self.estimates().into_iter().enumerate().map(judged).collect()
    }
}

/// The mean of some values by their volumes. It is 1 without edges.
pub(super) fn mean(values: &[f64], volumes: &[f64]) -> f64 {
    let whole: f64 = volumes.iter().sum();
    if whole > 0.0 { dot(values, volumes) / whole } else { 1.0 }
}

/// A row is predicted as one multiple of the other nodes' volumes within its group, and another in the
/// rest of its part. What least squares leave of it is luck, and a heavy bloc is none.
fn sums(csr: &Csr, groups: &Partition, parts: &Partition) -> Vec<Sums> {
    let volumes = csr.volumes();
    let [in_groups, in_parts] =
        [groups, parts].map(|own| own.sums(volumes.iter().copied().map(square)));
    let members = groups.members();
    let of_group = |group: usize| {
        let mut sums = Sums::default();
        for node in
            members.of(group).iter().map(|&node| node as usize).filter(|&node| volumes[node] > 0.0)
        {
            let (mut squares, mut products) = ([0.0; 2], [0.0; 2]);
            for (other, weight) in csr.ties(node) {
                let side = usize::from(groups.of_nodes[other] as usize != group);
                sums.ends += f64::from(side == 0);
                squares[side] += square(weight);
                products[side] += weight * volumes[other];
            }
            let norms = [
                in_groups[group] - square(volumes[node]),
                in_parts[parts.of_nodes[node] as usize] - in_groups[group],
            ];
            let left = |side: usize| {
                (squares[side] - square(products[side]) / norms[side].max(f64::MIN_POSITIVE))
                    .max(0.0)
            };
            sums.residual += left(0) + left(1);
            sums.relative_residual += (left(0) + left(1)) / volumes[node];
            sums.squares = [0, 1].map(|side| sums.squares[side] + squares[side]);
        }
        sums
    };
    // The largest come first, and would all fall to one thread.
    (0..groups.count).into_par_iter().with_max_len(groups.count / TASKS + 1).map(of_group).collect()
}
