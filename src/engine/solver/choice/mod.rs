//! How `Auto` chooses: it times the best GPU beside the CPU once, and remembers the verdict.

mod cache;
mod judge;
mod launch;
mod machine;
mod race;
mod timings;
mod verdict;

pub(crate) use launch::Launch;
pub(crate) use machine::remember_failure;
pub(crate) use timings::Workload;
pub use verdict::GpuVerdict;

#[cfg(test)]
mod tests;
