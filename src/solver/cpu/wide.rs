//! The neighbour embedding's near field with AVX-512, which fearless_simd offers only from Ice Lake on.
//!
//! This follows `near.rs` operation for operation. Each target has a lane to itself, and meets the
//! sources in the same order at either width, so no bit changes. Under the `1 / d` law the sum waits
//! for its divisions, which wider vectors do no faster, and it was slower here than with AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::body::Body;
use super::lanes::{Block, LANES};
use super::laws::Kernel;
use super::leaf::LeafBlocks;
use super::tuning::PAIRS_PER_RUN;
use crate::model::Repulsion;

/// Fills `fields` and returns true, if the processor has AVX-512 and the law gains by it.
#[inline(always)]
pub fn fill_fields<const D: usize>(
    Kernel { law, softening }: Kernel,
    points: &[Block<D>],
    sources: &[Body<D>],
    fields: &mut LeafBlocks<D>,
) -> bool {
    if law != Repulsion::Student || !is_x86_feature_detected!("avx512f") {
        return false;
    }
    #[expect(unsafe_code, reason = "it takes a fifth off the near field's time")]
    // SAFETY: the processor has just been found to have AVX-512F, which is all that `sum` needs.
    unsafe {
        sum(softening, points, sources, fields)
    };
    true
}

#[target_feature(enable = "avx512f")]
fn sum<const D: usize>(
    softening: f32,
    points: &[Block<D>],
    sources: &[Body<D>],
    fields: &mut LeafBlocks<D>,
) {
    let zero = [_mm512_setzero_ps(); D];
    for (blocks, fields) in points.chunks(2).zip(fields.as_chunks_mut::<2>().0) {
        let (mut points, mut totals) = (zero, zero);
        for (axis, lanes) in points.iter_mut().enumerate() {
            *lanes = cast([blocks[0][axis], blocks[blocks.len() - 1][axis]]);
        }
        for run in sources.chunks(PAIRS_PER_RUN) {
            let mut sums = zero;
            for source in run {
                let (mut delta, mut square) = (points, _mm512_set1_ps(softening));
                for (delta, &x) in delta.iter_mut().zip(&source.position) {
                    *delta = _mm512_sub_ps(*delta, _mm512_set1_ps(x));
                    square = _mm512_fmadd_ps(*delta, *delta, square);
                }
                let factor =
                    _mm512_div_ps(_mm512_set1_ps(source.mass), _mm512_mul_ps(square, square));
                for (sum, delta) in sums.iter_mut().zip(delta) {
                    *sum = _mm512_fmadd_ps(delta, factor, *sum);
                }
            }
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total = _mm512_add_ps(*total, sum);
            }
        }
        for (axis, total) in totals.into_iter().enumerate() {
            [fields[0][axis], fields[1][axis]] = cast::<_, [[f32; LANES]; 2]>(total);
        }
    }
}
