//! Frames that go to a file or a stopwatch, and not to a window.

use std::path::Path;
use std::time::{Duration, Instant};

use glam::Vec2;

use super::ViewOptions;
use super::camera::{Camera, points_of};
use super::document::shuffled_pairs;
use super::filter::Shown;
use super::layers::{Layers, View, texture};
use crate::engine::{Channel, check_count};
use crate::formats::Output;
use crate::formats::network::Network;
use crate::picture::look::Appearance;
use crate::picture::output::png::write_pixels;
use crate::picture::{ColorBy, Style};
use crate::{Gpu, Layout, Result};

const TIMED_FRAMES: u32 = 3;

/// The time that drawing every node and edge of a layout takes in a frame of 1,280 × 800, and the
/// name of the device that drew. It needs no display.
pub fn time_frame(network: &Network, layout: &mut Layout) -> Result<(Duration, String)> {
    check_count("nodes in the layout", layout.graph().node_count(), network.node_count())?;
    let gpu = layout.gpu().cloned().map_or_else(Gpu::shared, Ok)?;
    // Colours take the same time to draw whatever they show, and these need no communities.
    let style = Style { color_by: ColorBy::Degree, ..ViewOptions::default().recipe.style };
    let appearance = Appearance::new(network, layout.graph(), &style, None)?;
    let pairs = shuffled_pairs(layout.graph());
    let points = points_of(&layout.positions()?);
    let area = [Vec2::ZERO, Vec2::new(style.width as f32, style.height as f32)];
    let (camera, shown) = (Camera::default(), Shown::all(layout.graph()));
    let view = View::new(camera, &points, &pairs, &appearance, &shown, &style, area).fitted();
    gpu.guard(|| {
        let format = wgpu::TextureFormat::Rgba8Unorm;
        let mut layers = Layers::new(&gpu, format, points.len(), &pairs);
        let target = texture(&gpu, [style.width, style.height], format);
        layers.set_looks(&appearance, |_| true);
        let mut draw = || {
            layers.set_positions(layout.position_buffer(), &points);
            layers.draw_whole(&target, &view)
        };
        draw()?;
        let start = Instant::now();
        (0..TIMED_FRAMES).try_for_each(|_| draw())?;
        Ok((start.elapsed() / TIMED_FRAMES, gpu.name()))
    })
}

/// Saves a texture of four bytes a pixel as a PNG.
pub(super) fn save(gpu: &Gpu, texture: &wgpu::Texture, path: &Path) -> Result<()> {
    let (width, height) = (texture.width(), texture.height());
    let pitch = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::COPY_SRC;
    let buffer = gpu.buffer("screenshot", u64::from(pitch) * u64::from(height), usage);
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(pitch), ..Default::default() };
    let target = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    let mut encoder = gpu.encoder();
    encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size());
    gpu.submit([encoder.finish()]);

    let padded = Channel::new(gpu)?.values::<[u8; 4]>(&buffer)?;
    let is_bgra = texture.format() == wgpu::TextureFormat::Bgra8Unorm;
    let pixels = padded.chunks(pitch as usize / 4).flat_map(|row| &row[..width as usize]);
    let pixels: Vec<_> =
        pixels.map(|&[x, y, z, _]| if is_bgra { [z, y, x] } else { [x, y, z] }).collect();
    Output::create(path)?.write(|out| write_pixels(out, [width, height], &pixels))
}
