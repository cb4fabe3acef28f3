//! The size of each node.

use crate::engine::support::quantile;

/// The share of a drawing's area that its nodes cover, if no radius hits a limit.
const COVERAGE: f32 = 0.075;
/// The largest radius, as a share of the drawing's side.
const MAX_RADIUS: f32 = 0.028;
/// The largest node is at most this many times as wide as the smallest.
const MAX_RATIO: f64 = 12.0;
/// All isolates together cover at most this share of what the other nodes do.
const ISOLATES_SHARE: f64 = 0.05;

/// Radii whose areas show the amounts, on top of a least size.
pub fn radii_for(amounts: impl Iterator<Item = f64> + Clone) -> Vec<f32> {
    let widen = |(low, high): (f64, f64), amount| (low.min(amount), high.max(amount));
    let (low, high) = amounts.clone().fold((0.0, 0.0), widen);
    let typical = quantile(amounts.clone().map(|amount| amount - low), 0.25).unwrap_or(0.0);
    let unit = typical.max((high - low) / (MAX_RATIO * MAX_RATIO)).max(f64::MIN_POSITIVE);
    amounts.map(|amount| (0.5 + (amount - low) / unit).min(1e3).sqrt() as f32).collect()
}

/// The same for degrees. Isolates have no say in the others' sizes, and shrink if they are many.
pub fn radii_by_degree(degrees: &[u32]) -> Vec<f32> {
    let linked =
        radii_for(degrees.iter().filter(|&&degree| degree > 0).map(|&degree| degree.into()));
    let area: f64 = linked.iter().map(|&radius| f64::from(radius * radius)).sum();
    let each = ISOLATES_SHARE * area / (degrees.len() - linked.len()) as f64;
    let lone = if area > 0.0 { each.min(0.5) } else { 0.5 }.sqrt() as f32;
    let mut linked = linked.into_iter();
    let radius = |&degree: &u32| if degree > 0 { linked.next().unwrap_or(lone) } else { lone };
    degrees.iter().map(radius).collect()
}

/// The factor that turns these radii into shares of the drawing's side.
pub fn radius_scale(radii: &[f32]) -> f32 {
    let squares: f64 = radii.iter().map(|&radius| f64::from(radius * radius)).sum();
    let area = (squares * std::f64::consts::PI) as f32;
    (COVERAGE / area).sqrt().min(MAX_RADIUS / radii.iter().copied().fold(1.0, f32::max))
}
