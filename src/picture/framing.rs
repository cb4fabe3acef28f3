//! Which part of a drawing to show.

use std::collections::HashSet;

use glam::Vec3;

use crate::statistics::quantile;

/// Nodes further from the main body than this share of its size are left outside.
const SURROUNDINGS: f32 = 0.6;
const SAMPLE: usize = 20_000;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub low: Vec3,
    pub high: Vec3,
}

impl Frame {
    pub fn of(points: impl Iterator<Item = Vec3>) -> Self {
        let frames = points.map(|point| Self { low: point, high: point });
        frames
            .reduce(|a, b| Self { low: a.low.min(b.low), high: a.high.max(b.high) })
            .unwrap_or_default()
    }

    /// The box round the main body without its longest tails, or round everything if that is
    /// hardly larger.
    pub fn of_main_body(points: &[Vec3], in_body: impl Fn(usize) -> bool) -> Self {
        let body =
            (0..points.len()).step_by(points.len() / SAMPLE + 1).filter(|&node| in_body(node));
        let at = |share| {
            Vec3::from_array([0, 1, 2].map(|axis| {
                quantile(body.clone().map(|node| points[node][axis].into()), share).unwrap_or(0.0)
                    as f32
            }))
        };
        let (low, high) = (at(0.02), at(0.98));
        let margin = SURROUNDINGS * (high - low).max_element();
        let near = Self { low: low - margin, high: high + margin };
        let kept = (0..points.len()).filter(|&node| in_body(node) && near.holds(points[node]));
        let (framed, all) =
            (Self::of(kept.map(|node| points[node])), Self::of(points.iter().copied()));
        // Cutting nodes off is only worth a clearly larger view of the rest.
        if margin > 0.0 && all.side() > 1.25 * framed.side() { framed } else { all }
    }

    /// The side of a square as large as the part of the frame that holds points, which is what
    /// discs and edges have to share.
    pub fn filled_side(self, points: &[Vec3]) -> f32 {
        let sample =
            points.iter().step_by(points.len() / SAMPLE + 1).filter(|&&point| self.holds(point));
        let cell = self.side() / (points.len() as f32).sqrt().clamp(2.0, 40.0);
        let cells: HashSet<_> = sample
            .map(|&point| {
                ((point - self.low) / cell).truncate().to_array().map(|place| place as u8)
            })
            .collect();
        (cell * (cells.len() as f32).sqrt()).clamp(self.side() / 8.0, self.side())
    }

    pub fn holds(self, point: Vec3) -> bool {
        point.cmpge(self.low).all() && point.cmple(self.high).all()
    }

    pub fn centre(self) -> Vec3 {
        (self.low + self.high) / 2.0
    }

    /// The longest side, which is never zero.
    pub fn side(self) -> f32 {
        Some((self.high - self.low).max_element()).filter(|&side| side > 1e-12).unwrap_or(1.0)
    }
}
