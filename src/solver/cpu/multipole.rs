//! Repulsion in the plane by a dual-tree walk with complex expansions.
//!
//! With positions as complex numbers, the field `Σ mⱼ·Δ / d²` is the conjugate of
//! `Σ mⱼ / (z − zⱼ)`. A region's moments and its local series therefore cost a few complex
//! products. Both are kept in units of the region's radius, so that their powers fit an `f32`.

use std::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};

use super::lanes::{LANES, Vectors};
use super::near::{Field, pair_field, positions_of};
use super::shape::{Shape, difference, share, square};
use super::tree::{Body, PARALLEL, Tree};
use crate::limits::SOFTENING;
use crate::model::Repulsion;

/// Two regions are apart when their radii sum to at most this many opening ratios of their
/// distance. Third-order series allow more than one.
const REACH: f32 = 1.5;
/// The series diverge when the two discs touch.
const MAX_RATIO: f32 = 0.98;

#[derive(Clone, Copy, Debug, Default)]
struct Complex<T>(T, T);

impl<T: Add<Output = T>> Add for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Mul for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

impl<T> Complex<T> {
    #[inline(always)]
    fn times<F: Copy>(self, factor: F) -> Self
    where
        T: Mul<F, Output = T>,
    {
        Self(self.0 * factor, self.1 * factor)
    }
}

/// A region as a source: `Σ m·ζ²` and `Σ m·ζ³`, where `ζ` is a body's offset over the radius.
#[derive(Clone, Copy, Debug)]
pub struct Multipole {
    pub shape: Shape<2>,
    second: Complex<f32>,
    third: Complex<f32>,
}

impl Multipole {
    fn of(bodies: &[Body<2>]) -> Self {
        let mut whole = Self::bare(Shape::of(bodies));
        let scale = share(1.0, whole.shape.radius);
        for body in bodies {
            let offset = whole.offset(body.position).times(scale);
            let second = (offset * offset).times(body.mass);
            whole.second = whole.second + second;
            whole.third = whole.third + second * offset;
        }
        whole
    }

    fn merge(a: &Self, b: &Self) -> Self {
        let mut whole = Self::bare(Shape::merge(&a.shape, &b.shape));
        let scale = share(1.0, whole.shape.radius);
        for child in [a, b] {
            let (offset, ratio) =
                (whole.offset(child.shape.centre).times(scale), child.shape.radius * scale);
            let own = child.second.times(ratio * ratio);
            let shifted = (offset * offset).times(child.shape.mass);
            whole.second = whole.second + own + shifted;
            whole.third = whole.third
                + child.third.times(ratio.powi(3))
                + (own.times(3.0) + shifted) * offset;
        }
        whole
    }

    fn bare(shape: Shape<2>) -> Self {
        Self { shape, second: Complex::default(), third: Complex::default() }
    }

    #[inline(always)]
    fn offset(&self, point: [f32; 2]) -> Complex<f32> {
        let [x, y] = difference(point, self.shape.centre);
        Complex(x, y)
    }
}

/// The far field within a region, as a cubic in the offset over the radius.
#[derive(Clone, Copy, Default)]
struct Local([Complex<f32>; 4]);

impl Local {
    /// The same cubic about a child's centre.
    fn shifted(mut self, parent: &Multipole, child: &Multipole) -> Self {
        let scale = share(1.0, parent.shape.radius);
        let offset = parent.offset(child.shape.centre).times(scale);
        for done in 0..3 {
            for order in (done..3).rev() {
                self.0[order] = self.0[order] + self.0[order + 1] * offset;
            }
        }
        let mut power = 1.0;
        for term in &mut self.0 {
            *term = term.times(power);
            power *= child.shape.radius * scale;
        }
        self
    }

    /// Adds the fields of distant regions, eight at a time.
    #[inline(always)]
    fn absorb<S: Simd>(&mut self, simd: S, target: &Shape<2>, far: &[u32], all: &[Multipole]) {
        let zero = f32x8::splat(simd, 0.0);
        let mut sums = [Complex(zero, zero); 4];
        for group in far.chunks(LANES) {
            let Vectors([x, y, radius, mass, second_re, second_im, third_re, third_im]) =
                Vectors::gather(simd, |lane| {
                    group.get(lane).map_or([0.0; 8], |&index| {
                        let Multipole { shape, second, third } = &all[index as usize];
                        let [x, y] = shape.centre;
                        [x, y, shape.radius, shape.mass, second.0, second.1, third.0, third.1]
                    })
                });
            let delta = Complex(zero + target.centre[0] - x, y - target.centre[1]);
            let square = delta.0 * delta.0 + delta.1 * delta.1 + SOFTENING;
            let inverse = delta.times(super::lanes::where_positive(mass, square.recip()));
            let (inward, outward) = (inverse.times(radius), inverse.times(-target.radius));
            let second = Complex(second_re, second_im) * inward * inward;
            let third = Complex(third_re, third_im) * inward * inward * inward;
            let mut power = inverse;
            for (sum, (of_second, of_third)) in sums.iter_mut().zip(BINOMIALS) {
                let series = Complex(mass, zero) + second.times(of_second) + third.times(of_third);
                *sum = *sum + series * power;
                power = power * outward;
            }
        }
        for (term, sum) in self.0.iter_mut().zip(sums) {
            *term = *term + Complex(sum.0.reduce_sum(), sum.1.reduce_sum());
        }
    }

