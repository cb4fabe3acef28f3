//! Repulsion by a dual tree traversal, the fast multipole method (FMM) of Greengard and Rokhlin
//! (Journal of Computational Physics 73, 1987) in the form that Dehnen gave it (179, 2002).
//!
//! The traversal descends the tree as the *target*, and carries a list of *source* cells. The opening
//! criterion sends each source one of three ways:
//!
//! - A far source goes into the target's local expansion (M2L), which its children inherit (L2L).
//! - A near source that is larger than the target is replaced by its two children.
//! - Any other is left to the target's children.
//!
//! At a leaf the expansion is evaluated at each node (L2P), and the sources that are left meet the
//! nodes pair by pair (P2P). Unlike Dehnen's, the traversal is one-sided, so threads write nothing in
//! common.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8};

use super::body::Body;
use super::interaction_lists::{Lists, Run};
use super::lanes::{LANES, Vectors, dispatch};
use super::laws::Kernel;
use super::leaf::Leaf;
use super::near::{Field, field_on_leaf};
use super::shape::Shape;
use super::tree::Tree;
use super::tuning::{CHUNK, TASKS_PER_THREAD};

/// A way to expand the far field.
pub trait Series<const D: usize>: Sync {
    /// A cell's moments.
    type Source: AsRef<Shape<D>> + Sync;
    /// The far field within a cell, as a polynomial in the offset over the cell's radius.
    type Local: Copy + Send + Sync;

    const ZERO: Self::Local;

    /// L2L: the same polynomial about a child's centre.
    fn local_to_local(local: Self::Local, parent: &Shape<D>, child: &Shape<D>) -> Self::Local;

    /// M2L: adds the fields of the cells `far`.
    fn multipole_to_local<S: Simd>(
        &self,
        simd: S,
        local: &mut Self::Local,
        target: &Shape<D>,
        far: &[u32],
        all: &[Self::Source],
    );

    /// L2P: the field at eight offsets, in units of the radius.
    fn local_to_points<S: Simd>(local: &Self::Local, offsets: Vectors<S, D>) -> Vectors<S, D>;
}

pub struct DualTraversal<'a, E: Series<D>, const D: usize> {
    pub level: Level,
    pub tree: &'a Tree<D>,
    pub series: E,
    pub sources: &'a [E::Source],
    /// A light source is far when the two radii sum to at most this share of the distance.
    pub ratio: f32,
    pub kernel: Kernel,
    pub field: &'a Field<D>,
}

impl<E: Series<D>, const D: usize> DualTraversal<'_, E, D> {
    /// Fills the field, and returns the number of interactions.
    pub fn repel(&self) -> u64 {
        self.descend(0, E::ZERO, 0..1, &mut Lists::starting_from(&[0]), &mut Vec::new())
    }

    /// A task starts with empty lists, so there are only enough to keep the threads evenly busy.
    fn is_worth_sharing(&self, bodies: usize) -> bool {
        // A graph of one chunk runs outside the pool, which asking for its threads would start.
        bodies > CHUNK
            && bodies > self.tree.bodies.len() / (TASKS_PER_THREAD * rayon::current_num_threads())
    }

    fn shape(&self, index: usize) -> &Shape<D> {
        self.sources[index].as_ref()
    }

    /// Serves a target cell, whose parent left it the sources `inherited`. Returns the number
    /// of far cells and near pairs that it took. `near` is only room to work in.
    fn descend(
        &self,
        index: usize,
        mut local: E::Local,
        inherited: Run,
        lists: &mut Lists,
        near: &mut Vec<Body<D>>,
    ) -> u64 {
        let Tree { cells, bodies, .. } = self.tree;
        let (cell, target) = (cells[index], self.shape(index));
        let sources = self.sources;
        let left_over = dispatch!(self.level, simd => lists.sort(simd, (self.tree, sources), self.ratio, index, inherited));
        dispatch!(self.level, simd => self.series.multipole_to_local(simd, &mut local, target, lists.far(), sources));
        let far = lists.far().len() as u64;

        if cell.is_leaf() {
            near.clear();
            for &leaf in lists.undecided(left_over) {
                near.extend_from_slice(&bodies[cells[leaf as usize].bodies()]);
            }
            dispatch!(self.level, simd => self.finish_leaf(simd, index, &local, near));
            return far + near.len() as u64 * u64::from(cell.count);
        }
        let visit = |child: usize, sources: Run, lists: &mut Lists, near: &mut _| {
            let local = E::local_to_local(local, target, self.shape(child));
            self.descend(child, local, sources, lists, near)
        };
        let (left, right) = (index + 1, index + cell.to_right as usize);
        let (of_left, of_right) = if self.is_worth_sharing(cell.count as usize) {
            let mut other = Lists::starting_from(lists.undecided(left_over.clone()));
            let copied = 0..left_over.len();
            rayon::join(
                || visit(left, left_over, lists, near),
                || visit(right, copied, &mut other, &mut Vec::new()),
            )
        } else {
            (visit(left, left_over.clone(), lists, near), visit(right, left_over, lists, near))
        };
        far + of_left + of_right
    }

    #[inline(always)]
    fn finish_leaf<S: Simd>(&self, simd: S, index: usize, local: &E::Local, near: &[Body<D>]) {
        let targets = &self.tree.bodies[self.tree.cells[index].bodies()];
        let shape = self.shape(index);
        let leaf = Leaf::new(simd, targets);
        let exact = field_on_leaf(simd, self.kernel, leaf.points(), near);
        let centre = Vectors::splat(simd, &shape.centre);
        let scale = f32x8::splat(simd, shape.inverse_radius());
        let blocks = leaf.points().iter().zip(&exact);
        for ((points, exact), targets) in blocks.zip(targets.chunks(LANES)) {
            let offsets = (Vectors::load(simd, points) - centre) * scale;
            let far = E::local_to_points(local, offsets);
            self.field.set(targets, Vectors::load(simd, exact) + far);
        }
    }
}
