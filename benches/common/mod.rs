//! What the benchmarks share.

use std::time::{Duration, Instant};

use forcemap::formats::{Network, ReadOptions};
use forcemap::{Result, generate};

/// The file named on the command line, if any.
pub fn input() -> Option<String> {
    std::env::args().skip(1).find(|argument| !argument.starts_with("--"))
}

pub fn has_flag(flag: &str) -> bool {
    std::env::args().any(|argument| argument == flag)
}

/// That file, or else a generated social graph of a million edges.
pub fn network() -> Result<Network> {
    match input() {
        Some(path) => Network::read(path, &ReadOptions::default()),
        None => Ok(Network::from_graph(&generate::social(200_000, 1_000_000, 1)?)),
    }
}

pub fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(Duration, T)> {
    let start = Instant::now();
    let result = work()?;
    Ok((start.elapsed(), result))
}
