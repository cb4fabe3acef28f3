//! The far field of the `1 / d²` law in the plane, as series of fourth order.
//!
//! With the offset `Δ` as a complex number, the field `Δ / d³` is `Δ^−½ · Δ̄^−³⁄₂`. At the offset `u`
//! from the target's centre it is that times `(1 + u/Δ)^−½ · (1 + ū/Δ̄)^−³⁄₂`, so the local expansion
//! is the product of two binomial series, with a term for each `uᵃ · ūᵇ`. Expanding the same way in
//! the offsets of the source's bodies gives [`spread_factor`].
//!
//! The high order lets leaves count as far that would otherwise meet pair by pair, which is where
//! the time goes.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::complex::{Complex, shift};
use super::dual_traversal::Series;
use super::lanes::{LANES, Vectors, pick, where_positive};
use super::quadrupole::Quadrupole;
use super::shape::{Shape, difference};
use crate::engine::limits::SOFTENING;

const TERMS: usize = 5;
/// A source's extent is of second order itself, so it counts in terms up to this one.
const SPREAD_ORDER: usize = 2;
/// The series of `(1 + w)^−½` and of `(1 + w)^−³⁄₂`.
const PLAIN: [f32; TERMS] = [1.0, -0.5, 0.375, -0.3125, 0.273_437_5];
const CONJUGATE: [f32; TERMS] = [1.0, -1.5, 1.875, -2.1875, 2.460_937_5];

/// Runs `body` for each term `uᵃ · ūᵇ`, written out so that `a` and `b` are constants.
macro_rules! for_each_term {
    (|$a:ident, $b:ident| $body:block) => {
        for_each_term!($a, $b, $body, 0: 0 1 2 3 4, 1: 0 1 2 3, 2: 0 1 2, 3: 0 1, 4: 0)
    };
    ($a:ident, $b:ident, $body:block, $($row:literal: $($column:literal)*),*) => {{
        $($({
            let ($a, $b): (usize, usize) = ($row, $column);
            $body
        })*)*
    }};
}

/// What a source's extent makes of the term `uᵃ · ūᵇ`, beside a point of the same mass.
#[inline(always)]
fn spread_factor<S: Simd>(
    a: usize,
    b: usize,
    oblong: Complex<f32x8<S>>,
    round: f32x8<S>,
) -> Complex<f32x8<S>> {
    let (p, q) = (a as f32 + 0.5, b as f32 + 1.5);
    let (plain, conjugate) = (p * (p + 1.0) / 2.0, q * (q + 1.0) / 2.0);
    Complex(
        oblong.0.mul_add(plain + conjugate, round.mul_add(p * q, 1.0)),
        oblong.1 * (plain - conjugate),
    )
}

pub struct SteepSeries;

impl Series<2> for SteepSeries {
    type Source = Quadrupole<2>;
    /// `[a][b]` is the coefficient of `uᵃ · ūᵇ`, and zero beyond the order.
    type Local = [[Complex<f32>; TERMS]; TERMS];

    const ZERO: Self::Local = [[Complex(0.0, 0.0); TERMS]; TERMS];

    #[expect(clippy::needless_range_loop, reason = "a column has no iterator")]
    fn local_to_local(mut local: Self::Local, parent: &Shape<2>, child: &Shape<2>) -> Self::Local {
        let scale = parent.inverse_radius();
        let [x, y] = difference(child.centre, parent.centre);
        let offset = Complex(x, y).times(scale);
        // Horner's rule in `ū` along each row, and then in `u` along each column.
        for (a, row) in local.iter_mut().enumerate() {
            shift(&mut row[..TERMS - a], offset.conjugate());
        }
        for b in 0..TERMS {
            for done in 0..TERMS - 1 - b {
                for a in (done..TERMS - 1 - b).rev() {
                    local[a][b] = local[a][b] + local[a + 1][b] * offset;
                }
            }
        }
        let mut powers = [1.0; TERMS];
        (1..TERMS).for_each(|order| powers[order] = powers[order - 1] * child.radius * scale);
        for_each_term!(|a, b| {
            local[a][b] = local[a][b].times(powers[a + b]);
        });
        local
    }

    #[inline(always)]
    fn multipole_to_local<S: Simd>(
        &self,
        simd: S,
        local: &mut Self::Local,
        target: &Shape<2>,
        far: &[u32],
        all: &[Quadrupole<2>],
    ) {
        let zero = f32x8::splat(simd, 0.0);
        let mut sums = [[Complex(zero, zero); TERMS]; TERMS];
        for group in far.chunks(LANES) {
            let (sources, present) = pick(simd, group, all);
            let Vectors([x, y, mass, xx, xy, yy]) = Vectors::gather(simd, |lane| {
                let Quadrupole { shape, spread: [[xx, xy], [_, yy]], .. } = *sources[lane];
                [shape.centre[0], shape.centre[1], shape.mass, xx, xy, yy]
            });
            let delta = Complex(zero + target.centre[0] - x, zero + target.centre[1] - y);
            let square = delta.0 * delta.0 + delta.1 * delta.1 + SOFTENING;
            let inverse_square = where_positive(present, square.recip());
            let inverse = delta.conjugate().times(inverse_square);
            // The means of `(ζ / Δ)²` and of `|ζ / Δ|²` over the source's bodies `ζ`.
            let oblong = Complex(xx - yy, xy + xy) * inverse * inverse;
            let round = (xx + yy) * inverse_square;

            let outward = inverse.times(target.radius);
            let mut row = delta.times(inverse_square.sqrt()).times(mass * inverse_square);
            let mut power = row;
            for_each_term!(|a, b| {
                if b > 0 {
                    power = power * outward.conjugate();
                } else if a > 0 {
                    row = row * outward;
                    power = row;
                }
                sums[a][b] = match a + b <= SPREAD_ORDER {
                    true => power.mul_add(spread_factor(a, b, oblong, round), sums[a][b]),
                    false => sums[a][b] + power,
                };
            });
        }
        for_each_term!(|a, b| {
            local[a][b] = local[a][b] + sums[a][b].reduce_sum().times(PLAIN[a] * CONJUGATE[b]);
        });
    }

    #[inline(always)]
    fn local_to_points<S: Simd>(local: &Self::Local, offsets: Vectors<S, 2>) -> Vectors<S, 2> {
        let Vectors([x, y]) = offsets;
        let (simd, offset) = (x.simd, Complex(x, y));
        let mut sum = Complex::splat(simd, local[TERMS - 1][0]);
        for a in (0..TERMS - 1).rev() {
            let mut row = Complex::splat(simd, local[a][TERMS - 1 - a]);
            for b in (0..TERMS - 1 - a).rev() {
                row = row.mul_add(offset.conjugate(), Complex::splat(simd, local[a][b]));
            }
            sum = sum.mul_add(offset, row);
        }
        Vectors([sum.0, sum.1])
    }
}
