//! What is wrong with an input or a run, and the limits that inputs must keep.

mod error;
#[cfg(feature = "formats")]
mod fault;
mod limits;
mod warning;

pub use error::*;
#[cfg(feature = "formats")]
pub use fault::*;
pub use limits::*;
pub use warning::*;
