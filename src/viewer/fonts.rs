//! The fonts of the window's controls.

use std::sync::Arc;

use egui::{FallbackRequest, FontData, FontDefinitions, FontFamily, FontInsert};
use epaint_default_fonts::{HACK_REGULAR, UBUNTU_LIGHT};

use crate::picture::text::fonts::Font;

/// The pictures' font, one for the command, and the system's for letters that those lack.
pub fn set_fonts(context: &egui::Context) {
    let mut fonts = FontDefinitions::empty();
    let both = [(FontFamily::Proportional, UBUNTU_LIGHT), (FontFamily::Monospace, HACK_REGULAR)];
    for (family, bytes) in both {
        fonts.font_data.insert(family.to_string(), FontData::from_static(bytes).into());
        fonts.families.insert(family.clone(), vec![family.to_string()]);
    }
    context.set_fonts(fonts);
    context.add_font_provider(Arc::new(system_font));
}

fn system_font(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    let (bytes, index) = Font::for_letter(request.cluster.chars().next()?)?.source;
    let name = format!("{:p} {index}", bytes.as_ptr());
    Some(FontInsert::new(&name, FontData::from_blob(Arc::new(bytes), index), Vec::new()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_window_has_glyphs_for_its_text() {
        let context = egui::Context::default();
        super::set_fonts(&context);
        let mut output = context.run_ui(Default::default(), |ui| {
            let width = |text: &str| {
                let (font, color) = Default::default();
                ui.painter().layout_no_wrap(text.into(), font, color).size().x
            };
            assert!(width("W") > 2.0 * width("i"), "missing glyphs are all as wide");
            assert!(width("ש") > 1.5 * width("ו"), "the system's fonts are used");
        });
        output.textures_delta.clear();
    }
}
