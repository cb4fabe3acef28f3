//! One table of 256 colours for all frames of a GIF, so that none changes its hue between them.

use color_quant::NeuQuant;

use crate::picture::Color;

/// Colours are counted by this many bits of each channel.
const BITS: usize = 6;
/// The colours that the quantizer learns from.
const LESSONS: usize = 100_000;
const BACKGROUND: u8 = 255;

pub struct ColorTable {
    /// Red, green and blue of each entry.
    pub colors: Vec<u8>,
    background: Color,
    entry_of_bin: Vec<u8>,
}

impl ColorTable {
    pub fn new(frames: &[Vec<[u8; 3]>], background: Color) -> Self {
        let mut counts = vec![0u64; 1 << (3 * BITS)];
        counts[bin_of(background.0)] = 1;
        frames.iter().flatten().for_each(|&pixel| counts[bin_of(pixel)] += 1);

        // By plain counts, the background and faint edges would take nearly every entry.
        let weights = counts.iter().map(|&count| (count as f64).sqrt());
        let scale = LESSONS as f64 / weights.clone().sum::<f64>();
        let lessons = weights.enumerate().flat_map(|(bin, weight)| {
            std::iter::repeat_n(centre_of(bin), (weight * scale).ceil() as usize)
        });
        let quantizer = NeuQuant::new(1, BACKGROUND.into(), &lessons.flatten().collect::<Vec<_>>());

        let entry = |(bin, &count): (usize, &u64)| {
            if count > 0 { quantizer.index_of(&centre_of(bin)) as u8 } else { BACKGROUND }
        };
        Self {
            colors: [quantizer.color_map_rgb(), background.0.into()].concat(),
            background,
            entry_of_bin: counts.iter().enumerate().map(entry).collect(),
        }
    }

    /// The entry for a pixel of one of the frames.
    pub fn entry(&self, pixel: [u8; 3]) -> u8 {
        if pixel == self.background.0 { BACKGROUND } else { self.entry_of_bin[bin_of(pixel)] }
    }
}

fn bin_of(pixel: [u8; 3]) -> usize {
    pixel.into_iter().fold(0, |bin, channel| bin << BITS | usize::from(channel) >> (8 - BITS))
}

/// As opaque RGBA.
fn centre_of(bin: usize) -> [u8; 4] {
    let channel = |place: usize| ((bin >> (place * BITS)) << (8 - BITS) | 1 << (7 - BITS)) as u8;
    [channel(2), channel(1), channel(0), u8::MAX]
}
