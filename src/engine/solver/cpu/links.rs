//! The edges, rearranged so that eight links are read at a time. This is the sliced ELLPACK form
//! of a sparse matrix (SELL-C-σ), with slices of eight rows that are sorted within a chunk.
//!
//! The rows of a block's eight nodes lie side by side up to a common height. What a longer row
//! has beyond that follows as its tail, eight links abreast. A link from a node to itself, which
//! pulls nothing, fills the gaps.

use std::ops::Range;

use rayon::prelude::*;

use super::lanes::LANES;
use super::storage::Order;
use super::tuning::CHUNK;
use crate::engine::graph::{Csr, Link};
use crate::engine::model::WeightRule;

/// The links of one chunk of slots.
#[derive(Default)]
pub struct Links {
    pub blocks: Vec<BlockRows>,
    pub groups: Vec<[Link; LANES]>,
    /// The weights as the attraction uses them, or empty if all are 1.
    pub weights: Vec<[f32; LANES]>,
}

/// Where a block's links lie among the groups.
#[derive(Clone, Copy)]
pub struct BlockRows {
    first: u32,
    height: u32,
    /// Where each lane's tail ends.
    tail_ends: [u32; LANES],
}

impl BlockRows {
    #[inline(always)]
    pub fn groups(&self) -> Range<usize> {
        self.first as usize..self.tail_ends[LANES - 1] as usize
    }

    #[inline(always)]
    pub fn side_by_side(&self) -> Range<usize> {
        self.first as usize..(self.first + self.height) as usize
    }

    #[inline(always)]
    pub fn has_tails(&self) -> bool {
        self.tail_ends[LANES - 1] > self.first + self.height
    }

    #[inline(always)]
    pub fn tail(&self, lane: usize) -> Range<usize> {
        let start = if lane == 0 { self.first + self.height } else { self.tail_ends[lane - 1] };
        start as usize..self.tail_ends[lane] as usize
    }

    /// The group and the lane of the link at `place` in a lane's row.
    #[inline]
    fn locate(&self, lane: usize, place: usize) -> (usize, usize) {
        match place.checked_sub(self.height as usize) {
            None => (self.first as usize + place, lane),
            Some(beyond) => (self.tail(lane).start + beyond / LANES, beyond % LANES),
        }
    }
}

impl Links {
    pub fn of_every_chunk(csr: &Csr, order: &Order) -> Vec<Self> {
        let chunks = order.nodes.par_chunks(CHUNK).enumerate();
        chunks.map(|(chunk, nodes)| Self::new(csr, order, chunk * CHUNK, nodes)).collect()
    }

    pub fn new(csr: &Csr, order: &Order, first_slot: usize, nodes: &[u32]) -> Self {
        let mut links = Self { blocks: Vec::new(), groups: Vec::new(), weights: Vec::new() };
        for (slot, nodes) in (first_slot as u32..).step_by(LANES).zip(nodes.chunks(LANES)) {
            let degree = |lane: usize| nodes.get(lane).map_or(0, |&node| csr.degree(node as usize));
            let to_self = |lane: usize| Link::new(slot + lane as u32, false);
            // Degrees fall from lane to lane, so only far longer rows are worth a tail.
            let height =
                (0..LANES).map(degree).find(|&own| own <= degree(LANES / 2) + LANES).unwrap_or(0);
            let first = links.groups.len() as u32;
            let mut block = BlockRows { first, height: height as u32, tail_ends: [0; LANES] };
            links.groups.extend(std::iter::repeat_n(std::array::from_fn(to_self), height));
            for lane in 0..LANES {
                let tail = degree(lane).saturating_sub(height).div_ceil(LANES);
                links.groups.extend(std::iter::repeat_n([to_self(lane); LANES], tail));
                block.tail_ends[lane] = links.groups.len() as u32;
            }
            for (lane, &node) in nodes.iter().enumerate() {
                for (place, link) in csr.links[csr.entries(node as usize)].iter().enumerate() {
                    let (group, lane) = block.locate(lane, place);
                    links.groups[group][lane] =
                        Link::new(order.slots[link.neighbor()], link.is_outgoing());
                }
            }
            links.blocks.push(block);
        }
        links.groups.shrink_to_fit();
        links
    }

    /// Applies the rule to the weights of this chunk's `nodes`.
    pub fn weigh(&mut self, csr: &Csr, nodes: &[u32], rule: WeightRule) {
        self.weights.clear();
        if rule.power == 0.0 || !csr.is_weighted() {
            return;
        }
        self.weights.resize(self.groups.len(), [1.0; LANES]);
        for (block, nodes) in self.blocks.iter().zip(nodes.chunks(LANES)) {
            for (lane, &node) in nodes.iter().enumerate() {
                for (place, (_, weight)) in csr.row(node as usize).enumerate() {
                    let (group, lane) = block.locate(lane, place);
                    self.weights[group][lane] = finite(rule.apply(weight));
                }
            }
        }
    }

    /// Sets the weight at `place` in the row of the chunk's `index`-th slot.
    pub fn set_weight(&mut self, index: usize, place: usize, weight: f32) {
        self.weights.resize(self.groups.len(), [1.0; LANES]);
        let (group, lane) = self.blocks[index / LANES].locate(index % LANES, place);
        self.weights[group][lane] = finite(weight);
    }
}

/// An edge of no length must pull nothing, whatever its weight.
fn finite(weight: f32) -> f32 {
    weight.min(f32::MAX)
}
