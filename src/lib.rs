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

mod communities;
mod diagnostics;
#[cfg(feature = "formats")]
pub mod formats;
mod graph;
mod layout;
#[cfg(feature = "picture")]
pub mod map;
mod model;
#[cfg(feature = "formats")]
mod network;
mod packing;
#[cfg(feature = "picture")]
#[cfg_attr(not(test), expect(clippy::disallowed_methods, reason = "a pixel may round either way"))]
pub mod picture;
mod placement;
mod quality;
#[cfg(feature = "formats")]
mod regions;
mod routing;
#[cfg(feature = "serde")]
mod serialization;
mod solver;
mod support;
mod system;
#[cfg(feature = "formats")]
mod topics;
#[cfg(feature = "viewer")]
#[cfg_attr(not(test), expect(clippy::disallowed_methods, reason = "a pixel may round either way"))]
pub mod viewer;

pub use communities::{Communities, Leiden};
pub use diagnostics::{Choice, Error, Hint, MAX_DIMENSIONS, MAX_EDGES, MAX_NODES, Result, Warning};
pub use graph::{Edge, Graph, GraphBuilder, NodeProperty, generate};
#[cfg(feature = "gpu")]
pub use layout::StepTimes;
pub use layout::{Edit, Layout, LayoutBuilder, Measurement, Outcome, Progress, Until};
pub use model::{
    ForceAtlas2, FruchtermanReingold, Model, NeighborEmbedding, Setting, Spring, Value, YifanHu,
};
pub use packing::pack;
pub use placement::Init;
pub use quality::Quality;
pub use routing::Bends;
pub use solver::Backend;
#[cfg(feature = "gpu")]
pub use solver::choice::GpuVerdict;
#[cfg(feature = "gpu")]
pub use solver::gpu::{Ceilings, Gpu, GpuUsage, PassTime};
pub use support::positions::Positions;
/// The version of wgpu whose types this crate takes and returns.
#[cfg(feature = "gpu")]
pub use wgpu;

/// The manual's examples run as tests.
#[cfg(all(doctest, feature = "gpu", feature = "picture"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
struct Manual;
