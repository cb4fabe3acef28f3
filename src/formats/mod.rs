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

mod archive;
mod attributes;
pub(crate) mod blocks;
mod cells;
mod communities;
mod contain;
mod content;
mod dimacs;
mod dot;
mod drawing;
#[cfg(feature = "picture")]
mod for_pictures;
mod foreign;
mod format;
mod gdf;
mod gexf;
mod gml;
mod graphml;
mod grid;
mod ids;
mod json;
mod labels;
mod matrix_market;
mod network;
mod node_file;
mod ods_extent;
mod output;
mod pajek;
#[cfg(feature = "parquet")]
mod parquet;
mod read;
mod reading;
mod roles;
mod sif;
mod signs;
mod table;
mod text;
mod tgf;
mod times;
mod ucinet;
mod words;
mod workbook;
pub(crate) mod xml;

#[cfg(feature = "picture")]
pub(crate) use communities::NAMESAKES;
pub use drawing::{Drawing, Look};
pub use format::Format;
pub use network::Network;
pub use node_file::NodeFile;
pub use output::Output;
pub use reading::{NegativeWeights, ReadOptions, Reading, Shape};
#[cfg(feature = "picture")]
pub(crate) use roles::parse_color;
