//! Breaks the starts that no force can: nodes on one spot, on one line or in one plane.

use rayon::prelude::*;

use super::scatter::{jitter, room_for};
use crate::Positions;
use crate::engine::support::{GRAIN, Random, dot, hash, median, norm, orthogonalize};
use crate::engine::system::System;

/// Nodes that all lie this close together count as being on one spot.
const ONE_SPOT: f64 = 1e-4;
/// A flat start is thickened by this share of its width.
const THICKNESS: f32 = 0.01;
/// The relative error that a few `f32` operations may leave in a coordinate.
const ROUNDING: f64 = 1e-6;

/// A nudge seldom lands on another node, so a pile that outlasts this many has no room at all.
const MAX_NUDGES: usize = 16;

/// Moves free nodes out of a degenerate arrangement, and says whether it did. Any other
/// arrangement keeps its bits.
pub(crate) fn untangle(positions: &mut Positions, system: System<'_>) -> bool {
    let shown: Vec<_> =
        (0..positions.len()).filter(|&node| system.nodes[node].mass > 0.0).collect();
    let nearer = |&a: &usize, &b: &usize| norm(&positions[a]).total_cmp(&norm(&positions[b]));
    let Some(anchor) = shown.iter().copied().min_by(nearer) else { return false };
    let distances = shown.iter().map(|&node| positions.distance(node, anchor));
    let width = median(distances.filter(|&distance| distance > ONE_SPOT)).map(|width| width as f32);

    let mut moves: Vec<(usize, f32)> = Vec::new();
    let all_by = |reach: f32| shown.iter().map(move |&node| (node, reach));
    match width {
        None if shown.len() > 1 => moves.extend(all_by(room_for(shown.len(), system.rules))),
        None => {}
        Some(width) if is_flat(positions, &shown, anchor) => {
            moves.extend(all_by(THICKNESS * width))
        }
        Some(width) => {
            let sorted = sorted_by_position(positions, &shown);
            for pile in sorted.chunk_by(|&a, &b| positions[a] == positions[b]) {
                // A pile gets a share of the drawing's area that suits its share of the nodes.
                let reach = 0.1 * width * (pile.len() as f32 / shown.len() as f32).sqrt();
                moves.extend(pile.iter().filter(|_| pile.len() > 1).map(|&node| (node, reach)));
            }
        }
    }
    moves.retain(|&(node, _)| !system.nodes[node].fixed);
    let mut random = Random::new(system.seed.into());
    for &(node, reach) in &moves {
        jitter(positions.point_mut(node), reach, &mut random);
    }
    separate_piles(positions, system) | !moves.is_empty()
}

/// Nudges free nodes that share a spot, by as little as `f32` allows, until none does. Says
/// whether any did.
pub(crate) fn separate_piles(positions: &mut Positions, system: System<'_>) -> bool {
    let mut random = Random::new(system.seed.into());
    for round in 0..MAX_NUDGES {
        let suspects = sorted_by_position(positions, &with_equal_hashes(positions, system));
        let piles =
            suspects.chunk_by(|&a, &b| positions[a] == positions[b]).filter(|pile| pile.len() > 1);
        let free: Vec<_> = piles.flatten().filter(|&&node| !system.nodes[node].fixed).collect();
        if free.is_empty() {
            return round > 0;
        }
        for &node in free {
            jitter(positions.point_mut(node), ONE_SPOT as f32, &mut random);
        }
    }
    true
}

/// The shown nodes that may share a spot. Hashes sort several times faster than positions.
fn with_equal_hashes(positions: &Positions, system: System<'_>) -> Vec<usize> {
    let keys = (0..positions.len()).into_par_iter().with_min_len(GRAIN).map(|node| {
        // Adding zero turns -0.0 into 0.0.
        let spot = positions[node].iter().fold(0, |spot, x| hash(spot ^ (x + 0.0).to_bits()));
        u64::from(spot) << 32 | node as u64
    });
    let mut keys: Vec<_> = keys.collect();
    keys.par_sort_unstable();
    let equal = keys.chunk_by(|a, b| a >> 32 == b >> 32).filter(|keys| keys.len() > 1).flatten();
    equal.map(|&key| key as u32 as usize).filter(|&node| system.nodes[node].mass > 0.0).collect()
}

fn sorted_by_position(positions: &Positions, nodes: &[usize]) -> Vec<usize> {
    let mut nodes = nodes.to_vec();
    nodes.par_sort_by(|&a, &b| {
        positions[a].partial_cmp(&positions[b]).unwrap_or(std::cmp::Ordering::Equal)
    });
    nodes
}

/// Whether the nodes span fewer dimensions than this many could, by Gram-Schmidt.
fn is_flat(positions: &Positions, nodes: &[usize], anchor: usize) -> bool {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let mut rest = vec![0.0; positions.dimensions()];
    while basis.len() < positions.dimensions().min(nodes.len() - 1) {
        let (mut longest, mut direction) = (0.0, Vec::new());
        for &node in nodes {
            for (axis, x) in rest.iter_mut().enumerate() {
                *x = f64::from(positions[node][axis]) - f64::from(positions[anchor][axis]);
            }
            orthogonalize(&mut rest, &basis);
            let length = dot(&rest, &rest).sqrt();
            if length > ROUNDING * norm(&positions[node]) && length > longest {
                (longest, direction) = (length, rest.clone());
            }
        }
        if direction.is_empty() {
            return true;
        }
        basis.push(direction.into_iter().map(|x| x / longest).collect());
    }
    false
}
