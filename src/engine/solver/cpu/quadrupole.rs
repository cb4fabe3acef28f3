//! The far field of any law in any dimension, as Cartesian Taylor series of second order (as in
//! Dehnen, Journal of Computational Physics 179, 2002).
//!
//! Every law's field is `Fᵢ = f·Δᵢ`, with `f = s^(−p/2)` for the softened squared distance `s` and
//! the power `p`. With `t = Δ / s`, its derivatives are
//!
//! ```text
//! ∂ⱼFᵢ   = f · (δᵢⱼ − p·Δᵢtⱼ)
//! ∂ⱼ∂ₖFᵢ = f · p · ((p + 2)·Δᵢtⱼtₖ − δᵢⱼtₖ − δᵢₖtⱼ − δⱼₖtᵢ)
//! ```
//!
//! A cell acts as its mass at its centre, plus half its covariance times the second derivative,
//! which is the quadrupole term. The local expansion holds the field and both derivatives.

use std::array::from_fn;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::body::{Body, larger};
use super::dual_traversal::Series;
use super::lanes::{LANES, Vectors, pick, where_positive};
use super::laws::{self, Kernel};
use super::leaf::Leaf;
use super::shape::{Shape, difference, share};
use crate::engine::solver::opening::OpeningCriterion;

/// A cell as a source.
#[derive(Clone, Copy, Debug)]
pub struct Quadrupole<const D: usize> {
    pub shape: Shape<D>,
    /// The covariance of the bodies' positions, weighted by mass.
    pub spread: [[f32; D]; D],
    /// The mean radius of its nodes, weighted by mass, and the largest. Zero unless overlap is
    /// prevented.
    mean_size: f32,
    pub max_size: f32,
}

impl<const D: usize> Quadrupole<D> {
    #[inline(always)]
    pub fn of<S: Simd>(simd: S, bodies: &[Body<D>], criterion: OpeningCriterion) -> Self {
        let leaf = Leaf::new(simd, bodies);
        let mut whole = Self::bare(Shape::of_leaf(simd, &leaf, criterion));
        let centre = Vectors::splat(simd, &whole.shape.centre);
        let scale = share(1.0, whole.shape.mass);
        for (axis, row) in whole.spread.iter_mut().enumerate() {
            let mut sums = Vectors::zero(simd);
            for (points, masses) in leaf.blocks() {
                let offsets = Vectors::load(simd, points) - centre;
                sums.add_scaled(offsets, f32x8::from_slice(simd, masses) * scale * offsets.0[axis]);
            }
            for (entry, sum) in row.iter_mut().zip(sums.0) {
                *entry = sum.reduce_sum();
            }
        }
        whole
    }

    pub fn add_sizes(&mut self, bodies: &[Body<D>], sizes: &[f32]) {
        let scale = share(1.0, self.shape.mass);
        for body in bodies {
            self.mean_size += body.mass * scale * sizes[body.slot as usize];
            self.max_size = larger(self.max_size, sizes[body.slot as usize]);
        }
    }

    pub fn merge(a: &Self, b: &Self, criterion: OpeningCriterion) -> Self {
        let mut whole = Self::bare(Shape::merge(&a.shape, &b.shape, criterion));
        for child in [a, b] {
            let weight = share(child.shape.mass, whole.shape.mass);
            let offset = difference(child.shape.centre, whole.shape.centre);
            // The child counts as a point at its centre, and then with its own spread.
            for (i, row) in whole.spread.iter_mut().enumerate() {
                *row = from_fn(|j| {
                    row[j] + weight * offset[i] * offset[j] + weight * child.spread[i][j]
                });
            }
            whole.mean_size += weight * child.mean_size;
            whole.max_size = larger(whole.max_size, child.max_size);
        }
        whole
    }

    fn bare(shape: Shape<D>) -> Self {
        Self { shape, spread: [[0.0; D]; D], mean_size: 0.0, max_size: 0.0 }
    }

    /// The field at eight points, whose nodes have the radii `own_sizes`.
    #[inline(always)]
    pub fn field<S: Simd>(
        &self,
        kernel: Kernel,
        points: Vectors<S, D>,
        own_sizes: f32x8<S>,
    ) -> Vectors<S, D> {
        let simd = own_sizes.simd;
        let delta = points - Vectors::splat(simd, &self.shape.centre);
        let mass = f32x8::splat(simd, self.shape.mass);
        Offsets::new(kernel, delta, own_sizes + self.mean_size, mass).field(
            #[inline(always)]
            |axis| Vectors::splat(simd, &self.spread[axis]),
        )
    }
}

impl<const D: usize> AsRef<Shape<D>> for Quadrupole<D> {
    fn as_ref(&self) -> &Shape<D> {
        &self.shape
    }
}

/// Eight offsets from the centre of a source, and what the series need of them.
struct Offsets<S: Simd, const D: usize> {
    power: f32,
    delta: Vectors<S, D>,
    /// `1 / d²`
    inverse: f32x8<S>,
    /// `mass / d^power`
    strength: f32x8<S>,
}

impl<S: Simd, const D: usize> Offsets<S, D> {
    #[inline(always)]
    fn new(
        Kernel { law, softening }: Kernel,
        delta: Vectors<S, D>,
        sizes: f32x8<S>,
        mass: f32x8<S>,
    ) -> Self {
        let square = delta.dot_onto(delta, f32x8::splat(mass.simd, softening));
        let strength = laws::repulsion(law, mass, square, sizes);
        Self { power: law.power() as f32, delta, inverse: square.recip(), strength }
    }

