//! What is wrong with an input or a run, and the limits that inputs must keep.

pub mod error;
#[cfg(feature = "formats")]
pub mod fault;
pub mod limits;
pub mod warning;
