//! The verdict on this machine.

use std::sync::{LazyLock, Mutex};
use std::time::{SystemTime, UNIX_EPOCH};

use rayon::current_num_threads;

use super::cache::Cache;
use super::judge::Judge;
use super::race::{describe, race};
use super::timings::Workload;
use super::verdict::{Finding, GpuVerdict};
use crate::engine::solver::gpu::Gpu;
use crate::engine::solver::gpu::adapters::{is_forked, may_have_hardware};
use crate::engine::support::lock;
use crate::{Error, Result};

/// These change which adapter is the best.
const VARIABLES: [&str; 4] =
    ["WGPU_BACKEND", "WGPU_ADAPTER_NAME", "VK_DRIVER_FILES", "VK_ICD_FILENAMES"];

/// The lock also keeps two races from running at once.
fn judging<T>(threads: usize, work: impl FnOnce(&mut Judge<'_>) -> T) -> T {
    static CACHE: LazyLock<Mutex<Cache>> =
        LazyLock::new(|| Mutex::new(Cache::new(std::env::var_os("FORCEMAP_CACHE"))));
    let mut key = format!("forcemap {}, {threads} threads", env!("CARGO_PKG_VERSION"));
    for name in VARIABLES {
        key.extend(std::env::var_os(name).map(|value| format!(", {name}={value:?}")));
    }
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
    work(&mut Judge { cache: &mut lock(&CACHE), key, threads, now })
}

/// The verdict by which the GPU wins, if it does. Any race is run now, on an idle CPU.
pub(super) fn win(workload: Workload, threads: usize) -> Result<Option<GpuVerdict>> {
    // Few drivers survive a fork, and their failure there says nothing of the machine.
    if !may_have_hardware() || is_forked() {
        return Ok(None);
    }
    judging(threads, |judge| judge.win(workload, || race(threads)))
}

/// Opens the device that has won. If it is no longer the one that was timed, the next job races anew.
pub(super) fn open_winner(verdict: &GpuVerdict, threads: usize) -> Result<Option<Gpu>> {
    let gpu = Gpu::shared_hardware()?;
    let found = gpu.as_ref().map(describe);
    if !matches!(&verdict.finding, Finding::Timed(timed, _) if Some(timed) == found.as_ref()) {
        judging(threads, |judge| judge.cache.set(&judge.key, None));
    }
    Ok(gpu)
}

pub(crate) fn remember_failure(threads: usize, cause: &Error) {
    judging(threads, |judge| judge.remember_failure(cause));
}

impl GpuVerdict {
    /// The last verdict that this version of forcemap took with as many threads as rayon now has.
    pub fn remembered() -> Option<Self> {
        judging(current_num_threads(), |judge| judge.cache.get(&judge.key))
    }

    /// Times the best adapter beside the CPU, and remembers the verdict in place of any earlier one.
    pub fn renew() -> Result<Self> {
        let threads = current_num_threads();
        judging(threads, |judge| judge.renew(|| race(threads)))
    }
}

impl Gpu {
    /// Whether this device is no slower than the CPU on this graph, by the verdict of [`Backend::Auto`](crate::Backend::Auto).
    /// Its start does not count, so this suits a program that has opened it anyway.
    pub fn keeps_up(&self, graph: &crate::Graph) -> bool {
        let size = super::timings::size_of(graph.node_count(), graph.edge_count());
        let workload = Workload::of(size, crate::engine::model::FarField::FRESH, None);
        let threads = current_num_threads();
        let verdict = |judge: &mut Judge<'_>| {
            let known =
                judge.cache.get(&judge.key).filter(|known| known.is_fresh(workload, judge.now));
            known.or_else(|| judge.renew(|| race(threads)).ok())?.timings()
        };
        !self.is_software()
            && judging(threads, verdict).is_some_and(|timings| timings.keeps_up(size))
    }
}
