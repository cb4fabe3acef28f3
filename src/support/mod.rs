//! What knows nothing of graphs: threads, random numbers, statistics, points and their index.

#[cfg(feature = "gpu")]
pub mod background;
pub mod names;
pub mod parallel;
pub mod positions;
pub mod random;
pub mod spatial;
pub mod statistics;
