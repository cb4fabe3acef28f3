//! The three solvers behind one interface. They know numbers, not files or names.

#[cfg(feature = "gpu")]
pub(crate) mod choice;
mod cpu;
mod engine;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
mod interface;
mod opening;
pub(crate) mod reference;
#[cfg(feature = "gpu")]
pub(crate) mod stopwatch;
mod threads;

pub(crate) use engine::{Engine, Running, moves_one_by_one};
pub use interface::{Backend, Measurement};
pub(crate) use interface::{Burst, Change, Sample, Sampled, Snapshot, Solver};

#[cfg(test)]
mod tests;
