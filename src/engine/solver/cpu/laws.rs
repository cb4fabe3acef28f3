//! The force laws of `model/laws.rs`, for eight nodes at a time.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::lanes::{inverse_root_cubed, ln, where_positive};
use crate::engine::limits::SOFTENING;
use crate::engine::model::laws::OVERLAP_PUSH;
use crate::engine::model::{Attraction, Gravity, Repulsion, Rules};

/// A law of repulsion, and what it adds to the squared distance.
#[derive(Clone, Copy)]
pub struct Kernel {
    pub law: Repulsion,
    pub softening: f32,
}

impl Kernel {
    pub fn of(rules: &Rules) -> Self {
        Self { law: rules.repulsion, softening: rules.softening() }
    }
}

/// Runs `body` with a law as a constant, so that an inner loop is compiled once for each law.
macro_rules! with_constant_law {
    ($law:ident: Repulsion = $value:expr, $body:expr) => {
        with_constant_law!($law, Repulsion, $value, $body, Inverse InverseSquare Gap Student)
    };
    ($law:ident: Attraction = $value:expr, $body:expr) => {
        with_constant_law!($law, Attraction, $value, $body, Linear LinLog Spring Quadratic Student)
    };
    ($law:ident, $kind:ident, $value:expr, $body:expr, $($variant:ident)*) => {
        match $value {
            $($kind::$variant => {
                const $law: $kind = $kind::$variant;
                $body
            })*
        }
    };
}
pub(super) use with_constant_law;

/// What the offset from a `mass` is multiplied by. `square` is the softened squared distance, and
/// `radii` the sum of the two nodes' radii.
#[inline(always)]
pub fn repulsion<S: Simd>(
    law: Repulsion,
    mass: f32x8<S>,
    square: f32x8<S>,
    radii: f32x8<S>,
) -> f32x8<S> {
    match law {
        Repulsion::Inverse => mass / square,
        Repulsion::InverseSquare => mass * inverse_root_cubed(square),
        Repulsion::Student => mass / (square * square),
        Repulsion::Gap => {
            let gap = square.sqrt() - radii;
            let apart = where_positive(gap, mass / gap.mul_add(gap, SOFTENING));
            gap.simd_lt(0.0).select(mass * OVERLAP_PUSH, apart)
        }
    }
}

/// What the offset along an edge is multiplied by, where `square` is its squared length or gap.
#[inline(always)]
pub fn attraction<S: Simd>(law: Attraction, rules: &Rules, square: f32x8<S>) -> f32x8<S> {
    let inverse = rules.attraction_length.recip();
    // Where the law is a constant, this root is taken only if the law uses it.
    let d = square.sqrt() * inverse;
    match law {
        Attraction::Linear => f32x8::splat(d.simd, 1.0),
        Attraction::LinLog => ln(d + 1.0) / d,
        Attraction::Spring => ln(d) / d,
        Attraction::Quadratic => d,
        Attraction::Student => square.mul_add(inverse * inverse, 1.0).recip() + rules.spring_share,
    }
}

/// What the offset to the centre is multiplied by, where `square` is its squared length.
#[inline(always)]
pub fn gravity<S: Simd>(
    law: Gravity,
    square: f32x8<S>,
    mass: f32x8<S>,
    degree: f32x8<S>,
) -> f32x8<S> {
    match law {
        Gravity::Constant => where_positive(square, mass / square.sqrt()),
        Gravity::Strong => mass,
        Gravity::Cubic => mass * square,
        Gravity::Barycentre => degree.mul_add(1.0 / 3.0, 1.0),
    }
}
