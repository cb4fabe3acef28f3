//! The mass and extent of a cell, which every kind of expansion starts from.
//!
//! Expansions are taken about the centre of mass, where their first moment is zero. A merged
//! cell's radius is the smaller of two bounds: by its children's spheres, and by its box.

use std::array::from_fn;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::body::{Bounds, larger};
use super::lanes::Vectors;
use super::leaf::Leaf;
use crate::engine::solver::opening::OpeningCriterion;

#[derive(Clone, Copy, Debug)]
pub struct Shape<const D: usize> {
    /// The centre of mass.
    pub centre: [f32; D],
    /// No body is further from the centre than this.
    pub radius: f32,
    pub mass: f32,
    /// The share of the opening ratio that this cell is allowed as a source.
    pub opening_share: f32,
    pub bounds: Bounds<D>,
}

impl<const D: usize> Shape<D> {
    #[inline(always)]
    pub fn of_leaf<S: Simd>(simd: S, leaf: &Leaf<D>, criterion: OpeningCriterion) -> Self {
        // Offsets from one of the bodies keep their precision far from the origin.
        let anchor = leaf.points()[0].map(|lanes| lanes[0]);
        let (origin, zero) = (Vectors::splat(simd, &anchor), f32x8::splat(simd, 0.0));
        let (mut mass, mut moment) = (zero, Vectors::zero(simd));
        let (mut low, mut high) = (origin, origin);
        for (points, masses) in leaf.blocks() {
            let (points, masses) = (Vectors::load(simd, points), f32x8::from_slice(simd, masses));
            mass += masses;
            moment.add_scaled(points - origin, masses);
            for axis in 0..D {
                low.0[axis] = low.0[axis].min(points.0[axis]);
                high.0[axis] = high.0[axis].max(points.0[axis]);
            }
        }
        let mass = mass.reduce_sum();
        let (mut centre, mut bounds) = (anchor, Bounds::EMPTY);
        for (axis, x) in centre.iter_mut().enumerate() {
            *x += share(moment.0[axis].reduce_sum(), mass);
            bounds.low[axis] = low.0[axis].reduce_min();
            bounds.high[axis] = high.0[axis].reduce_max();
        }
        let (middle, mut furthest) = (Vectors::splat(simd, &centre), zero);
        for points in leaf.points() {
            let offsets = Vectors::load(simd, points) - middle;
            furthest = furthest.max(offsets.dot(offsets));
        }
        let radius = furthest.reduce_max().sqrt();
        Self { centre, radius, mass, opening_share: criterion.share_for(mass), bounds }
    }

    #[inline]
    pub fn merge(a: &Self, b: &Self, criterion: OpeningCriterion) -> Self {
        let (mass, bounds) = (a.mass + b.mass, a.bounds.union(b.bounds));
        let between = difference(b.centre, a.centre);
        let centre = from_fn(|axis| a.centre[axis] + between[axis] * share(b.mass, mass));
        let furthest =
            |child: &Self| child.radius + square(difference(child.centre, centre)).sqrt();
        let corner: [f32; D] = from_fn(|axis| {
            larger(centre[axis] - bounds.low[axis], bounds.high[axis] - centre[axis])
        });
        let radius = larger(furthest(a), furthest(b)).min(square(corner).sqrt());
        Self { centre, radius, mass, opening_share: criterion.share_for(mass), bounds }
    }

    #[inline(always)]
    pub fn inverse_radius(&self) -> f32 {
        share(1.0, self.radius)
    }

    /// The squared distance from a point to the cell's box.
    #[inline(always)]
    pub fn square_distance_to(&self, point: [f32; D]) -> f32 {
        let Bounds { low, high } = self.bounds;
        square::<D>(from_fn(|axis| {
            larger(larger(low[axis] - point[axis], point[axis] - high[axis]), 0.0)
        }))
    }
}

/// `part / whole`, or zero for a cell of hidden nodes or without extent.
#[inline(always)]
pub fn share(part: f32, whole: f32) -> f32 {
    if whole > 1e-30 { part / whole } else { 0.0 }
}

#[inline(always)]
pub fn difference<const D: usize>(a: [f32; D], b: [f32; D]) -> [f32; D] {
    from_fn(|axis| a[axis] - b[axis])
}

#[inline(always)]
fn square<const D: usize>(vector: [f32; D]) -> f32 {
    vector.iter().map(|x| x * x).sum()
}
