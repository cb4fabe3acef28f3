//! The mass and extent of a region, which every kind of expansion starts from.
//!
//! Expansions are taken about the centre of mass, where their first moment is zero. A merged
//! region's radius is the smaller of two bounds: by its children's spheres, and by its box.

use std::array::from_fn;

use super::body::{Body, Bounds};
use crate::solver::opening::OpeningCriterion;

#[derive(Clone, Copy, Debug)]
pub struct Shape<const D: usize> {
    /// The centre of mass.
    pub centre: [f32; D],
    /// No body is further from the centre than this.
    pub radius: f32,
    pub mass: f32,
    /// The share of the opening ratio that this region is allowed as a source.
    pub opening_share: f32,
    pub bounds: Bounds<D>,
}

impl<const D: usize> Shape<D> {
    #[inline]
    pub fn of(bodies: &[Body<D>], criterion: OpeningCriterion) -> Self {
        // Offsets from one of the bodies keep their precision far from the origin.
        let anchor = bodies[0].position;
        let (mut mass, mut moment) = (0.0, [0.0; D]);
        for body in bodies {
            mass += body.mass;
            let offset = difference(body.position, anchor);
            moment = from_fn(|axis| moment[axis] + body.mass * offset[axis]);
        }
        let centre = from_fn(|axis| anchor[axis] + share(moment[axis], mass));
        let squares = bodies.iter().map(|body| square(difference(body.position, centre)));
        let radius = squares.fold(0.0, larger).sqrt();
        Self {
            centre,
            radius,
            mass,
            opening_share: criterion.share_for(mass),
            bounds: Bounds::of(bodies.iter().map(|body| body.position)),
        }
    }

    #[inline]
    pub fn merge(a: &Self, b: &Self, criterion: OpeningCriterion) -> Self {
        let (mass, bounds) = (a.mass + b.mass, a.bounds.union(b.bounds));
        let between = difference(b.centre, a.centre);
        let centre = from_fn(|axis| a.centre[axis] + between[axis] * share(b.mass, mass));
        let reach = |child: &Self| child.radius + square(difference(child.centre, centre)).sqrt();
        let corner: [f32; D] = from_fn(|axis| {
            larger(centre[axis] - bounds.low[axis], bounds.high[axis] - centre[axis])
        });
        let radius = larger(reach(a), reach(b)).min(square(corner).sqrt());
        Self { centre, radius, mass, opening_share: criterion.share_for(mass), bounds }
    }

    #[inline(always)]
    pub fn inverse_radius(&self) -> f32 {
        share(1.0, self.radius)
    }

    /// The squared distance from a point to the region's box.
    #[inline(always)]
    pub fn square_distance_to(&self, point: [f32; D]) -> f32 {
        let Bounds { low, high } = self.bounds;
        square::<D>(from_fn(|axis| {
            larger(larger(low[axis] - point[axis], point[axis] - high[axis]), 0.0)
        }))
    }
}

/// `part / whole`, or zero for a region of hidden nodes or without extent.
#[inline(always)]
pub fn share(part: f32, whole: f32) -> f32 {
    if whole > 1e-30 { part / whole } else { 0.0 }
}

#[inline(always)]
pub fn difference<const D: usize>(a: [f32; D], b: [f32; D]) -> [f32; D] {
    from_fn(|axis| a[axis] - b[axis])
}

#[inline(always)]
pub fn square<const D: usize>(vector: [f32; D]) -> f32 {
    vector.iter().map(|x| x * x).sum()
}

/// One instruction, where `f32::max` takes three to handle NaN.
#[inline(always)]
pub fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
