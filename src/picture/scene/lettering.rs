//! Finds room for the texts of a picture or of the window: the names of regions, and the labels of nodes.

use glam::{Vec2, vec2};

use super::shapes::{Area, Disc, Text};
use super::typesetter::Typesetter;
use crate::picture::Color;
use crate::picture::look::{Caption, NAME_TINT};
use crate::picture::text::labels::shorten;

/// A place for a name, and what counts against it.
pub struct Site {
    pub corner: Vec2,
    pub harm: f32,
}

pub struct Lettering<'a> {
    pub texts: Vec<Text>,
    pub typesetter: &'a mut Typesetter,
    /// The area that further names and labels may cover.
    pub room: f32,
    pub background: Color,
    /// The usual height of a line.
    pub font: f32,
    area: Area,
    /// The boxes within it that hold something.
    taken: Vec<Area>,
}

impl<'a> Lettering<'a> {
    pub fn new(area: Area, font: f32, background: Color, typesetter: &'a mut Typesetter) -> Self {
        let (texts, taken) = (Vec::new(), Vec::new());
        Self { texts, typesetter, room: f32::INFINITY, background, font, area, taken }
    }

    pub fn reserve(&mut self, corner: Vec2, size: Vec2) {
        self.taken.push([corner, corner + size]);
    }

    /// Whether a box is within the area, and clear of all that are taken.
    fn is_free(&self, corner: Vec2, size: Vec2) -> bool {
        let margin = 0.2 * size.y.min(size.x);
        let (low, high) = (corner - margin, corner + size + margin);
        let is_apart = |other: &Area| low.cmpge(other[1]).any() || high.cmple(other[0]).any();
        corner.cmpge(self.area[0]).all()
            && (corner + size).cmple(self.area[1]).all()
            && self.taken.iter().all(is_apart)
    }

    /// Writes a sentence across the top, in this many fonts if it fits.
    pub fn add_caveat(&mut self, caveat: &str, fonts: f32, middle: f32) {
        let ([low, high], width) = (self.area, self.typesetter.width(caveat));
        let height = (fonts * self.font).min(0.9 * (high.x - low.x) / width);
        let corner = vec2(middle - width * height / 2.0, low.y + 0.4 * height);
        self.reserve(corner, height * vec2(width, 1.0));
        let color = self.background.ink();
        self.texts.push(Text { corner, height, text: caveat.into(), color, is_bold: true });
    }

    /// Writes a region's name at the best of its `sites` that is free. Those come from the best down, for
    /// a box of the size given. Any height but the first counts against a site.
    pub fn add_name<S: IntoIterator<Item = Site>>(
        &mut self,
        (caption, shape): &(Caption, Vec2),
        heights: &[f32],
        tint: Option<Color>,
        sites: impl Fn(Vec2) -> S,
    ) {
        let best_site = |&height: &f32| {
            let size = Some(shape * height).filter(|size| size.element_product() <= self.room)?;
            let site = sites(size).into_iter().find(|site| self.is_free(site.corner, size))?;
            Some((site.harm + 1.0 - height / heights[0], site.corner, height))
        };
        let best = heights.iter().filter_map(best_site).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, mut start, height)) = best else { return };
        let (size, ink) = (shape * height, self.background.ink());
        self.reserve(start, size);
        self.room -= size.element_product();
        let color = tint.map_or(ink, |tint| ink.mix(tint, NAME_TINT));
        for (line, height) in caption.rows(height) {
            let indent = (size.x - self.typesetter.width(line) * height) / 2.0;
            let corner = start + Vec2::X * indent;
            self.texts.push(Text { corner, height, text: line.into(), color, is_bold: true });
            start.y += height;
        }
    }

    /// Labels a disc, if there is room above or below it.
    pub fn add_label(&mut self, disc: Disc, label: &str, color: Color) -> bool {
        let text = shorten(label);
        let size = self.font * vec2(self.typesetter.width(&text), 1.0);
        let fits = !label.trim().is_empty() && size.element_product() <= self.room;
        let corner = |down: f32| disc.centre + vec2(-size.x / 2.0, down);
        let corners = [-disc.radius - size.y, disc.radius].map(corner);
        let free = corners.into_iter().find(|&corner| fits && self.is_free(corner, size));
        let Some(corner) = free else { return false };
        self.reserve(corner, size);
        self.room -= size.element_product();
        self.texts.push(Text { corner, height: self.font, text, color, is_bold: false });
        true
    }
}
