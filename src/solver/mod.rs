//! The three solvers behind one interface. They know numbers, not files or names.

mod cpu;
mod engine;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
mod interface;
mod opening;
pub(crate) mod reference;
mod threads;

pub use engine::Backend;
pub(crate) use engine::{Engine, Running, moves_one_by_one};
pub(crate) use interface::{Change, Sample, Sampled, Snapshot, Solver};

#[cfg(test)]
mod tests;
