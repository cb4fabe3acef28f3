//! Brings the distances of a sketch closer to the hops between its nodes.
//!
//! PivotMDS is a projection, so it lays branches on top of each other and turns strips on their
//! edges. This lowers the stress by stochastic gradient descent (Zheng, Pawar and Goodman, IEEE TVCG
//! 25, 2019), on the edges and on the hops to some pivots that stand for the nodes round them.

use glam::Vec3;

use super::pivot_mds::hops_to_pivots;
use crate::engine::graph::Csr;
use crate::engine::support::{Random, square};

const EPOCHS: usize = 30;
/// The last step corrects this share of an edge's error.
const LAST_STEP: f32 = 0.1;

/// `points` are those of one component's `members`, whose `ranks` count up from the first. They are
/// in about units of hops, and end in the plane.
pub(super) fn refine(
    csr: &Csr,
    members: &[u32],
    ranks: &[u32],
    points: &mut [Vec3],
    random: &mut Random,
) {
    let hops = hops_to_pivots(csr, members, ranks, random);
    let pivots: Vec<_> =
        hops.iter().filter_map(|column| column.iter().position(|&hops| hops == 0)).collect();
    let nodes_per_pivot = members.len() as f32 / pivots.len() as f32;
    let longest = hops.iter().flatten().copied().max().unwrap_or(0).max(1) as f32;
    let first_step = square(longest) / nodes_per_pivot;
    for epoch in 0..EPOCHS {
        let done = epoch as f32 / (EPOCHS - 1) as f32;
        let step = first_step * libm::powf(LAST_STEP / first_step, done);
        // In the first half, parts that lie wrong way round can pass each other through a third dimension.
        let thickness = (0.5 - done).max(0.0) * longest / 2.0;
        points.iter_mut().for_each(|point| point.z = point.z.clamp(-thickness, thickness));
        let order = random.permutation(pivots.len());
        for own in random.permutation(members.len()).into_iter().map(|own| own as usize) {
            let first = random.below(order.len());
            let to_pivots = order[first..].iter().chain(&order[..first]).map(|&pivot| {
                let hops = hops[pivot as usize][own] as f32;
                (pivots[pivot as usize], hops, nodes_per_pivot.min(hops))
            });
            let neighbors = csr.neighbors(members[own] as usize);
            let to_neighbors = neighbors
                .map(|other| ((ranks[other] - ranks[members[0] as usize]) as usize, 1.0, 1.0));
            let mut point = points[own];
            for (other, hops, count) in to_pivots.chain(to_neighbors).filter(|term| term.0 != own) {
                let offset = point - points[other];
                let share = (step * count / square(hops)).min(1.0) / 2.0;
                point += offset * (share * (hops / offset.length().max(1e-3) - 1.0));
            }
            points[own] = point;
        }
    }
}
