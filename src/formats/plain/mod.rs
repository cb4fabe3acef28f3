//! The plain-text formats that are only read.

pub mod dimacs;
pub mod gdf;
pub mod gml;
pub mod matrix_market;
pub mod pajek;
pub mod sif;
pub mod tgf;
pub mod ucinet;
mod words;
