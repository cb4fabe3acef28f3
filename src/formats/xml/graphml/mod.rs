//! GraphML.

mod reader;
mod writer;
mod yed;

pub use reader::read;
pub use writer::write;
