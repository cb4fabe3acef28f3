//! Finding adapters, and opening the one device that a process shares.

use std::sync::Mutex;
use std::time::Duration;

use web_time::Instant;
use wgpu::{Adapter, Backends, DeviceType};

use super::device::Gpu;
use crate::engine::support::lock;
use crate::{Error, Result};

/// Past this percentage of the system's budget for us, a buffer is refused. A system that pages
/// would otherwise crawl on, where the CPU solver is faster.
const MEMORY_BUDGET: u8 = 100;

/// NVIDIA's drivers crash if two threads open devices at once.
static OPENING: Mutex<()> = Mutex::new(());
/// Each has the process that made it. A fork inherits a driver without its threads, so it must
/// neither use nor drop those of its parent.
static INSTANCES: Mutex<Vec<(u32, Backends, wgpu::Instance)>> = Mutex::new(Vec::new());
static SHARED: Mutex<Vec<(u32, Gpu)>> = Mutex::new(Vec::new());

impl Gpu {
    /// The device of this process, which every layout uses that is given none. It is opened as by
    /// [`new`](Self::new) at the first call, and again only if it was lost.
    pub fn shared() -> Result<Self> {
        shared_or(|| Self::new().map(Some))?.ok_or_else(no_adapter)
    }

    /// The same if the best adapter is a real GPU. No other is opened.
    pub(crate) fn shared_hardware() -> Result<Option<Self>> {
        let gpu = shared_or(|| {
            let mut listing = pollster::block_on(Listing::of_likely_drivers());
            listing.adapters.truncate(1);
            let has_hardware = listing.adapters.iter().any(is_hardware);
            has_hardware.then(|| pollster::block_on(listing.open_first())).transpose()
        })?;
        Ok(gpu.filter(|gpu| !gpu.is_software()))
    }

    /// Opens a new device on the best adapter that will open, which is a software one only if there
    /// is no other.
    pub fn new() -> Result<Self> {
        pollster::block_on(Self::new_async())
    }

    /// As [`new`](Self::new), without blocking.
    pub async fn new_async() -> Result<Self> {
        Listing::of_likely_drivers().await.open_first().await
    }

    /// Opens an adapter with the largest buffers that it allows.
    pub async fn open(adapter: &wgpu::Adapter) -> Result<Self> {
        let clock = Instant::now();
        let offered = adapter.limits();
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("forcemap"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: wgpu::Limits {
                max_buffer_size: offered.max_buffer_size,
                max_storage_buffer_binding_size: offered.max_storage_buffer_binding_size,
                // An adapter that falls short of a default may still have all that the passes need.
                ..wgpu::Limits::default().or_worse_values_from(&offered).using_resolution(offered)
            },
            // The device outlives its layouts, and should then hold little.
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let request = {
            // Outside a browser, the work is done in this call and not in its future.
            let _alone = lock(&OPENING);
            adapter.request_device(&descriptor)
        };
        let refusal = |cause| Error::NoAdapter(format!("{}: {cause}", adapter.get_info().name));
        let (device, queue) = request.await.map_err(refusal)?;
        let mut gpu = Self::from_device(device, queue);
        gpu.adapter = Some(adapter.clone());
        lock(&gpu.records.usage).opening = clock.elapsed();
        Ok(gpu)
    }

    /// The adapters of this machine, best first.
    ///
    /// The environment variables `WGPU_BACKEND` and `WGPU_ADAPTER_NAME` narrow the list.
    pub fn adapters() -> Vec<wgpu::Adapter> {
        pollster::block_on(Listing::of(Backends::all())).adapters
    }
}

fn shared_or(open: impl FnOnce() -> Result<Option<Gpu>>) -> Result<Option<Gpu>> {
    let mut shared = lock(&SHARED);
    let own = shared.iter().find(|(process, _)| *process == process_id());
    if let Some((_, gpu)) = own.filter(|(_, gpu)| !gpu.has_hung() && !gpu.is_lost()) {
        return Ok(Some(gpu.clone()));
    }
    shared.retain(|(process, _)| *process != process_id());
    Ok(open()?.inspect(|gpu| shared.push((process_id(), gpu.clone()))))
}

fn process_id() -> u32 {
    if cfg!(target_family = "wasm") { 0 } else { std::process::id() }
}

/// Whether this process was forked from one that had loaded drivers, which few of them survive.
pub(crate) fn is_forked() -> bool {
    lock(&INSTANCES).iter().any(|(process, ..)| *process != process_id())
}

fn is_hardware(adapter: &Adapter) -> bool {
    adapter.get_info().device_type != DeviceType::Cpu
}

/// Adapters, best first, and what finding them took.
struct Listing {
    adapters: Vec<Adapter>,
    loading: Duration,
    listing: Duration,
}

impl Listing {
    /// Direct3D 12 opens every GPU just to list it, so it is asked only if Vulkan has none.
    async fn of_likely_drivers() -> Self {
        if cfg!(windows) && Backends::from_env().is_none() {
            let vulkan = Self::of(Backends::VULKAN).await;
            if vulkan.adapters.iter().any(is_hardware) {
                return vulkan;
            }
        }
        Self::of(Backends::all()).await
    }

