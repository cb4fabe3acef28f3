//! What a scene is made of, in pixels.

use glam::Vec2;

use crate::picture::Color;
use crate::picture::look::Caption;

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

impl Text {
    /// A caption's lines, each in the middle of a box that is `whole` wide. `width` measures a line
    /// at a height.
    pub fn of_caption(
        caption: &Caption,
        mut start: Vec2,
        whole: f32,
        height: f32,
        color: Color,
        width: impl Fn(&str, f32) -> f32,
    ) -> impl Iterator<Item = Self> {
        caption.rows(height).map(move |(line, height)| {
            let corner = Vec2::new(start.x + (whole - width(line, height)) / 2.0, start.y);
            start.y += height;
            Self { corner, height, text: line.into(), color, is_bold: true }
        })
    }
}
