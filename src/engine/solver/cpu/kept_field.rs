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
use super::repulsion::Repeller;
use super::tuning::CHUNK;
use crate::engine::model::Rules;
use crate::engine::support::GRAIN;

/// This many bodies share their neighbours, which fills the widest vectors. Those are the cohort
/// itself, and half as many on each side.
const COHORT: usize = 2 * LANES;

#[derive(Clone, Copy)]
enum Exchange {
    /// Takes the near field off the whole, and keeps the rest.
    Keep,
    /// Adds the near field to what was kept, which gives the whole.
    Recall,
}

impl<const D: usize> Repeller<D> {
    /// Keeps the far part of the field that was just filled.
    pub fn keep_far_field(&mut self, level: Level, rules: &Rules) {
        self.exchange(Exchange::Keep, level, Kernel::of(rules));
    }

    /// Fills the field from the part that was kept, and the near field at these positions.
    pub fn recall_far_field(&mut self, level: Level, rules: &Rules, positions: &[[f32; D]]) {
        let bodies = self.tree.bodies.par_iter_mut().with_min_len(GRAIN);
        bodies.for_each(|body| body.position = positions[body.slot as usize]);
        self.exchange(Exchange::Recall, level, Kernel::of(rules));
    }

    fn exchange(&mut self, way: Exchange, level: Level, kernel: Kernel) {
        let (bodies, field) = (&self.tree.bodies[..], &self.field);
        self.kept.resize(bodies.len().div_ceil(LANES), [[0.0; LANES]; D]);
        self.kept.par_chunks_mut(CHUNK / LANES).enumerate().for_each(|(chunk, kept)| {
            dispatch!(level, simd => way.in_chunk(simd, kernel, bodies, field, chunk * CHUNK, kept));
        });
    }
}

impl Exchange {
    #[inline(always)]
    fn in_chunk<S: Simd, const D: usize>(
        self,
        simd: S,
        kernel: Kernel,
        bodies: &[Body<D>],
        field: &Field<D>,
        first: usize,
        kept: &mut [Block<D>],
    ) {
        for (start, kept) in (first..).step_by(COHORT).zip(kept.chunks_mut(COHORT / LANES)) {
            let targets = &bodies[start..bodies.len().min(start + COHORT)];
            let sources = start.saturating_sub(LANES)..bodies.len().min(start + COHORT + LANES);
            let cohort = Leaf::new(simd, targets);
            let near = field_on_leaf(simd, kernel, cohort.points(), &bodies[sources]);
            for ((kept, near), targets) in kept.iter_mut().zip(&near).zip(targets.chunks(LANES)) {
                let near = Vectors::load(simd, near);
                let whole =
                    |lane: usize| field.get(targets[lane.min(targets.len() - 1)].slot as usize);
                match self {
                    Self::Keep => *kept = (Vectors::gather(simd, whole) - near).to_block(),
                    Self::Recall => field.set(targets, Vectors::load(simd, kept) + near),
                }
            }
        }
    }
}
