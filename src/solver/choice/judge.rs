//! Chooses between the CPU and some devices, and measures those that have no verdict yet.

use super::cache::Cache;
use super::verdict::GpuVerdict;
use crate::Result;

/// A device that might be taken.
pub(super) trait Candidate {
    type Opened;

    /// Names all that its verdict depends on, in one line.
    fn key(&self) -> String;
    fn open(&self) -> Result<Self::Opened>;
    fn measure(&self) -> Result<(Self::Opened, GpuVerdict)>;
}

/// Opens the first candidate that beats the CPU at this size. If there is none, and one has failed,
/// the error is that of the first to fail.
pub(super) fn first_winner<C: Candidate>(
    candidates: &[C],
    size: f64,
    cache: &mut Cache,
) -> Result<Option<C::Opened>> {
    let mut first_cause = None;
    for candidate in candidates {
        match open_if_it_wins(candidate, size, cache) {
            Ok(None) => {}
            Ok(winner) => return Ok(winner),
            Err(cause) => first_cause = first_cause.or(Some(cause)),
        }
    }
    first_cause.map_or(Ok(None), Err)
}

/// Whether [`first_winner`] would have to measure.
pub(super) fn needs_race(candidates: &[impl Candidate], size: f64, cache: &mut Cache) -> bool {
    let mut verdicts = candidates.iter().map(|candidate| cache.get(&candidate.key()));
    verdicts.find(|verdict| verdict.is_none_or(|verdict| verdict.wins(size))) == Some(None)
}

fn open_if_it_wins<C: Candidate>(
    candidate: &C,
    size: f64,
    cache: &mut Cache,
) -> Result<Option<C::Opened>> {
    let key = candidate.key();
    if let Some(verdict) = cache.get(&key) {
        return verdict.wins(size).then(|| candidate.open()).transpose();
    }
    let (opened, verdict) = candidate.measure()?;
    cache.insert(&key, verdict);
    Ok(verdict.wins(size).then_some(opened))
}
