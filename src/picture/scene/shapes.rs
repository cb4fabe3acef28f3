//! What a scene is made of, in pixels.

use glam::Vec2;

use crate::picture::Color;

/// A box, by its corners.
pub type Area = [Vec2; 2];

#[derive(Clone, Copy)]
pub struct Line {
    pub ends: [Vec2; 2],
    pub color: Color,
    /// From 0 to 1: how much of the usual ink it gets.
    pub strength: f32,
    /// As a multiple of the usual width.
    pub width: f32,
}

#[derive(Clone, Copy)]
pub struct Arrowhead {
    pub corners: [Vec2; 3],
    pub color: Color,
    pub opacity: f32,
}

#[derive(Clone, Copy)]
pub struct Disc {
    pub centre: Vec2,
    pub radius: f32,
    pub color: Color,
}

impl Disc {
    pub fn touches(self, low: Vec2, high: Vec2) -> bool {
        self.centre.cmpge(low - self.radius).all() && self.centre.cmple(high + self.radius).all()
    }

    /// The width of the rim in the background's colour that sets it off from those behind it.
    pub fn rim(self) -> f32 {
        ((self.radius - 2.0) * 0.12).clamp(0.0, 1.5)
    }
}

pub struct Text {
    pub corner: Vec2,
    pub height: f32,
    pub text: String,
    pub color: Color,
    pub is_bold: bool,
}
