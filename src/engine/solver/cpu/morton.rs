//! Sorts bodies by the bins of a grid, in Morton order (the Z-order curve).
//!
//! A bin's number is looked up axis by axis in small tables, and one counting sort orders the
//! bodies by it. Bins whose numbers share their leading bits form a box.

use super::body::{Body, Bounds};
use super::shape::{difference, share};
use super::tuning::MAX_GRID_BITS;

/// Adding this to a small number rounds it and leaves it in the lowest bits, which is several
/// times quicker than a saturating cast.
const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

/// A grid over a box, whose bins are numbered by interleaving the bits of their coordinates.
///
/// Each bit halves the axis that is then the longest, so flat boxes and unused axes waste none.
pub struct Grid<const D: usize> {
    low: [f32; D],
    scale: [f32; D],
    /// For each axis, the bits that each slice along it gives to a bin's number.
    slices: [Vec<u16>; D],
    pub bins: usize,
}

impl<const D: usize> Grid<D> {
    /// A grid of at least two bins, and about `wanted` if the table allows.
    pub fn new(bounds: Bounds<D>, wanted: usize) -> Self {
        let bits = wanted.next_power_of_two().ilog2().clamp(1, MAX_GRID_BITS);
        let mut sides = difference(bounds.high, bounds.low);
        let mut slices: [Vec<u16>; D] = std::array::from_fn(|_| vec![0]);
        for bit in (0..bits).rev() {
            let longest = (0..D).max_by(|&a, &b| sides[a].total_cmp(&sides[b])).unwrap_or(0);
            sides[longest] /= 2.0;
            slices[longest] =
                slices[longest].iter().flat_map(|&code| [code, code | 1 << bit]).collect();
        }
        let scale = sides.map(|side| share(1.0, side));
        Self { low: bounds.low, scale, slices, bins: 1 << bits }
    }

    #[inline]
    fn bin(&self, point: &[f32; D]) -> u16 {
        let mut bin = 0;
        for (axis, slices) in self.slices.iter().enumerate() {
            let place = (point[axis] - self.low[axis]) * self.scale[axis];
            let slice = (place - 0.5 + ROUNDER).to_bits() as u16;
            bin |= slices[usize::from(slice).min(slices.len() - 1)];
        }
        bin
    }

    /// A stable counting sort. Returns where each bin starts in `sorted`, and where the last ends.
    pub fn sort(
        &self,
        bodies: impl Iterator<Item = Body<D>> + Clone,
        sorted: &mut [Body<D>],
    ) -> Vec<u32> {
        let bins: Vec<u16> = bodies.clone().map(|body| self.bin(&body.position)).collect();
        let mut starts = vec![0u32; self.bins + 1];
        for &bin in &bins {
            starts[usize::from(bin) + 1] += 1;
        }
        // Each counter stands one place late, so that the scatter leaves it at its bin's end.
        let mut total = 0;
        for start in &mut starts {
            total += std::mem::replace(start, total);
        }
        for (body, &bin) in bodies.zip(&bins) {
            let next = &mut starts[usize::from(bin) + 1];
            sorted[*next as usize] = body;
            *next += 1;
        }
        starts
    }
}
