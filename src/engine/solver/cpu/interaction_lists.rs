//! The interaction lists of the dual traversal: which source cells are far from a target, which must
//! be opened, and which are left to the target's children.
//!
//! The outcome is as good as random, so no branch depends on it. Eight sources are tested at once,
//! and each list takes the lanes that fall to it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

use super::lanes::{LANES, Vectors};
use super::shape::Shape;
use super::tree::Tree;
use super::tuning::LARGER_RADIUS_WEIGHT;

/// A stretch of the undecided sources.
pub type Run = std::ops::Range<usize>;

/// One thread's lists of source cells.
#[derive(Default)]
pub struct Lists {
    /// A stack with one run for each ancestor: the sources that it left to its children.
    undecided: List,
    queue: List,
    far: List,
}

impl Lists {
    pub fn starting_from(sources: &[u32]) -> Self {
        let mut lists = Self::default();
        lists.undecided.set(sources);
        lists
    }

    /// The sources that are far from the last target.
    pub fn far(&self) -> &[u32] {
        &self.far.room[..self.far.length]
    }

    pub fn undecided(&self, run: Run) -> &[u32] {
        &self.undecided.room[run]
    }

    /// Sorts the sources that a cell has inherited, and returns the run that it leaves undecided.
    #[inline(always)]
    pub fn sort<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        (tree, all): (&Tree<D>, &[impl AsRef<Shape<D>>]),
        ratio: f32,
        index: usize,
        inherited: Run,
    ) -> Run {
        let (cells, Self { undecided, queue, far }) = (&tree.cells[..], self);
        let target = all[index].as_ref();
        let centre = Vectors::splat(simd, &target.centre);
        let open_above = if cells[index].is_leaf() { -1.0 } else { target.radius };
        queue.set(&undecided.room[inherited.clone()]);
        (undecided.length, far.length) = (inherited.end, 0);
        let mut next = 0;
        while next < queue.length {
            let count = LANES.min(queue.length - next);
            let present = u32x8::from_fn(simd, |lane| lane as u32).simd_lt(count as u32);
            // Spare lanes name the root, or a cell that the queue held before.
            let indices = &queue.room[next..next + LANES];
            next += count;

            let (mut shapes, mut to_right) = ([target; LANES], [0; LANES]);
            for lane in 0..LANES {
                shapes[lane] = all[indices[lane] as usize].as_ref();
                to_right[lane] = cells[indices[lane] as usize].to_right;
            }
            let sources = u32x8::from_slice(simd, indices);
            let to_right = u32x8::from_slice(simd, &to_right);
            let offset = Vectors::gather(simd, |lane| shapes[lane].centre) - centre;
            let Vectors([radius, share]) =
                Vectors::gather(simd, |lane| [shapes[lane].radius, shapes[lane].opening_share]);
            let (joint, allowed) = (joint_radius(radius, target.radius), share * ratio);
            let is_far = (joint * joint).simd_le(allowed * allowed * offset.dot(offset));
            let opens = !is_far & to_right.simd_gt(0) & radius.simd_gt(open_above) & present;
            far.push(sources, is_far & present);
            undecided.push(sources, !is_far & !opens & present);
            queue.push(sources + 1, opens);
            queue.push(sources + to_right, opens);
        }
        inherited.end..undecided.length
    }
}

/// The size of two cells, which the opening criterion compares with their distance.
#[inline(always)]
fn joint_radius<S: Simd>(a: f32x8<S>, b: f32) -> f32x8<S> {
    (a + b).max(a.max(b) * LARGER_RADIUS_WEIGHT)
}

/// A list with room for a whole vector beyond its end.
#[derive(Default)]
struct List {
    room: Vec<u32>,
    length: usize,
}

impl List {
    #[inline(always)]
    fn set(&mut self, items: &[u32]) {
        self.make_room(items.len() + LANES);
        self.room[..items.len()].copy_from_slice(items);
        self.length = items.len();
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, items: u32x8<S>, chosen: mask32x8<S>) {
        self.make_room(self.length + 2 * LANES);
        items.compress(chosen).store_slice(&mut self.room[self.length..self.length + LANES]);
        self.length += chosen.to_bitmask().count_ones() as usize;
    }

    #[inline(always)]
    fn make_room(&mut self, wanted: usize) {
        if self.room.len() < wanted {
            self.grow(wanted);
        }
    }

    #[cold]
    fn grow(&mut self, wanted: usize) {
        self.room.resize(2 * wanted + 64, 0);
    }
}
