//! Submitting rounds of passes, and making sure that they ran.

use std::time::Duration;

use web_time::Instant;

use super::GpuSolver;
use super::device::did_not_run;
use super::pace::{Batch, Pace};
use super::passes::{Stage, StageKind};
use super::schedule::{Round, count_walking};
use super::tuning::{MAX_UNCONFIRMED_ROUNDS, SLOWEST_DEVICE, SUBMISSION_WORK};
use super::types::{RoundEnd, State, decode};
use super::waiting::Submission;
use crate::system::System;
use crate::{Error, Result};

/// What the host knows of the rounds so far.
#[derive(Default)]
pub struct Rounds {
    /// The device's own count, as last read back.
    counted: u32,
    /// How many walks have been dispatched since the last step was finished.
    pub walks_in_vain: u64,
    pub pace: Pace,
    /// Whether rounds were recorded into a caller's encoder since the count was read back.
    pub are_recorded: bool,
}

impl GpuSolver {
    /// Takes steps until the iteration is `goal`.
    pub(super) fn step_to(&mut self, goal: u64) -> Result<()> {
        while self.control.iteration < goal {
            let (iteration, schedule) = (self.control.iteration, self.schedule);
            let left = (goal - iteration).min(MAX_UNCONFIRMED_ROUNDS);
            match self.rounds.pace.next(left, self.gpu.has_window) {
                Batch::Whole(most) => self.run_whole(&schedule.rounds(iteration, most))?,
                Batch::Staged(most) => self.run_staged(&schedule.rounds(iteration, most))?,
            }
            self.schedule.has_far_field |= self.control.iteration > iteration;
        }
        Ok(())
    }

    fn run_whole(&mut self, rounds: &[Round]) -> Result<()> {
        let walks = self.walks;
        let start = Instant::now();
        self.submit_in_batches(rounds.len(), |round| self.stages_of(rounds[round]))?;
        // The device is busy now, so this costs the steps no time.
        self.collect_requests()?;
        self.confirm(rounds)?;
        let mut time = start.elapsed();
        if self.gpu.has_window {
            // A device that is only slow to answer must not be taken for one that is slow to work.
            let asked = Instant::now();
            self.read_state(&[])?;
            time = time.saturating_sub(asked.elapsed());
        }
        // The rounds that walk are the ones that a submission must have time for.
        if let Some(round) = time.checked_div(count_walking(rounds)) {
            self.rounds.pace.note(round, walks);
        }
        Ok(())
    }

    fn run_staged(&mut self, rounds: &[Round]) -> Result<()> {
        for stage in rounds.iter().flat_map(|&round| self.stages_of(round)) {
            self.run_alone(stage)?;
        }
        self.collect_requests()?;
        self.confirm(rounds)
    }

    /// Submits one stage, and waits for it.
    pub(super) fn run_alone(&self, stage: &Stage) -> Result<()> {
        let submission = self.queue([stage], 1)?;
        self.gpu.guard(|| self.gpu.wait(submission))
    }

    /// Runs the stages up to `last` until every walk is finished, and reads a vector for each node.
    pub(super) fn evaluate(
        &mut self,
        system: System<'_>,
        last: StageKind,
        buffer: &str,
    ) -> Result<Vec<[f32; 4]>> {
        self.follow(system)?;
        self.schedule.has_far_field = false;
        for _ in 0..self.counts.most_walks().div_ceil(self.walks) {
            self.submit(&self.stages[..=self.index_of(last)], 1)?;
            let vectors: Vec<[f32; 4]> = self.reader.values(&self.buffers[buffer])?;
            if vectors.iter().all(|&[.., unfinished]| unfinished == 0.0) {
                return Ok(self.order.by_node(vectors));
            }
            self.set_walks(2 * self.walks);
        }
        Err(did_not_run())
    }

    pub(super) fn index_of(&self, kind: StageKind) -> usize {
        self.stages.iter().take_while(|stage| stage.kind != kind).count()
    }

    fn walks_per_submission(&self) -> u64 {
        SUBMISSION_WORK / (u64::from(self.counts.nodes.max(1)) * u64::from(self.counts.walk_budget))
    }

    pub(super) fn set_walks(&mut self, wanted: u32) {
        let most = self.walks_per_submission().min(self.counts.most_walks().into());
        self.walks = u64::from(wanted).min(most) as u32;
    }

