//! Adds attraction and gravity to the repulsion, and sums swing and traction.
//!
//! Each node gathers the pull of its own row, so no two threads write to one node. The rows of
//! eight nodes are read side by side, and the tail of a longer row eight links at a time.

use std::ops::Range;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::ends::{Ends, FarEnds};
use super::lanes::{Block, LANES, Vectors, where_positive};
use super::laws::{self, with_constant_law};
use super::links::{BlockRows, Links};
use super::near::Field;
use super::storage::Storage;
use super::tuning::{CHUNK, GROUPS_PER_RUN};
use crate::engine::model::temperature::{LocalTemperature, shake_key};
use crate::engine::model::{Attraction, Gravity, Motion, Rules, Totals};
use crate::engine::support::padded;
use crate::engine::system::System;

pub struct Forces<'a, const D: usize> {
    pub system: System<'a>,
    pub storage: &'a Storage<D>,
    pub field: &'a Field<D>,
    pub barycentre: [f32; D],
    /// The key of this round's shakes.
    pub round: u32,
}

impl<const D: usize> Forces<'_, D> {
    /// Finds the forces on the slots from `start` on, which lie in the chunk that has these links.
    /// A fixed node keeps its last force.
    #[inline(always)]
    pub fn of_part<S: Simd>(
        &self,
        simd: S,
        start: usize,
        links: &Links,
        ends: &mut FarEnds<D>,
        forces: &mut [Block<D>],
    ) -> Totals {
        let (storage, rules) = (self.storage, self.system.rules);
        let zero = f32x8::splat(simd, 0.0);
        let (mut swing, mut traction, mut energy) = (zero, zero, zero);
        let blocks = &links.blocks[start % CHUNK / LANES..][..forces.len()];
        ends.look_up(links, blocks, &storage.positions);
        for (block, (rows, result)) in blocks.iter().zip(forces).enumerate() {
            let first = start + block * LANES;
            let slots = first..first + LANES;
            let positions = &storage.positions[slots.clone()];
            let points = Vectors::gather(simd, |lane| positions[lane]);
            let mass = f32x8::from_slice(simd, &storage.masses[slots.clone()]);
            let free = f32x8::from_slice(simd, &storage.free[slots]);

            let mut force = self.gravity(first, points, mass);
            let field = Vectors::gather(simd, |lane| self.field.get(first + lane));
            force.add_scaled(field, mass * rules.repulsion_strength);
            let pull = self.attraction(links, ends, rows, first, points);
            force.add_scaled(pull, zero + rules.attraction_strength);
            if let Motion::LocalHeat(spring) = &rules.motion {
                force = force + self.shake(simd, spring, first);
            }

            let before = Vectors::load(simd, &storage.forces[first / LANES]);
            for axis in 0..D {
                force.0[axis] = free.simd_gt(0.0).select(force.0[axis], before.0[axis]);
            }
            swing += mass * (force - before).length();
            traction += where_positive(free, mass * (force + before).length());
            energy += where_positive(free, force.dot(force));
            *result = force.to_block();
        }
        Totals {
            swing: swing.reduce_sum().into(),
            traction: f64::from(traction.reduce_sum()) / 2.0,
            energy: energy.reduce_sum().into(),
        }
    }

    #[inline(always)]
    fn gravity<S: Simd>(
        &self,
        first: usize,
        points: Vectors<S, D>,
        mass: f32x8<S>,
    ) -> Vectors<S, D> {
        let (simd, rules) = (mass.simd, self.system.rules);
        let centre = match rules.gravity {
            Gravity::Barycentre => self.barycentre,
            _ => padded(&rules.gravity_centre),
        };
        let offset = Vectors::splat(simd, &centre) - points;
        let degree = f32x8::from_slice(simd, &self.storage.order.degrees[first..first + LANES]);
        let factor = laws::gravity(rules.gravity, offset.dot(offset), mass, degree);
        offset * (factor * rules.gravity_strength)
    }

    #[inline(always)]
    fn shake<S: Simd>(&self, simd: S, spring: &LocalTemperature, first: usize) -> Vectors<S, D> {
        let heats = &self.storage.heats[first..first + LANES];
        let stored = &self.storage.order.nodes[first..];
        let mut nodes = [0; LANES];
        nodes.iter_mut().zip(stored).for_each(|(own, &node)| *own = node);
        let keys = nodes.map(|node| shake_key(self.round, node as usize));
        let mut block = [[0.0; LANES]; D];
        for (axis, values) in block.iter_mut().enumerate() {
            for lane in 0..LANES {
                values[lane] = spring.shake_along(heats[lane], keys[lane], axis);
            }
        }
        Vectors::load(simd, &block)
    }

    #[inline(always)]
    fn attraction<S: Simd>(
        &self,
        links: &Links,
        ends: &FarEnds<D>,
        rows: &BlockRows,
        first: usize,
        points: Vectors<S, D>,
    ) -> Vectors<S, D> {
        let mut sum = self.pull(links, ends, rows.side_by_side(), points, |lane| first + lane);
        if rows.has_tails() {
            for lane in (0..LANES).filter(|&lane| !rows.tail(lane).is_empty()) {
                let point = Vectors::splat(points.0[0].simd, &self.storage.positions[first + lane]);
                let tail = self.pull(links, ends, rows.tail(lane), point, |_| first + lane);
                for axis in 0..D {
                    sum.0[axis][lane] += tail.0[axis].reduce_sum();
                }
            }
        }
        sum
    }

    /// The pull of some groups of links on `points`, which are the slots that `own` gives.
    #[inline(always)]
    fn pull<S: Simd>(
        &self,
        links: &Links,
        ends: &FarEnds<D>,
        groups: Range<usize>,
        points: Vectors<S, D>,
        own: impl Fn(usize) -> usize,
    ) -> Vectors<S, D> {
        let Storage { masses, sizes, .. } = self.storage;
        let (simd, rules) = (points.0[0].simd, self.system.rules);
        let one = f32x8::splat(simd, 1.0);
        let is_linear = rules.attraction == Attraction::Linear && !rules.prevents_overlap();
        let needs_only_positions = !rules.prevents_overlap() && !rules.dissuade_hubs;
        let mut total = Vectors::zero(simd);
        for start in groups.clone().step_by(GROUPS_PER_RUN) {
            let run = start..groups.end.min(start + GROUPS_PER_RUN);
            if needs_only_positions {
                let weights = links.weights.get(run.clone()).unwrap_or_default();
                total = total + pull_by_length(rules, ends.of(run), weights, points);
                continue;
            }
            let mut sum = Vectors::zero(simd);
            for (index, others) in run.clone().zip(ends.of(run)) {
                let group = &links.groups[index];
                let delta = Vectors::from_points(simd, others) - points;
                let mut factor = one;
                if let Some(weights) = links.weights.get(index) {
                    factor = f32x8::from_slice(simd, weights);
                }
                if rules.dissuade_hubs {
                    let Vectors([source_mass]) = Vectors::gather(simd, |lane| {
                        let link = group[lane];
                        [masses[if link.is_outgoing() { own(lane) } else { link.neighbor() }]]
                    });
                    factor = where_positive(source_mass, factor / source_mass);
                }
                if !is_linear {
                    let mut d = delta.length();
                    if rules.prevents_overlap() {
                        let radii =
                            |lane: usize| [sizes[own(lane)] + sizes[group[lane].neighbor()]];
                        d -= Vectors::gather(simd, radii).0[0];
                    }
                    let shape = laws::attraction(rules.attraction, rules, d * d);
                    factor = where_positive(d, factor * shape);
                }
                sum.add_scaled(delta, factor);
            }
            total = total + sum;
        }
        total
    }
}

