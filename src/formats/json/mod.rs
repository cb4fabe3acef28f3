//! JSON: node-link documents, and lists of records.

mod dialect;
mod non_finite;
mod reader;
mod value;
mod writer;

pub(super) use reader::read;
pub(super) use writer::write;
