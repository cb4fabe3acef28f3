//! The finer levels of a multilevel placement, while they wait for their turn.
//!
//! Coarsening a social graph merges few of its edges, so its levels together take several times
//! its memory. Of the huge ones only every other is kept, and the rest are built again.

use super::coarsen::CoarseGraph;
use crate::engine::graph::Partition;

/// A level of fewer links than this is always kept.
const HUGE: usize = 32_000_000;

pub(super) struct Levels {
    kept: Vec<Option<CoarseGraph>>,
    /// For each level, which node of the next holds each of its own.
    pub chain: Vec<Partition>,
    huge: usize,
}

impl Levels {
    pub fn new() -> Self {
        Self { kept: Vec::new(), chain: Vec::new(), huge: HUGE }
    }

    pub fn push(&mut self, level: CoarseGraph, clusters: Partition) {
        let can_rebuild = matches!(self.kept.last(), Some(Some(_)));
        self.kept.push((!can_rebuild || level.csr.links.len() < self.huge).then_some(level));
        self.chain.push(clusters);
    }

    pub fn pop(&mut self) -> Option<(CoarseGraph, Partition)> {
        let (kept, clusters) = self.kept.pop().zip(self.chain.pop())?;
        let rebuild = || Some(self.kept.last()?.as_ref()?.merged(self.chain.last()?));
        Some((kept.or_else(rebuild)?, clusters))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::support::Random;
    use crate::engine::system::Particle;
    use crate::{Positions, generate};

    #[test]
    fn a_rebuilt_level_is_the_one_that_was_dropped() {
        let mut level = CoarseGraph {
            csr: generate::social(3000, 9000, 1).unwrap().csr,
            nodes: vec![Particle { mass: 1.0, ..Particle::default() }; 3000],
            positions: Positions::zeros(2, 3000),
        };
        let (mut levels, mut expected) = (Levels { huge: 0, ..Levels::new() }, Vec::new());
        for _ in 0..4 {
            let (coarser, clusters) = level.coarser(&mut Random::new(1));
            expected.push((Vec::from_iter(level.csr.edges()), clusters.clone()));
            levels.push(std::mem::replace(&mut level, coarser), clusters);
        }
        assert_eq!(levels.kept.iter().flatten().count(), 2);
        let popped = std::iter::from_fn(|| levels.pop());
        let popped = popped.map(|(level, clusters)| (Vec::from_iter(level.csr.edges()), clusters));
        assert!(popped.eq(expected.into_iter().rev()));
    }
}
