//! Keeps a settled drawing still, apart from the surroundings of a change.
//!
//! A finished drawing has been tidied, and its forces never balance exactly, so any further step
//! would move all of it. After a small change, only the nodes that it disturbs are woken.

use std::collections::BTreeMap;

use crate::engine::graph::Csr;

/// A node wakes if it is disturbed by at least this much.
const LEAST_DISTURBANCE: f32 = 0.05;
/// All wake once edits have touched one node in this many. The others must then make room.
const NODES_PER_EDITED: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Sleep {
    pub awake: Vec<u32>,
    /// How many nodes edits have touched since all were last awake.
    pub edited: usize,
}

impl Sleep {
    pub fn is_outgrown(&self, nodes: usize) -> bool {
        self.edited * NODES_PER_EDITED > nodes
    }
}

/// The `sources`, which are disturbed by a share from 0 to 1, and the nodes that they wake. Each is
/// disturbed by the mean of its neighbours, so a leaf follows its stem, and a hub hardly notices.
pub(super) fn disturbed(csr: &Csr, sources: impl Iterator<Item = (usize, f32)>) -> Vec<usize> {
    let mut ring = BTreeMap::from_iter(sources);
    let mut all = ring.clone();
    while !ring.is_empty() {
        let mut next = BTreeMap::new();
        for (node, share) in ring.into_iter().filter(|&(_, share)| share >= LEAST_DISTURBANCE) {
            for other in csr.neighbors(node).filter(|other| !all.contains_key(other)) {
                *next.entry(other).or_default() += share / csr.degree(other) as f32;
            }
        }
        next.retain(|_, share: &mut f32| *share >= LEAST_DISTURBANCE);
        all.extend(&next);
        ring = next;
    }
    all.into_keys().collect()
}
