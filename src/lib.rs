//! Turns a network of up to millions of edges into a readable map, with Gephi's ForceAtlas2 on
//! any GPU or on the CPU.
//!
//! ```
//! use forcemap::{Graph, Layout};
//!
//! let mut layout = Layout::new(Graph::from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])?)?;
//! layout.run()?;
//! for point in &layout.positions()? {
//!     println!("{} {}", point[0], point[1]);
//! }
//! # Ok::<(), forcemap::Error>(())
//! ```
//!
//! [`Graph::builder`] takes weights, masses, sizes and positions. [`Layout::builder`] chooses the
//! [`Model`], the [`Backend`] and the dimensions. A [`Layout`] can be changed while it runs.
//!
//! The library never prints, never panics on input and never returns a NaN.

// Layouts must give the same bits everywhere, so `clippy.toml` bars the system's mathematics.
#![cfg_attr(not(test), warn(clippy::disallowed_methods))]
// A layer does not know which of those above it are built, so some of its items may have no user.
#![cfg_attr(not(feature = "viewer"), allow(dead_code, unused_imports))]

mod engine;
mod error;
#[cfg(feature = "formats")]
pub mod formats;
#[cfg(feature = "picture")]
pub mod map;
#[cfg(feature = "picture")]
#[cfg_attr(not(test), expect(clippy::disallowed_methods, reason = "a pixel may round either way"))]
pub mod picture;
#[cfg(feature = "picture")]
mod regions;
mod routing;
#[cfg(feature = "viewer")]
#[cfg_attr(not(test), expect(clippy::disallowed_methods, reason = "a pixel may round either way"))]
pub mod viewer;
mod warning;

pub use engine::*;
pub use error::{Error, Result};
pub use routing::Bends;
pub use warning::{Hint, Mention, Warning};
/// The version of wgpu whose types this crate takes and returns.
#[cfg(feature = "gpu")]
pub use wgpu;

/// The manual's examples run as tests.
#[cfg(all(doctest, feature = "gpu", feature = "picture"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
struct Manual;
