//! The far field of the `1 / d` law in the plane, as complex series of third order (Greengard and
//! Rokhlin, Journal of Computational Physics 73, 1987).
//!
//! With positions as complex numbers, the field `Σ mⱼ·Δ / d²` is the conjugate of `Σ mⱼ / (z − zⱼ)`.
//! Let `ζⱼ` be a body's offset from its cell's centre of mass, `u` a point's offset from the
//! target's centre, and `R` the offset between the centres. The geometric series gives
//!
//! ```text
//! Σⱼ mⱼ / (R + u − ζⱼ) = Σₗ (−u)ˡ / Rˡ⁺¹ · Σₖ C(k + l, k) · Mₖ / Rᵏ,   where Mₖ = Σⱼ mⱼ·ζⱼᵏ
//! ```
//!
//! `M₀` is the mass and `M₁` is zero. The sum over `k` is M2L, and the polynomial in `u` is the
//! local expansion. Moving a centre (M2M, L2L) is the binomial theorem. Both series are kept in
//! units of the cell's radius, so that their powers fit an `f32`.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::body::Body;
use super::complex::{Complex, shift};
use super::dual_traversal::Series;
use super::lanes::{LANES, Vectors, pick, where_positive};
use super::leaf::Leaf;
use super::shape::{Shape, difference};
use crate::engine::limits::SOFTENING;
use crate::engine::solver::opening::OpeningCriterion;

/// A cell as a source: `Σ m·ζ²` and `Σ m·ζ³`, where `ζ` is a body's offset over the radius.
#[derive(Clone, Copy, Debug)]
pub struct Multipole {
    pub shape: Shape<2>,
    second: Complex<f32>,
    third: Complex<f32>,
}

impl Multipole {
    #[inline(always)]
    pub fn of<S: Simd>(simd: S, bodies: &[Body<2>], criterion: OpeningCriterion) -> Self {
        let (leaf, zero) = (Leaf::new(simd, bodies), f32x8::splat(simd, 0.0));
        let shape = Shape::of_leaf(simd, &leaf, criterion);
        let (centre, scale) = (Vectors::splat(simd, &shape.centre), shape.inverse_radius());
        let (mut second, mut third) = (Complex(zero, zero), Complex(zero, zero));
        for (points, masses) in leaf.blocks() {
            let Vectors([x, y]) = Vectors::load(simd, points) - centre;
            let offset = Complex(x, y).times(scale);
            let square = (offset * offset).times(f32x8::from_slice(simd, masses));
            (second, third) = (second + square, square.mul_add(offset, third));
        }
        Self { shape, second: second.reduce_sum(), third: third.reduce_sum() }
    }

    pub fn merge(a: &Self, b: &Self, criterion: OpeningCriterion) -> Self {
        let shape = Shape::merge(&a.shape, &b.shape, criterion);
        let scale = shape.inverse_radius();
        let (mut second, mut third) = (Complex::default(), Complex::default());
        for child in [a, b] {
            let [x, y] = difference(child.shape.centre, shape.centre);
            let offset = Complex(x, y).times(scale);
            let ratio = child.shape.radius * scale;
            let own = child.second.times(ratio * ratio);
            let shifted = (offset * offset).times(child.shape.mass);
            second = second + own + shifted;
            third = third
                + child.third.times(ratio * ratio * ratio)
                + (own.times(3.0) + shifted) * offset;
        }
        Self { shape, second, third }
    }
}

impl AsRef<Shape<2>> for Multipole {
    fn as_ref(&self) -> &Shape<2> {
        &self.shape
    }
}

/// `C(2 + l, 2)` and `C(3 + l, 3)`, for the local terms of order `l` from 0 to 3.
const BINOMIALS: [(f32, f32); 4] = [(1.0, 1.0), (3.0, 4.0), (6.0, 10.0), (10.0, 20.0)];

pub struct ComplexSeries;

impl Series<2> for ComplexSeries {
    type Source = Multipole;
    type Local = [Complex<f32>; 4];

    const ZERO: Self::Local = [Complex(0.0, 0.0); 4];

    fn local_to_local(mut local: Self::Local, parent: &Shape<2>, child: &Shape<2>) -> Self::Local {
        let scale = parent.inverse_radius();
        let [x, y] = difference(child.centre, parent.centre);
        shift(&mut local, Complex(x, y).times(scale));
        let mut power = 1.0;
        for term in &mut local {
            *term = term.times(power);
            power *= child.radius * scale;
        }
        local
    }

    #[inline(always)]
    fn multipole_to_local<S: Simd>(
        &self,
        simd: S,
        local: &mut Self::Local,
        target: &Shape<2>,
        far: &[u32],
        all: &[Multipole],
    ) {
        let zero = f32x8::splat(simd, 0.0);
        let mut sums = [Complex(zero, zero); 4];
        for group in far.chunks(LANES) {
            let (sources, present) = pick(simd, group, all);
            let Vectors([x, y, radius, mass, second_re, second_im, third_re, third_im]) =
                Vectors::gather(simd, |lane| {
                    let Multipole { shape, second, third } = sources[lane];
                    let Shape { centre: [x, y], radius, mass, .. } = *shape;
                    [x, y, radius, mass, second.0, second.1, third.0, third.1]
                });
            let conjugate = Complex(zero + target.centre[0] - x, y - target.centre[1]);
            let square = conjugate.0 * conjugate.0 + conjugate.1 * conjugate.1 + SOFTENING;
            let inverse = conjugate.times(where_positive(present, square.recip()));
            let (inward, outward) = (inverse.times(radius), inverse.times(-target.radius));
            let inward_square = inward * inward;
            let second = Complex(second_re, second_im) * inward_square;
            let third = Complex(third_re, third_im) * inward_square * inward;
            let mut power = inverse;
            for (sum, (of_second, of_third)) in sums.iter_mut().zip(BINOMIALS) {
                let series = Complex(
                    third.0.mul_add(of_third, second.0.mul_add(of_second, mass)),
                    third.1.mul_add(of_third, second.1 * of_second),
                );
                *sum = series.mul_add(power, *sum);
                power = power * outward;
            }
        }
        for (term, sum) in local.iter_mut().zip(sums) {
            *term = *term + sum.reduce_sum();
        }
    }

    #[inline(always)]
    fn local_to_points<S: Simd>(local: &Self::Local, offsets: Vectors<S, 2>) -> Vectors<S, 2> {
        let Vectors([x, y]) = offsets;
        let mut sum = Complex::splat(x.simd, local[3]);
        for &term in local[..3].iter().rev() {
            sum = sum.mul_add(Complex(x, y), Complex::splat(x.simd, term));
        }
        Vectors([sum.0, -sum.1])
    }
}
