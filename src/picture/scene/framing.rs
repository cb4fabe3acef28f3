//! Which part of a drawing to show.

use std::collections::HashSet;

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::engine::support::quantile;

/// Going outwards, the frame ends before the first node that is this many times as far from the
/// centre as the last one.
const LEAP: f32 = 1.5;
/// With `n` nodes inside, that factor grows by this over `√n`. Packed components are about one
/// spacing of their nodes apart, which in a small drawing would otherwise count as a leap.
const LEAP_OF_FEW: f32 = 10.0;
/// A branch of the main body is only left out from this many radii on.
const LONGEST_BRANCH: f32 = 8.0;
const SAMPLE: usize = 20_000;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub low: Vec3,
    pub high: Vec3,
}

impl Frame {
    pub fn of(points: impl Iterator<Item = Vec3>) -> Self {
        let join = |a: Self, b: Self| Self { low: a.low.min(b.low), high: a.high.max(b.high) };
        points.map(|point| Self { low: point, high: point }).reduce(join).unwrap_or_default()
    }

    /// The box round the main body and whatever lies close round it, as packed components do.
    pub fn of_main_body(points: &[Vec3], in_body: impl Fn(usize) -> bool) -> Self {
        let stride = points.len() / SAMPLE + 1;
        let sample = (0..points.len()).step_by(stride).filter(|&node| in_body(node));
        let on_axis = |axis: usize, share| {
            quantile(sample.clone().map(|node| points[node][axis].into()), share).unwrap_or(0.0)
        };
        let at = |share| Vec3::from_array([0, 1, 2].map(|axis| on_axis(axis, share) as f32));
        let core = Self { low: at(0.02), high: at(0.98) };
        let all = Self::of(points.iter().copied());
        let core_radius = core.side() / 2.0;
        let out = |point: &Vec3| point.distance(core.centre());
        let body = (0..points.len()).filter(|&node| in_body(node));
        let branches = body.map(|node| out(&points[node]));
        let longest = LONGEST_BRANCH * core_radius;
        let mut radius = branches.filter(|&out| out < longest).fold(core_radius, f32::max);
        let mut beyond: Vec<_> = points.iter().map(out).filter(|&out| out > radius).collect();
        beyond.sort_unstable_by(f32::total_cmp);
        for (inside, next) in (points.len() - beyond.len()..).zip(beyond) {
            if next > radius * (LEAP + LEAP_OF_FEW / (inside as f32).sqrt()) {
                break;
            }
            radius = next;
        }
        let framed = Self::of(points.iter().copied().filter(|point| out(point) <= radius));
        // Cutting nodes off is only worth a clearly larger view of the rest.
        if core.low != core.high && all.side() > 1.25 * framed.side() { framed } else { all }
    }

    /// The side of a square as large as the part of the frame that holds points, which is what
    /// discs and edges have to share.
    pub fn filled_side(self, points: &[Vec3]) -> f32 {
        let sample = points.iter().copied().step_by(points.len() / SAMPLE + 1);
        let cell = self.side() / (points.len() as f32).sqrt().clamp(2.0, 40.0);
        let cell_of =
            |point: Vec3| ((point - self.low) / cell).truncate().to_array().map(|x| x as u8);
        let cells: HashSet<_> = sample.filter(|&point| self.holds(point)).map(cell_of).collect();
        (cell * (cells.len() as f32).sqrt()).clamp(self.side() / 8.0, self.side())
    }

    fn holds(self, point: Vec3) -> bool {
        point.cmpge(self.low).all() && point.cmple(self.high).all()
    }

    pub fn centre(self) -> Vec3 {
        (self.low + self.high) / 2.0
    }

    /// Its width and height, neither of which is under a hundredth of the longest side.
    pub fn extent(self) -> Vec2 {
        (self.high - self.low).xy().max(Vec2::splat(self.side() / 100.0))
    }

    /// The longest side, which is never zero.
    pub fn side(self) -> f32 {
        Some((self.high - self.low).max_element()).filter(|&side| side > 1e-12).unwrap_or(1.0)
    }
}
