//! A scene as PNG, SVG or GIF.

pub mod animation;
mod line_sums;
pub mod png;
mod quantize;
pub mod raster;
pub mod svg;
