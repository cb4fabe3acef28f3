//! Squares, and order statistics, which a few far nodes cannot sway.

/// The value below which a `share` of the values lie, or `None` if there are none.
pub(crate) fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let rank = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    quantile(values, 0.5)
}

/// `x²`, exactly rounded on every platform, which `powi` does not promise.
pub(crate) fn square<T: Copy + std::ops::Mul<Output = T>>(x: T) -> T {
    x * x
}
