//! Lays out the parts of each community, each on the side where its links to the outside lead.

use std::f32::consts::PI;

use glam::Vec2;

use crate::engine::graph::Partition;
use crate::engine::placement::coarsen::CoarseGraph;
use crate::engine::support::Random;

/// How often each part follows those that it is linked to. More lets the links within a community
/// count for more than those that leave it.
const ROUNDS: usize = 4;
/// The parts start within this share of the radius, so that they draw together before they meet others.
const FILLED: f32 = 0.6;
/// Parts with the same links start this share of their community's radius apart.
const SCATTER: f32 = 0.02;

pub fn open(
    parts: &mut CoarseGraph,
    communities: &CoarseGraph,
    holders: &Partition,
    room: f32,
    random: &mut Random,
) {
    let members = holders.members();
    let holder = |part: usize| holders.of_nodes[part] as usize;
    // Each part's place in its community, as a share of the radius.
    let mut offsets = vec![Vec2::ZERO; parts.nodes.len()];
    let radius = |community: usize| (room * communities.nodes[community].mass / PI).sqrt();
    for _ in 0..ROUNDS {
        let place =
            |part: usize| communities.place(holder(part)) + radius(holder(part)) * offsets[part];
        let follow = |part: usize| {
            let (own, mut sum, mut whole) = (holder(part), Vec2::ZERO, f32::MIN_POSITIVE);
            for (link, weight) in parts.csr.row(part) {
                let other = link.neighbor();
                let goal = if holder(other) == own {
                    offsets[other]
                } else {
                    (place(other) - communities.place(own)).normalize_or_zero()
                };
                sum += weight * goal;
                whole += weight;
            }
            (offsets[part] + sum / whole) / 2.0
        };
        offsets = (0..offsets.len()).map(follow).collect();
        members.iter().for_each(|members| fill_disc(&mut offsets, members, parts));
    }
    for (part, offset) in offsets.into_iter().enumerate() {
        let offset = FILLED * offset + SCATTER * Vec2::new(random.signed(), random.signed());
        parts.put(part, communities.place(holder(part)) + radius(holder(part)) * offset);
    }
}

/// Spreads some parts evenly over the unit disc. Each keeps its bearing from their centre, and its
/// rank in distance.
fn fill_disc(offsets: &mut [Vec2], members: &[u32], parts: &CoarseGraph) {
    let mut members = Vec::from_iter(
        members.iter().map(|&part| (part as usize, parts.nodes[part as usize].mass)),
    );
    let whole: f32 = members.iter().map(|(_, mass)| mass).sum();
    let centre: Vec2 = members.iter().map(|&(part, mass)| offsets[part] * (mass / whole)).sum();
    members.sort_by(|a, b| offsets[a.0].distance(centre).total_cmp(&offsets[b.0].distance(centre)));
    let mut within = 0.0;
    for (part, mass) in members {
        let share = ((within + mass / 2.0) / whole).sqrt() * (1.0 - mass / whole).max(0.0).sqrt();
        offsets[part] = share * (offsets[part] - centre).normalize_or_zero();
        within += mass;
    }
}
