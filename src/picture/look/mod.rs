//! The colours and sizes of nodes and edges, wherever they lie.

mod appearance;
mod caption;
mod coloring;
mod conventions;
mod edges;
pub mod palette;
mod sizing;
pub mod style;

pub(crate) use appearance::*;
pub(crate) use caption::*;
pub(crate) use coloring::*;
pub use conventions::*;
pub(crate) use edges::*;
pub use sizing::*;
