//! The legend of a picture or of the window.

use glam::{Vec2, vec2};

use super::lettering::Lettering;
use super::shapes::{Area, Disc, Text};
use super::stage::{Medium, Stage};
use crate::picture::text::labels::shorten;
use crate::picture::{Color, text};

/// The distance between rows, in fonts.
pub const PITCH: f32 = 1.25;
/// The most of the canvas's width and height that a legend takes.
pub const MOST: Vec2 = Vec2::new(0.35, 0.9);
/// A row without nodes takes this share of the background's colour.
const EMPTY_FADE: f32 = 0.6;

pub struct LegendRow {
    pub color: Option<Color>,
    pub text: String,
    /// Its place among the legend's categories, if it can be chosen.
    pub category: Option<usize>,
    pub is_empty: bool,
}

impl LegendRow {
    pub fn of((color, text): &(Option<Color>, String)) -> Self {
        Self { color: *color, text: text.clone(), category: None, is_empty: false }
    }
}

pub struct LegendBox {
    pub corner: Vec2,
    pub size: Vec2,
    pub font: f32,
}

impl LegendBox {
    /// Takes a free corner. If there is none, it moves the drawing aside, no further than it must.
    pub fn make_room(stage: &mut Stage<'_>, font: f32, medium: Medium) -> Self {
        let legend = &stage.painter.appearance.legend;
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
                stage.fit(share * (size.x + 2.0 * font));
            }
            let is_free = |place: &Self| !stage.discs.iter().any(|&disc| place.covers(disc));
            boxes.iter().position(|place| medium == Medium::Still && is_free(place))
        });
        Self { corner: corners[free.unwrap_or(0)], size, font }
    }

    /// With its margin.
    pub fn area(&self) -> Area {
        [self.corner - self.font / 2.0, self.corner + self.size + self.font / 2.0]
    }

    pub fn covers(&self, disc: Disc) -> bool {
        disc.touches(self.area()[0], self.area()[1])
    }

    /// The title has the first line.
    pub fn row_area(&self, row: usize) -> Area {
        let start = self.corner + Vec2::Y * PITCH * self.font * (row + 1) as f32;
        [start, start + vec2(self.size.x, PITCH * self.font)]
    }

    /// Writes the rows, and returns their swatches.
    pub fn write(
        &self,
        title: &str,
        rows: &[LegendRow],
        lettering: &mut Lettering<'_>,
    ) -> Vec<Disc> {
        let (font, background, mut swatches) = (self.font, lettering.background, Vec::new());
        lettering.reserve(self.corner, self.size);
        let mut write = |corner, text, color| {
            lettering.texts.push(Text { corner, height: font, text, color, is_bold: false });
        };
        write(self.corner, shorten(title), background.ink());
        for (place, row) in rows.iter().enumerate() {
            let [start, _] = self.row_area(place);
            let faded = |color: Color| color.mix(background, EMPTY_FADE * f32::from(row.is_empty));
            write(start + Vec2::X * font, row.text.clone(), faded(background.ink()));
            let (centre, radius) = (start + font * vec2(0.35, 0.5), 0.35 * font);
            swatches.extend(row.color.map(|color| Disc { centre, radius, color: faded(color) }));
        }
        swatches
    }
}
