//! A region's best-known members.

use std::cmp::Reverse;

use crate::engine::{Csr, Partition};

/// This many of a region's members are kept, of this many of the best linked.
const KEPT: usize = 6;
const CONSIDERED: usize = 16;

pub struct Ranking {
    /// The best known first.
    pub members: Vec<u32>,
    /// The share of the members that the first is linked to.
    pub reach: f64,
}

impl Ranking {
    /// A node is known by its links within the region, and then by all its links. Between equals the
    /// `typical` ones win, which decides where all are linked to all, with weights, and then the first by `places`.
    pub fn new(
        csr: &Csr,
        regions: &Partition,
        members: &[u32],
        typical: &[u32],
        places: &[u32],
    ) -> Self {
        let rank = |node: u32| {
            (
                typical.iter().position(|&one| one == node).unwrap_or(typical.len()),
                places[node as usize],
            )
        };
        let keyed = |&node: &u32| (Reverse(csr.degree(node as usize)), rank(node), node);
        let mut known = Vec::from_iter(members.iter().map(keyed));
        if known.len() > CONSIDERED {
            known.select_nth_unstable(CONSIDERED);
        }
        let mut known = Vec::from_iter(known.iter().take(CONSIDERED).map(|own| own.2));
        let inside = |node: u32| {
            let own = regions.of_nodes[node as usize];
            csr.neighbors(node as usize).filter(|&other| regions.of_nodes[other] == own).count()
        };
        known.sort_by_cached_key(|&node| {
            (Reverse((inside(node), csr.degree(node as usize))), rank(node))
        });
        known.truncate(KEPT);
        let reach =
            known.first().map_or(0, |&first| inside(first)) as f64 / members.len().max(2) as f64;
        Self { members: known, reach }
    }
}
