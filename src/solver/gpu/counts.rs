//! How many of everything a graph needs on the device.

use super::tuning::{
    DISPATCH_WORK, ENOUGH_TILES, FAN, LONGEST_TILE, MAX_TRIPS, MIN_SEGMENT, REDUCE_LANES,
    SHORT_LIST, STRIDE, list_length,
};
use crate::graph::Csr;

/// The lengths that follow from the graph.
#[derive(Clone, Debug)]
pub struct Counts {
    pub nodes: u32,
    pub links: u32,
    pub list_length: u32,
    pub leaves: u32,
    pub tile_length: u32,
    pub tiles: u32,
    pub segment_length: u32,
    /// The segments of rows, apart from each row's first.
    pub segments: u32,
    pub walk_budget: u32,
}

impl Counts {
    pub fn new(csr: &Csr) -> Self {
        let degrees = (0..csr.node_count()).map(|node| csr.degree(node));
        // No shorter than the mean row, which keeps the segments fewer than the nodes, and long
        // enough for the largest hub to add its segments up in one loop.
        let mean = csr.links.len().div_ceil(csr.node_count().max(1));
        let for_hub = degrees.clone().max().unwrap_or(0).div_ceil(MAX_TRIPS as usize);
        let segment_length = mean.clamp(MIN_SEGMENT, MAX_TRIPS as usize).max(for_hub);
        let segments = degrees.map(|degree| degree.saturating_sub(1) / segment_length);
        let nodes = csr.node_count() as u32;
        let tile_length =
            (nodes / ENOUGH_TILES).next_multiple_of(REDUCE_LANES).clamp(REDUCE_LANES, LONGEST_TILE);
        Self {
            nodes,
            links: csr.links.len() as u32,
            list_length: list_length(csr.node_count()),
            leaves: nodes.saturating_sub(1).div_ceil(STRIDE) + 1,
            tile_length,
            tiles: nodes.div_ceil(tile_length),
            segment_length: segment_length as u32,
            segments: segments.sum::<usize>() as u32,
            walk_budget: (DISPATCH_WORK / u64::from(nodes.max(1))).min(MAX_TRIPS.into()) as u32,
        }
    }

    pub fn regions(&self) -> u32 {
        2 * self.leaves - 1
    }

    /// The entries of all the walks' stacks.
    pub fn pending(&self) -> u32 {
        self.leaves * self.nodes.max(2).ilog2()
    }

    /// The most dispatches that any walk can need, if it opens every region. Each of two siblings
    /// adds at most one entry to its list, and takes at most three leaves' worth of nodes from its
    /// budget.
    pub fn most_walks(&self) -> u32 {
        let openings = (self.walk_budget / (2 * 3 * 2 * STRIDE)).clamp(1, SHORT_LIST / 2);
        self.leaves.div_ceil(openings)
    }

    /// Where each level of the pyramid starts, and its length, from the leaves up.
    pub fn levels(&self) -> impl Iterator<Item = [u32; 2]> {
        let above = |&[start, length]: &[u32; 2]| {
            (length > FAN).then(|| [start + length, length.div_ceil(FAN)])
        };
        std::iter::successors(Some([0, self.leaves]), above)
    }
}
