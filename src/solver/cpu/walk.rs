//! Repulsion for any law and dimension: one Barnes-Hut walk for each leaf, with quadrupoles.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use rayon::prelude::*;

use super::lanes::{LANES, Vectors};
use super::near::{Field, pair_field, positions_of};
use super::shape::{Shape, difference, larger, share};
use super::tree::{Body, LEAF, PARALLEL, Tree};
use crate::limits::SOFTENING;
use crate::model::{Repulsion, Rules};

/// A region as a source.
#[derive(Clone, Copy, Debug)]
pub struct Quadrupole<const D: usize> {
    pub shape: Shape<D>,
    /// The covariance of the bodies' positions, weighted by mass.
    spread: [[f32; D]; D],
    /// The mean radius of its nodes, weighted by mass, and the largest. Zero unless overlap is
    /// prevented.
    mean_size: f32,
    max_size: f32,
}

impl<const D: usize> Quadrupole<D> {
    fn of(bodies: &[Body<D>], sizes: Option<&[f32]>) -> Self {
        let mut whole = Self::bare(Shape::of(bodies));
        let scale = share(1.0, whole.shape.mass);
        for body in bodies {
            let size = sizes.map_or(0.0, |sizes| sizes[body.slot as usize]);
            whole.add_point(body.position, body.mass * scale, (size, size));
        }
        whole
    }

    fn merge(a: &Self, b: &Self) -> Self {
        let mut whole = Self::bare(Shape::merge(&a.shape, &b.shape));
        for child in [a, b] {
            let weight = share(child.shape.mass, whole.shape.mass);
            whole.add_point(child.shape.centre, weight, (child.mean_size, child.max_size));
            for (sum, part) in
                whole.spread.as_flattened_mut().iter_mut().zip(child.spread.as_flattened())
            {
                *sum += weight * part;
            }
        }
        whole
    }

    fn bare(shape: Shape<D>) -> Self {
        Self { shape, spread: [[0.0; D]; D], mean_size: 0.0, max_size: 0.0 }
    }

    #[inline(always)]
    fn add_point(&mut self, point: [f32; D], weight: f32, (mean_size, max_size): (f32, f32)) {
        let offset = difference(point, self.shape.centre);
        for (row, along) in self.spread.iter_mut().zip(offset) {
            *row = from_fn(|axis| row[axis] + weight * along * offset[axis]);
        }
        self.mean_size += weight * mean_size;
        self.max_size = larger(self.max_size, max_size);
    }

    /// The field at eight points: Taylor's series of `Δ / d^power` about the centre, to second
    /// order.
    #[inline(always)]
    fn field<S: Simd>(
        &self,
        law: Repulsion,
        points: Vectors<S, D>,
        own_sizes: f32x8<S>,
    ) -> Vectors<S, D> {
        let simd = own_sizes.simd;
        let delta = points - Vectors::splat(simd, &self.shape.centre);
        let square = delta.dot_onto(delta, f32x8::splat(simd, SOFTENING));
        let inverse = square.recip();
        let (power, falloff) = match law {
            Repulsion::Inverse => (2.0, inverse),
            Repulsion::InverseSquare => (3.0, inverse * inverse.sqrt()),
            Repulsion::Gap => {
                let gap = square.sqrt() - own_sizes - self.mean_size;
                (2.0, gap.mul_add(gap, SOFTENING).recip())
            }
        };
        let toward = delta * inverse;
        let mut bent = Vectors::zero(simd);
        let mut trace = 0.0;
        for (axis, row) in self.spread.iter().enumerate() {
            bent.add_scaled(Vectors::splat(simd, row), toward.0[axis]);
            trace += row[axis];
        }
        let along = bent
            .dot(toward)
            .mul_add(power * (power + 2.0) / 2.0, inverse.mul_add(-power / 2.0 * trace, 1.0));
        let mut field = delta * along;
        field.add_scaled(bent, f32x8::splat(simd, -power));
        field * (falloff * self.shape.mass)
    }
}

pub fn summarize<const D: usize>(
    tree: &Tree<D>,
    rules: &Rules,
    sizes: &[f32],
    quadrupoles: &mut Vec<Quadrupole<D>>,
) {
    let sizes = rules.prevents_overlap().then_some(sizes);
    tree.summarize(quadrupoles, &|bodies| Quadrupole::of(bodies, sizes), &Quadrupole::merge);
}

pub struct LeafWalk<'a, const D: usize> {
    pub level: Level,
    pub tree: &'a Tree<D>,
    pub quadrupoles: &'a [Quadrupole<D>],
    pub rules: &'a Rules,
    pub sizes: &'a [f32],
    pub field: &'a Field<D>,
}

#[derive(Default)]
struct Lists<const D: usize> {
    pending: Vec<u32>,
    far: Vec<u32>,
    near: Vec<Body<D>>,
}

impl<const D: usize> LeafWalk<'_, D> {
    pub fn repel(&self) {
        let regions = self.tree.regions.par_iter().enumerate().with_min_len(PARALLEL / LEAF);
        regions.filter(|(_, region)| region.is_leaf()).for_each_init(
            Lists::default,
            |lists, (leaf, _)| {
                self.collect_sources(leaf, lists);
                dispatch!(self.level, simd => self.finish_leaf(simd, leaf, lists));
            },
        );
    }

    fn collect_sources(&self, leaf: usize, Lists { pending, far, near }: &mut Lists<D>) {
        let (target, ratio) = (&self.quadrupoles[leaf], self.rules.opening_ratio());
        far.clear();
        near.clear();
        pending.push(0);
        while let Some(index) = pending.pop() {
            let (region, source) =
                (self.tree.regions[index as usize], &self.quadrupoles[index as usize]);
            // Counting the sizes in keeps every region that could touch the leaf exact.
            let reach = source.shape.radius + source.max_size + target.max_size;
            if reach * reach <= ratio * ratio * target.shape.square_distance_to(source.shape.centre)
            {
                far.push(index);
            } else if region.is_leaf() {
                near.extend_from_slice(&self.tree.bodies[region.bodies()]);
            } else {
                pending.extend([index + region.to_right, index + 1]);
            }
        }
    }

    #[inline(always)]
    fn finish_leaf<S: Simd>(&self, simd: S, leaf: usize, lists: &Lists<D>) {
        let law = self.rules.repulsion;
        for targets in self.tree.bodies[self.tree.regions[leaf].bodies()].chunks(LANES) {
            let points = positions_of(simd, targets);
            let Vectors([own_sizes]) = Vectors::gather(simd, |lane| match targets.get(lane) {
                Some(body) if law == Repulsion::Gap => [self.sizes[body.slot as usize]],
                _ => [0.0],
            });
            let mut sum = pair_field(law, (points, own_sizes), &lists.near, self.sizes);
            for &source in &lists.far {
                sum = sum + self.quadrupoles[source as usize].field(law, points, own_sizes);
            }
            self.field.set(targets, sum);
        }
    }
}
