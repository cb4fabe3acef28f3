//! Stepping and reading without waiting for a device.

use std::time::Duration;

use web_time::Instant;

use super::tempo::{Seen, Tempo};
use super::{Simulation, Version};
use crate::engine::solver::{Burst, Sample};
use crate::{Backend, Positions, Result};

#[derive(Default)]
pub(super) struct Frames {
    tempo: Tempo,
    /// The drawing that a device was last asked for, and the one that the caller last got.
    #[cfg(feature = "gpu")]
    requested: Version,
    polled: Option<Version>,
}

impl Simulation {
    /// Whether the steps that were begun have ended.
    pub fn is_idle(&mut self) -> Result<bool> {
        let is_queued = self.recovering(|solver, _| solver.is_queued())?;
        let is_idle = self.recovering(|solver, _| solver.is_idle())?;
        self.frames.tempo.note_look(match (is_idle, is_queued) {
            (true, _) => Seen::Ended,
            (false, true) => Seen::Queued,
            (false, false) => Seen::Running,
        });
        if is_idle {
            self.save_requested()?;
        }
        Ok(is_idle)
    }

    pub fn steps_within(&self, time: Duration) -> u64 {
        self.frames.tempo.steps_within(time)
    }

    /// Begins up to this many steps, after which the `sample` will be at hand. Says how many it began.
    pub fn begin(&mut self, steps: u64, sample: Option<&Sample>) -> Result<u64> {
        self.break_degeneracy()?;
        self.request_checkpoint()?;
        let parts = if self.shares_its_device() { self.frames.tempo.parts() } else { 1 };
        let (burst, begun) = (Burst { steps, sample, parts }, Instant::now());
        let steps = self.inspect(|solver, system| solver.begin(system, burst))?;
        self.frames.tempo.note_begun(steps, parts, begun);
        if self.backend() != Backend::Gpu {
            self.frames.tempo.note_taken();
        }
        Ok(steps)
    }

    /// A drawing that is newer than the last one that this gave, if one is at hand.
    pub fn poll_positions(&mut self) -> Result<Option<Positions>> {
        self.fetch_positions()?;
        let is_on_host = self.backend() != Backend::Gpu;
        let latest =
            if is_on_host { Some(self.version()) } else { self.known.as_ref().map(|own| own.0) };
        if latest.is_none() || std::mem::replace(&mut self.frames.polled, latest) == latest {
            return Ok(None);
        }
        if is_on_host {
            self.positions().map(Some)
        } else {
            Ok(self.known.clone().map(|own| own.1))
        }
    }
}

#[cfg(not(feature = "gpu"))]
impl Simulation {
    fn shares_its_device(&self) -> bool {
        false
    }

    pub fn fetch_positions(&mut self) -> Result<bool> {
        Ok(true)
    }
}

#[cfg(feature = "gpu")]
impl Simulation {
    fn shares_its_device(&self) -> bool {
        self.backend() == Backend::Gpu
            && self.engine.gpu.as_ref().is_some_and(|gpu| gpu.has_renderer)
    }

    /// Whether the positions can be had without a wait. If not, they are on their way.
    pub fn fetch_positions(&mut self) -> Result<bool> {
        let now = self.version();
        let Self { running, known, frames, .. } = self;
        let Some(solver) = running.gpu_mut() else { return Ok(true) };
        let mut fetch = || {
            let arrived = solver.arrived_positions()?.map(|own| (frames.requested, own));
            let is_current =
                |own: &Option<(Version, _)>| own.as_ref().is_some_and(|own| own.0 == now);
            if arrived.is_some() && !is_current(known) {
                *known = arrived;
            }
            if !is_current(known) && solver.request_positions()? {
                frames.requested = now;
            }
            Ok(is_current(known))
        };
        fetch().or_else(|cause| self.fall_back(cause).map(|()| true))
    }
}
