//! Writes PNG.

use std::io::{self, Write};

use super::raster;
use crate::picture::scene::Scene;

/// The most compressed bytes in one chunk of the file.
const CHUNK: usize = 1 << 16;

/// Each band is compressed while the next are painted.
pub fn write_scene(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    write_with(out, [scene.width, scene.height], |rows| {
        raster::paint_bands(scene, |band| rows.write_all(band.as_flattened()))
    })
}

pub fn write_pixels(out: &mut dyn Write, size: [u32; 2], pixels: &[[u8; 3]]) -> io::Result<()> {
    write_with(out, size, |rows| rows.write_all(pixels.as_flattened()))
}

fn write_with(
    out: &mut dyn Write,
    [width, height]: [u32; 2],
    write_rows: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // The stream writer loses an error that comes as it ends, so it writes to memory.
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(CHUNK)?;
    write_rows(&mut rows)?;
    rows.finish()?;
    writer.finish()?;
    out.write_all(&bytes)
}
