//! Colours that read on light and on dark backgrounds.

use crate::picture::Color;

pub const NEUTRAL: Color = Color([150, 156, 168]);

/// For the nodes of a region that is not firm.
pub const PALE: Color = Color([182, 186, 194]);

const CATEGORIES: [[u8; 3]; 24] = [
    [47, 128, 237],
    [240, 78, 82],
    [38, 178, 104],
    [247, 164, 29],
    [160, 92, 226],
    [20, 184, 200],
    [236, 92, 178],
    [150, 190, 40],
    [184, 112, 62],
    [96, 96, 214],
    [244, 124, 40],
    [24, 138, 130],
    [168, 32, 60],
    [136, 190, 250],
    [232, 212, 52],
    [44, 112, 44],
    [250, 164, 156],
    [118, 44, 148],
    [112, 222, 172],
    [30, 80, 150],
    [204, 166, 242],
    [128, 118, 24],
    [190, 24, 168],
    [214, 184, 132],
];

const RAMP: [[u8; 3]; 5] =
    [[72, 92, 208], [150, 76, 200], [226, 72, 140], [248, 122, 58], [240, 196, 32]];

/// The first this many colours can be told apart at a glance.
pub const DISTINCT: usize = 12;
/// This many can be told apart with the help of a legend.
pub const CHOSEN: usize = CATEGORIES.len();

/// Past the chosen colours, hues follow each other by the golden angle.
pub fn category(rank: usize) -> Color {
    let hue = (rank as f32 * 0.381_966).fract() * std::f32::consts::TAU;
    let channel =
        |phase: f32| (125.0 + 15.0 * (rank % 3) as f32 + 95.0 * (hue - phase).cos()) as u8;
    Color(CATEGORIES.get(rank).copied().unwrap_or_else(|| [0.0, 2.094, 4.189].map(channel)))
}

/// The colour of a share from 0 to 1.
pub fn ramp(share: f32) -> Color {
    let place = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f32;
    let below = (place as usize).min(RAMP.len() - 2);
    Color(RAMP[below]).mix(Color(RAMP[below + 1]), place - below as f32)
}

/// From 1 for the same colour, falling quickly to 0 for colours that are easy to tell apart.
pub fn likeness(a: Color, b: Color) -> f32 {
    let squares = a.0.iter().zip(b.0).map(|(&a, b)| f32::from(a.abs_diff(b)).powi(2));
    (-squares.sum::<f32>() / 8000.0).exp()
}
