//! Keeps the far field for [some steps](crate::engine::model::FarField).
//!
//! The near field here is that of the bodies beside a body in the tree's order, and is summed at
//! every step. The rest is kept as it was, so such a step needs no tree, no summaries and no traversal.

use fearless_simd::Level;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use super::body::Body;
use super::lanes::{Block, LANES, Vectors, dispatch};
use super::laws::Kernel;
use super::leaf::Leaf;
use super::near::{Field, field_on_leaf};
use super::tuning::CHUNK;

/// This many bodies share their neighbours, which fills the widest vectors. Those are the cohort
/// itself, and half as many on each side.
const COHORT: usize = 2 * LANES;

/// For each eight bodies in the tree's order, their field without that of their neighbours.
#[derive(Default)]
pub struct KeptField<const D: usize>(Vec<Block<D>>);

#[derive(Clone, Copy)]
pub enum Exchange {
    /// Takes the near field off the whole, and keeps the rest.
    Keep,
    /// Adds the near field to what was kept, which gives the whole.
    Recall,
}

pub struct Neighborhood<'a, const D: usize> {
    pub level: Level,
    pub kernel: Kernel,
    pub bodies: &'a [Body<D>],
    pub field: &'a Field<D>,
}

impl<const D: usize> KeptField<D> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn exchange(&mut self, way: Exchange, around: &Neighborhood<'_, D>) {
        self.0.resize(around.bodies.len().div_ceil(LANES), [[0.0; LANES]; D]);
        self.0.par_chunks_mut(CHUNK / LANES).enumerate().for_each(|(chunk, kept)| {
            dispatch!(around.level, simd => around.exchange(simd, way, chunk * CHUNK, kept));
        });
    }
}

impl<const D: usize> Neighborhood<'_, D> {
    #[inline(always)]
    fn exchange<S: Simd>(&self, simd: S, way: Exchange, first: usize, kept: &mut [Block<D>]) {
        let Self { kernel, bodies, field, .. } = *self;
        for (start, kept) in (first..).step_by(COHORT).zip(kept.chunks_mut(COHORT / LANES)) {
            let targets = &bodies[start..bodies.len().min(start + COHORT)];
            let sources = start.saturating_sub(LANES)..bodies.len().min(start + COHORT + LANES);
            let cohort = Leaf::new(simd, targets);
            let near = field_on_leaf(simd, kernel, cohort.points(), &bodies[sources]);
            for ((kept, near), targets) in kept.iter_mut().zip(&near).zip(targets.chunks(LANES)) {
                let near = Vectors::load(simd, near);
                let whole =
                    |lane: usize| field.get(targets[lane.min(targets.len() - 1)].slot as usize);
                match way {
                    Exchange::Keep => *kept = (Vectors::gather(simd, whole) - near).to_block(),
                    Exchange::Recall => field.set(targets, Vectors::load(simd, kept) + near),
                }
            }
        }
    }
}
