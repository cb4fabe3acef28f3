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

mod attributes;
mod communities;
mod dot;
mod drawing;
mod fault;
mod format;
mod gdf;
mod gexf;
mod gml;
mod graphml;
mod ids;
mod json;
mod labels;
mod matrix_market;
mod network;
mod output;
mod pajek;
mod read;
mod roles;
mod table;
mod text;
mod times;
mod xlsx;
pub(crate) mod xml;

#[cfg(feature = "picture")]
pub(crate) use communities::NAMESAKES;
pub use drawing::{Drawing, Look};
pub use format::Format;
pub use network::Network;
pub use output::Output;
pub use read::ReadOptions;
#[cfg(feature = "picture")]
pub(crate) use roles::parse_color;
