//! Running inside the caller's frame loop, with calls that never wait for a device.

use std::ops::ControlFlow;

use web_time::Instant;

use super::settling::{Settling, Verdict};
use super::{Layout, Outcome, Until};
use crate::{Positions, Result};

/// What the next look at the drawing is for.
#[derive(Clone, Copy)]
pub(super) enum Look {
    /// To observe it.
    Due,
    /// To end the run on this verdict, once the positions have come.
    Final(Verdict),
}

impl Layout {
    /// Takes the steps that fit into a frame, and never waits for a GPU. Give it the time that the
    /// frame has for the layout, or an [`Until`] for more control.
    ///
    /// On a GPU it takes in the steps that have ended, and submits those that should take about that
    /// time. On the CPU it takes them at once, and at least one. It gives [`Outcome::TimeLimit`] or
    /// [`Outcome::IterationLimit`] while there is more to do. Once the drawing has settled it does
    /// nothing, until a change or [`reheat`](Self::reheat) wakes it.
    ///
    /// Only the first call may wait, while the start and the device are checked. A start at random is
    /// not [refitted](Self::refit), so it can be watched unfolding.
    ///
    /// ```
    /// use std::time::Duration;
    /// use forcemap::{Layout, generate};
    ///
    /// let mut layout = Layout::new(generate::grid(10, 10)?)?;
    /// while !layout.is_settled() {
    ///     layout.advance(Duration::from_millis(8))?;
    ///     if let Some(positions) = layout.poll_positions()? {
    ///         println!("node 0 is at {:?}", &positions[0]);
    ///     }
    /// }
    /// # Ok::<(), forcemap::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it [diverges](crate::Error::Diverged), or the device fails.
    pub fn advance(&mut self, until: impl Into<Until>) -> Result<Outcome> {
        let (until, started, mut begun) = (until.into(), Instant::now(), 0);
        while self.simulation.is_idle().map_err(|error| self.judge_failure(error))? {
            if let Some(outcome) = self.outcome().filter(|_| until.settled) {
                return Ok(outcome);
            }
            self.judge_divergence()?;
            self.take_aim(until)?;
            if until.settled
                && let ControlFlow::Break(outcome) = self.look()?
            {
                return Ok(outcome);
            }
            let fitting = self.simulation.steps_within(until.time_left(started));
            if begun == until.iterations {
                return Ok(Outcome::IterationLimit);
            } else if begun > 0 && fitting == 0 {
                break;
            }
            begun += self.begin(fitting.clamp(1, until.iterations - begun), until.settled)?;
        }
        Ok(Outcome::TimeLimit)
    }

    /// Whether the drawing has settled, and nothing has changed since.
    pub fn is_settled(&self) -> bool {
        self.outcome() == Some(Outcome::Settled)
    }

    /// The positions, if newer ones are at hand than the last call gave. It never waits: those of a GPU
    /// come with a later call, and so lag by a frame or two while the nodes move.
    pub fn poll_positions(&mut self) -> Result<Option<Positions>> {
        self.simulation.poll_positions()
    }

    /// Begins up to this many steps, and none beyond the next observation.
    fn begin(&mut self, most: u64, settles: bool) -> Result<u64> {
        let (revision, iteration) = self.now();
        let to_check = Settling::EVERY - iteration % Settling::EVERY;
        let is_observed = settles && most >= to_check;
        let sample =
            (is_observed && self.is_judged_by_shape()).then(|| self.watch_shape().sample.clone());
        let steps = self.simulation.begin(most.min(to_check), sample.as_ref());
        self.look = is_observed.then_some(((revision, iteration + to_check), Look::Due));
        steps.map_err(|error| self.judge_failure(error))
    }

    /// Judges the drawing if that is due, and breaks if this call should take no more steps.
    fn look(&mut self) -> Result<ControlFlow<Outcome>> {
        let now = self.now();
        let verdict = match self.look.take().filter(|(when, _)| *when == now) {
            Some((_, Look::Final(verdict))) => verdict,
            None if !self.needs_no_step() => return Ok(ControlFlow::Continue(())),
            // A cold drawing is judged by all its positions.
            _ if self.is_cold() && !self.simulation.fetch_positions()? => {
                return Ok(ControlFlow::Break(Outcome::TimeLimit));
            }
            _ => self.verdict()?,
        };
        if matches!(verdict, Verdict::Settled | Verdict::Frozen)
            && !self.simulation.fetch_positions()?
        {
            self.look = Some((now, Look::Final(verdict)));
            return Ok(ControlFlow::Break(Outcome::TimeLimit));
        }
        Ok(self.conclude(verdict)?.map_or(ControlFlow::Continue(()), ControlFlow::Break))
    }
}
