//! Parquet, as one file or as a folder of parts.

mod column;
mod folder;
mod pages;
mod reader;
mod spelling;
mod writer;

pub(super) use folder::{Part, parts_in};
pub(super) use reader::as_table;
pub(super) use writer::{write_edges, write_positions};
