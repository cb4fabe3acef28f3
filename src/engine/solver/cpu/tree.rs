//! A binary radix tree over the nodes in Morton order.
//!
//! A counting sort puts the nodes into the bins of a grid. A block of bins is then halved by the
//! next bit of the Morton code until it holds a leaf's worth. A bin that still holds too many nodes
//! gets a grid of its own, so no outlier or dense core can exhaust the keys. A large graph is first
//! sorted in runs over one coarse grid, and each thread gathers its subtree from the runs.

use std::ops::Range;

use rayon::prelude::*;

use super::body::{Body, Bounds};
use super::morton::Grid;
use super::tuning::{NODES_PER_COARSE_BIN, NODES_PER_FINE_BIN, PARALLEL, SORT_RUN, SUBTREE};

/// A run of the sorted bodies. Cells are stored parent first, so the left child is the next.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub first: u32,
    pub count: u32,
    /// How many places further on the right child stands, or 0 in a leaf.
    pub to_right: u32,
}

impl Cell {
    fn leaf(bodies: Range<usize>) -> Self {
        Self { first: bodies.start as u32, count: bodies.len() as u32, to_right: 0 }
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.to_right == 0
    }

    #[inline(always)]
    pub fn bodies(self) -> Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}

#[derive(Default)]
pub struct Tree<const D: usize> {
    pub bodies: Vec<Body<D>>,
    pub cells: Vec<Cell>,
    runs: Vec<Body<D>>,
}

impl<const D: usize> Tree<D> {
    /// No leaf gets more than `leaf` nodes.
    pub fn build(&mut self, positions: &[[f32; D]], masses: &[f32], leaf: usize) {
        self.bodies.resize(positions.len(), Body::EMPTY);
        self.runs.resize(positions.len(), Body::EMPTY);
        if positions.len() <= SUBTREE {
            self.runs.clear();
            self.runs.extend(bodies_from(0, positions, masses));
            self.cells.clear();
            return grow_subtree(&mut self.cells, 0, &mut self.runs, &mut self.bodies, leaf);
        }
        let bounds = positions.par_chunks(SORT_RUN).map(|run| Bounds::of(run, |&point| point));
        let bounds = bounds.reduce(|| Bounds::EMPTY, Bounds::union);
        let grid = Grid::new(bounds, positions.len() / NODES_PER_COARSE_BIN);

        let runs = (
            positions.par_chunks(SORT_RUN),
            masses.par_chunks(SORT_RUN),
            self.runs.par_chunks_mut(SORT_RUN),
        );
        let starts = runs.into_par_iter().enumerate().map(|(run, (positions, masses, sorted))| {
            grid.sort(bodies_from(run * SORT_RUN, positions, masses), sorted)
        });
        let starts = starts.collect();
        self.cells =
            SortedRuns { bodies: &self.runs, starts, leaf }.grow(0..grid.bins, &mut self.bodies);
    }

    /// Computes a summary of every cell, children before parents.
    pub fn summarize<T: Copy + Send>(
        &self,
        summaries: &mut Vec<T>,
        leaf: &(impl Fn(&[Body<D>]) -> T + Sync),
        merge: &(impl Fn(&T, &T) -> T + Sync),
    ) {
        summaries.resize(self.cells.len(), leaf(&[Body::EMPTY]));
        self.summarize_from(0, summaries, leaf, merge);
    }

    fn summarize_from<T: Copy + Send>(
        &self,
        index: usize,
        subtree: &mut [T],
        leaf: &(impl Fn(&[Body<D>]) -> T + Sync),
        merge: &(impl Fn(&T, &T) -> T + Sync),
    ) {
        let cell = self.cells[index];
        if cell.is_leaf() {
            subtree[0] = leaf(&self.bodies[cell.bodies()]);
            return;
        }
        let (left, right) = subtree.split_at_mut(cell.to_right as usize);
        let right_index = index + left.len();
        let mut first = || self.summarize_from(index + 1, &mut left[1..], leaf, merge);
        let mut second = || self.summarize_from(right_index, right, leaf, merge);
        if cell.count as usize > PARALLEL {
            rayon::join(first, second);
        } else {
            first();
            second();
        }
        left[0] = merge(&left[1], &right[0]);
    }
}

/// The bodies in the slots from `first` on.
fn bodies_from<const D: usize>(
    first: usize,
    positions: &[[f32; D]],
    masses: &[f32],
) -> impl Iterator<Item = Body<D>> + Clone {
    let nodes = positions.iter().zip(masses).enumerate();
    let slot = move |place: usize| (first + place) as u32;
    nodes.map(move |(place, (&position, &mass))| Body { position, mass, slot: slot(place) })
}

/// The bodies, each run sorted by itself over one grid.
struct SortedRuns<'a, const D: usize> {
    bodies: &'a [Body<D>],
    /// For each run, where each bin starts in it.
    starts: Vec<Vec<u32>>,
    leaf: usize,
}

