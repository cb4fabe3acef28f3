//! What knows nothing of graphs: threads, random numbers, statistics, points and their index.

#[cfg(feature = "gpu")]
pub mod background;
mod cancel;
mod contain;
mod names;
mod parallel;
pub mod positions;
mod random;
mod spatial;
mod statistics;

#[cfg(feature = "gpu")]
pub(crate) use background::lock;
pub(crate) use cancel::{OnProgress, stop_if, unless_cancelled};
pub(crate) use contain::contain;
pub use contain::silence_caught_panics;
pub(crate) use names::{choose, named};
pub(crate) use parallel::*;
pub(crate) use positions::{distance, in_plane, norm, padded};
pub(crate) use random::*;
pub(crate) use spatial::*;
pub(crate) use statistics::*;