/// The pull of edges that differ only in their lengths, and in their weights if there are any.
#[inline(always)]
fn pull_by_length<S: Simd, const D: usize>(
    rules: &Rules,
    ends: &[Ends<D>],
    weights: &[[f32; LANES]],
    points: Vectors<S, D>,
) -> Vectors<S, D> {
    let simd = points.0[0].simd;
    if rules.attraction == Attraction::Linear && weights.is_empty() {
        return plain_pull(ends, points);
    }
    let mut sum = Vectors::zero(simd);
    with_constant_law!(LAW: Attraction = rules.attraction, {
        for (index, others) in ends.iter().enumerate() {
            let delta = Vectors::from_points(simd, others) - points;
            let square = delta.dot(delta);
            let mut factor = laws::attraction(LAW, rules, square);
            if let Some(weights) = weights.get(index) {
                factor *= f32x8::from_slice(simd, weights);
            }
            sum.add_scaled(delta, where_positive(square, factor));
        }
    });
    sum
}

/// The most common case, a sum of offsets. Adding them up before they are sorted by axis lets a
/// point be read in one load.
#[inline(always)]
fn plain_pull<S: Simd, const D: usize>(ends: &[Ends<D>], points: Vectors<S, D>) -> Vectors<S, D> {
    let simd = points.0[0].simd;
    let own: [[f32; D]; LANES] =
        std::array::from_fn(|lane| std::array::from_fn(|axis| points.0[axis][lane]));
    let own = Vectors::<S, D>::load_flat(simd, &own);
    let mut sum = Vectors::zero(simd);
    for others in ends {
        sum = sum + (Vectors::load_flat(simd, others) - own);
    }
    let sum = sum.to_block();
    Vectors::gather(simd, |lane| std::array::from_fn(|axis| sum.as_flattened()[lane * D + axis]))
}
