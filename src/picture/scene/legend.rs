//! A picture's legend, in a place where it covers no node.

use glam::Vec2;

use super::lettering::Lettering;
use super::shapes::Disc;
use super::stage::{Medium, Stage};
use crate::picture::look::Legend;
use crate::picture::text::labels::shorten;
use crate::picture::{Painter, text};

/// The distance between rows, in fonts.
const PITCH: f32 = 1.25;
/// The most of the canvas's width and height that a legend takes.
const MOST: Vec2 = Vec2::new(0.35, 0.9);

pub struct LegendBox {
    corner: Vec2,
    size: Vec2,
    font: f32,
}

impl LegendBox {
    /// Takes a free corner. If there is none, it moves the drawing aside, no further than it must.
    pub fn make_room(painter: &Painter, stage: &mut Stage, font: f32, medium: Medium) -> Self {
        let legend = &painter.appearance.legend;
        let widths = legend.entries.iter().map(|(_, name)| 1.0 + text::width(name, 1.0));
        let width = widths.fold(text::width(&shorten(&legend.title), 1.0), f32::max);
        let in_fonts = Vec2::new(width, PITCH * (1 + legend.entries.len()) as f32);
        let font = font.min((MOST * stage.canvas / in_fonts).min_element());
        let size = font * in_fonts;
        let far = stage.canvas - size - font;
        let corners = [Vec2::splat(font), Vec2::new(far.x, font), Vec2::new(font, far.y), far];
        let boxes = corners.map(|corner| Self { corner, size, font });
        // In an animation it stays in one corner, whatever the nodes do.
        let shares: &[f32] = if medium == Medium::Still { &[0.0, 0.3, 0.6, 1.0] } else { &[1.0] };
        let free = shares.iter().find_map(|&share| {
            if share > 0.0 {
                stage.fit(painter, share * (size.x + 2.0 * font));
            }
            let is_free = |place: &Self| !stage.discs.iter().any(|&disc| place.covers(disc));
            boxes.iter().position(|place| medium == Medium::Still && is_free(place))
        });
        Self { corner: corners[free.unwrap_or(0)], size, font }
    }

    pub fn covers(&self, disc: Disc) -> bool {
        disc.touches(self.corner - self.font / 2.0, self.corner + self.size + self.font / 2.0)
    }

    /// Writes the rows, and returns their swatches.
    pub fn write(&self, legend: &Legend, lettering: &mut Lettering) -> Vec<Disc> {
        let Self { corner, size, font } = *self;
        lettering.reserve(corner, size);
        lettering.add_plain(corner, font, shorten(&legend.title));
        let rows = legend.entries.iter().zip(1u8..).filter_map(|((color, name), row)| {
            let start = corner + Vec2::Y * PITCH * font * f32::from(row);
            lettering.add_plain(start + Vec2::X * font, font, name.clone());
            let centre = start + font * Vec2::new(0.35, 0.5);
            Some(Disc { centre, radius: 0.35 * font, color: (*color)? })
        });
        rows.collect()
    }
}
