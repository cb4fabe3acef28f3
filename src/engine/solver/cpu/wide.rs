//! The near field with AVX-512, which fearless_simd offers only from Ice Lake on.
//!
//! This follows `near.rs` operation for operation. Each target has a lane to itself, and meets the
//! sources in the same order at either width, so no bit changes.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::body::Body;
use super::lanes::{Block, LANES};
use super::laws::Kernel;
use super::leaf::LeafBlocks;
use super::tuning::PAIRS_PER_RUN;
use crate::engine::model::Repulsion;

/// Fills `fields` and returns true, if the processor has AVX-512 and the law gains by it.
#[inline(always)]
pub fn fill_fields<const D: usize>(
    Kernel { law, softening }: Kernel,
    points: &[Block<D>],
    sources: &[Body<D>],
    fields: &mut LeafBlocks<D>,
) -> bool {
    // Under the `1 / d` law the sum waits for its divisions. Of the makers only AMD, which alone has
    // SSE4a, does those faster in wider vectors. On a Xeon it was slower than with AVX2.
    let gains =
        law == Repulsion::Student || law == Repulsion::Inverse && is_x86_feature_detected!("sse4a");
    if !gains || !is_x86_feature_detected!("avx512f") {
        return false;
    }
    #[expect(unsafe_code, reason = "it takes a fifth off the near field's time")]
    // SAFETY: the processor has just been found to have AVX-512F, which is all that `fill` needs.
    unsafe {
        match law {
            Repulsion::Student => fill::<D, true>(softening, points, sources, fields),
            _ => fill::<D, false>(softening, points, sources, fields),
        }
    };
    true
}

/// One reading of the sources serves up to four blocks.
#[target_feature(enable = "avx512f")]
fn fill<const D: usize, const IS_STUDENT: bool>(
    softening: f32,
    points: &[Block<D>],
    sources: &[Body<D>],
    fields: &mut LeafBlocks<D>,
) {
    for (blocks, fields) in points.chunks(4).zip(fields.chunks_mut(4)) {
        match blocks.len() {
            ..=2 => sum::<D, 1, IS_STUDENT>(softening, blocks, sources, fields),
            _ => sum::<D, 2, IS_STUDENT>(softening, blocks, sources, fields),
        }
    }
}

/// The field at `N` times sixteen points.
#[target_feature(enable = "avx512f")]
#[inline]
fn sum<const D: usize, const N: usize, const IS_STUDENT: bool>(
    softening: f32,
    blocks: &[Block<D>],
    sources: &[Body<D>],
    fields: &mut [Block<D>],
) {
    let zero = [[_mm512_setzero_ps(); D]; N];
    let (mut points, mut totals) = (zero, zero);
    for (points, blocks) in points.iter_mut().zip(blocks.chunks(2)) {
        for (axis, lanes) in points.iter_mut().enumerate() {
            *lanes = cast([blocks[0][axis], blocks[blocks.len() - 1][axis]]);
        }
    }
    for run in sources.chunks(PAIRS_PER_RUN) {
        let mut sums = zero;
        for source in run {
            for (sums, mut delta) in sums.iter_mut().zip(points) {
                let mut square = _mm512_set1_ps(softening);
                for (delta, &x) in delta.iter_mut().zip(&source.position) {
                    *delta = _mm512_sub_ps(*delta, _mm512_set1_ps(x));
                    square = _mm512_fmadd_ps(*delta, *delta, square);
                }
                let divisor = if IS_STUDENT { _mm512_mul_ps(square, square) } else { square };
                let factor = _mm512_div_ps(_mm512_set1_ps(source.mass), divisor);
                for (sum, delta) in sums.iter_mut().zip(delta) {
                    *sum = _mm512_fmadd_ps(delta, factor, *sum);
                }
            }
        }
        for (total, &sum) in totals.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
            *total = _mm512_add_ps(*total, sum);
        }
    }
    for (totals, fields) in totals.into_iter().zip(fields.as_chunks_mut::<2>().0) {
        for (axis, total) in totals.into_iter().enumerate() {
            [fields[0][axis], fields[1][axis]] = cast::<_, [[f32; LANES]; 2]>(total);
        }
    }
}
