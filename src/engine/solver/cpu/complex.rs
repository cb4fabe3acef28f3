//! Complex numbers, one at a time or in lanes, for the series in the plane.

use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

#[derive(Clone, Copy, Debug, Default)]
pub struct Complex<T>(pub T, pub T);

impl<T: Add<Output = T>> Add for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Mul for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

impl<T> Complex<T> {
    #[inline(always)]
    pub fn times<F: Copy>(self, factor: F) -> Self
    where
        T: Mul<F, Output = T>,
    {
        Self(self.0 * factor, self.1 * factor)
    }

    #[inline(always)]
    pub fn conjugate(self) -> Self
    where
        T: Neg<Output = T>,
    {
        Self(self.0, -self.1)
    }
}

/// Turns the coefficients of `p(u)` into those of `p(u + offset)`, by Horner's rule.
#[inline(always)]
pub fn shift(terms: &mut [Complex<f32>], offset: Complex<f32>) {
    for done in 0..terms.len() - 1 {
        for order in (done..terms.len() - 1).rev() {
            terms[order] = terms[order] + terms[order + 1] * offset;
        }
    }
}

impl<S: Simd> Complex<f32x8<S>> {
    #[inline(always)]
    pub fn splat(simd: S, number: Complex<f32>) -> Self {
        Self(f32x8::splat(simd, number.0), f32x8::splat(simd, number.1))
    }

    /// `self · factor + term`
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(
            self.0.mul_add(factor.0, (-self.1).mul_add(factor.1, term.0)),
            self.0.mul_add(factor.1, self.1.mul_add(factor.0, term.1)),
        )
    }

    #[inline(always)]
    pub fn reduce_sum(self) -> Complex<f32> {
        Complex(self.0.reduce_sum(), self.1.reduce_sum())
    }
}
