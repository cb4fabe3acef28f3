//! Times a solver's steps by the clock, for the benchmark and for `Auto`.

use std::time::Duration;

use web_time::Instant;

use super::interface::Solver;
use crate::Result;
use crate::engine::model::{FarField, Rules};
use crate::engine::support::median;
use crate::engine::system::System;

/// A run waits for its device after this many steps, and so does a lap.
const LAP: u64 = 10;
const MOST_LAPS: usize = 20;

/// The median time of a step that works out the whole repulsion. It steps for about `time`.
pub(crate) fn plain_step(
    solver: &mut dyn Solver,
    system: System<'_>,
    time: Duration,
) -> Result<Duration> {
    let rules = Rules { far_field: FarField::FRESH, ..system.rules.clone() };
    let system = System { rules: &rules, ..system };
    // The first step of a solver does more than later ones, so it only sizes the laps.
    let first = lap(solver, system, 1)?;
    let steps = (time.div_duration_f64(3 * first) as u64).clamp(1, LAP);
    median_within(time, || lap(solver, system, steps))
}

/// The same for a step that keeps the far field, if the rules allow any.
pub(crate) fn kept_step(
    solver: &mut dyn Solver,
    system: System<'_>,
    time: Duration,
) -> Result<Option<Duration>> {
    let rules =
        Rules { far_field: FarField::every(LAP), ..system.rules.clone() }.keeping_far_field(true);
    let system = System { rules: &rules, ..system };
    let recalls = || {
        // Up to the next step that works the far field out, and through it.
        let iteration = solver.control().iteration;
        solver.step(system, iteration.next_multiple_of(LAP) - iteration + 1)?;
        lap(solver, system, LAP - 1)
    };
    (rules.far_field != FarField::FRESH).then(|| median_within(time, recalls)).transpose()
}

fn lap(solver: &mut dyn Solver, system: System<'_>, steps: u64) -> Result<Duration> {
    let clock = Instant::now();
    solver.step(system, steps).map(|()| clock.elapsed() / steps as u32)
}

fn median_within(time: Duration, mut lap: impl FnMut() -> Result<Duration>) -> Result<Duration> {
    let (clock, mut laps) = (Instant::now(), Vec::new());
    while laps.is_empty() || (laps.len() < MOST_LAPS && clock.elapsed() < time) {
        laps.push(lap()?.as_secs_f64());
    }
    Ok(Duration::from_secs_f64(median(laps).unwrap_or(0.0)))
}
