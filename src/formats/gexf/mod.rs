//! Gephi's GEXF.

mod reader;
mod viz;
mod writer;

pub(super) use reader::read;
pub(super) use writer::write;
