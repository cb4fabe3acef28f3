//! Graphviz's DOT.

mod parser;
mod spelling;
mod tokens;
mod writer;

pub(super) use parser::read;
pub(super) use writer::{repeats_a_key, write};
