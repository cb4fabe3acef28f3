//! Gephi's GEXF.

mod reader;
mod viz;
mod writer;

pub use reader::read;
pub use writer::write;
