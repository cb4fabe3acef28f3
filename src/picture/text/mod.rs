//! Shapes, measures and rasterizes a line of text in any script.
//!
//! The line is cut into runs of one direction by the Unicode bidirectional algorithm, and those into
//! pieces of one font. HarfRust then joins, reorders and places the letters of each piece.

pub mod fonts;
pub mod labels;
pub mod wrap;

use ab_glyph::{Font as _, GlyphId, point};
use glam::Vec2;
use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use unicode_bidi::ParagraphBidiInfo;

use self::fonts::{BUNDLED, Font};

/// The font's size and its baseline, as shares of a line's height.
pub const EM: f32 = 0.89;
pub const BASELINE: f32 = 0.83;
const POINTS_PER_PIXEL: f32 = 72.0 / 96.0;

struct Glyph {
    font: &'static Font,
    id: GlyphId,
    /// From the start of the baseline, with y upwards, in ems.
    place: Vec2,
}

#[derive(Default)]
pub struct ShapedText {
    glyphs: Vec<Glyph>,
    /// In ems.
    length: f32,
}

impl ShapedText {
    pub fn new(text: &str) -> Self {
        let mut shaped = Self::default();
        if text.is_empty() {
            return shaped;
        }
        let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
        for run in runs {
            let is_reversed = levels[run.start].is_rtl();
            let mut pieces = pieces(&text[run]);
            if is_reversed {
                pieces.reverse();
            }
            pieces.into_iter().for_each(|(font, piece)| shaped.append(font, piece, is_reversed));
        }
        shaped
    }

    fn append(&mut self, font: &'static Font, piece: &str, is_reversed: bool) {
        let mut buffer = Buffer::new();
        buffer.push_str(piece);
        let direction = if is_reversed { Direction::RightToLeft } else { Direction::LeftToRight };
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let shaper = ShaperFont::new(&font.shaping);
        let is_shaped = harfrust::shape(&shaper, &mut buffer, ShapeOptions::new()).is_ok();
        let Some(units) = font.outlines.units_per_em().filter(|_| is_shaped) else { return };
        for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let offset = Vec2::new(position.x_offset as f32, position.y_offset as f32) / units;
            let place = Vec2::X * self.length + offset;
            self.glyphs.push(Glyph { font, id: GlyphId(info.glyph_id as u16), place });
            self.length += position.x_advance as f32 / units;
        }
    }

    /// The width on a line of this height.
    pub fn width(&self, height: f32) -> f32 {
        self.length * EM * height
    }

    pub fn has_every_letter(&self) -> bool {
        self.glyphs.iter().all(|glyph| glyph.id.0 != 0)
    }

    /// Gives the coverage of each pixel that the text touches, from its top left corner.
    pub fn rasterize(&self, height: f32, mut plot: impl FnMut(i32, i32, f32)) {
        let (em, baseline) = (EM * height, (BASELINE * height).round());
        for &Glyph { font, id, place } in &self.glyphs {
            let Some(scale) = font.outlines.pt_to_px_scale(em * POINTS_PER_PIXEL) else { continue };
            let glyph =
                id.with_scale_and_position(scale, point(place.x * em, baseline - place.y * em));
            let Some(outline) = font.outlines.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                // The bundled font is a light one, and a root makes its strokes fuller.
                let coverage = if font.is_bundled() { coverage.sqrt() } else { coverage };
                plot(corner.x as i32 + x as i32, corner.y as i32 + y as i32, coverage)
            });
        }
    }
}

pub fn width(text: &str, height: f32) -> f32 {
    ShapedText::new(text).width(height)
}

pub fn has_every_letter(text: &str) -> bool {
    needs_no_other_font(text) || ShapedText::new(text).has_every_letter()
}

pub fn needs_no_other_font(text: &str) -> bool {
    text.chars().all(|letter| BUNDLED.has(letter))
}

/// Joiners, direction marks and variation selectors only affect the letters beside them.
fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}')
}

/// Cuts a run where the font must change. A word stays in one font if one has all its letters.
fn pieces(run: &str) -> Vec<(&'static Font, &str)> {
    let mut pieces = Vec::new();
    for word in run.split_inclusive(' ') {
        let letters = || word.char_indices().filter(|&(_, letter)| !is_invisible(letter));
        let fonts = letters().filter_map(|(at, letter)| Some((at, Font::for_letter(letter)?)));
        let has_all = |font: &Font| letters().all(|(_, letter)| font.has(letter));
        let mut starts: Vec<_> = match fonts.clone().find(|(_, font)| has_all(font)) {
            Some(only) => vec![only],
            None => fonts.collect(),
        };
        starts.dedup_by(|next, last| std::ptr::eq(next.1, last.1));
        let (mut start, mut font) = (0, starts.first().map_or(&*BUNDLED, |first| first.1));
        for &(end, next) in starts.iter().skip(1) {
            pieces.push((font, &word[start..end]));
            (start, font) = (end, next);
        }
        pieces.push((font, &word[start..]));
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glyphs(text: &str) -> Vec<GlyphId> {
        let shaped = ShapedText::new(text);
        assert!(shaped.has_every_letter(), "the system needs a font for {text}");
        shaped.glyphs.iter().map(|glyph| glyph.id).collect()
    }

    #[test]
    fn hebrew_runs_from_the_right_and_its_numbers_from_the_left() {
        assert_eq!(glyphs("אב"), [glyphs("ב"), glyphs("א")].concat());
        let numbered = glyphs("א 12");
        assert_eq!((&numbered[..2], numbered[3]), (&glyphs("12")[..], glyphs("א")[0]));
    }

    #[test]
    fn arabic_letters_join() {
        assert!(glyphs("ععع").iter().all(|glyph| !glyphs("ع").contains(glyph)));
    }

    #[test]
    fn a_devanagari_vowel_goes_before_its_consonant() {
        assert_eq!(glyphs("दि").last(), glyphs("द").last());
    }

    #[test]
    fn a_letter_that_no_font_has_is_noticed() {
        assert!(
            has_every_letter("Đà Nẵng 東京 서울 🎉\u{fe0f}") && !has_every_letter("a\u{10fffd}")
        );
    }
}