    async fn of(backends: Backends) -> Self {
        let clock = Instant::now();
        let instance = instance(backends);
        let loading = clock.elapsed();
        let adapters = ranked_adapters(&instance).await;
        Self { adapters, loading, listing: clock.elapsed() - loading }
    }

    async fn open_first(self) -> Result<Gpu> {
        first_that_opens(&self.adapters, Gpu::open).await.inspect(|gpu| {
            let mut usage = lock(&gpu.records.usage);
            (usage.loading, usage.listing) = (self.loading, self.listing);
        })
    }
}

/// On Linux a GPU has a device file. Without one there is no need to load the drivers, which takes
/// 60 MiB and lets Mesa write complaints to standard error.
pub(crate) fn may_have_hardware() -> bool {
    let holds = |folder: &str, prefixes: &[&str]| {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
        names.any(|name| prefixes.iter().any(|prefix| name.starts_with(prefix)))
    };
    !cfg!(target_os = "linux")
        || holds("/dev/dri", &["renderD"])
        || holds("/dev", &["nvidia", "dxg", "mali", "kgsl"])
}

/// If none opens, the error is that of the first.
pub(crate) async fn first_that_opens<'a, A, T, F: Future<Output = Result<T>>>(
    adapters: &'a [A],
    open: impl Fn(&'a A) -> F,
) -> Result<T> {
    let mut first_cause = None;
    for adapter in adapters {
        match open(adapter).await {
            Ok(opened) => return Ok(opened),
            Err(cause) => first_cause = first_cause.or(Some(cause)),
        }
    }
    Err(first_cause.unwrap_or_else(no_adapter))
}

/// Loading the drivers is slow, so it is done once.
fn instance(backends: Backends) -> wgpu::Instance {
    let mut instances = lock(&INSTANCES);
    let own = instances.iter().find(|known| (known.0, known.1) == (process_id(), backends));
    own.map(|known| known.2.clone()).unwrap_or_else(|| {
        let mut descriptor = instance_descriptor(backends);
        // Reading the environment resets this, so it comes afterwards.
        descriptor.memory_budget_thresholds.for_resource_creation = Some(MEMORY_BUDGET);
        let instance = wgpu::Instance::new(descriptor);
        instances.push((process_id(), backends, instance.clone()));
        instance
    })
}

pub(crate) fn instance_descriptor(backends: Backends) -> wgpu::InstanceDescriptor {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    (descriptor.backends, descriptor.flags) = (backends, wgpu::InstanceFlags::empty());
    descriptor.with_env()
}

pub(crate) async fn ranked_adapters(instance: &wgpu::Instance) -> Vec<Adapter> {
    use DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, Other, VirtualGpu};
    let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
    let request = {
        let _alone = lock(&OPENING);
        instance.enumerate_adapters(Backends::all())
    };
    let mut adapters = request.await;
    adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted));
    let ranking = [DiscreteGpu, IntegratedGpu, VirtualGpu, Other, Cpu];
    let rank = |kind| ranking.iter().position(|&ranked| ranked == kind);
    adapters.sort_by_key(|adapter| rank(adapter.get_info().device_type));
    adapters
}

pub(crate) fn no_adapter() -> Error {
    if cfg!(target_family = "wasm") {
        return Error::NoAdapter("the browser offers no WebGPU adapter".into());
    }
    let advice = "no Vulkan, Metal or Direct3D 12 adapter was found. Install a graphics driver \
        (on Debian and Ubuntu, mesa-vulkan-drivers)";
    Error::NoAdapter(advice.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_adapter_that_will_not_open_gives_way_to_the_next() {
        let first = |names: &[&'static str]| {
            pollster::block_on(first_that_opens(names, |&name| async move {
                if name.starts_with("bad") { Err(Error::NoAdapter(name.into())) } else { Ok(name) }
            }))
        };
        assert_eq!(first(&["bad one", "second", "third"]).unwrap(), "second");
        assert!(first(&["bad one", "bad two"]).unwrap_err().to_string().ends_with("bad one"));
        assert!(first(&[]).unwrap_err().to_string().contains("Install a graphics driver"));
    }
}
