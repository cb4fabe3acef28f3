//! Random starting positions.

use std::collections::VecDeque;

use crate::Positions;
use crate::engine::limits::MAX_COORDINATE;
use crate::engine::model::Rules;
use crate::engine::support::{Random, median};
use crate::engine::system::System;

/// A new node starts within this share of an edge's length of its neighbours' centre.
const NEAR: f32 = 0.25;
/// About this many nodes or edges stand for all.
pub(super) const SAMPLE: usize = 20_000;

/// Half the side of a box that gives each of the nodes some room.
pub(super) fn room_for(nodes: usize, rules: &Rules) -> f32 {
    let spacing = if rules.cools() { rules.typical_edge / 2.0 } else { 10.0 * rules.unit };
    spacing * (nodes as f32).sqrt()
}

/// Moves a point at random by up to `reach` along each axis, and by enough to change its bits.
pub(super) fn jitter(point: &mut [f32], reach: f32, random: &mut Random) {
    for x in point {
        let reach = reach.max(1e-4 * x.abs());
        *x = (*x + reach * random.signed()).clamp(-MAX_COORDINATE, MAX_COORDINATE);
    }
}

/// Places the nodes that are not `placed`: outwards from those that are along the edges, and the
/// rest at random. Calls with different `salt` draw different numbers.
pub(super) fn complete(positions: &mut Positions, placed: &[bool], system: System<'_>, salt: u64) {
    let (csr, mut placed) = (system.csr, placed.to_vec());
    let mut random = Random::new(u64::from(system.seed) ^ salt.rotate_left(32));
    let mut frontier: VecDeque<_> = (0..placed.len()).filter(|&node| placed[node]).collect();
    if frontier.len() == placed.len() {
        return;
    }
    let drawn = csr.pairs().filter(|&(a, b)| placed[a] && placed[b]).take(SAMPLE);
    let reach = NEAR * edge_length(positions, drawn, system.rules);
    while let Some(from) = frontier.pop_front() {
        for node in csr.neighbors(from) {
            if placed[node] {
                continue;
            }
            let known: Vec<_> = csr.neighbors(node).filter(|&neighbor| placed[neighbor]).collect();
            let centre = positions.centre_of(known.iter().copied());
            positions.point_mut(node).iter_mut().zip(centre).for_each(|(x, centre)| *x = centre);
            jitter(positions.point_mut(node), reach, &mut random);
            placed[node] = true;
            frontier.push_back(node);
        }
    }
    let room = room_for(placed.len().max(system.rules.nodes), system.rules);
    for node in (0..placed.len()).filter(|&node| !placed[node]) {
        for (x, centre) in positions.point_mut(node).iter_mut().zip(system.rules.gravity_centre) {
            *x = centre + room * random.signed();
        }
    }
}

/// The median length of some edges, or if none has any, what the model tends to.
pub(super) fn edge_length(
    positions: &Positions,
    edges: impl Iterator<Item = (usize, usize)>,
    rules: &Rules,
) -> f32 {
    let lengths = edges.map(|(a, b)| positions.distance(a, b)).filter(|&length| length > 0.0);
    median(lengths).map_or(rules.typical_edge, |length| length as f32)
}
