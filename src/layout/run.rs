//! Running until something says stop.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::Layout;
use super::settling::Settling;
use crate::{Quality, Result};

/// How often a run looks at the clock and calls its watcher, if steps are quicker than this.
const WATCH_EVERY: Duration = Duration::from_millis(50);

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Until {
    iterations: u64,
    settled: bool,
    time_limit: Option<Duration>,
    max_batch: u64,
}

impl Until {
    /// When the drawing has settled, or else after 10,000 steps.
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

    /// Calls the watcher after every step, however quick the steps are.
    pub fn watch_every_step(self) -> Self {
        Self { max_batch: 1, ..self }
    }

    /// Also ends the run when this much time has passed.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The drawing has stopped changing, or the model has cooled down.
    Settled,
    /// It took all the steps that it was allowed.
    IterationLimit,
    /// Its time was up.
    TimeLimit,
    /// The watcher asked for it.
    Cancelled,
}

impl Layout {
    /// Runs [until the drawing has settled](Until::settled).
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
        mut watch: impl FnMut(&mut Self) -> ControlFlow<()>,
    ) -> Result<Outcome> {
        let (started, first) = (Instant::now(), self.simulation.control()?.iteration);
        let mut settling = until.settled.then(Settling::default);
        let mut batch = 1;
        loop {
            let done = self.progress().iteration - first;
            if let Some(settling) = &mut settling
                && done.is_multiple_of(Settling::EVERY)
                && self.has_settled(settling)?
            {
                return Ok(Outcome::Settled);
            } else if done >= until.iterations {
                return Ok(Outcome::IterationLimit);
            } else if until.time_limit.is_some_and(|limit| started.elapsed() >= limit) {
                return Ok(Outcome::TimeLimit);
            }
            // The checks fall on fixed steps, so that the clock cannot change the result.
            let to_check =
                if until.settled { Settling::EVERY - done % Settling::EVERY } else { u64::MAX };
            let (count, start) = (batch.min(to_check).min(until.iterations - done), Instant::now());
            self.step(count)?;
            let fitting = WATCH_EVERY.div_duration_f64(start.elapsed()) * count as f64;
            batch = (fitting as u64).clamp(1, until.max_batch.min(2 * batch));
            if watch(self).is_break() {
                return Ok(Outcome::Cancelled);
            }
        }
    }

    fn has_settled(&mut self, settling: &mut Settling) -> Result<bool> {
        if let Some(cold) = self.simulation.control()?.is_cold(self.simulation.world().rules()) {
            return Ok(cold);
        }
        let positions = self.positions()?;
        let is_still = settling.observe(&positions, self.simulation.world().system());
        if !is_still || !self.simulation.world().rules().prevents_overlap() {
            return Ok(is_still);
        }
        let quality = Quality::new(self.graph(), &positions)?;
        Ok(settling.observe_overlaps(|| quality.overlaps()))
    }
}
