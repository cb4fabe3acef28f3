//! Records a layout as it unfolds.

use std::io;
use std::path::Path;

use super::quantize::ColorTable;
use super::raster;
use crate::Result;
use crate::formats::{Drawing, Output};
use crate::picture::scene::{Medium, Scene};
use crate::picture::{Color, Painter};

/// In hundredths of a second.
const FRAME_DELAY: u16 = 7;
const LAST_DELAY: u16 = 250;

/// The frames of an animated GIF, of at most 720 pixels a side.
#[derive(Debug)]
pub struct Animation<'a> {
    painter: &'a Painter,
    frames: Frames,
}

impl<'a> Animation<'a> {
    /// An animation without frames.
    pub fn new(painter: &'a Painter) -> Self {
        Self { painter, frames: Frames::new(painter) }
    }

    /// Adds a frame.
    pub fn add(&mut self, drawing: &Drawing<'_>) -> Result<()> {
        self.frames.add(self.painter, drawing)
    }

    /// Writes the GIF, which lingers on its last frame and then starts again.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Output::create(path)?.write(|out| self.frames.write(out))
    }
}

#[derive(Debug)]
pub struct Frames {
    size: [u16; 2],
    background: Color,
    pixels: Vec<Vec<[u8; 3]>>,
}

impl Frames {
    pub fn new(painter: &Painter) -> Self {
        Self { size: [1, 1], background: painter.style.background, pixels: Vec::new() }
    }

    pub fn add(&mut self, painter: &Painter, drawing: &Drawing<'_>) -> Result<()> {
        let scene = Scene::new(painter, drawing, Medium::Frame)?;
        self.size = [scene.width as u16, scene.height as u16];
        self.pixels.push(raster::paint(&scene));
        Ok(())
    }

    pub fn write(&self, out: &mut dyn io::Write) -> io::Result<()> {
        let [width, height] = self.size;
        let table = ColorTable::new(&self.pixels, self.background);
        let encode = || {
            let mut encoder = gif::Encoder::new(out, width, height, &table.colors)?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            for (index, pixels) in self.pixels.iter().enumerate() {
                let delay = if index + 1 == self.pixels.len() { LAST_DELAY } else { FRAME_DELAY };
                let buffer = pixels.iter().map(|&pixel| table.entry(pixel)).collect();
                let frame = gif::Frame { width, height, delay, buffer, ..Default::default() };
                encoder.write_frame(&frame)?;
            }
            encoder.into_inner().map(drop)
        };
        encode().map_err(io::Error::other)
    }
}
