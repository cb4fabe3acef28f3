//! Pictures and web pages of a drawing, made without a GPU or a display, in the style that the window shares.
//!
//! ```no_run
//! use forcemap::formats::{Drawing, Network, ReadOptions};
//! use forcemap::picture::{Painter, Style};
//!
//! let network = Network::read("friends.csv", &ReadOptions::default())?;
//! let mut layout = forcemap::Layout::new(network.to_graph()?)?;
//! layout.run()?;
//! let painter = Painter::new(&network, layout.graph(), &Style::default())?;
//! painter.save(&Drawing::new(&network, &layout.positions()?)?, "map.png")?;
//! # Ok::<(), forcemap::Error>(())
//! ```

pub(crate) mod atlas;
pub(crate) mod look;
pub(crate) mod output;
mod page;
mod painter;
pub(crate) mod scene;
pub(crate) mod text;

pub use look::style::{Color, ColorBy, ColorScale, SizeBy, Style};
pub use output::animation::Animation;
pub use painter::Painter;
