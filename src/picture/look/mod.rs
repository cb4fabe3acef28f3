//! The colours and sizes of nodes and edges, wherever they lie.

pub mod appearance;
pub mod coloring;
pub mod conventions;
pub mod edges;
pub mod palette;
pub mod sizing;
pub mod style;
