//! What the tree is built from: point masses, and boxes round them.

use super::lanes::LANES;

/// A node as the repulsion sees it.
#[derive(Clone, Copy, Debug)]
pub struct Body<const D: usize> {
    pub position: [f32; D],
    pub mass: f32,
    /// Where the solver stores the node.
    pub slot: u32,
}

impl<const D: usize> Body<D> {
    pub const EMPTY: Self = Self { position: [0.0; D], mass: 0.0, slot: 0 };
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds<const D: usize> {
    pub low: [f32; D],
    pub high: [f32; D],
}

impl<const D: usize> Bounds<D> {
    pub const EMPTY: Self = Self { low: [f32::MAX; D], high: [f32::MIN; D] };

    /// The box round the items' points. Several boxes grow side by side, as vectors.
    #[inline]
    pub fn of<T>(items: &[T], point_of: impl Fn(&T) -> [f32; D]) -> Self {
        let (mut low, mut high) = ([Self::EMPTY.low; LANES], [Self::EMPTY.high; LANES]);
        let (groups, rest) = items.as_chunks::<LANES>();
        for group in groups {
            let points = group.each_ref().map(&point_of);
            let sides = low.as_flattened_mut().iter_mut().zip(high.as_flattened_mut());
            for ((low, high), &x) in sides.zip(points.as_flattened()) {
                (*low, *high) = (smaller(*low, x), larger(*high, x));
            }
        }
        let boxes = low.into_iter().zip(high).map(|(low, high)| Self { low, high });
        let rest = rest.iter().map(point_of).map(|point| Self { low: point, high: point });
        boxes.chain(rest).fold(Self::EMPTY, Self::union)
    }

    #[inline]
    pub fn union(mut self, other: Self) -> Self {
        for axis in 0..D {
            self.low[axis] = smaller(self.low[axis], other.low[axis]);
            self.high[axis] = larger(self.high[axis], other.high[axis]);
        }
        self
    }
}

/// One instruction, where `f32::max` takes three to handle NaN.
#[inline(always)]
pub fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
