//! Repulsion by one Barnes-Hut traversal for each leaf (the grouped traversal of Barnes, Journal of
//! Computational Physics 87, 1990).
//!
//! The traversal lists the far cells and the near nodes once for the whole leaf. Each far cell's
//! quadrupole then acts on each node directly (M2P). This serves where local expansions do not
//! pay: with overlap prevented each node feels a field of its own, and above three dimensions the
//! series have too many terms.

use fearless_simd::Level;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use super::body::Body;
use super::lanes::{LANES, Vectors, dispatch};
use super::laws::Kernel;
use super::near::{Field, field_of_bodies, field_on_discs};
use super::quadrupole::Quadrupole;
use super::tree::Tree;
use super::tuning::PARALLEL;
use crate::engine::model::Repulsion;

pub struct LeafTraversal<'a, const D: usize> {
    pub level: Level,
    pub tree: &'a Tree<D>,
    pub quadrupoles: &'a [Quadrupole<D>],
    /// A light source is far when its radius is at most this share of its distance.
    pub ratio: f32,
    /// The most nodes in a leaf.
    pub leaf: usize,
    pub kernel: Kernel,
    /// The radius of each slot's node.
    pub sizes: &'a [f32],
    pub field: &'a Field<D>,
}

#[derive(Default)]
struct Lists<const D: usize> {
    pending: Vec<u32>,
    far: Vec<u32>,
    near: Vec<Body<D>>,
}

impl<const D: usize> LeafTraversal<'_, D> {
    /// Fills the field, and returns the number of interactions.
    pub fn repel(&self) -> u64 {
        let cells = self.tree.cells.par_iter().enumerate().with_min_len(PARALLEL / self.leaf);
        let leaves = cells.filter(|(_, cell)| cell.is_leaf());
        let interactions = leaves.map_init(Lists::default, |lists, (leaf, cell)| {
            self.collect_sources(leaf, lists);
            dispatch!(self.level, simd => self.finish_leaf(simd, leaf, lists));
            (lists.far.len() + lists.near.len()) as u64 * u64::from(cell.count)
        });
        interactions.sum()
    }

    fn collect_sources(&self, leaf: usize, Lists { pending, far, near }: &mut Lists<D>) {
        let target = &self.quadrupoles[leaf];
        far.clear();
        near.clear();
        pending.push(0);
        while let Some(index) = pending.pop() {
            let cell = self.tree.cells[index as usize];
            let source = &self.quadrupoles[index as usize];
            // Counting the sizes in keeps every cell that could touch the leaf exact.
            let radius = source.shape.radius + source.max_size + target.max_size;
            let ratio = self.ratio * source.shape.opening_share;
            let square = target.shape.square_distance_to(source.shape.centre);
            if radius * radius <= ratio * ratio * square {
                far.push(index);
            } else if cell.is_leaf() {
                near.extend_from_slice(&self.tree.bodies[cell.bodies()]);
            } else {
                pending.extend([index + cell.to_right, index + 1]);
            }
        }
    }

    #[inline(always)]
    fn finish_leaf<S: Simd>(&self, simd: S, leaf: usize, lists: &Lists<D>) {
        let law = self.kernel.law;
        for targets in self.tree.bodies[self.tree.cells[leaf].bodies()].chunks(LANES) {
            // Spare lanes repeat the last position.
            let points =
                Vectors::gather(simd, |lane| targets[lane.min(targets.len() - 1)].position);
            let Vectors([own_sizes]) = Vectors::gather(simd, |lane| match targets.get(lane) {
                Some(body) if law == Repulsion::Gap => [self.sizes[body.slot as usize]],
                _ => [0.0],
            });
            let mut sum = match law {
                Repulsion::Gap => field_on_discs(points, own_sizes, &lists.near, self.sizes),
                _ => field_of_bodies(self.kernel, [points], &lists.near)[0],
            };
            for &source in &lists.far {
                sum = sum + self.quadrupoles[source as usize].field(self.kernel, points, own_sizes);
            }
            self.field.set(targets, sum);
        }
    }
}