    /// Gives the device the time that so many rounds could take, before it counts as hung.
    pub(super) fn allow_for(&self, rounds: u64) {
        let walk = f64::from(self.counts.nodes) * f64::from(self.counts.walk_budget);
        let trips = walk * f64::from(self.walks) + f64::from(self.counts.links);
        let untimed = Duration::from_secs_f64(trips / SLOWEST_DEVICE);
        let round = self.rounds.pace.longest_round(self.walks).unwrap_or(untimed);
        self.gpu.allow(round.saturating_mul(rounds.try_into().unwrap_or(u32::MAX)));
    }

    /// Records a compute pass that ends with its receipt. It must go into the next submission.
    pub(super) fn record_proven(
        &self,
        mut pass: wgpu::ComputePass<'_>,
        record: impl FnOnce(&mut wgpu::ComputePass<'_>),
    ) -> Result<()> {
        record(&mut pass);
        self.receipt.record(&mut pass);
        self.reader.expect_receipt()
    }

    /// Submits the stages of so many rounds.
    fn queue<'a>(
        &self,
        stages: impl IntoIterator<Item = &'a Stage>,
        rounds: u64,
    ) -> Result<Submission> {
        self.allow_for(rounds);
        self.gpu.guard(|| {
            let mut encoder = self.gpu.encoder();
            let pass = encoder.begin_compute_pass(&Default::default());
            self.record_proven(pass, |pass| {
                stages.into_iter().for_each(|stage| stage.record(pass, self.walks));
            })?;
            Ok(self.gpu.submit(encoder))
        })
    }

    pub(super) fn submit(&self, stages: &[Stage], rounds: usize) -> Result<()> {
        self.submit_in_batches(rounds, |_| stages)
    }

    /// Submits rounds in bounded batches, with one batch queued behind the one that runs.
    fn submit_in_batches<'a, I: IntoIterator<Item = &'a Stage>>(
        &self,
        rounds: usize,
        stages_of: impl Fn(usize) -> I,
    ) -> Result<()> {
        let bounded = self.walks_per_submission() / u64::from(self.walks);
        let most = bounded.clamp(1, self.rounds.pace.rounds_per_submission()) as usize;
        let mut running = None;
        for batch in (0..rounds).step_by(most).map(|first| first..rounds.min(first + most)) {
            let submission = self.queue(batch.clone().flat_map(&stages_of), batch.len() as u64)?;
            if let Some(earlier) = running.replace(submission) {
                self.gpu.guard(|| self.gpu.wait(earlier))?;
            }
        }
        Ok(())
    }

    /// Reads the step control back after these rounds, and says if the last one overflowed.
    pub(super) fn confirm(&mut self, submitted: &[Round]) -> Result<()> {
        let has_overflowed = self.read_state(submitted)?.round_end == RoundEnd::Overflowed as u32;
        if has_overflowed { Err(Error::Overflow) } else { Ok(()) }
    }

    pub(super) fn read_state(&mut self, submitted: &[Round]) -> Result<State> {
        let [bytes] = self.reader.read([&self.buffers["state"]])?;
        self.note_state(bytes, submitted)
    }

    /// Takes in the device's state, and fails if it has counted too few rounds or if its walks
    /// never end.
    pub(super) fn note_state(&mut self, bytes: Vec<u8>, submitted: &[Round]) -> Result<State> {
        let state: State = decode(bytes)?;
        let control = state.control(self.control);
        let run = state.rounds.wrapping_sub(self.rounds.counted);
        let steps = control.iteration - self.control.iteration;
        let has_overflowed = state.round_end == RoundEnd::Overflowed as u32;
        let is_stuck = steps == 0 && !has_overflowed;
        // A device that is stuck on recalls alone must be given up too, so those count as one round.
        let walking = count_walking(submitted).max(u32::from(!submitted.is_empty()));
        let walks = u64::from(walking) * u64::from(self.walks);
        self.rounds.walks_in_vain = if is_stuck { self.rounds.walks_in_vain + walks } else { 0 };
        let is_plausible = (submitted.len() as u32..1 << 31).contains(&run) && steps <= run.into();
        if !is_plausible || self.rounds.walks_in_vain > self.counts.most_walks().into() {
            return Err(did_not_run());
        }
        self.control = control;
        self.rounds.counted = state.rounds;
        self.rounds.are_recorded = false;
        if steps < run.into() && !has_overflowed {
            self.set_walks(self.walks + self.walks.div_ceil(2));
        }
        Ok(state)
    }
}
