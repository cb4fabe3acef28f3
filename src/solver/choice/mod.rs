//! How `Auto` chooses: it times each hardware GPU beside the CPU once, and remembers the verdict.

mod cache;
mod judge;
mod launch;
mod machine;
mod race;
mod verdict;

pub(crate) use launch::Launch;
#[cfg(feature = "viewer")]
pub(crate) use machine::keeps_up;
#[cfg(feature = "picture")]
pub(crate) use machine::measure_beside;
pub use verdict::GpuVerdict;

#[cfg(test)]
mod tests;
