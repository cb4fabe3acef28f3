//! The texts of a scene: its legend, the names of regions, and the labels of nodes.

use glam::{Vec2, vec2};

use super::countries::Countries;
use super::shapes::{Disc, Text};
use super::siting::{Site, Spared, sites};
use crate::picture::look::{Caption, MOST_NAMED, NAME_TINT};
use crate::picture::text::labels::{LabelSpace, shorten};
use crate::picture::{Color, text};

/// A region's name is this share of its side high, and within these multiples of the usual font.
const NAME_HEIGHT: f32 = 0.17;
const NAME_SIZES: [f32; 2] = [0.75, 1.7];
/// A name that finds no good site is tried at these shares of that height.
const SHRINKING: [f32; 3] = [1.0, 0.8, 0.6];
/// A region goes unnamed if its side is under this many fonts.
const LEAST_NAMED: f32 = 1.6;
const USUAL_SIDE: f32 = 2048.0;
/// In fonts.
const CAVEAT_SIZE: f32 = 1.7;

pub struct Lettering {
    pub texts: Vec<Text>,
    canvas: Vec2,
    font: f32,
    ink: Color,
    space: LabelSpace,
}

impl Lettering {
    pub fn new(canvas: Vec2, background: Color) -> Self {
        let (font, space) = (Self::font_for(canvas), LabelSpace::new(Vec2::ZERO, canvas));
        Self { texts: Vec::new(), canvas, font, ink: background.ink(), space }
    }

    pub fn font(&self) -> f32 {
        self.font
    }

    /// The usual height of a line.
    pub fn font_for(canvas: Vec2) -> f32 {
        (canvas.min_element() / 75.0).max(11.0)
    }

    /// In a very large picture the names of regions grow more slowly, which makes room for more.
    pub fn name_font_for(canvas: Vec2) -> f32 {
        Self::font_for(canvas) * (USUAL_SIDE / canvas.min_element()).min(1.0).sqrt()
    }

    /// Writes a sentence across the top.
    pub fn add_caveat(&mut self, caveat: &str) {
        let height = (CAVEAT_SIZE * self.font).min(0.9 * self.canvas.x / text::width(caveat, 1.0));
        let size = vec2(text::width(caveat, height), height);
        let corner = vec2((self.canvas.x - size.x) / 2.0, 0.4 * height);
        self.reserve(corner, size);
        self.texts.push(Text {
            corner,
            height,
            text: caveat.into(),
            color: self.ink,
            is_bold: true,
        });
    }

    pub fn reserve(&mut self, corner: Vec2, size: Vec2) {
        self.space.reserve(corner, size);
    }

    /// Writes names across the regions that have room, the largest first. `scale` is that of the font.
    pub fn add_region_names(
        &mut self,
        caption: impl Fn(usize) -> Option<Caption>,
        Countries { territory, colors, .. }: &Countries,
        spared: &Spared<'_>,
        scale: f32,
    ) {
        let font = Self::name_font_for(self.canvas);
        let [lowest, highest] = NAME_SIZES.map(|size| size * font * scale);
        let roomy = territory.lands().into_iter().filter(|land| land.side >= LEAST_NAMED * font);
        for (land, caption) in
            roomy.filter_map(|land| Some(land).zip(caption(land.community))).take(MOST_NAMED)
        {
            let usual = (NAME_HEIGHT * land.side).clamp(lowest, highest);
            let shape = caption.shape();
            let mut heights = Vec::from(SHRINKING.map(|share| (share * usual).max(lowest)));
            heights.dedup();
            let best_site = |height: f32| {
                let size = shape * height;
                let mut sites = sites(territory, &land, size, spared).into_iter();
                let Site { corner, harm } =
                    sites.find(|site| self.space.is_free(site.corner, size))?;
                Some((harm + 1.0 - height / usual, corner, height))
            };
            let best = heights.into_iter().filter_map(best_site).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, corner, height)) = best {
                let tint = colors.as_ref().map(|colors| colors[land.community]);
                let color = tint.map_or(self.ink, |tint| self.ink.mix(tint, NAME_TINT));
                let size = shape * height;
                self.reserve(corner, size);
                let lines = Text::of_caption(&caption, corner, size.x, height, color, text::width);
                self.texts.extend(lines);
            }
        }
    }

    /// Labels a disc, if there is room beside it.
    pub fn add_label(&mut self, disc: Disc, label: &str) -> bool {
        if label.trim().is_empty() {
            return false;
        }
        let label = shorten(label);
        let size = vec2(text::width(&label, self.font), self.font);
        let corner = self.space.place(disc.centre, disc.radius, size);
        corner.map(|corner| self.add_plain(corner, self.font, label)).is_some()
    }

    pub fn add_plain(&mut self, corner: Vec2, height: f32, text: String) {
        self.texts.push(Text { corner, height, text, color: self.ink, is_bold: false });
    }
}
