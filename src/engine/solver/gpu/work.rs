//! Counts the work of the repulsion and of the edge gather as hardware would see it, for the benchmark.
//!
//! The passes are compiled once more with counters, so ordinary steps pay nothing for them.

use super::GpuSolver;
use super::channel::SHARED;
use super::device::did_not_run;
use super::passes::{Planner, StageKind};
use super::source::Variant;
use crate::Result;
use crate::engine::system::System;

/// The lanes that most GPUs run in step.
const LANES: usize = 32;

// The words of `LoopCounts` in `far_field.wgsl`.
const VISITS: usize = 0;
const BODY_CHECKS: usize = 1;
const EXPANDED_CELLS: usize = 2;
// The words of `LoopCounts` in `near_field.wgsl`.
const PAIRS: usize = 0;
const LISTED_CELLS: usize = 1;

#[derive(Debug, Default, PartialEq)]
pub struct Work {
    pub interactions: u64,
    /// The loop iterations that invocations needed, and those that their lanes spent.
    pub useful_iterations: u64,
    pub spent_iterations: u64,
    /// The pairs of siblings that the far field loads one after another: each dispatch's longest traversal.
    pub longest_chain: u64,
}

impl Work {
    /// `forces` sums the first segment of each row, and `hubs` the others.
    pub fn of_gather(degrees: impl Iterator<Item = u32> + Clone, segment_length: u32) -> Self {
        let iterations = |left: u32| [left.min(segment_length), 0, 0, 0];
        let later = |degree| {
            let starts = (0..degree).step_by(segment_length as usize).skip(1);
            starts.map(move |start| iterations(degree - start))
        };
        let mut work = Self::default();
        work.add_loop(&degrees.clone().map(iterations).collect::<Vec<_>>(), 0);
        work.add_loop(&degrees.flat_map(later).collect::<Vec<_>>(), 0);
        work
    }

    pub fn lane_use(&self) -> f64 {
        self.useful_iterations as f64 / self.spent_iterations.max(1) as f64
    }

    /// Each invocation has the iterations of its outer and inner loop, and its expanded cells.
    fn add_far_field(&mut self, counts: &[[u32; 4]]) {
        self.add_loop(counts, VISITS);
        self.longest_chain += counts.iter().map(|lane| lane[VISITS]).max().map_or(0, u64::from);
        // At worst, no two lanes are in the inner loop at once.
        self.useful_iterations += total(counts, BODY_CHECKS);
        self.spent_iterations += LANES as u64 * total(counts, BODY_CHECKS);
        self.interactions += total(counts, EXPANDED_CELLS);
    }

    /// Each invocation has the iterations of two loops, one after the other. Each is an interaction.
    fn add_near_field(&mut self, counts: &[[u32; 4]]) {
        for column in [PAIRS, LISTED_CELLS] {
            self.add_loop(counts, column);
            self.interactions += total(counts, column);
        }
    }

    /// Lanes in step all stay in a loop for as long as one of them does.
    fn add_loop(&mut self, counts: &[[u32; 4]], column: usize) {
        let longest = |group: &[[u32; 4]]| group.iter().map(|lane| lane[column]).max();
        self.useful_iterations += total(counts, column);
        self.spent_iterations +=
            LANES as u64 * counts.chunks(LANES).filter_map(longest).map(u64::from).sum::<u64>();
    }
}

fn total(counts: &[[u32; 4]], column: usize) -> u64 {
    counts.iter().map(|lane| u64::from(lane[column])).sum()
}

impl GpuSolver {
    /// Sums the repulsion afresh where the nodes stand, dispatch by dispatch.
    pub(super) fn count_work(&mut self, system: System<'_>) -> Result<Work> {
        self.epoch = self.epoch.wrapping_add(1);
        self.follow(system)?;
        self.submit(&self.stages[..StageKind::Repulsion as usize])?;

        let (gpu, variant) = (self.gpu.clone(), Variant { counted: true, ..self.variant });
        let [far, near] = gpu.guard(|| {
            let lengths = [self.counts.leaves, self.counts.nodes.max(1)];
            Ok(lengths.map(|length| gpu.buffer("loop_counts", 16 * u64::from(length), SHARED)))
        })?;
        let stage = Planner { variant, ..self.planner() }.repulsion([&far, &near])?;
        let mut work = Work::default();
        for _ in 0..=self.counts.most_traversals() {
            self.channel.clear(&[&far, &near])?;
            self.run_alone(&stage.dispatches)?;
            let visits = self.channel.values(&far)?;
            if total(&visits, VISITS) == 0 {
                return Ok(work);
            }
            work.add_far_field(&visits);
            work.add_near_field(&self.channel.values(&near)?);
        }
        Err(did_not_run())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lanes_in_step_wait_for_the_longest() {
        let mut counts = vec![[10, 0, 3, 0]; 33];
        counts[5] = [20, 2, 3, 0];
        let (mut far, mut near) = (Work::default(), Work::default());
        far.add_far_field(&counts);
        near.add_near_field(&counts);
        let (useful_iterations, spent_iterations) = (342, 32 * (20 + 10 + 2));
        assert_eq!(
            far,
            Work { interactions: 99, useful_iterations, spent_iterations, longest_chain: 20 }
        );
        assert_eq!(
            near,
            Work { interactions: 342, useful_iterations, spent_iterations, longest_chain: 0 }
        );
    }

    #[test]
    fn the_gather_counts_first_segments_and_later_ones_apart() {
        let work = Work::of_gather([1, 0, 3, 11].into_iter(), 8);
        assert_eq!((work.useful_iterations, work.spent_iterations), (15, 32 * (8 + 3)));
    }
}
