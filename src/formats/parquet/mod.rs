//! Parquet, as one file or as a folder of parts.

mod reader;
mod writer;

pub(super) use reader::{parts_in, read_graph, read_nodes};
pub(super) use writer::{write_edges, write_positions};
