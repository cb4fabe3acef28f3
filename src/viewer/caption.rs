//! A line of users' text in the window.
//!
//! egui cannot write from right to left. So text that needs more than the bundled font is
//! drawn as it is in pictures, into a texture.

use std::sync::Arc;

use egui::{Color32, ColorImage, FontId, Galley, Pos2, Rect, TextureHandle, Ui, Vec2, pos2};

use crate::picture::text::{self, ShapedText};

/// The textures that are kept. When there are more, all are dropped and drawn again as needed.
const MOST_KEPT: usize = 2000;
/// Accents and tails reach beyond a line by up to this share of its height.
const OVERHANG: f32 = 0.25;

pub enum Caption {
    Plain(Arc<Galley>),
    Drawn(TextureHandle, Vec2),
}

type Textures = std::collections::HashMap<(String, u32), TextureHandle>;

impl Caption {
    pub fn new(painter: &egui::Painter, text: String, font: f32) -> Self {
        if text::needs_no_other_font(&text) {
            let font = FontId::proportional(font);
            return Self::Plain(painter.layout_no_wrap(text, font, Color32::PLACEHOLDER));
        }
        let (context, density) = (painter.ctx(), painter.pixels_per_point());
        let key = (text, (font / text::EM * density).round() as u32);
        let with_textures = |work: &mut dyn FnMut(&mut Textures) -> Option<TextureHandle>| {
            context.data_mut(|data| work(data.get_temp_mut_or_default(egui::Id::NULL)))
        };
        let texture = with_textures(&mut |kept| kept.get(&key).cloned()).unwrap_or_else(|| {
            let texture = context.load_texture("caption", draw(&key.0, key.1), Default::default());
            with_textures(&mut |kept| {
                if kept.len() >= MOST_KEPT {
                    kept.clear();
                }
                kept.insert(key.clone(), texture.clone())
            });
            texture
        });
        let size = Vec2::new(texture.resolution_vec2().x, key.1 as f32) / density;
        Self::Drawn(texture, size)
    }

    pub fn size(&self) -> Vec2 {
        match self {
            Self::Plain(galley) => galley.size(),
            Self::Drawn(_, size) => *size,
        }
    }

    pub fn paint(&self, painter: &egui::Painter, corner: Pos2, color: Color32) {
        match self {
            Self::Plain(galley) => painter.galley(corner, galley.clone(), color),
            Self::Drawn(texture, size) => {
                let density = painter.pixels_per_point();
                let top = ((corner - Vec2::Y * OVERHANG * size.y) * density).round() / density;
                let area = Rect::from_min_size(top, texture.resolution_vec2() / density);
                let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
                painter.image(texture.id(), area, whole, color);
            }
        }
    }

    /// Adds a text to a panel.
    pub fn show(ui: &mut Ui, text: String, color: Color32) -> egui::Response {
        let caption = Self::new(ui.painter(), text, 13.0);
        let (area, response) = ui.allocate_exact_size(caption.size(), egui::Sense::click());
        caption.paint(ui.painter(), area.min, color);
        response
    }

    /// As `show`, for a text that can be clicked. Says whether it was.
    pub fn link(ui: &mut Ui, text: String, color: Color32) -> bool {
        Self::show(ui, text, color).on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
    }
}

/// White, to be tinted.
fn draw(text: &str, height: u32) -> ColorImage {
    let (shaped, height) = (ShapedText::new(text), height as f32);
    let size =
        [shaped.width(height) + 1.0, (1.0 + 2.0 * OVERHANG) * height].map(|x| x.ceil() as usize);
    let mut image = ColorImage::filled(size, Color32::TRANSPARENT);
    shaped.rasterize(height, |x, y, coverage| {
        let place = (x as usize, (y + (OVERHANG * height).round() as i32) as usize);
        if place.0 < size[0] && place.1 < size[1] {
            let alpha = image[place].a().saturating_add((255.0 * coverage) as u8);
            image[place] = Color32::from_white_alpha(alpha);
        }
    });
    image
}
