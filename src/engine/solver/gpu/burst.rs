//! Steps that run while the host goes on: they are submitted, and later found to have ended.

use std::collections::VecDeque;

use web_time::Instant;

use super::GpuSolver;
use super::channel::Readback;
use super::dispatch::Dispatch;
use super::schedule::{Round, count_traversing};
use super::types::RoundEnd;
use super::waiting::Submission;
use crate::engine::solver::Burst;
use crate::engine::system::System;
use crate::{Error, Result};

pub struct Underway {
    rounds: Vec<Round>,
    /// The parts that have yet to be submitted, each as some submissions.
    parts: VecDeque<Vec<Vec<Dispatch>>>,
    latest: Latest,
    /// An empty submission that ends when the device gets to these steps. A renderer's frame may come first.
    herald: Submission,
    has_sample: bool,
    /// When it began, if it is in one part and so says what a round takes.
    begun: Option<Instant>,
    epoch: u32,
    /// A speed that was set meanwhile, which the state that is read back knows nothing of.
    pub later_speed: Option<f64>,
}

/// What was submitted last.
enum Latest {
    Nothing,
    Part(Submission),
    /// Of the state, and of the sample's lengths and points.
    Readback(Readback<3>),
}

impl GpuSolver {
    pub(super) fn begin_burst(&mut self, system: System<'_>, burst: Burst<'_>) -> Result<u64> {
        self.follow(system)?;
        self.check_first_forces(system)?;
        let rounds = self.next_rounds(burst.steps);
        let sample = burst.sample.filter(|_| rounds.len() as u64 == burst.steps);
        sample.map(|sample| self.provide_sampler(sample)).transpose()?;
        let turns =
            |&round: &Round| self.stages_of(round).flat_map(|stage| stage.turns(self.traversals));
        let submissions: Vec<Vec<_>> = match burst.parts == 1 && self.rounds_per_submission() > 0 {
            true => rounds.iter().map(|round| turns(round).flatten().cloned().collect()).collect(),
            false => rounds.iter().flat_map(turns).map(<[_]>::to_vec).collect(),
        };
        let parts = submissions.chunks(submissions.len().div_ceil(burst.parts));
        let steps = rounds.len() as u64;
        self.underway = Some(Underway {
            parts: parts.map(<[_]>::to_vec).collect(),
            latest: Latest::Nothing,
            herald: self.gpu.guard(|| Ok(self.gpu.submit([])))?,
            has_sample: sample.is_some(),
            begun: (burst.parts == 1).then(Instant::now),
            epoch: self.epoch,
            later_speed: None,
            rounds,
        });
        self.submit_parts(1).map(|()| steps)
    }

    /// Submits up to this many more parts, and after the last, the copy of the results.
    pub(super) fn submit_parts(&mut self, most: usize) -> Result<()> {
        let Some(mut underway) = self.underway.take() else { return Ok(()) };
        for dispatches in underway.parts.drain(..most.min(underway.parts.len())).flatten() {
            self.allow_for(1);
            underway.latest = Latest::Part(self.channel.submit(&dispatches)?);
        }
        if underway.parts.is_empty() && !matches!(underway.latest, Latest::Readback(_)) {
            let state = &self.buffers["state"];
            let mut buffers = [state; 3];
            if let Some(sampler) = self.sampler.as_ref().filter(|_| underway.has_sample) {
                self.channel.submit([&sampler.dispatch])?;
                buffers = [state, &sampler.lengths, &sampler.points];
            }
            underway.latest = Latest::Readback(self.channel.start(buffers)?);
        }
        self.underway = Some(underway);
        Ok(())
    }

    pub(super) fn is_burst_queued(&mut self) -> Result<bool> {
        let herald = self.underway.as_mut().map(|own| &mut own.herald);
        herald.map_or(Ok(false), |own| Ok(!self.gpu.has_finished(own)?))
    }

    /// Keeps the device going, and takes the results in if they have come.
    pub(super) fn poll_burst(&mut self) -> Result<bool> {
        let (submission, is_last) = match self.underway.as_mut().map(|own| &mut own.latest) {
            Some(Latest::Part(submission)) => (submission, false),
            Some(Latest::Readback(readback)) => (&mut readback.submission, true),
            _ => return Ok(true),
        };
        match self.gpu.has_finished(submission)? {
            true if is_last => self.end_burst().map(|()| true),
            true => self.submit_parts(1).map(|()| false),
            false => Ok(false),
        }
    }

    /// Waits for the steps that are under way, if any are.
    pub(super) fn end_burst(&mut self) -> Result<()> {
        self.submit_parts(usize::MAX)?;
        let Some(underway) = self.underway.take() else { return Ok(()) };
        let Latest::Readback(readback) = underway.latest else { return Ok(()) };
        let ([state, lengths, points], before) =
            (self.channel.finish(readback)?, self.control.iteration);
        let has_overflowed =
            self.note_state(state, &underway.rounds)?.round_end == RoundEnd::Overflowed as u32;
        self.control.speed = underway.later_speed.unwrap_or(self.control.speed);
        // The caller may have looked late, so this errs on the side of short submissions.
        let round =
            |begun: Instant| begun.elapsed().checked_div(count_traversing(&underway.rounds));
        if let Some(round) = underway.begun.and_then(round) {
            self.rounds.pace.note(round, self.traversals);
        }
        if underway.epoch == self.epoch {
            self.has_far_field |= self.control.iteration > before;
            let sampler = self.sampler.as_mut().filter(|_| underway.has_sample);
            let now = (self.epoch, self.control.iteration);
            sampler
                .into_iter()
                .zip([[lengths, points]])
                .for_each(|(own, bytes)| own.taken = Some((now, bytes)));
        }
        if has_overflowed { Err(Error::Overflow) } else { Ok(()) }
    }
}
