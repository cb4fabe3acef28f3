//! Submitting rounds of passes, and making sure that they ran.

use std::time::Duration;

use web_time::Instant;

use super::GpuSolver;
use super::device::did_not_run;
use super::passes::Stage;
use super::tuning::{MAX_ROUNDS_PER_SUBMISSION, SLOW_ROUND, SUBMISSION_WORK};
use super::types::{RoundEnd, State, decode};
use crate::system::System;
use crate::{Error, Result};

/// What the host knows of the rounds so far.
#[derive(Default)]
pub struct Rounds {
    /// The device's own count, as last read back.
    counted: u32,
    /// How many walks have been dispatched since the last step was finished.
    pub walks_in_vain: u64,
    /// The mean time of a round in the last batch.
    time: Duration,
    /// Whether rounds were recorded into a caller's encoder since the count was read back.
    pub are_recorded: bool,
}

impl GpuSolver {
    /// Takes steps until the iteration is `goal`.
    pub(super) fn step_to(&mut self, goal: u64) -> Result<()> {
        while self.control.iteration < goal {
            let rounds = (goal - self.control.iteration).min(1 << 16);
            let start = Instant::now();
            self.submit(&self.stages, rounds)?;
            // The device is busy now, so this costs the steps no time.
            self.collect_requests()?;
            self.confirm(rounds as u32)?;
            self.rounds.time = start.elapsed() / rounds as u32;
        }
        Ok(())
    }

    /// Runs the stages up to `last` until every walk is finished, and reads a buffer of vectors.
    pub(super) fn evaluate(
        &mut self,
        system: System<'_>,
        last: &str,
        buffer: &str,
    ) -> Result<Vec<[f32; 4]>> {
        self.follow(system)?;
        for _ in 0..self.counts.most_walks().div_ceil(self.walks) {
            self.submit(&self.stages[..=self.index_of(last)], 1)?;
            let vectors: Vec<[f32; 4]> = self.reader.values(&self.buffers[buffer])?;
            if vectors.iter().all(|&[.., unfinished]| unfinished == 0.0) {
                return Ok(vectors);
            }
            self.set_walks(2 * self.walks);
        }
        Err(did_not_run())
    }

    pub(super) fn index_of(&self, name: &str) -> usize {
        self.stages.iter().take_while(|stage| stage.name != name).count()
    }

    fn walks_per_submission(&self) -> u64 {
        SUBMISSION_WORK / (u64::from(self.counts.nodes.max(1)) * u64::from(self.counts.walk_budget))
    }

    pub(super) fn set_walks(&mut self, wanted: u32) {
        let most = self.walks_per_submission().min(self.counts.most_walks().into());
        self.walks = u64::from(wanted).min(most) as u32;
    }

    pub(super) fn record_stages(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        stages: &[Stage],
        rounds: u64,
    ) {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        for _ in 0..rounds {
            stages.iter().for_each(|stage| stage.record(&mut pass, self.walks));
        }
    }

    /// Submits rounds in bounded batches, with one batch queued behind the one that runs. Slow
    /// rounds go stage by stage with none queued, so that a window's frames get in between.
    pub(super) fn submit(&self, stages: &[Stage], mut rounds: u64) -> Result<()> {
        let queue = |stages, rounds| {
            self.gpu.guard(|| {
                let mut encoder = self.gpu.encoder();
                self.record_stages(&mut encoder, stages, rounds);
                Ok(self.gpu.submit(encoder))
            })
        };
        let wait = |submission| self.gpu.guard(|| self.gpu.wait(submission));
        if self.rounds.time > SLOW_ROUND {
            let mut singly = (0..rounds).flat_map(|_| stages.chunks(1));
            return singly.try_for_each(|stage| wait(queue(stage, 1)?));
        }
        let batch = (self.walks_per_submission() / u64::from(self.walks))
            .clamp(1, MAX_ROUNDS_PER_SUBMISSION);
        let mut running = None;
        while rounds > 0 {
            if let Some(earlier) = running.replace(queue(stages, rounds.min(batch))?) {
                wait(earlier)?;
            }
            rounds -= rounds.min(batch);
        }
        Ok(())
    }

    /// Reads the step control back after so many rounds, and says if the last one overflowed.
    pub(super) fn confirm(&mut self, submitted: u32) -> Result<()> {
        let has_overflowed = self.read_state(submitted)?.round_end == RoundEnd::Overflowed as u32;
        if has_overflowed { Err(Error::Overflow) } else { Ok(()) }
    }

    pub(super) fn read_state(&mut self, submitted: u32) -> Result<State> {
        let [bytes] = self.reader.read([&self.buffers["state"]])?;
        self.note_state(bytes, submitted)
    }

    /// Takes in the device's state, and fails if it has counted too few rounds or if its walks
    /// never end.
    pub(super) fn note_state(&mut self, bytes: Vec<u8>, submitted: u32) -> Result<State> {
        let state: State = decode(bytes)?;
        let control = state.control(self.control);
        let run = state.rounds.wrapping_sub(self.rounds.counted);
        let steps = control.iteration - self.control.iteration;
        let has_overflowed = state.round_end == RoundEnd::Overflowed as u32;
        let is_stuck = steps == 0 && !has_overflowed;
        let walks = u64::from(submitted) * u64::from(self.walks);
        self.rounds.walks_in_vain = if is_stuck { self.rounds.walks_in_vain + walks } else { 0 };
        let is_plausible = (submitted..1 << 31).contains(&run) && steps <= run.into();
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