    #[inline(always)]
    fn field<S: Simd>(&self, simd: S, region: &Shape<2>, points: Vectors<S, 2>) -> Vectors<S, 2> {
        let Vectors([x, y]) = points - Vectors::splat(simd, &region.centre);
        let offset = Complex(x, y).times(share(1.0, region.radius));
        let mut sum = Complex(f32x8::splat(simd, self.0[3].0), f32x8::splat(simd, self.0[3].1));
        for term in self.0[..3].iter().rev() {
            sum = sum * offset + Complex(f32x8::splat(simd, term.0), f32x8::splat(simd, term.1));
        }
        Vectors([sum.0, -sum.1])
    }
}

/// How the second and third moments enter the local terms of order 0 to 3.
const BINOMIALS: [(f32, f32); 4] = [(1.0, 1.0), (3.0, 4.0), (6.0, 10.0), (10.0, 20.0)];

pub fn summarize(tree: &Tree<2>, multipoles: &mut Vec<Multipole>) {
    tree.summarize(multipoles, &Multipole::of, &Multipole::merge);
}

pub fn repel(
    level: Level,
    tree: &Tree<2>,
    multipoles: &[Multipole],
    opening_ratio: f32,
    field: &Field<2>,
) {
    let ratio = (REACH * opening_ratio).min(MAX_RATIO);
    let walk = DualWalk { level, tree, multipoles, ratio, field };
    walk.descend(0, Local::default(), 0, &mut Lists { undecided: vec![0], ..Lists::default() });
}

struct DualWalk<'a> {
    level: Level,
    tree: &'a Tree<2>,
    multipoles: &'a [Multipole],
    ratio: f32,
    field: &'a Field<2>,
}

/// One thread's working lists of source regions.
#[derive(Default)]
struct Lists {
    /// A stack with one run for each ancestor: the sources that it left to its children.
    undecided: Vec<u32>,
    queue: Vec<u32>,
    far: Vec<u32>,
    near: Vec<Body<2>>,
}

impl DualWalk<'_> {
    /// Serves a target region, whose parent left it the sources `lists.undecided[from..]`.
    fn descend(&self, index: usize, mut local: Local, from: usize, lists: &mut Lists) {
        let (region, target) = (self.tree.regions[index], &self.multipoles[index]);
        let own = lists.undecided.len();
        let far = self.sort_sources(index, from, lists);
        dispatch!(self.level, simd => local.absorb(simd, &target.shape, &lists.far[..far], self.multipoles));

        if region.is_leaf() {
            lists.near.clear();
            for &source in &lists.undecided[own..] {
                lists.near.extend_from_slice(
                    &self.tree.bodies[self.tree.regions[source as usize].bodies()],
                );
            }
            dispatch!(self.level, simd => self.finish_leaf(simd, index, &local, &lists.near));
        } else {
            let visit = |child: usize, from: usize, lists: &mut Lists| {
                self.descend(child, local.shifted(target, &self.multipoles[child]), from, lists);
            };
            let (left, right) = (index + 1, index + region.to_right as usize);
            if region.count as usize > PARALLEL {
                let mut other =
                    Lists { undecided: lists.undecided[own..].to_vec(), ..Lists::default() };
                rayon::join(|| visit(left, own, lists), || visit(right, 0, &mut other));
            } else {
                visit(left, own, lists);
                visit(right, own, lists);
            }
        }
        lists.undecided.truncate(own);
    }

    /// Decides for each source whether it is far, must be opened, or is left to the target's
    /// children. Returns how many are far. No branch depends on the outcome, which is as good as
    /// random.
    fn sort_sources(&self, index: usize, from: usize, lists: &mut Lists) -> usize {
        let Lists { undecided, queue, far, .. } = lists;
        let target = &self.multipoles[index].shape;
        let open_above = if self.tree.regions[index].is_leaf() { -1.0 } else { target.radius };
        queue.clear();
        queue.extend_from_slice(&undecided[from..]);
        let (mut next, mut far_end) = (0, 0);
        while next < queue.len() {
            let (waiting, mut kept_end) = (queue.len() - next, undecided.len());
            let mut queue_end = queue.len();
            queue.resize(queue_end + 2 * waiting, 0);
            undecided.resize(kept_end + waiting, 0);
            far.resize(far.len().max(far_end + waiting), 0);
            for at in next..next + waiting {
                let source = queue[at];
                let (region, shape) =
                    (self.tree.regions[source as usize], &self.multipoles[source as usize].shape);
                let reach = shape.radius + target.radius;
                let apart = reach * reach
                    <= self.ratio * self.ratio * square(difference(shape.centre, target.centre));
                let open = !apart & !region.is_leaf() & (shape.radius > open_above);
                far[far_end] = source;
                far_end += usize::from(apart);
                undecided[kept_end] = source;
                kept_end += usize::from(!apart & !open);
                queue[queue_end..queue_end + 2]
                    .copy_from_slice(&[source + 1, source + region.to_right]);
                queue_end += 2 * usize::from(open);
            }
            next += waiting;
            queue.truncate(queue_end);
            undecided.truncate(kept_end);
        }
        far_end
    }

    #[inline(always)]
    fn finish_leaf<S: Simd>(&self, simd: S, index: usize, local: &Local, near: &[Body<2>]) {
        for targets in self.tree.bodies[self.tree.regions[index].bodies()].chunks(LANES) {
            let points = positions_of(simd, targets);
            let exact =
                pair_field(Repulsion::Inverse, (points, f32x8::splat(simd, 0.0)), near, &[]);
            self.field
                .set(targets, exact + local.field(simd, &self.multipoles[index].shape, points));
        }
    }
}
