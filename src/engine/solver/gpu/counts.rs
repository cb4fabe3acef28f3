//! How many of everything a graph needs on the device.

use rayon::prelude::*;

use super::tunables::Tunables;
use super::tuning::{
    DISPATCH_WORK, ENOUGH_TILES, FAN, LONG_LIST, LONGEST_TILE, MAX_LOOP_ITERATIONS, MIN_SEGMENT,
    REDUCE_LANES, SHORT_LIST,
};
use crate::engine::graph::Csr;
use crate::engine::support::GRAIN;

/// The size of a `Traversal` of the shaders.
pub fn traversal_bytes(list_length: u32) -> u64 {
    4 * (7 + u64::from(list_length))
}

/// The lengths that follow from the graph.
#[derive(Clone, Debug)]
pub struct Counts {
    /// The slots, with those of removed nodes, and the room of all rows.
    pub nodes: u32,
    pub links: u32,
    pub list_length: u32,
    pub leaves: u32,
    pub tile_length: u32,
    pub tiles: u32,
    pub segment_length: u32,
    /// The segments of rows, apart from each row's first.
    pub segments: u32,
    pub traversal_budget: u32,
    pub tunables: Tunables,
}

impl Counts {
    /// `largest_binding` is the device's limit, in bytes.
    pub fn new(csr: &Csr, tunables: Tunables, largest_binding: u64) -> Self {
        let nodes = (0..csr.node_count()).into_par_iter().with_min_len(GRAIN);
        let degrees = nodes.map(|node| csr.degree(node));
        // No shorter than the mean row, which keeps the segments fewer than the nodes, and long
        // enough for the largest hub to add its segments up in one loop.
        let mean = csr.links.len().div_ceil(csr.node_count().max(1));
        let for_hub = degrees.clone().max().unwrap_or(0).div_ceil(MAX_LOOP_ITERATIONS as usize);
        let segment_length = mean.clamp(MIN_SEGMENT, MAX_LOOP_ITERATIONS as usize).max(for_hub);
        let segments = degrees.map(|degree| degree.saturating_sub(1) / segment_length);
        Self {
            links: csr.links.len() as u32,
            segment_length: segment_length as u32,
            segments: segments.sum::<usize>() as u32,
            ..Self::without_edges(csr.node_count() as u32, tunables, largest_binding)
        }
    }

    pub fn without_edges(nodes: u32, tunables: Tunables, largest_binding: u64) -> Self {
        let filling = (nodes / ENOUGH_TILES).next_multiple_of(REDUCE_LANES);
        let tile_length = tunables.tile.unwrap_or(filling.clamp(REDUCE_LANES, LONGEST_TILE));
        let leaves = nodes.saturating_sub(1).div_ceil(tunables.stride) + 1;
        let long_lists_fit = u64::from(leaves) * traversal_bytes(LONG_LIST) <= largest_binding;
        Self {
            nodes,
            links: 0,
            list_length: tunables.list.unwrap_or(if long_lists_fit {
                LONG_LIST
            } else {
                SHORT_LIST
            }),
            leaves,
            tile_length,
            tiles: nodes.div_ceil(tile_length),
            segment_length: MIN_SEGMENT as u32,
            segments: 0,
            traversal_budget: (DISPATCH_WORK / u64::from(nodes.max(1)))
                .min(MAX_LOOP_ITERATIONS.into()) as u32,
            tunables,
        }
    }

    /// How many segments follow the first in a row with this much room.
    pub fn later_segments(&self, room: u32) -> u32 {
        room.saturating_sub(1) / self.segment_length
    }

    pub fn cells(&self) -> u32 {
        2 * self.leaves - 1
    }

    /// The entries of all the traversals' stacks.
    pub fn pending(&self) -> u32 {
        self.leaves * self.nodes.max(2).ilog2()
    }

    /// The most dispatches that any traversal can need, if it opens every cell. Each of two siblings
    /// adds at most one entry to its list, and takes at most three leaves' worth of nodes from its
    /// budget.
    pub fn most_traversals(&self) -> u32 {
        let by_budget = self.traversal_budget / (2 * 3 * 2 * self.tunables.stride);
        let openings = by_budget.clamp(1, self.list_length.min(SHORT_LIST) / 2);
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
