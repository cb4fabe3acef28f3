//! Small sums, and order statistics, which a few far nodes cannot sway.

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

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Takes out of a vector its part along each of some unit vectors, as Gram-Schmidt does.
pub(crate) fn orthogonalize(vector: &mut [f64], basis: &[Vec<f64>]) {
    for direction in basis {
        let along = dot(vector, direction);
        vector.iter_mut().zip(direction).for_each(|(x, unit)| *x -= along * unit);
    }
}
