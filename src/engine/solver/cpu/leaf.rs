//! The bodies of one leaf, sorted by axis so that they are read eight at a time.

use fearless_simd::prelude::*;

use super::body::Body;
use super::lanes::{Block, LANES, Vectors};
use super::tuning::MAX_LEAF;

/// One vector for each body of a leaf.
pub type LeafBlocks<const D: usize> = [Block<D>; MAX_LEAF / LANES];

/// Spare lanes repeat the last position, and have no mass.
pub struct Leaf<const D: usize> {
    points: LeafBlocks<D>,
    masses: [[f32; LANES]; MAX_LEAF / LANES],
    blocks: usize,
}

impl<const D: usize> Leaf<D> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, bodies: &[Body<D>]) -> Self {
        let mut leaf = Self {
            points: [[[0.0; LANES]; D]; MAX_LEAF / LANES],
            masses: [[0.0; LANES]; MAX_LEAF / LANES],
            blocks: bodies.len().div_ceil(LANES),
        };
        let (whole, rest) = bodies.as_chunks::<LANES>();
        for (block, bodies) in whole.iter().enumerate() {
            leaf.set(simd, block, bodies);
        }
        if let Some(last) = rest.last() {
            let mut padded = [Body { mass: 0.0, ..*last }; LANES];
            padded.iter_mut().zip(rest).for_each(|(lane, body)| *lane = *body);
            leaf.set(simd, whole.len(), &padded);
        }
        leaf
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, simd: S, block: usize, bodies: &[Body<D>; LANES]) {
        self.points[block] = Vectors::gather(simd, |lane| bodies[lane].position).to_block();
        self.masses[block] = std::array::from_fn(|lane| bodies[lane].mass);
    }

    #[inline(always)]
    pub fn points(&self) -> &[Block<D>] {
        &self.points[..self.blocks]
    }

    /// Each eight points, and their masses.
    #[inline(always)]
    pub fn blocks(&self) -> impl Iterator<Item = (&Block<D>, &[f32; LANES])> {
        self.points().iter().zip(&self.masses)
    }
}
