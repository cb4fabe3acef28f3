//! Eight nodes at a time. The width is the same on every instruction set, so sums keep one order.
//!
//! Only exactly defined operations may be used: no estimate of a reciprocal or a root, and nothing
//! from the system's mathematics library. Everything here must be inlined into a `dispatch!` to be
//! compiled for the chosen instructions.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2};
use std::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

pub const LANES: usize = 8;

/// Runs `body` with the best instructions that the processor has. On x86-64 only AVX2 and the
/// baseline are compiled: eight lanes gain little from the others, which would double the build.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {
        std::cfg_select! {
            target_arch = "x86_64" => {
                match $level.as_avx2() {
                    Some($simd) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body),
                    None => {
                        let $simd = $level.as_sse2().expect("every x86-64 has SSE2");
                        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
                    }
                }
            }
            _ => { fearless_simd::dispatch!($level, $simd => $body) }
        }
    };
}
pub(super) use dispatch;

/// One vector for each of eight nodes, axis by axis, as kept in memory.
pub type Block<const D: usize> = [[f32; LANES]; D];

/// One vector for each of eight nodes.
#[derive(Clone, Copy)]
pub struct Vectors<S: Simd, const D: usize>(pub [f32x8<S>; D]);

impl<S: Simd, const D: usize> Vectors<S, D> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self([f32x8::splat(simd, 0.0); D])
    }

    #[inline(always)]
    pub fn splat(simd: S, point: &[f32; D]) -> Self {
        let mut result = Self::zero(simd);
        for (lanes, &x) in result.0.iter_mut().zip(point) {
            *lanes = f32x8::splat(simd, x);
        }
        result
    }

    #[inline(always)]
    pub fn load(simd: S, block: &Block<D>) -> Self {
        let mut result = Self::zero(simd);
        for (lanes, values) in result.0.iter_mut().zip(block) {
            *lanes = f32x8::from_slice(simd, values);
        }
        result
    }

    /// Eight points as they lie in memory, for work that treats all axes alike.
    #[inline(always)]
    pub fn load_flat(simd: S, points: &[[f32; D]; LANES]) -> Self {
        Self::load(simd, bytemuck::cast_ref(points))
    }

    /// Eight points, sorted by axis.
    #[inline(always)]
    pub fn from_points(simd: S, points: &[[f32; D]; LANES]) -> Self {
        if D != 2 {
            return Self::gather(simd, |lane| points[lane]);
        }
        let Self(mut axes) = Self::load_flat(simd, points);
        (axes[0], axes[1]) = axes[0].deinterleave(axes[1]);
        Self(axes)
    }

    #[inline(always)]
    pub fn gather(simd: S, point_of: impl Fn(usize) -> [f32; D]) -> Self {
        let mut block = [[0.0; LANES]; D];
        for lane in 0..LANES {
            for (values, x) in block.iter_mut().zip(point_of(lane)) {
                values[lane] = x;
            }
        }
        Self::load(simd, &block)
    }

    #[inline(always)]
    pub fn to_block(self) -> Block<D> {
        let mut block = [[0.0; LANES]; D];
        for (values, lanes) in block.iter_mut().zip(self.0) {
            lanes.store_slice(values);
        }
        block
    }

    /// `start + self · other`
    #[inline(always)]
    pub fn dot_onto(self, other: Self, mut start: f32x8<S>) -> f32x8<S> {
        for axis in 0..D {
            start = self.0[axis].mul_add(other.0[axis], start);
        }
        start
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f32x8<S> {
        self.dot_onto(other, f32x8::splat(self.0[0].simd, 0.0))
    }

    #[inline(always)]
    pub fn length(self) -> f32x8<S> {
        self.dot(self).sqrt()
    }

    /// `self += other · factor`
    #[inline(always)]
    pub fn add_scaled(&mut self, other: Self, factor: f32x8<S>) {
        for axis in 0..D {
            self.0[axis] = other.0[axis].mul_add(factor, self.0[axis]);
        }
    }
}

