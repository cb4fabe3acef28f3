//! How fast the layout goes, and what its passes take on either solver.

use std::time::{Duration, Instant};

use crate::{Backend, Gpu, Layout, Result};

/// What both solvers do, each with the passes that count as it.
pub const PASSES: [(&str, &[&str]); 5] = [
    ("tree", &["reorder", "bounds", "morton", "sort", "tree"]),
    ("summaries", &["summaries"]),
    ("repulsion", &["repulsion"]),
    ("edges", &["forces"]),
    ("move", &["speed", "move"]),
];
/// The steps are timed for about this long, and their rate is taken over this long.
const TIMED_FOR: Duration = Duration::from_millis(40);
const COUNTED_FOR: Duration = Duration::from_millis(400);

pub type PassTimes = [Duration; PASSES.len()];

/// Times a copy of the layout.
pub fn time_passes(layout: &mut Layout, backend: Backend, gpu: &Gpu) -> Result<PassTimes> {
    let mut copy = layout.try_clone()?;
    copy.move_to(backend, gpu.clone())?;
    let started = Instant::now();
    copy.step(1)?;
    let steps = (TIMED_FOR.div_duration_f32(started.elapsed()) as u32).clamp(1, 16);
    let passes = copy.measure(steps)?.passes;
    Ok(PASSES.map(|(_, own)| {
        passes.iter().filter(|pass| own.contains(&pass.0)).map(|pass| pass.1).sum()
    }))
}

/// Counts the steps of a layout while it runs.
pub struct Rate {
    since: Instant,
    steps: u64,
    pub per_second: f32,
}

impl Rate {
    pub fn new() -> Self {
        Self { since: Instant::now(), steps: 0, per_second: 0.0 }
    }

    /// Leaves the time since the last count out.
    pub fn skip(&mut self) {
        (self.since, self.steps) = (Instant::now(), 0);
    }

    pub fn count(&mut self, steps: u64) {
        self.steps += steps;
        let time = self.since.elapsed();
        if steps > 0 && (time > COUNTED_FOR || self.per_second == 0.0) {
            self.per_second = self.steps as f32 / time.as_secs_f32();
            self.skip();
        }
    }
}
