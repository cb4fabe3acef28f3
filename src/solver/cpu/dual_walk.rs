//! Repulsion by a dual tree traversal, the fast multipole method (FMM) of Greengard and Rokhlin
//! (Journal of Computational Physics 73, 1987) in the form that Dehnen gave it (179, 2002).
//!
//! The walk descends the tree as the *target*, and carries a list of *source* regions. The opening
//! criterion sends each source one of three ways:
//!
//! - A far source goes into the target's local expansion (M2L), which its children inherit (L2L).
//! - A near source that is larger than the target is replaced by its two children.
//! - Any other is left to the target's children.
//!
//! At a leaf the expansion is evaluated at each node (L2P), and the sources that are left meet the
//! nodes pair by pair (P2P). Unlike Dehnen's, the walk is one-sided, so threads write nothing in
//! common.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8};

use super::body::Body;
use super::lanes::{LANES, Vectors, dispatch};
use super::laws::Kernel;
use super::leaf::Leaf;
use super::near::{Field, field_on_leaf};
use super::shape::{Shape, difference, larger, square};
use super::tree::Tree;
use super::tuning::{CHUNK, LARGER_RADIUS_WEIGHT, TASKS_PER_THREAD};

/// A way to expand the far field.
pub trait Series<const D: usize>: Sync {
    /// A region's moments.
    type Source: AsRef<Shape<D>> + Sync;
    /// The far field within a region, as a polynomial in the offset over the region's radius.
    type Local: Copy + Send + Sync;

    const ZERO: Self::Local;

    /// L2L: the same polynomial about a child's centre.
    fn local_to_local(local: Self::Local, parent: &Shape<D>, child: &Shape<D>) -> Self::Local;

    /// M2L: adds the fields of the regions `far`.
    fn multipole_to_local<S: Simd>(
        &self,
        simd: S,
        local: &mut Self::Local,
        target: &Shape<D>,
        far: &[u32],
        all: &[Self::Source],
    );

    /// L2P: the field at eight offsets, in units of the radius.
    fn local_to_points<S: Simd>(
        simd: S,
        local: &Self::Local,
        offsets: Vectors<S, D>,
    ) -> Vectors<S, D>;
}

pub struct DualWalk<'a, E: Series<D>, const D: usize> {
    pub level: Level,
    pub tree: &'a Tree<D>,
    pub series: E,
    pub sources: &'a [E::Source],
    /// A light source is far when the two radii sum to at most this share of the distance.
    pub ratio: f32,
    pub kernel: Kernel,
    pub field: &'a Field<D>,
}

/// One thread's working lists of source regions. Their lengths are capacities.
#[derive(Default)]
struct Lists<const D: usize> {
    /// A stack with one run for each ancestor: the sources that it left to its children.
    undecided: Vec<u32>,
    queue: Vec<u32>,
    far: Vec<u32>,
    near: Vec<Body<D>>,
}

type Run = std::ops::Range<usize>;

