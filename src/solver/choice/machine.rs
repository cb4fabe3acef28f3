//! The hardware adapters of this machine as candidates, and their verdicts.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rayon::current_num_threads;
use wgpu::{Adapter, AdapterInfo, DeviceType};

use super::cache::Cache;
use super::judge::Candidate;
use super::race::race;
use super::verdict::GpuVerdict;
use crate::Result;
use crate::solver::gpu::Gpu;
use crate::solver::gpu::adapters::may_have_hardware;

/// The lock also keeps two races from running at once.
pub(super) fn cache() -> MutexGuard<'static, Cache> {
    static CACHE: LazyLock<Mutex<Cache>> =
        LazyLock::new(|| Mutex::new(Cache::new(std::env::var_os("FORCEMAP_CACHE"))));
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An adapter, and the number of threads that it has to beat.
pub(super) struct Hardware {
    adapter: Adapter,
    threads: usize,
}

impl Hardware {
    /// Best first. It loads no driver on a machine that plainly has no GPU.
    pub fn all(threads: usize) -> Vec<Self> {
        let mut adapters = if may_have_hardware() { Gpu::adapters() } else { Vec::new() };
        adapters.retain(|adapter| adapter.get_info().device_type != DeviceType::Cpu);
        adapters.into_iter().map(|adapter| Self { adapter, threads }).collect()
    }
}

impl Candidate for Hardware {
    type Opened = Gpu;

    fn key(&self) -> String {
        key(&self.adapter.get_info(), self.threads)
    }

    fn open(&self) -> Result<Gpu> {
        pollster::block_on(Gpu::open(&self.adapter))
    }

    fn measure(&self) -> Result<(Gpu, GpuVerdict)> {
        let gpu = self.open()?;
        let verdict = race(&gpu, self.threads)?;
        Ok((gpu, verdict))
    }
}

fn key(info: &AdapterInfo, threads: usize) -> String {
    let AdapterInfo { name, vendor, device, driver, driver_info, backend, .. } = info;
    let version = env!("CARGO_PKG_VERSION");
    let adapter = format!("{name} {vendor:x}:{device:x}, {backend}, {driver} {driver_info}");
    format!("{adapter}, forcemap {version}, {threads} threads").replace(char::is_control, " ")
}

impl GpuVerdict {
    /// The verdict on an adapter, if it has been measured with this driver, this version of
    /// forcemap and as many threads as rayon now has.
    pub fn remembered(adapter: &Adapter) -> Option<Self> {
        cache().get(&key(&adapter.get_info(), current_num_threads()))
    }

    /// Times an adapter beside the CPU, and remembers the verdict in place of any earlier one.
    pub fn renew(adapter: &Adapter) -> Result<Self> {
        let hardware = Hardware { adapter: adapter.clone(), threads: current_num_threads() };
        let mut cache = cache();
        let (_, verdict) = hardware.measure()?;
        cache.insert(&hardware.key(), verdict);
        Ok(verdict)
    }
}

/// Does `work` while another thread finds the verdicts that a large graph will need.
#[cfg(feature = "picture")]
pub(crate) fn measure_beside<T>(threads: usize, work: impl FnOnce() -> T) -> T {
    let threads = if threads == 0 { current_num_threads() } else { threads };
    let measure = || {
        let (candidates, mut cache) = (Hardware::all(threads), cache());
        let size = crate::MAX_NODES as f64;
        if super::judge::needs_race(&candidates, size, &mut cache) {
            // The layout meets any fault again, and reports it.
            _ = super::judge::first_winner(&candidates, size, &mut cache);
        }
    };
    std::thread::scope(|scope| {
        let spawn = || std::thread::Builder::new().spawn_scoped(scope, measure).ok();
        let thread = may_have_hardware().then(spawn).flatten();
        let result = work();
        _ = thread.map(|thread| thread.join());
        result
    })
}

/// Whether a device that is open anyway is no slower than the CPU on this graph.
#[cfg(feature = "viewer")]
pub(crate) fn keeps_up(gpu: &Gpu, graph: &crate::Graph) -> bool {
    if gpu.is_software() {
        return false;
    }
    let threads = current_num_threads();
    let (mut cache, key) = (cache(), key(&gpu.device().adapter_info(), threads));
    let remembered = cache.get(&key);
    let measure = || race(gpu, threads).ok().inspect(|&verdict| cache.insert(&key, verdict));
    let size = super::verdict::size_of(graph.node_count(), graph.pair_count());
    // A device that fails its race is left to the layout, which reports the fault.
    remembered.or_else(measure).is_none_or(|verdict| verdict.keeps_up(size))
}
