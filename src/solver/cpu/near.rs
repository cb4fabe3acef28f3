//! Exact repulsion between nearby nodes, and the field that all repulsion is written to.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::lanes::{LANES, Vectors, where_positive};
use super::tree::Body;
use crate::limits::SOFTENING;
use crate::model::{Repulsion, Rules};

/// A long sum is taken in runs of this many terms, to keep its rounding error small.
const RUN: usize = 1024;

/// The repulsion on each slot, before the strength and the slot's own mass are multiplied in.
///
/// Each slot is written by the one thread that has its leaf. Relaxed atomics say so in safe
/// code, and compile to plain moves.
#[derive(Default)]
pub struct Field<const D: usize>(Vec<[AtomicU32; D]>);

impl<const D: usize> Field<D> {
    pub fn new(slots: usize) -> Self {
        Self((0..slots).map(|_| std::array::from_fn(|_| AtomicU32::new(0))).collect())
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> [f32; D] {
        let cell = &self.0[slot];
        std::array::from_fn(|axis| f32::from_bits(cell[axis].load(Relaxed)))
    }

    #[inline(always)]
    pub fn set<S: Simd>(&self, targets: &[Body<D>], values: Vectors<S, D>) {
        let block = values.to_block();
        for (lane, body) in targets.iter().enumerate().take(LANES) {
            for (cell, values) in self.0[body.slot as usize].iter().zip(&block) {
                cell.store(values[lane].to_bits(), Relaxed);
            }
        }
    }
}

/// The positions of up to eight bodies. Spare lanes repeat the last.
#[inline(always)]
pub fn positions_of<S: Simd, const D: usize>(simd: S, bodies: &[Body<D>]) -> Vectors<S, D> {
    Vectors::gather(simd, |lane| bodies[lane.min(bodies.len() - 1)].position)
}

/// The field of `sources` at eight points, whose nodes have the radii `own_sizes`.
#[inline(always)]
pub fn pair_field<S: Simd, const D: usize>(
    law: Repulsion,
    (points, own_sizes): (Vectors<S, D>, f32x8<S>),
    sources: &[Body<D>],
    sizes: &[f32],
) -> Vectors<S, D> {
    let simd = own_sizes.simd;
    let softening = f32x8::splat(simd, SOFTENING);
    let mut total = Vectors::zero(simd);
    for run in sources.chunks(RUN) {
        let mut sum = Vectors::zero(simd);
        for source in run {
            let delta = points - Vectors::splat(simd, &source.position);
            let square = delta.dot_onto(delta, softening);
            let mass = f32x8::splat(simd, source.mass);
            let factor = match law {
                Repulsion::Inverse => mass / square,
                Repulsion::InverseSquare => mass / (square * square.sqrt()),
                Repulsion::Gap => {
                    let gap = square.sqrt() - own_sizes - sizes[source.slot as usize];
                    let apart = where_positive(gap, mass / gap.mul_add(gap, softening));
                    gap.simd_lt(0.0).select(mass * Rules::OVERLAP_PUSH, apart)
                }
            };
            sum.add_scaled(delta, factor);
        }
        total = total + sum;
    }
    total
}
