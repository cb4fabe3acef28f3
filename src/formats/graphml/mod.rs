//! GraphML.

mod reader;
mod writer;
mod yed;

pub(super) use reader::read;
pub(super) use writer::write;
