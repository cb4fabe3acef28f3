//! JSON: node-link documents, and lists of records.

mod dialect;
mod non_finite;
mod reader;
mod records;
mod value;
mod writer;

pub(super) use reader::{as_table, read};
pub(super) use writer::write;