    /// The field of sources whose covariance has the rows `spread`.
    #[inline(always)]
    fn field(&self, spread: impl Fn(usize) -> Vectors<S, D>) -> Vectors<S, D> {
        let (simd, power) = (self.inverse.simd, self.power);
        let toward = self.delta * self.inverse;
        let (mut bent, mut trace) = (Vectors::zero(simd), f32x8::splat(simd, 0.0));
        for axis in 0..D {
            let row = spread(axis);
            bent.add_scaled(row, toward.0[axis]);
            trace += row.0[axis];
        }
        let flat = (self.inverse * trace).mul_add(-power / 2.0, 1.0);
        let mut field = self.delta * bent.dot(toward).mul_add(power * (power + 2.0) / 2.0, flat);
        field.add_scaled(bent, f32x8::splat(simd, -power));
        field * self.strength
    }
}

/// A field and its first and second derivatives, which are symmetric in all their indices.
#[derive(Clone, Copy)]
pub struct Taylor<const D: usize> {
    value: [f32; D],
    slope: [[f32; D]; D],
    curvature: [[[f32; D]; D]; D],
}

/// Local expansions for any law that does not depend on the nodes' sizes.
pub struct TaylorSeries(pub Kernel);

impl<const D: usize> Series<D> for TaylorSeries {
    type Source = Quadrupole<D>;
    type Local = Taylor<D>;

    const ZERO: Taylor<D> =
        Taylor { value: [0.0; D], slope: [[0.0; D]; D], curvature: [[[0.0; D]; D]; D] };

    fn local_to_local(local: Taylor<D>, parent: &Shape<D>, child: &Shape<D>) -> Taylor<D> {
        let scale = parent.inverse_radius();
        let offset = difference(child.centre, parent.centre).map(|x| x * scale);
        let ratio = child.radius * scale;
        let along = |row: [f32; D]| (0..D).map(|axis| row[axis] * offset[axis]).sum::<f32>();
        let bend = local.curvature.map(|plane| plane.map(along));
        Taylor {
            value: from_fn(|i| local.value[i] + along(local.slope[i]) + along(bend[i]) / 2.0),
            slope: from_fn(|i| from_fn(|j| (local.slope[i][j] + bend[i][j]) * ratio)),
            curvature: local.curvature.map(|plane| plane.map(|row| row.map(|x| x * ratio * ratio))),
        }
    }

    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "tensors read best with their indices")]
    fn multipole_to_local<S: Simd>(
        &self,
        simd: S,
        local: &mut Taylor<D>,
        target: &Shape<D>,
        far: &[u32],
        all: &[Quadrupole<D>],
    ) {
        let (zero, power) = (f32x8::splat(simd, 0.0), self.0.law.power() as f32);
        // Sums of the strength times 1, Δ·u, u and Δ·u·u, where u is Δ · radius / d². Only the
        // entries with rising indices are kept.
        let mut value = Vectors::<S, D>::zero(simd);
        let mut plain = zero;
        let mut single = Vectors::<S, D>::zero(simd);
        let (mut double, mut triple) = ([[zero; D]; D], [[[zero; D]; D]; D]);
        for group in far.chunks(LANES) {
            let (sources, present) = pick(simd, group, all);
            let delta = Vectors::splat(simd, &target.centre)
                - Vectors::gather(simd, |lane| sources[lane].shape.centre);
            let mass =
                where_positive(present, f32x8::from_fn(simd, |lane| sources[lane].shape.mass));
            let offsets = Offsets::new(self.0, delta, zero, mass);
            value = value
                + offsets.field(
                    #[inline(always)]
                    |axis| Vectors::gather(simd, |lane| sources[lane].spread[axis]),
                );
            let (outward, strength) = (delta * (offsets.inverse * target.radius), offsets.strength);
            plain += strength * target.radius;
            single.add_scaled(outward, strength * target.radius);
            for i in 0..D {
                for j in i..D {
                    let product = strength * delta.0[i] * outward.0[j];
                    double[i][j] += product;
                    for k in j..D {
                        triple[i][j][k] = product.mul_add(outward.0[k], triple[i][j][k]);
                    }
                }
            }
        }

        let same = |a: usize, b: usize| f32::from(a == b);
        for i in 0..D {
            local.value[i] += value.0[i].reduce_sum();
            for j in i..D {
                let slope =
                    local.slope[i][j] + (plain * same(i, j) - double[i][j] * power).reduce_sum();
                (local.slope[i][j], local.slope[j][i]) = (slope, slope);
                for k in j..D {
                    let traces = single.0[k] * same(i, j)
                        + single.0[j] * same(i, k)
                        + single.0[i] * same(j, k);
                    let curvature = local.curvature[i][j][k]
                        + power * (triple[i][j][k] * (power + 2.0) - traces).reduce_sum();
                    let orders = [[i, j, k], [i, k, j], [j, i, k], [j, k, i], [k, i, j], [k, j, i]];
                    for [a, b, c] in orders {
                        local.curvature[a][b][c] = curvature;
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn local_to_points<S: Simd>(local: &Taylor<D>, offsets: Vectors<S, D>) -> Vectors<S, D> {
        let simd = offsets.0[0].simd;
        let mut field = Vectors::splat(simd, &local.value);
        for j in 0..D {
            let mut slope = Vectors::splat(simd, &local.slope[j]);
            for k in 0..D {
                slope.add_scaled(Vectors::splat(simd, &local.curvature[j][k]), offsets.0[k] * 0.5);
            }
            field.add_scaled(slope, offsets.0[j]);
        }
        field
    }
}