impl<E: Series<D>, const D: usize> DualWalk<'_, E, D> {
    /// Fills the field, and returns the number of interactions.
    pub fn repel(&self) -> u64 {
        self.descend(0, E::ZERO, 0..1, &mut Lists { undecided: vec![0], ..Lists::default() })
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

    /// Serves a target region, whose parent left it the sources `lists.undecided[inherited]`.
    /// Returns the number of far regions and near pairs that it took.
    fn descend(
        &self,
        index: usize,
        mut local: E::Local,
        inherited: Run,
        lists: &mut Lists<D>,
    ) -> u64 {
        let (region, target) = (self.tree.regions[index], self.shape(index));
        let (far, left_over) = self.sort_sources(index, inherited, lists);
        dispatch!(self.level, simd => self.series.multipole_to_local(simd, &mut local, target, &lists.far[..far], self.sources));

        if region.is_leaf() {
            lists.near.clear();
            for &source in &lists.undecided[left_over] {
                lists.near.extend_from_slice(
                    &self.tree.bodies[self.tree.regions[source as usize].bodies()],
                );
            }
            dispatch!(self.level, simd => self.finish_leaf(simd, index, &local, &lists.near));
            return far as u64 + lists.near.len() as u64 * u64::from(region.count);
        }
        let visit = |child: usize, sources: Run, lists: &mut Lists<D>| {
            self.descend(child, E::local_to_local(local, target, self.shape(child)), sources, lists)
        };
        let (left, right) = (index + 1, index + region.to_right as usize);
        let (of_left, of_right) = if self.is_worth_sharing(region.count as usize) {
            let mut other = Lists {
                undecided: lists.undecided[left_over.clone()].to_vec(),
                ..Lists::default()
            };
            let copied = 0..left_over.len();
            rayon::join(|| visit(left, left_over, lists), || visit(right, copied, &mut other))
        } else {
            (visit(left, left_over.clone(), lists), visit(right, left_over, lists))
        };
        far as u64 + of_left + of_right
    }

    /// Decides for each source whether it is far, must be opened, or is left to the target's
    /// children. Returns how many are far, and the run of those left.
    fn sort_sources(&self, index: usize, inherited: Run, lists: &mut Lists<D>) -> (usize, Run) {
        let (regions, target) = (&self.tree.regions[..], self.shape(index));
        let open_above = if regions[index].is_leaf() { -1.0 } else { target.radius };
        let ratio = self.ratio;
        let (mut next, mut queued, mut far_count, mut kept) =
            (0, inherited.len(), 0, inherited.end);
        room(&mut lists.queue, queued)[..queued]
            .copy_from_slice(&lists.undecided[inherited.clone()]);
        while next < queued {
            let waiting = queued - next;
            let (sources, opened) =
                room(&mut lists.queue, queued + 2 * waiting).split_at_mut(queued);
            let far = room(&mut lists.far, far_count + waiting);
            let undecided = room(&mut lists.undecided, kept + waiting);
            let mut opened_count = 0;
            // The outcome is as good as random, so every list is written and only counts differ.
            for &source in &sources[next..] {
                let (region, shape) = (regions[source as usize], self.shape(source as usize));
                let (reach, allowed) =
                    (reach(shape.radius, target.radius), ratio * shape.opening_share);
                let is_far = reach * reach
                    <= allowed * allowed * square(difference(shape.centre, target.centre));
                let opens = !is_far & !region.is_leaf() & (shape.radius > open_above);
                far[far_count] = source;
                far_count += usize::from(is_far);
                undecided[kept] = source;
                kept += usize::from(!is_far & !opens);
                opened[opened_count..opened_count + 2]
                    .copy_from_slice(&[source + 1, source + region.to_right]);
                opened_count += 2 * usize::from(opens);
            }
            (next, queued) = (queued, queued + opened_count);
        }
        (far_count, inherited.end..kept)
    }

    #[inline(always)]
    fn finish_leaf<S: Simd>(&self, simd: S, index: usize, local: &E::Local, near: &[Body<D>]) {
        let (targets, shape) =
            (&self.tree.bodies[self.tree.regions[index].bodies()], self.shape(index));
        let leaf = Leaf::new(simd, targets);
        let exact = field_on_leaf(simd, self.kernel, leaf.points(), near);
        let (centre, scale) =
            (Vectors::splat(simd, &shape.centre), f32x8::splat(simd, shape.inverse_radius()));
        for ((points, exact), targets) in
            leaf.points().iter().zip(&exact).zip(targets.chunks(LANES))
        {
            let far =
                E::local_to_points(simd, local, (Vectors::load(simd, points) - centre) * scale);
            self.field.set(targets, Vectors::load(simd, exact) + far);
        }
    }
}

#[inline(always)]
fn room(list: &mut Vec<u32>, length: usize) -> &mut [u32] {
    if list.len() < length {
        list.resize(2 * length + 64, 0);
    }
    list
}

/// The size of two regions, which the opening criterion compares with their distance.
#[inline(always)]
fn reach(a: f32, b: f32) -> f32 {
    larger(a + b, LARGER_RADIUS_WEIGHT * larger(a, b))
}
