//! A component's outline: the convex hull of its nodes in the first two axes.

use glam::DVec2;
use rayon::prelude::*;

const SAMPLE: usize = 4096;

/// The corners, anticlockwise. A line has two and a point one.
pub struct Outline(Vec<DVec2>);

impl Outline {
    /// By Andrew's monotone chain. There must be at least one point.
    pub fn of(mut points: Vec<DVec2>) -> Self {
        if points.len() > SAMPLE {
            // The largest disc within a sample's hull holds most points, and no corner.
            let sample =
                Self::of(points.iter().copied().step_by(points.len().div_ceil(SAMPLE)).collect());
            let centre = sample.0.iter().sum::<DVec2>() / sample.0.len() as f64;
            let gaps =
                sample.sides().map(|(a, b)| (b - a).normalize_or_zero().perp_dot(centre - a));
            let radius = 0.99 * gaps.fold(f64::MAX, f64::min).max(0.0);
            points.retain(|point| point.distance_squared(centre) >= radius * radius);
        }
        points.par_sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        points.dedup();
        if points.len() <= 2 {
            return Self(points);
        }
        Self([chain(points.iter()), chain(points.iter().rev())].concat())
    }

    fn sides(&self) -> impl Iterator<Item = (DVec2, DVec2)> {
        self.0.iter().copied().zip(self.0.iter().copied().cycle().skip(1))
    }

    pub fn area(&self) -> f64 {
        self.sides().map(|(a, b)| (a - self.0[0]).perp_dot(b - self.0[0])).sum::<f64>() / 2.0
    }

    pub fn perimeter(&self) -> f64 {
        self.sides().map(|(a, b)| a.distance(b)).sum()
    }

    /// The lowest and the highest corner of the box round it.
    pub fn bounds(&self) -> (DVec2, DVec2) {
        self.0.iter().fold((self.0[0], self.0[0]), |(low, high), &at| (low.min(at), high.max(at)))
    }

    pub fn mapped(&self, map: impl Fn(DVec2) -> DVec2) -> Self {
        Self(self.0.iter().copied().map(map).collect())
    }

    /// The least and the greatest `x` of its part between two heights, if it has one.
    pub fn span_between(&self, bottom: f64, top: f64) -> Option<(f64, f64)> {
        let crossing = self.sides().filter(|(a, b)| a.y.max(b.y) >= bottom && a.y.min(b.y) <= top);
        let ends = crossing.flat_map(|(a, b)| {
            [a, b].map(|end| match end.y.clamp(bottom, top) {
                y if y == end.y => end.x,
                y => a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y),
            })
        });
        ends.map(|x| (x, x)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}

/// Half of the hull, without its last corner, which starts the other half.
fn chain<'a>(points: impl Iterator<Item = &'a DVec2>) -> Vec<DVec2> {
    let mut corners: Vec<DVec2> = Vec::new();
    for &point in points {
        while let [.., a, b] = corners[..]
            && (b - a).perp_dot(point - a) <= 0.0
        {
            corners.pop();
        }
        corners.push(point);
    }
    corners.pop();
    corners
}
