//! Chooses what settling is judged by. On a GPU it comes to at most 48 KiB an observation.

use std::cmp::Reverse;

use crate::engine::graph::Members;
use crate::engine::support::Random;
use crate::engine::system::System;

const SAMPLE: usize = 2048;
/// A larger graph is watched through its few largest components and some of the others.
const LARGEST: usize = 4;
const OTHERS: usize = 64;
/// The largest need many nodes, so that changes within them average out. Others move as a whole.
const NODES_OF_LARGEST: usize = 256;
const NODES_OF_OTHERS: usize = 16;

/// Some edges, and then as many spans within components. One end of each is free.
pub(super) fn sample_pairs(system: System<'_>, members: &Members) -> Vec<[u32; 2]> {
    let is_live =
        |&node: &usize| system.nodes[node].is_free(system.rules) && system.csr.degree(node) > 0;
    let live: Vec<_> = (0..system.nodes.len()).filter(is_live).collect();
    let (mut edges, mut spans, mut random) = (Vec::new(), Vec::new(), Random::new(0));
    for _ in 0..SAMPLE.min(16 * live.len()) {
        let node = live[random.below(live.len())];
        let row = &system.csr.links[system.csr.entries(node)];
        let fellows = members.of(system.csr.components().of_nodes[node] as usize);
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
    let (largest, others) = components.split_at(LARGEST.min(components.len()));
    let largest = largest.iter().map(|nodes| evenly(nodes, NODES_OF_LARGEST).collect());
    let others = evenly(others, OTHERS).map(|nodes| evenly(nodes, NODES_OF_OTHERS).collect());
    largest.chain(others).collect()
}

fn evenly<T: Copy>(all: &[T], most: usize) -> impl Iterator<Item = T> {
    all.iter().step_by(all.len().div_ceil(most).max(1)).copied()
}
