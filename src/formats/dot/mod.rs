//! Graphviz's DOT.

mod parser;
mod tokens;
mod writer;

pub(super) use parser::read;
pub(super) use writer::write;
