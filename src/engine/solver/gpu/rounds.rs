//! Submitting rounds of passes, and making sure that they ran.

use std::time::Duration;

use web_time::Instant;

use super::GpuSolver;
use super::device::did_not_run;
use super::dispatch::Dispatch;
use super::pace::{Batch, Pace};
use super::passes::{Stage, StageKind};
use super::schedule::{Round, count_traversing};
use super::tuning::{
    MAX_UNCONFIRMED_ROUNDS, MOST_TRAVERSALS_IN_A_ROUND, SLOWEST_DEVICE, SUBMISSION_WORK,
};
use super::types::{RoundEnd, State, decode};
use crate::engine::system::System;
use crate::{Error, Result};

/// What the host knows of the rounds so far.
#[derive(Default)]
pub struct Rounds {
    /// The device's own count, as last read back.
    pub counted: u32,
    /// How many traversals have been dispatched since the last step was finished.
    pub traversals_in_vain: u64,
    pub pace: Pace,
    /// Whether rounds were recorded into a caller's encoder since the count was read back.
    pub are_recorded: bool,
}

impl GpuSolver {
    /// Takes steps until the iteration is `goal`.
    pub(super) fn step_to(&mut self, goal: u64) -> Result<()> {
        while self.control.iteration < goal {
            let iteration = self.control.iteration;
            let left = (goal - iteration).min(MAX_UNCONFIRMED_ROUNDS);
            match self.rounds.pace.next(left, self.gpu.has_renderer) {
                Batch::Whole(most) => self.run_whole(&self.next_rounds(most))?,
                Batch::Staged(most) => self.run_staged(&self.next_rounds(most))?,
            }
            self.has_far_field |= self.control.iteration > iteration;
        }
        Ok(())
    }

    fn run_whole(&mut self, rounds: &[Round]) -> Result<()> {
        let traversals = self.traversals;
        let start = Instant::now();
        self.submit_rounds(rounds.iter().map(|&round| self.stages_of(round)))?;
        // The device is busy now, so this costs the steps no time.
        self.collect_requests()?;
        self.confirm(rounds)?;
        let mut time = start.elapsed();
        if self.gpu.has_renderer {
            // A device that is only slow to answer must not be taken for one that is slow to work.
            let asked = Instant::now();
            self.read_state(&[])?;
            time = time.saturating_sub(asked.elapsed());
        }
        // The rounds that traverse the tree are the ones that a submission must have time for.
        if let Some(round) = time.checked_div(count_traversing(rounds)) {
            self.rounds.pace.note(round, traversals);
        }
        Ok(())
    }

    fn run_staged(&mut self, rounds: &[Round]) -> Result<()> {
        for stage in rounds.iter().flat_map(|&round| self.stages_of(round)) {
            for turn in stage.turns(self.traversals) {
                self.run_alone(turn)?;
            }
        }
        self.collect_requests()?;
        self.confirm(rounds)
    }

    /// Submits a part of a round, and waits for it.
    pub(super) fn run_alone(&self, dispatches: &[Dispatch]) -> Result<()> {
        self.allow_for(1);
        let submission = self.channel.submit(dispatches)?;
        self.gpu.guard(|| self.gpu.wait(submission))
    }

    /// Runs the stages up to `last` until every traversal is finished, and reads a vector for each node.
    pub(super) fn evaluate(
        &mut self,
        system: System<'_>,
        last: StageKind,
        buffer: &str,
    ) -> Result<Vec<[f32; 4]>> {
        self.follow(system)?;
        self.has_far_field = false;
        for _ in 0..self.counts.most_traversals().div_ceil(self.traversals) {
            self.submit(&self.stages[..=last as usize])?;
            let vectors: Vec<[f32; 4]> = self.channel.values(&self.buffers[buffer])?;
            if vectors.iter().all(|&[.., unfinished]| unfinished == 0.0) {
                return Ok(self.order.by_node(vectors));
            }
            self.set_traversals(2 * self.traversals);
        }
        Err(did_not_run())
    }

    /// How many traversals fit a submission, if each spent its whole budget.
    pub(super) fn safe_traversals(&self) -> u64 {
        SUBMISSION_WORK
            / (u64::from(self.counts.nodes.max(1)) * u64::from(self.counts.traversal_budget))
    }

