//! Going on on the CPU when the GPU fails under [`Backend::Auto`].

use std::time::{Duration, Instant};

use super::{Backend, Layout};
use crate::solver::{Snapshot, Solver, System};
use crate::{Error, Result};

/// The most work that a lost device takes with it.
const SAVE_EVERY: Duration = Duration::from_secs(2);

/// The last state known to be good.
pub(super) struct Checkpoint {
    pub state: Snapshot,
    saved: Instant,
}

impl Layout {
    /// Why the layout left the GPU for the CPU, if it had to.
    pub fn fallback(&self) -> Option<&Error> {
        self.fallback.as_ref()
    }

    fn can_fall_back(&self) -> bool {
        self.engine.requested == Backend::Auto && self.backend() == Backend::Gpu
    }

    pub(super) fn save(&mut self, state: Snapshot) {
        self.checkpoint = self.can_fall_back().then(|| Checkpoint { state, saved: Instant::now() });
    }

    pub(super) fn save_if_due(&mut self) -> Result<()> {
        if self
            .checkpoint
            .as_ref()
            .is_some_and(|checkpoint| checkpoint.saved.elapsed() > SAVE_EVERY)
        {
            self.snapshot()?;
        }
        Ok(())
    }

    pub(super) fn snapshot(&mut self) -> Result<Snapshot> {
        let state = self.recovering(|solver, _| solver.snapshot())?;
        if self.can_fall_back() {
            self.save(state.clone());
        }
        Ok(state)
    }

    /// Calls the solver, and after a fault of the device, the CPU solver that replaces it.
    pub(super) fn recovering<T>(
        &mut self,
        call: impl Fn(&mut dyn Solver, System<'_>) -> Result<T>,
    ) -> Result<T> {
        call(&mut *self.running.solver, self.world.system()).or_else(|cause| {
            self.fall_back(cause)?;
            call(&mut *self.running.solver, self.world.system())
        })
    }

    /// Moves to the CPU and repeats the steps since the checkpoint, or else returns `cause`.
    pub(super) fn fall_back(&mut self, cause: Error) -> Result<()> {
        let Some(Checkpoint { state, .. }) = self.checkpoint.take_if(|_| cause.is_device_fault())
        else {
            return Err(cause);
        };
        let lost = self.progress().iteration - state.control.iteration;
        self.fallback = Some(cause);
        self.engine.give_up_gpu();
        self.restart(None, state)?;
        self.running.solver.step(self.world.system(), lost)
    }
}
