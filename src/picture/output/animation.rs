//! Records a layout as it unfolds.

use std::io;

use super::quantize::ColorTable;
use super::raster;
use crate::Result;
use crate::formats::Drawing;
use crate::picture::Painter;
use crate::picture::scene::{Medium, Scene};

/// In hundredths of a second.
const FRAME_DELAY: u16 = 7;
const LAST_DELAY: u16 = 250;

/// The frames of an animated GIF, of at most 720 pixels a side.
#[derive(Debug)]
pub struct Animation<'a> {
    painter: &'a Painter,
    size: [u16; 2],
    frames: Vec<Vec<[u8; 3]>>,
}

impl<'a> Animation<'a> {
    /// An animation without frames.
    pub fn new(painter: &'a Painter) -> Self {
        Self { painter, size: [1, 1], frames: Vec::new() }
    }

    /// Adds a frame.
    pub fn add(&mut self, drawing: &Drawing<'_>) -> Result<()> {
        let scene = Scene::new(self.painter, drawing, Medium::Frame)?;
        self.size = [scene.width as u16, scene.height as u16];
        self.frames.push(raster::paint(&scene));
        Ok(())
    }

    /// The GIF lingers on its last frame, and then starts again.
    pub(crate) fn write(&self, out: &mut dyn io::Write) -> io::Result<()> {
        let [width, height] = self.size;
        let table = ColorTable::new(&self.frames, self.painter.style.background);
        let encode = || {
            let mut encoder = gif::Encoder::new(out, width, height, &table.colors)?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            for (index, pixels) in self.frames.iter().enumerate() {
                let delay = if index + 1 == self.frames.len() { LAST_DELAY } else { FRAME_DELAY };
                let buffer = pixels.iter().map(|&pixel| table.entry(pixel)).collect();
                let frame = gif::Frame { width, height, delay, buffer, ..Default::default() };
                encoder.write_frame(&frame)?;
            }
            encoder.into_inner().map(drop)
        };
        encode().map_err(io::Error::other)
    }
}
