//! Running until something says stop.

use std::ops::ControlFlow;
use std::time::Duration;

use web_time::Instant;

use super::settling::Settling;
use super::tidying::Tidying;
use super::{LONG_RUN, Layout};
use crate::Result;
use crate::engine::support::stop_if;
use crate::engine::system::Aim;

/// How often a run looks at the clock and calls its progress callback, if steps are quicker than this.
const WATCH_EVERY: Duration = Duration::from_millis(50);

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Until {
    pub(super) iterations: u64,
    pub(super) settled: bool,
    time_limit: Option<Duration>,
    max_batch: u64,
}

impl Until {
    /// When the drawing has settled, or else after 10,000 steps. A start that does not suit the model
    /// is first brought to its scale, or if that is not enough, replaced. Fixed nodes prevent both.
    pub fn settled() -> Self {
        Self { settled: true, ..Self::iterations(10_000) }
    }

    /// After exactly this many steps.
    pub fn iterations(iterations: u64) -> Self {
        Self { iterations, settled: false, time_limit: None, max_batch: 1 << 20 }
    }

    /// Sets the most steps that the run may take.
    pub fn max_iterations(self, iterations: u64) -> Self {
        Self { iterations, ..self }
    }

    /// Calls the progress callback after every step, however quick the steps are.
    pub fn watch_every_step(self) -> Self {
        Self { max_batch: 1, ..self }
    }

    /// Also ends the run when this much time has passed.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    pub(super) fn time_left(self, started: Instant) -> Duration {
        self.time_limit.map_or(Duration::MAX, |limit| limit.saturating_sub(started.elapsed()))
    }

    fn is_out_of_time(self, started: Instant) -> bool {
        self.time_left(started).is_zero()
    }
}

/// When the drawing has settled, or this much time has passed.
impl From<Duration> for Until {
    fn from(limit: Duration) -> Self {
        Self::settled().time_limit(limit)
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The drawing has stopped changing, or the model has cooled down. Its components are
    /// [packed](crate::LayoutBuilder::pack).
    Settled,
    /// It took all the steps that it was allowed.
    IterationLimit,
    /// Its time was up.
    TimeLimit,
    /// The progress callback asked for it.
    Cancelled,
    /// The nodes swing to and fro without coming to rest. [`Layout::warnings`] says what helps.
    Oscillating,
    /// The model went cold while the nodes were still far from their places. [`Layout::warnings`]
    /// says what helps.
    Frozen,
}

impl Layout {
    /// Runs [until the drawing has settled](Until::settled).
    ///
    /// # Errors
    ///
    /// If it [diverges](crate::Error::Diverged), or the device fails.
    pub fn run(&mut self) -> Result<Outcome> {
        self.run_with(Until::settled(), |_| ControlFlow::Continue(()))
    }

    /// Runs, and calls `watch` about twenty times a second, or after every step if steps are
    /// slower. It may read or change the layout, and ends the run by breaking.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use forcemap::{Layout, Outcome, Until, generate};
    ///
    /// let mut layout = Layout::new(generate::grid(10, 10)?)?;
    /// let outcome = layout.run_with(Until::iterations(500), |layout| {
    ///     println!("{:?}", layout.progress());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(outcome, Outcome::IterationLimit);
    /// # Ok::<(), forcemap::Error>(())
    /// ```
    pub fn run_with(
        &mut self,
        until: Until,
        watch: impl FnMut(&mut Self) -> ControlFlow<()>,
    ) -> Result<Outcome> {
        let started = Instant::now();
        if until.settled && until.iterations > 0 {
            self.refit(None, |_| stop_if(until.is_out_of_time(started)))?;
            self.make_room()?;
        }
        let control = self.simulation.control()?;
        self.take_aim(until)?;
        let outcome = self.run_in_batches(until, started, watch)?;
        self.judge_divergence()?;
        let took_all_steps = !until.settled && outcome == Outcome::IterationLimit;
        let packs = self.pack == Some(true) && self.will_pack();
        if took_all_steps && (packs || until.iterations > 0) {
            self.tidy(Tidying { has_settled: false, packs })?;
        }
        self.revision_at_end = self.simulation.revision();
        let steps = self.progress().iteration - control.iteration;
        if steps >= LONG_RUN && !matches!(outcome, Outcome::Settled | Outcome::Frozen) {
            self.part_coincident_nodes()?;
        }
        Ok(outcome)
    }

    /// Chooses the forces for a run, and warms a model that has been changed since it came to rest.
    pub(super) fn take_aim(&mut self, until: Until) -> Result<()> {
        let has_rested = self.is_cold() || self.simulation.world().is_asleep();
        if has_rested && self.simulation.revision() != self.revision_at_end {
            self.warm()?;
        }
        if until.settled {
            // Other forces would move the whole drawing, only because a node has been fixed or released.
            if self.aim != Aim::CompactMap && !self.simulation.world().is_asleep() {
                self.aim = Aim::of_settling(self.will_pack(), self.dimensions);
            }
            self.simulation.set_aim(self.aim);
        } else {
            self.last_verdict = None;
            self.aim_at_steps()?;
        }
        self.revision_at_end = self.simulation.revision();
        Ok(())
    }

    fn run_in_batches(
        &mut self,
        until: Until,
        started: Instant,
        mut watch: impl FnMut(&mut Self) -> ControlFlow<()>,
    ) -> Result<Outcome> {
        let first = self.progress().iteration;
        let mut batch = 1;
        loop {
            let iteration = self.simulation.control()?.iteration;
            let done = iteration - first;
            // The checks fall on fixed steps, so that neither the clock nor cutting a run into
            // pieces can change the result. The step that a run starts on is skipped, but for
            // a new layout's first.
            let is_unseen = done > 0 || (iteration == 0 && self.settling.is_none());
            let is_due = iteration.is_multiple_of(Settling::EVERY) && is_unseen;
            let must_judge = until.settled && (is_due || (done == 0 && self.needs_no_step()));
            let verdict = must_judge.then(|| self.verdict()).transpose()?;
            if let Some(outcome) = verdict.map_or(Ok(None), |verdict| self.conclude(verdict))? {
                return Ok(outcome);
            } else if done >= until.iterations {
                return Ok(Outcome::IterationLimit);
            } else if until.is_out_of_time(started) {
                return Ok(Outcome::TimeLimit);
            }
            let to_check = Settling::EVERY - iteration % Settling::EVERY;
            let count = if until.settled { batch.min(to_check) } else { batch };
            let count = count.min(until.iterations - done);
            let start = Instant::now();
            match self.take_steps(count) {
                Err(error) if until.settled => return Err(self.judge_failure(error)),
                result => result?,
            }
            let fitting = WATCH_EVERY.div_duration_f64(start.elapsed()) * count as f64;
            batch = (fitting as u64).clamp(1, until.max_batch.min(2 * batch));
            if watch(self).is_break() {
                return Ok(Outcome::Cancelled);
            }
        }
    }
}
