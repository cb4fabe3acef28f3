//! Chooses what settling is judged by. On a GPU it comes to at most 48 KiB an observation.

use std::cmp::Reverse;

use crate::graph::{Members, Partition};
use crate::support::random::Random;
use crate::system::System;

const SAMPLE: usize = 2048;
/// How many components are watched in a larger graph, and how many nodes of each. The largest need
/// many, so that changes within them average out. Smaller ones move as a whole.
const LARGEST: (usize, usize) = (4, 256);
const OTHERS: (usize, usize) = (64, 16);

/// Some edges, and then as many spans within components. One end of each is free.
pub(super) fn sample_pairs(
    system: System<'_>,
    components: &Partition,
    members: &Members,
) -> Vec<[u32; 2]> {
    let is_live = |&node: &usize| !system.nodes[node].fixed && system.csr.degree(node) > 0;
    let live: Vec<_> = (0..system.nodes.len()).filter(is_live).collect();
    let (mut edges, mut spans, mut random) = (Vec::new(), Vec::new(), Random::new(0));
    for _ in 0..SAMPLE.min(16 * live.len()) {
        let node = live[random.below(live.len())];
        let row = &system.csr.links[system.csr.entries(node)];
        let fellows = members.of(components.of_nodes[node] as usize);
        edges.push([node as u32, row[random.below(row.len())].neighbor() as u32]);
        spans.push([node as u32, fellows[random.below(fellows.len())]]);
    }
    [edges, spans].concat()
}

/// Some nodes of each of some components, or in a small graph all of them.
pub(super) fn sample_nodes(members: &Members) -> Vec<Vec<u32>> {
    let mut components: Vec<_> = members.iter().collect();
    if components.iter().map(|nodes| nodes.len()).sum::<usize>() <= SAMPLE {
        return components.into_iter().map(<[u32]>::to_vec).collect();
    }
    components.sort_by_key(|nodes| Reverse(nodes.len()));
    let (largest, others) = components.split_at(LARGEST.0.min(components.len()));
    let largest = largest.iter().map(|nodes| evenly(nodes, LARGEST.1).collect());
    largest.chain(evenly(others, OTHERS.0).map(|nodes| evenly(nodes, OTHERS.1).collect())).collect()
}

fn evenly<T: Copy>(all: &[T], most: usize) -> impl Iterator<Item = T> {
    all.iter().step_by(all.len().div_ceil(most).max(1)).copied()
}
