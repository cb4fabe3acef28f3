//! The near field: repulsion pair by pair (P2P), and the array that all repulsion is written to.
//!
//! Eight targets lie across the lanes, and each source in turn is broadcast to all of them. A node
//! meets itself too, which does no harm, since softening keeps the factor finite and `Δ` is zero.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::body::Body;
use super::lanes::{Block, LANES, Vectors};
use super::laws::{self, Kernel, with_constant_law};
use super::leaf::LeafBlocks;
use super::tuning::PAIRS_PER_RUN;
use crate::engine::limits::SOFTENING;
use crate::engine::model::Repulsion;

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
        let stored = &self.0[slot];
        std::array::from_fn(|axis| f32::from_bits(stored[axis].load(Relaxed)))
    }

    #[inline(always)]
    pub fn set<S: Simd>(&self, targets: &[Body<D>], values: Vectors<S, D>) {
        let block = values.to_block();
        for (lane, body) in targets.iter().enumerate().take(LANES) {
            for (stored, values) in self.0[body.slot as usize].iter().zip(&block) {
                stored.store(values[lane].to_bits(), Relaxed);
            }
        }
    }
}

/// The field of `sources` at a leaf's points. One reading of the sources serves two blocks.
#[inline(always)]
pub fn field_on_leaf<S: Simd, const D: usize>(
    simd: S,
    kernel: Kernel,
    points: &[Block<D>],
    sources: &[Body<D>],
) -> LeafBlocks<D> {
    let mut fields: LeafBlocks<D> = bytemuck::Zeroable::zeroed();
    #[cfg(target_arch = "x86_64")]
    if super::wide::fill_fields(kernel, points, sources, &mut fields) {
        return fields;
    }
    for (blocks, fields) in points.chunks(2).zip(fields.chunks_mut(2)) {
        let first = Vectors::load(simd, &blocks[0]);
        if let [_, second] = blocks {
            let [first, second] =
                field_of_bodies(kernel, [first, Vectors::load(simd, second)], sources);
            (fields[0], fields[1]) = (first.to_block(), second.to_block());
        } else {
            fields[0] = field_of_bodies(kernel, [first], sources)[0].to_block();
        }
    }
    fields
}

/// The field of `sources` at `N` times eight points, under a law that does not go by sizes.
#[inline(always)]
pub fn field_of_bodies<S: Simd, const D: usize, const N: usize>(
    kernel: Kernel,
    points: [Vectors<S, D>; N],
    sources: &[Body<D>],
) -> [Vectors<S, D>; N] {
    let no_radii = f32x8::splat(points[0].0[0].simd, 0.0);
    with_constant_law!(LAW: Repulsion = kernel.law, sum(Kernel { law: LAW, ..kernel }, points, sources, #[inline(always)] |_| no_radii))
}

/// The field of `sources` on eight discs with the radii `own_sizes`, when overlap is prevented.
#[inline(always)]
pub fn field_on_discs<S: Simd, const D: usize>(
    points: Vectors<S, D>,
    own_sizes: f32x8<S>,
    sources: &[Body<D>],
    sizes: &[f32],
) -> Vectors<S, D> {
    let [field] = sum(
        Kernel { law: Repulsion::Gap, softening: SOFTENING },
        [points],
        sources,
        #[inline(always)]
        |source| own_sizes + sizes[source.slot as usize],
    );
    field
}

/// Sums the law over the sources. `radii` adds a source's radius to those of the targets.
#[inline(always)]
fn sum<S: Simd, const D: usize, const N: usize>(
    Kernel { law, softening }: Kernel,
    points: [Vectors<S, D>; N],
    sources: &[Body<D>],
    radii: impl Fn(&Body<D>) -> f32x8<S>,
) -> [Vectors<S, D>; N] {
    let simd = points[0].0[0].simd;
    let softening = f32x8::splat(simd, softening);
    let mut totals = [Vectors::zero(simd); N];
    for run in sources.chunks(PAIRS_PER_RUN) {
        let mut sums = [Vectors::zero(simd); N];
        for source in run {
            let position = Vectors::splat(simd, &source.position);
            let mass = f32x8::splat(simd, source.mass);
            for (sum, &points) in sums.iter_mut().zip(&points) {
                let delta = points - position;
                let square = delta.dot_onto(delta, softening);
                sum.add_scaled(delta, laws::repulsion(law, mass, square, radii(source)));
            }
        }
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total = *total + sum;
        }
    }
    totals
}

#[cfg(test)]
mod tests {
    use fearless_simd::Level;

    use super::super::lanes::dispatch;
    use super::super::leaf::Leaf;
    use super::*;
    use crate::engine::support::Random;

    #[test]
    fn the_widest_vectors_give_the_bits_of_eight_lanes() {
        let mut random = Random::new(1);
        let mut body = |slot| Body {
            position: [0; 3].map(|_| 50.0 * random.signed()),
            mass: 2.0 + random.signed(),
            slot,
        };
        let sources: Vec<_> = (0..PAIRS_PER_RUN as u32 + 99).map(&mut body).collect();
        use Repulsion::{Inverse, Student};
        for (law, targets) in
            [(Student, 17), (Student, 32), (Inverse, 40), (Inverse, 64), (Inverse, 3)]
        {
            let kernel = Kernel { law, softening: law.softening(1.0) };
            dispatch!(Level::new(), simd => {
                let leaf = Leaf::new(simd, &sources[..targets]);
                let widest = field_on_leaf(simd, kernel, leaf.points(), &sources);
                for (points, widest) in leaf.points().iter().zip(widest) {
                    let [narrow] = field_of_bodies(kernel, [Vectors::load(simd, points)], &sources);
                    assert_eq!(narrow.to_block(), widest);
                }
            });
        }
    }
}
