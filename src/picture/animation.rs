//! Records a layout as it unfolds.

use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::scene::Scene;
use super::{Painter, raster};
use crate::Result;
use crate::formats::{Drawing, Output};

/// Larger frames make a GIF too heavy to share.
const MAX_SIDE: f32 = 720.0;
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
        let style = &self.painter.style;
        let scene = Scene::new(
            self.painter,
            drawing,
            (MAX_SIDE / style.width.max(style.height) as f32).min(1.0),
        )?;
        self.size = [scene.width as u16, scene.height as u16];
        self.frames.push(raster::paint(&scene));
        Ok(())
    }

    /// Writes the GIF, which lingers on its last frame and then starts again.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let [width, height] = self.size;
        let frames: Vec<_> = self
            .frames
            .par_iter()
            .map(|pixels| gif::Frame::from_rgb_speed(width, height, pixels.as_flattened(), 30))
            .collect();
        let encode = |out: &mut dyn io::Write| {
            let mut encoder = gif::Encoder::new(out, width, height, &[])?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            for (index, frame) in frames.into_iter().enumerate() {
                let delay = if index + 1 == self.frames.len() { LAST_DELAY } else { FRAME_DELAY };
                encoder.write_frame(&gif::Frame { delay, ..frame })?;
            }
            encoder.into_inner().map(drop)
        };
        Output::create(path)?.write(|out| encode(out).map_err(io::Error::other))
    }
}
