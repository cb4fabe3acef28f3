//! Reading and writing graph files. Names, labels and attributes live here, not in the engine.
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
mod dot;
mod drawing;
mod format;
mod json;
#[cfg(feature = "parquet")]
mod parquet;
mod plain;
mod read;
mod reading;
mod table;
mod workbook;
pub(crate) mod xml;

pub use self::bytes::output::Output;
pub(crate) use self::dot::Spellings;
pub use self::drawing::{Drawing, Look};
pub use self::format::Format;
pub use self::read::node_file::NodeFile;
pub use self::reading::{NegativeWeights, ReadOptions, Reading, Shape};
pub use crate::network::Network;
