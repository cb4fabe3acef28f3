//! Writes a scene as SVG.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::png::write_pixels;
use super::raster::MAX_EDGE_OPACITY;
use crate::formats::xml::Escaped;
use crate::picture::scene::Scene;
use crate::picture::scene::shapes::{Arrowhead, Disc, Line};
use crate::picture::text;

pub fn write(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let Scene { width, height, background, strokes, .. } = scene;
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size}>"#)?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="{background}"/>"#)?;

    if let Some(backdrop) = &scene.backdrop {
        let mut png = Vec::new();
        write_pixels(&mut png, backdrop.size.map(|side| side as u32), &backdrop.colors)?;
        let [width, height] = backdrop.size.map(|side| side as f32 * backdrop.cell);
        let source = format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png));
        writeln!(out, r#"<image width="{width}" height="{height}" href="{source}"/>"#)?;
    }

    // Viewers blend in eight bits, where a fainter line would leave no trace.
    let opacity = (MAX_EDGE_OPACITY * (1.0 - (-strokes.depth).exp())).max(0.01);
    writeln!(out, r#"<g stroke-width="{:.2}" stroke-opacity="{opacity:.3}">"#, strokes.width)?;
    for Line { ends: [a, b], color, strength, width } in strokes.lines.iter().flatten() {
        write!(out, r#"<path d="M{:.1} {:.1}L{:.1} {:.1}" stroke="{color}""#, a.x, a.y, b.x, b.y)?;
        if *strength < 0.9 {
            write!(out, r#" stroke-opacity="{:.3}""#, opacity * strength)?;
        }
        if *width != 1.0 {
            write!(out, r#" stroke-width="{:.2}""#, width * strokes.width)?;
        }
        writeln!(out, "/>")?;
    }
    for Arrowhead { corners, color, opacity } in &strokes.arrowheads {
        let points = corners.map(|corner| format!("{:.1},{:.1}", corner.x, corner.y)).join(" ");
        let paint = format_args!(r#"fill="{color}" fill-opacity="{opacity:.2}""#);
        writeln!(out, r#"<polygon points="{points}" {paint}/>"#)?;
    }
    writeln!(out, "</g>\n<g stroke=\"{background}\" paint-order=\"stroke\">")?;
    for disc @ Disc { centre, radius, color } in &scene.discs {
        let place = format_args!(r#"cx="{:.1}" cy="{:.1}" r="{radius:.2}""#, centre.x, centre.y);
        let rim = 2.0 * disc.rim();
        writeln!(out, r#"<circle {place} fill="{color}" stroke-width="{rim:.1}"/>"#)?;
    }
    let font = r#"font-family="Ubuntu, Helvetica, Arial, sans-serif""#;
    writeln!(out, "</g>\n<g {font} text-anchor=\"middle\" stroke-linejoin=\"round\">")?;
    for label in &scene.texts {
        let length = text::width(&label.text, label.height);
        let x = label.corner.x + length / 2.0;
        let y = label.corner.y + text::BASELINE * label.height;
        let mut place =
            format!(r#"x="{x:.1}" y="{y:.1}" font-size="{:.1}""#, text::EM * label.height);
        // The stated length keeps labels apart in whatever font the viewer has. Other scripts differ
        // too much from font to font, and would be squeezed or stretched.
        if text::needs_no_other_font(&label.text) {
            place += &format!(r#" textLength="{length:.1}" lengthAdjust="spacingAndGlyphs""#);
        }
        let halo = format!(r#"stroke="{background}" stroke-width="{:.1}""#, label.height / 6.0);
        let paint = format!(r#"fill="{}" {halo} paint-order="stroke""#, label.color);
        let weight = if label.is_bold { r#" font-weight="bold""# } else { "" };
        writeln!(out, "<text {place} {paint}{weight}>{}</text>", Escaped(&label.text))?;
    }
    writeln!(out, "</g>\n</svg>")
}
