//! Notices weights that are more likely the times of the edges.

use crate::formats::table::span_times;

/// Whether all are whole numbers in one range of times, and not all the same or all round.
pub fn look_like_times(weights: &[f64]) -> bool {
    let Some(&first) = weights.first() else { return false };
    let is_time = |&weight: &f64| span_times(weight.min(first), weight.max(first));
    weights.iter().all(|weight| is_time(weight) && weight.fract() == 0.0)
        && weights.iter().any(|&weight| weight != first)
        && weights.iter().any(|weight| weight % 1e4 != 0.0)
}
