//! The texts of a scene: its legend, the names of regions, and the labels of nodes.

use glam::{Vec2, vec2};

use super::countries::Countries;
use super::shapes::{Disc, Text};
use crate::picture::look::{MOST_NAMED, NAME_TINT, SECOND_LINE};
use crate::picture::text::labels::{LabelSpace, shorten};
use crate::picture::{Color, text};

/// A region's name is this share of its side high, and within these multiples of the usual font.
const NAME_HEIGHT: f32 = 0.13;
const NAME_SIZES: [f32; 2] = [0.7, 1.5];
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

    /// Writes names across the regions that have room, clear of `discs` and their labels if it can.
    pub fn add_region_names(
        &mut self,
        captions: &[Vec<String>],
        Countries { territory, colors, .. }: &Countries,
        discs: &[Disc],
    ) {
        let font = Self::name_font_for(self.canvas);
        let [lowest, highest] = NAME_SIZES.map(|size| size * font);
        let roomy = territory.lands().into_iter().filter(|land| land.side >= LEAST_NAMED * font);
        for region in roomy.take(MOST_NAMED) {
            let height = (NAME_HEIGHT * region.side).clamp(lowest, highest);
            let tint = colors.as_ref().map(|colors| colors[region.community]);
            let color = tint.map_or(self.ink, |tint| self.ink.mix(tint, NAME_TINT));
            let namesakes = &captions[region.community];
            // A small region, or a crowded one, makes do with one line.
            let most = if SECOND_LINE * height >= lowest { namesakes.len() } else { 1 };
            for lines in (1..=most).rev().map(|count| &namesakes[..count]) {
                let rows = lines.iter().zip([height, SECOND_LINE * height]);
                let sizes = rows.map(|(name, height)| vec2(text::width(name, height), height));
                let sizes: Vec<_> = sizes.collect();
                let stack = |above: Vec2, size: &Vec2| vec2(above.x.max(size.x), above.y + size.y);
                let whole = sizes.iter().fold(Vec2::ZERO, stack);
                let harm = |corner: Vec2| {
                    let centre = corner + whole / 2.0;
                    let gap = |disc: &Disc| (disc.centre - centre).abs() - whole / 2.0;
                    let is_hidden = |disc: &&Disc| gap(disc).max_element() < disc.radius + font;
                    // A name on another's land would mislead, which is worse than hiding a node.
                    let holder = territory.holder_at(centre).map(|holder| holder as usize);
                    (holder != Some(region.community), discs.iter().filter(is_hidden).count())
                };
                // Without a colour in common, only its place ties a name to its region.
                let slack =
                    region.side * if discs.is_empty() || colors.is_none() { 0.3 } else { 0.5 };
                let placed = self.space.place_across(region.heart, slack, whole, harm);
                let Some(mut start) = placed else { continue };
                for (text, size) in lines.iter().cloned().zip(sizes) {
                    let corner = start + Vec2::X * (whole.x - size.x) / 2.0;
                    self.texts.push(Text { corner, height: size.y, text, color, is_bold: true });
                    start.y += size.y;
                }
                break;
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
