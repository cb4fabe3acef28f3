//! Moves the nodes along their forces.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::lanes::{Block, LANES, Vectors, where_positive};
use crate::limits::MAX_COORDINATE;
use crate::model::spring::{Heat, Spring};
use crate::model::{Motion, Rules, Tally};

/// What moving one window of slots reads and writes.
pub struct Window<'a, const D: usize> {
    pub positions: &'a mut [[f32; D]],
    pub heats: &'a mut [Heat],
    pub masses: &'a [f32],
    pub free: &'a [f32],
    pub forces: &'a [Block<D>],
    pub forces_before: &'a [Block<D>],
}

impl<const D: usize> Window<'_, D> {
    #[inline(always)]
    pub fn displace<S: Simd>(&mut self, simd: S, rules: &Rules, speed: f32) -> Tally {
        let zero = f32x8::splat(simd, 0.0);
        let (mut nodes, mut moved) = (zero, zero);
        for block in 0..self.forces.len() {
            let slots = block * LANES..(block + 1) * LANES;
            let free = f32x8::from_slice(simd, &self.free[slots.clone()]);
            let force = Vectors::load(simd, &self.forces[block]);
            let before = Vectors::load(simd, &self.forces_before[block]);
            let strength = force.length();
            let mut distance = match &rules.motion {
                Motion::Swing { .. } => {
                    let swing = f32x8::from_slice(simd, &self.masses[slots.clone()])
                        * (force - before).length();
                    strength * speed / ((swing * speed).sqrt() + 1.0)
                }
                Motion::Steady { .. } => strength * speed,
                Motion::Cooling { .. } => strength.min(speed),
                Motion::AdaptiveStep { .. } => zero + speed,
                Motion::LocalHeat(spring) => {
                    let impulses = [impulse(before).to_block(), impulse(force).to_block()];
                    f32x8::from_slice(simd, &self.temper(spring, slots.start, &impulses))
                }
            };
            if rules.prevents_overlap() {
                distance = (distance * Rules::OVERLAP_SLOWDOWN).min(Rules::OVERLAP_MAX_MOVE);
            }
            distance = where_positive(strength * free, distance);

            let positions = &mut self.positions[slots];
            let mut points = Vectors::gather(simd, |lane| positions[lane]);
            let direction = impulse(force);
            for (x, along) in points.0.iter_mut().zip(direction.0) {
                let new = along.mul_add(distance, *x).min(MAX_COORDINATE).max(-MAX_COORDINATE);
                // Adding zero would turn a fixed node's -0.0 into 0.0.
                *x = distance.simd_gt(0.0).select(new, *x);
            }
            let points = points.to_block();
            for (lane, position) in positions.iter_mut().enumerate() {
                *position = std::array::from_fn(|axis| points[axis][lane]);
            }
            nodes += free;
            moved += distance;
        }
        let temperatures =
            self.heats.iter().zip(self.free).map(|(heat, free)| heat.temperature * free);
        Tally {
            nodes: nodes.reduce_sum().into(),
            distance: moved.reduce_sum().into(),
            temperature: temperatures.sum::<f32>().into(),
        }
    }

    /// Returns the length of each node's move, and sets its temperature for the next.
    fn temper(&mut self, spring: &Spring, first: usize, impulses: &[Block<D>; 2]) -> [f32; LANES] {
        let mut distances = [0.0; LANES];
        for (lane, heat) in self.heats[first..].iter_mut().take(LANES).enumerate() {
            if self.free[first + lane] > 0.0 {
                distances[lane] = spring.step_size * heat.temperature;
                let of = |block: &Block<D>| {
                    std::array::from_fn(|axis| block.get(axis).map_or(0.0, |x| x[lane]))
                };
                spring.temper(heat, of(&impulses[0]), of(&impulses[1]));
            }
        }
        distances
    }
}

/// The direction of a force, or zero if there is no force.
#[inline(always)]
fn impulse<S: Simd, const D: usize>(force: Vectors<S, D>) -> Vectors<S, D> {
    let strength = force.length();
    force * where_positive(strength, strength.recip())
}