    /// It is none if even one round must be cut up.
    pub(super) fn rounds_per_submission(&self) -> u64 {
        let untimed = (self.safe_traversals() / u64::from(self.traversals)).min(1);
        self.rounds.pace.rounds_per_submission(self.traversals).unwrap_or(untimed)
    }

    pub(super) fn set_traversals(&mut self, wanted: u32) {
        self.traversals = wanted.min(self.counts.most_traversals()).min(MOST_TRAVERSALS_IN_A_ROUND);
    }

    /// Gives the device the time that this many rounds could take, before it counts as hung.
    pub(super) fn allow_for(&self, rounds: u64) {
        let traversal = f64::from(self.counts.nodes) * f64::from(self.counts.traversal_budget);
        let iterations = traversal * f64::from(self.traversals) + f64::from(self.counts.links);
        let untimed = Duration::from_secs_f64(iterations / SLOWEST_DEVICE);
        let round = self.rounds.pace.longest_round(self.traversals).unwrap_or(untimed);
        self.gpu.allow(round.saturating_mul(rounds.try_into().unwrap_or(u32::MAX)));
    }

    /// Submits some stages of one round.
    pub(super) fn submit(&self, stages: &[Stage]) -> Result<()> {
        self.submit_rounds([stages.iter()].into_iter())
    }

    /// Submits rounds in batches that take a bounded time, with one queued behind the one that runs.
    fn submit_rounds<'a>(
        &self,
        rounds: impl Iterator<Item = impl Iterator<Item = &'a Stage>>,
    ) -> Result<()> {
        let fitting = self.rounds_per_submission();
        let mut running = None;
        let mut submit = |turns: &[&[Dispatch]], rounds: u64| {
            self.allow_for(rounds);
            let submission = self.channel.submit(turns.iter().copied().flatten())?;
            running
                .replace(submission)
                .map_or(Ok(()), |last| self.gpu.guard(|| self.gpu.wait(last)))
        };
        let mut rounds = rounds.map(|stages| stages.flat_map(|stage| stage.turns(self.traversals)));
        if fitting == 0 {
            return rounds.flatten().try_for_each(|turn| submit(&[turn], 1));
        }
        loop {
            let batch = Vec::from_iter(rounds.by_ref().take(fitting as usize));
            match batch.len() as u64 {
                0 => return Ok(()),
                count => submit(&Vec::from_iter(batch.into_iter().flatten()), count)?,
            }
        }
    }

    /// Reads the step control back after these rounds, and says if the last one overflowed.
    pub(super) fn confirm(&mut self, submitted: &[Round]) -> Result<()> {
        let has_overflowed = self.read_state(submitted)?.round_end == RoundEnd::Overflowed as u32;
        if has_overflowed { Err(Error::Overflow) } else { Ok(()) }
    }

    pub(super) fn read_state(&mut self, submitted: &[Round]) -> Result<State> {
        let [bytes] = self.channel.read([&self.buffers["state"]])?;
        self.note_state(bytes, submitted)
    }

    /// Takes in the device's state, and fails if it has counted too few rounds or if its traversals
    /// never end.
    pub(super) fn note_state(&mut self, bytes: Vec<u8>, submitted: &[Round]) -> Result<State> {
        let state: State = decode(bytes)?;
        let control = state.control(self.control);
        let run = state.rounds.wrapping_sub(self.rounds.counted);
        let steps = control.iteration - self.control.iteration;
        let has_overflowed = state.round_end == RoundEnd::Overflowed as u32;
        let is_stuck = steps == 0 && !has_overflowed;
        // A device that is stuck on recalls alone must be given up too, so those count as one round.
        let traversing = count_traversing(submitted).max(u32::from(!submitted.is_empty()));
        let traversals = u64::from(traversing) * u64::from(self.traversals);
        self.rounds.traversals_in_vain =
            if is_stuck { self.rounds.traversals_in_vain + traversals } else { 0 };
        let is_plausible = (submitted.len() as u32..1 << 31).contains(&run) && steps <= run.into();
        if !is_plausible || self.rounds.traversals_in_vain > self.counts.most_traversals().into() {
            return Err(did_not_run());
        }
        self.control = control;
        self.rounds.counted = state.rounds;
        self.rounds.are_recorded = false;
        if steps < run.into() && !has_overflowed {
            self.set_traversals(self.traversals + self.traversals.div_ceil(2));
        }
        Ok(state)
    }
}
