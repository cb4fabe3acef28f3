//! Moves the nodes along their forces.
//!
//! The kind of motion decides how far each node goes. The direction is that of its force, or
//! with momentum that of its velocity.

use std::f32::consts::FRAC_1_SQRT_2;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::lanes::{Block, LANES, Vectors, where_positive};
use crate::engine::limits::MAX_COORDINATE;
use crate::engine::model::momentum::{Inertia, MAX_GAIN, MIN_GAIN, ONWARD, OVERSHOT};
use crate::engine::model::temperature::{Heat, LocalTemperature, MIN_TEMPERATURE};
use crate::engine::model::{Motion, MoveSums, Rules};

/// What moving one chunk of slots reads and writes.
pub struct MovingChunk<'a, const D: usize> {
    pub positions: &'a mut [[f32; D]],
    pub heats: &'a mut [Heat],
    pub masses: &'a [f32],
    pub free: &'a [f32],
    pub forces: &'a [Block<D>],
    /// The forces of the last step.
    pub before: &'a [Block<D>],
}

impl<const D: usize> MovingChunk<'_, D> {
    #[inline(always)]
    pub fn displace<S: Simd>(&mut self, simd: S, rules: &Rules, speed: f32) -> MoveSums {
        let zero = f32x8::splat(simd, 0.0);
        let (mut nodes, mut moved) = (zero, zero);
        for block in 0..self.forces.len() {
            let slots = block * LANES..(block + 1) * LANES;
            let free = f32x8::from_slice(simd, &self.free[slots.clone()]);
            let mut force = Vectors::load(simd, &self.forces[block]);
            let before = Vectors::load(simd, &self.before[block]);
            let mut strength = force.length();
            let mut distance = match &rules.motion {
                Motion::Swing { .. } => {
                    let swing = f32x8::from_slice(simd, &self.masses[slots.clone()])
                        * (force - before).length();
                    strength * speed / ((swing * (speed / rules.unit)).sqrt() + 1.0)
                }
                Motion::Steady { .. } => strength * speed,
                Motion::Cooling { .. } => strength.min(speed),
                Motion::AdaptiveStep { .. } => zero + speed,
                Motion::Momentum { .. } => {
                    // The node moves along its velocity, as under the other motions along its force.
                    force = self.accelerate(slots.start, free, force, speed);
                    strength = force.length();
                    strength
                }
                Motion::LocalHeat(spring) => {
                    self.temper(spring, slots.start, free, impulse(before), impulse(force))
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
        MoveSums {
            nodes: nodes.reduce_sum().into(),
            distance: moved.reduce_sum().into(),
            temperature: temperatures.sum::<f32>().into(),
        }
    }

    /// Returns each node's new velocity, as [`Inertia::accelerate`] gives it.
    #[inline(always)]
    fn accelerate<S: Simd>(
        &mut self,
        first: usize,
        free: f32x8<S>,
        force: Vectors<S, D>,
        limit: f32,
    ) -> Vectors<S, D> {
        let (simd, slots) = (free.simd, first..first + LANES);
        let states: &mut [Inertia] = bytemuck::cast_slice_mut(&mut self.heats[slots.clone()]);
        let Vectors([x, y, z, gain]) = Vectors::gather(simd, |lane| bytemuck::cast(states[lane]));
        let mut velocity = Vectors::<S, D>::zero(simd);
        velocity.0.iter_mut().zip([x, y, z]).for_each(|(axis, stored)| *axis = stored);

        let goes_on = velocity.dot(force).simd_ge(0.0);
        let kept = goes_on.select(f32x8::splat(simd, ONWARD[0]), f32x8::splat(simd, OVERSHOT[0]));
        let gain = goes_on.select(gain * ONWARD[1], gain * OVERSHOT[1]).min(MAX_GAIN).max(MIN_GAIN);
        velocity = velocity * kept;
        let mass = f32x8::from_slice(simd, &self.masses[slots]);
        velocity.add_scaled(force, where_positive(free, gain / mass));
        let speed = velocity.length();
        velocity = velocity * where_positive(speed, speed.min(limit) / speed);

        let block = velocity.to_block();
        let [gain, free]: [[f32; LANES]; 2] = [gain.into(), free.into()];
        for (lane, state) in states.iter_mut().enumerate().filter(|&(lane, _)| free[lane] > 0.0) {
            let velocity =
                std::array::from_fn(|axis| block.get(axis).map_or(0.0, |lanes| lanes[lane]));
            *state = Inertia { velocity, gain: gain[lane] };
        }
        velocity
    }

    /// Returns the length of each node's move, and heats or cools it by the angle between its
    /// last impulse and this one.
    #[inline(always)]
    fn temper<S: Simd>(
        &mut self,
        spring: &LocalTemperature,
        first: usize,
        free: f32x8<S>,
        before: Vectors<S, D>,
        now: Vectors<S, D>,
    ) -> f32x8<S> {
        let simd = free.simd;
        let zero = f32x8::splat(simd, 0.0);
        let heats = &mut self.heats[first..first + LANES];
        let Vectors([x, y, z, old]) = Vectors::gather(simd, |lane| bytemuck::cast(heats[lane]));
        let cosine = before.dot(now);
        let is_turning = cosine.abs().simd_lt(FRAC_1_SQRT_2);
        let mut skew = Vectors([x, y, z]);
        for (skew, (a, b)) in skew.0.iter_mut().zip([(1, 2), (2, 0), (0, 1)]) {
            if a.max(b) < D {
                let sine = is_turning.select(before.0[a] * now.0[b] - before.0[b] * now.0[a], zero);
                *skew = sine.mul_add(spring.rotation_sensitivity, *skew).min(1.0).max(-1.0);
            }
        }
        let turned = old - skew.length() * spring.rotation_damping;
        let new =
            is_turning.select(turned, old * cosine.mul_add(spring.oscillation_sensitivity, 1.0));
        let new = where_positive(now.dot(now), new)
            .min(spring.edge_length)
            .max(MIN_TEMPERATURE * spring.edge_length);
        // A fixed node keeps its force, so it never turns and only its temperature needs holding.
        let new = free.simd_gt(0.0).select(new, old);
        let [x, y, z] = skew.to_block();
        for (lane, heat) in heats.iter_mut().enumerate() {
            *heat = Heat { skew: [x[lane], y[lane], z[lane]], temperature: new[lane] };
        }
        old * spring.step_size
    }
}

/// The direction of a force, or zero if there is no force.
#[inline(always)]
fn impulse<S: Simd, const D: usize>(force: Vectors<S, D>) -> Vectors<S, D> {
    let strength = force.length();
    force * where_positive(strength, strength.recip())
}
