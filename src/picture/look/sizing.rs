//! The size of each node.

use crate::engine::support::quantile;

/// The share of a drawing's area that its nodes cover, if no radius hits a limit.
const COVERAGE: f32 = 0.075;
/// The largest radius, as a share of the drawing's side.
const MAX_RADIUS: f32 = 0.028;
/// The largest node is at most this many times as wide as the smallest.
const MAX_RATIO: f64 = 12.0;

/// Radii whose areas show the amounts, on top of a least size.
pub fn radii_for(amounts: impl Iterator<Item = f64> + Clone) -> Vec<f32> {
    let widen = |(low, high): (f64, f64), amount| (low.min(amount), high.max(amount));
    let (low, high) = amounts.clone().fold((0.0, 0.0), widen);
    let typical = quantile(amounts.clone().map(|amount| amount - low), 0.25).unwrap_or(0.0);
    let unit = typical.max((high - low) / (MAX_RATIO * MAX_RATIO)).max(f64::MIN_POSITIVE);
    amounts.map(|amount| (0.5 + (amount - low) / unit).min(1e3).sqrt() as f32).collect()
}

/// The factor that turns these radii into shares of the drawing's side.
pub fn radius_scale(radii: &[f32]) -> f32 {
    let squares: f64 = radii.iter().map(|&radius| f64::from(radius * radius)).sum();
    let area = (squares * std::f64::consts::PI) as f32;
    (COVERAGE / area).sqrt().min(MAX_RADIUS / radii.iter().copied().fold(1.0, f32::max))
}