impl<const D: usize> SortedRuns<'_, D> {
    fn before(&self, bin: usize) -> usize {
        self.starts.iter().map(|starts| starts[bin] as usize).sum()
    }

    /// Fills `sorted` with the bodies of these bins and returns their subtree.
    fn grow(&self, bins: Range<usize>, sorted: &mut [Body<D>]) -> Vec<Cell> {
        let first = self.before(bins.start);
        let halves = halve(bins.clone(), |bin| self.before(bin));
        let Some((left, right)) = halves.filter(|_| sorted.len() > SUBTREE) else {
            let mut unsorted = Vec::with_capacity(sorted.len());
            for (run, starts) in self.bodies.chunks(SORT_RUN).zip(&self.starts) {
                let share = starts[bins.start] as usize..starts[bins.end] as usize;
                unsorted.extend_from_slice(&run[share]);
            }
            let mut cells = Vec::with_capacity(sorted.len() / 8);
            grow_subtree(&mut cells, first, &mut unsorted, sorted, self.leaf);
            return cells;
        };
        let whole = Cell::leaf(first..first + sorted.len());
        let (lower, upper) = sorted.split_at_mut(self.before(right.start) - first);
        let (left, right) = rayon::join(|| self.grow(left, lower), || self.grow(right, upper));
        [&[Cell { to_right: 1 + left.len() as u32, ..whole }], &left[..], &right[..]].concat()
    }
}

/// Narrows a block of bins until both its halves hold bodies. `None` if one bin holds them all.
fn halve(
    mut bins: Range<usize>,
    before: impl Fn(usize) -> usize,
) -> Option<(Range<usize>, Range<usize>)> {
    while bins.len() > 1 {
        let middle = bins.start + bins.len() / 2;
        if before(middle) == before(bins.start) {
            bins.start = middle;
        } else if before(middle) == before(bins.end) {
            bins.end = middle;
        } else {
            return Some((bins.start..middle, middle..bins.end));
        }
    }
    None
}

/// Sorts `unsorted` into `sorted`, which starts at `first` in the tree, and adds its cells.
fn grow_subtree<const D: usize>(
    cells: &mut Vec<Cell>,
    first: usize,
    unsorted: &mut [Body<D>],
    sorted: &mut [Body<D>],
    leaf: usize,
) {
    let grid =
        Grid::new(Bounds::of(unsorted, |body| body.position), sorted.len() / NODES_PER_FINE_BIN);
    let mut starts = grid.sort(unsorted.iter().copied(), sorted);
    if halve(0..grid.bins, |bin| starts[bin] as usize).is_none() {
        // They all stand on one spot, so any split is as good as another.
        starts = vec![0, sorted.len() as u32 / 2, sorted.len() as u32];
    }
    let bins = 0..starts.len() - 1;
    Subtree { cells, first, starts: &starts, spare: unsorted, sorted, leaf }.add(bins);
}

struct Subtree<'a, const D: usize> {
    cells: &'a mut Vec<Cell>,
    first: usize,
    starts: &'a [u32],
    spare: &'a mut [Body<D>],
    sorted: &'a mut [Body<D>],
    leaf: usize,
}

impl<const D: usize> Subtree<'_, D> {
    fn add(&mut self, bins: Range<usize>) {
        let bodies = self.starts[bins.start] as usize..self.starts[bins.end] as usize;
        let whole = Cell::leaf(self.first + bodies.start..self.first + bodies.end);
        if bodies.len() <= self.leaf {
            self.cells.push(whole);
        } else if let Some((left, right)) = halve(bins, |bin| self.starts[bin] as usize) {
            let index = self.cells.len();
            self.cells.push(whole);
            self.add(left);
            self.cells[index].to_right = (self.cells.len() - index) as u32;
            self.add(right);
        } else {
            let (spare, sorted) = (&mut self.spare[bodies.clone()], &mut self.sorted[bodies]);
            spare.copy_from_slice(sorted);
            grow_subtree(self.cells, whole.first as usize, spare, sorted, self.leaf);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::solver::tests::awkward_clouds;

    const LEAF: usize = 32;

    #[test]
    fn cells_partition_the_bodies_and_siblings_do_not_overlap() {
        for points in awkward_clouds() {
            let mut tree = Tree::<3>::default();
            tree.build(&points, &vec![1.0; points.len()], LEAF);

            let mut slots: Vec<_> = tree.bodies.iter().map(|body| body.slot as usize).collect();
            assert!(tree.bodies.iter().all(|body| body.position == points[body.slot as usize]));
            slots.sort_unstable();
            assert!(slots.into_iter().eq(0..points.len()));

            assert_eq!(tree.cells[0].bodies(), 0..points.len());
            let mut boxes = Vec::new();
            let leaf = |bodies: &[Body<3>]| Bounds::of(bodies, |body| body.position);
            tree.summarize(&mut boxes, &leaf, &|a, b| a.union(*b));
            for (index, cell) in tree.cells.iter().enumerate() {
                if cell.is_leaf() {
                    assert!((1..=LEAF).contains(&cell.bodies().len()));
                    continue;
                }
                let (left, right) = (index + 1, index + cell.to_right as usize);
                assert_eq!(tree.cells[left].first, cell.first);
                assert_eq!(tree.cells[left].bodies().end, tree.cells[right].bodies().start);
                assert_eq!(tree.cells[right].bodies().end, cell.bodies().end);
                assert!((0..3).any(|axis| boxes[left].high[axis] <= boxes[right].low[axis]));
            }
        }
    }
}
