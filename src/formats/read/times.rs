//! Notices weights that are more likely the times of the edges.

/// Years, dates written as 20240131, and Unix times in seconds and in milliseconds since 1985.
const TIMES: [(f64, f64); 4] = [(1800.0, 2100.0), (18e6, 21e6), (4.7e8, 2.2e9), (4.7e11, 2.2e12)];

/// Whether all are whole numbers in one range of times, and not all the same or all round.
pub fn look_like_times(weights: &[f64]) -> bool {
    let all_within = |(first, last)| weights.iter().all(|weight| (first..=last).contains(weight));
    TIMES.into_iter().any(all_within)
        && weights.iter().all(|weight| weight.fract() == 0.0)
        && weights.iter().any(|&weight| weight != weights[0])
        && weights.iter().any(|weight| weight % 1e4 != 0.0)
}
