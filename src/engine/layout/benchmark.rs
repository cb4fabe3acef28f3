//! The medians that the standard benchmark reports.

use std::time::Duration;

use super::Layout;
use crate::engine::solver::stopwatch::{kept_step, plain_step};
use crate::{PassTime, Result};

/// What [`Layout::time_steps`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StepTimes {
    /// The median time of a step that works out the whole repulsion, by the clock.
    pub plain: Duration,
    /// That of a step that keeps the far field, if the model's settings allow any.
    pub kept: Option<Duration>,
    /// On a GPU, the rounds of passes that a plain step took. Above 1, some traversals outlasted a round.
    pub rounds_per_step: Option<f64>,
    /// On a GPU, the time in which the host encodes a plain step.
    pub encoding: Option<Duration>,
}

impl Layout {
    /// Steps for about so long, and gives the medians.
    pub fn time_steps(&mut self, time: Duration) -> Result<StepTimes> {
        let counts = |layout: &Self| {
            let (rounds, encoding) = layout.simulation.gpu_solver()?.rounds_so_far();
            Some((layout.progress().iteration, rounds, encoding))
        };
        let before = counts(self);
        let plain =
            self.simulation.advance(|solver, system| plain_step(solver, system, time / 2))?;
        let on_gpu = before.zip(counts(self)).map(|(before, after)| {
            let steps = (after.0 - before.0) as f64;
            (f64::from(after.1.wrapping_sub(before.1)) / steps, (after.2 - before.2).div_f64(steps))
        });
        let kept = self.simulation.advance(|solver, system| kept_step(solver, system, time / 2))?;
        let (rounds_per_step, encoding) = on_gpu.unzip();
        Ok(StepTimes { plain, kept, rounds_per_step, encoding })
    }

    /// Steps for about so long, and gives the median of each of the GPU's passes. A layout on the CPU
    /// has none.
    pub fn time_passes(&mut self, time: Duration) -> Result<Vec<PassTime>> {
        self.simulation.advance(|_, _| Ok(()))?;
        let on_gpu = self.simulation.gpu_solver_mut();
        on_gpu.map_or(Ok(Vec::new()), |(solver, system)| solver.time_passes(system, time))
    }
}
