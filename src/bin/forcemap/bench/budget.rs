//! Keeps the standard benchmark within its time and the machine's memory.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// Ten times the graph takes about thirteen times as long, since it outgrows the caches.
const GROWTH: f64 = 1.12;
/// About the most bytes that a job holds for a node and an edge, with a device that shares the memory.
const NODE_BYTES: u64 = 500;
const EDGE_BYTES: u64 = 70;

pub struct Budget {
    started: Instant,
    limit: Duration,
    /// The edges of the last graph on which each part ran, and its time there.
    last: HashMap<String, (usize, Duration)>,
}

impl Budget {
    pub fn new(limit: Duration) -> Self {
        Self { started: Instant::now(), limit, last: HashMap::new() }
    }

    pub fn left(&self) -> Duration {
        self.limit.saturating_sub(self.started.elapsed())
    }

    /// Whether these parts should end in time on this many edges, by what they took before.
    pub fn allows(&self, parts: &[&str], edges: usize) -> bool {
        let guess = |&(before, time): &(usize, Duration)| {
            time.as_secs_f64() * (edges as f64 / before as f64).powf(GROWTH)
        };
        let guesses = parts.iter().filter_map(|&part| self.last.get(part)).map(guess);
        guesses.sum::<f64>() < self.left().as_secs_f64()
    }

    pub fn note(&mut self, part: &str, edges: usize, time: Duration) {
        self.last.insert(part.to_owned(), (edges, time));
    }
}

pub fn has_memory_for(nodes: usize, edges: usize) -> bool {
    let memory = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
    // Where the system does not tell, the time limit alone ends the benchmark.
    let Ok(system) = System::new_with_specifics(memory) else { return true };
    // A container's own files count as used, though the system would give them up.
    let in_container =
        system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    let free = system.available_memory().min(in_container.unwrap_or(u64::MAX));
    NODE_BYTES * nodes as u64 + EDGE_BYTES * edges as u64 <= free
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_allowed_by_what_it_took_on_a_smaller_graph() {
        let mut budget = Budget::new(Duration::from_secs(10_000));
        budget.note("quick", 1000, Duration::from_secs(300));
        budget.note("slow", 1000, Duration::from_secs(600));
        assert!(budget.allows(&["quick", "new"], 10_000) && budget.allows(&["slow"], 10_000));
        assert!(!budget.allows(&["quick", "slow"], 10_000));
        assert!(!Budget::new(Duration::ZERO).allows(&["new"], 1));
    }

    #[test]
    fn no_machine_has_memory_for_everything() {
        assert!(has_memory_for(1000, 1000) && !has_memory_for(1 << 40, 1 << 40));
    }
}
