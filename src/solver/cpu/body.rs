//! What the tree is built from: point masses, and boxes round them.

use std::array::from_fn;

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

    #[inline]
    pub fn of(points: impl Iterator<Item = [f32; D]>) -> Self {
        points.fold(Self::EMPTY, |bounds, point| bounds.union(Self { low: point, high: point }))
    }

    #[inline]
    pub fn union(mut self, other: Self) -> Self {
        // Plain comparisons, since `f32::min` pays for NaNs that cannot occur here.
        for axis in 0..D {
            let (low, high) = (other.low[axis], other.high[axis]);
            self.low[axis] = if self.low[axis] < low { self.low[axis] } else { low };
            self.high[axis] = if self.high[axis] > high { self.high[axis] } else { high };
        }
        self
    }

    pub fn sides(&self) -> [f32; D] {
        from_fn(|axis| self.high[axis] - self.low[axis])
    }
}
