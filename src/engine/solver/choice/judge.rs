//! Chooses between the CPU and the best GPU. Only a race loads any driver.

use super::cache::Cache;
use super::timings::{LEAST_SIZE, Workload};
use super::verdict::{Finding, GpuVerdict};
use crate::{Error, Result};

/// A race takes a second or more, so none is run for work that takes the CPU fewer seconds than this.
const WORTH_A_RACE: f64 = 0.5;

pub(super) struct Judge<'a> {
    pub cache: &'a mut Cache,
    /// Names all that a verdict depends on and that is known without a driver.
    pub key: String,
    pub threads: usize,
    /// In seconds since 1970.
    pub now: u64,
}

impl Judge<'_> {
    /// The verdict, if by it the GPU wins. A race that fails is an error only this once.
    pub fn win(
        &mut self,
        workload: Workload,
        race: impl FnOnce() -> Result<Finding>,
    ) -> Result<Option<GpuVerdict>> {
        let verdict = match self.cache.get(&self.key) {
            _ if workload.size < LEAST_SIZE => return Ok(None),
            Some(known) if known.is_fresh(workload, self.now) => known,
            known if workload.guess(self.threads) < WORTH_A_RACE => {
                return Ok(known.filter(|known| known.wins(workload)));
            }
            _ => self.renew(race)?,
        };
        Ok(Some(verdict).filter(|verdict| verdict.wins(workload)))
    }

    pub fn renew(&mut self, race: impl FnOnce() -> Result<Finding>) -> Result<GpuVerdict> {
        let finding =
            race().inspect_err(|cause| _ = self.remember(Finding::Failed(cause.to_string())))?;
        Ok(self.remember(finding))
    }

    /// A device that had no room for one graph may serve the next.
    pub fn remember_failure(&mut self, cause: &Error) {
        if matches!(cause, Error::NoAdapter(_) | Error::DeviceLost | Error::Device(_)) {
            self.remember(Finding::Failed(cause.to_string()));
        }
    }

    fn remember(&mut self, finding: Finding) -> GpuVerdict {
        let verdict = GpuVerdict { taken: self.now, finding };
        self.cache.set(&self.key, Some(verdict.clone()));
        verdict
    }
}
