//! Reading and writing graph files. A [`Network`] has the ids and attributes that the engine lacks.
//!
//! ```no_run
//! use forcemap::Layout;
//! use forcemap::formats::{Drawing, Network, ReadOptions};
//!
//! let network = Network::read("friends.gexf", &ReadOptions::default())?;
//! let mut layout = Layout::new(network.to_graph()?)?;
//! layout.run()?;
//! Drawing::new(&network, &layout.positions()?)?.save("map.gexf")?;
//! # Ok::<(), forcemap::Error>(())
//! ```

mod bytes;
mod counts;
mod dot;
mod drawing;
pub(crate) mod fault;
mod format;
pub(crate) mod hints;
mod input_file;
mod json;
mod missing;
pub(crate) mod network;
#[cfg(feature = "parquet")]
mod parquet;
mod plain;
mod read;
mod reading;
pub(crate) mod replacing;
mod rows;
mod table;
mod triviality;
mod workbook;
mod write;
pub(crate) mod xml;

pub use self::bytes::output::Output;
pub(crate) use self::counts::grouped;
pub use self::drawing::{Drawing, Look};
pub use self::format::Format;
pub use self::input_file::{InputFile, Purpose};
pub use self::network::Network;
pub use self::read::node_file::NodeFile;
pub use self::reading::{NegativeWeights, ReadOptions, Reading, Shape};
#[cfg(feature = "picture")]
pub(crate) use self::{
    read::cells::{Cells, cells_from_bytes, read_cells},
    table::Field,
};