impl<S: Simd, const D: usize> Add for Vectors<S, D> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        for axis in 0..D {
            self.0[axis] += other.0[axis];
        }
        self
    }
}

impl<S: Simd, const D: usize> Sub for Vectors<S, D> {
    type Output = Self;

    #[inline(always)]
    fn sub(mut self, other: Self) -> Self {
        for axis in 0..D {
            self.0[axis] -= other.0[axis];
        }
        self
    }
}

impl<S: Simd, const D: usize> Mul<f32x8<S>> for Vectors<S, D> {
    type Output = Self;

    #[inline(always)]
    fn mul(mut self, factor: f32x8<S>) -> Self {
        for axis in 0..D {
            self.0[axis] *= factor;
        }
        self
    }
}

/// The items that up to eight indices name. Spare lanes repeat the last, and are marked by a
/// number that is not positive.
#[inline(always)]
pub fn pick<'a, S: Simd, T>(
    simd: S,
    indices: &[u32],
    items: &'a [T],
) -> ([&'a T; LANES], f32x8<S>) {
    let picked = std::array::from_fn(|lane| &items[indices[lane.min(indices.len() - 1)] as usize]);
    (picked, f32x8::splat(simd, indices.len() as f32) - f32x8::from_fn(simd, |lane| lane as f32))
}

/// `value` where `test` is above zero, and zero elsewhere.
#[inline(always)]
pub fn where_positive<S: Simd>(test: f32x8<S>, value: f32x8<S>) -> f32x8<S> {
    test.simd_gt(0.0).select(value, f32x8::splat(value.simd, 0.0))
}

/// `x^(−3/2)` to 0.001%, in half the time of a root and a division.
///
/// The processor's own estimate of `1 / √x` differs from maker to maker. Halving the exponent's
/// bits gives one, `y`, that is the same everywhere and within 3.5%. With `e = x·y²`, the result
/// is `y³ · e^(−3/2)`, and a cubic stands in for the last factor.
#[inline(always)]
pub fn inverse_root_cubed<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    let bits: i32x8<S> = x.bitcast();
    let y: f32x8<S> = (i32x8::splat(x.simd, 0x5f37_59df) - (bits >> 1)).bitcast();
    let square = y * y;
    let e = x * square;
    (square * y)
        * e.mul_add(-2.194_736_2, 8.470_797).mul_add(e, -11.857_396).mul_add(e, 6.581_329_3)
}

/// The natural logarithm of positive numbers, to the precision of `f32`.
#[inline(always)]
pub fn ln<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    // x = m · 2^exponent with m in [√½, √2), and ln m = 2 artanh((m − 1) / (m + 1)).
    let bits: i32x8<S> = x.bitcast();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let m: f32x8<S> = (bits - (exponent << 23)).bitcast();
    let s = (m - 1.0) / (m + 1.0);
    let square = s * s;
    let series =
        square.mul_add(2.0 / 7.0, 2.0 / 5.0).mul_add(square, 2.0 / 3.0).mul_add(square, 2.0);
    exponent.to_float::<f32x8<S>>().mul_add(LN_2, s * series)
}

#[cfg(test)]
mod tests {
    use fearless_simd::Level;

    use super::*;

    #[test]
    fn the_inverse_root_cubed_is_as_close_as_it_says() {
        for x in (-4000..4000).map(|power| 1.011f32.powi(power)) {
            let ours =
                dispatch!(Level::new(), simd => inverse_root_cubed(f32x8::splat(simd, x))[0]);
            assert!((ours / x.powf(-1.5) - 1.0).abs() <= 1e-5, "{x}: {ours}");
        }
    }

    #[test]
    fn ln_matches_the_standard_library() {
        for x in (-200..200).map(|power| 1.21f32.powi(power)) {
            let ours = dispatch!(Level::new(), simd => ln(f32x8::splat(simd, x))[0]);
            assert!((ours - x.ln()).abs() <= 3e-7 * x.ln().abs().max(1.0), "ln {x} = {ours}");
        }
    }
}
