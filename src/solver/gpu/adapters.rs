//! Finding adapters, and choosing the one to open.

use std::sync::OnceLock;

use wgpu::{Adapter, DeviceType};

use super::device::Gpu;
use crate::{Error, Result};

/// For each core, the nodes from which a card of its own is expected to win. At this size the CPU's
/// whole layout takes about as long as opening a device and compiling its shaders may.
const DISCRETE_FROM: usize = 25_000;
/// An integrated GPU shares its memory with the CPU, so it is only expected to beat a few cores.
const INTEGRATED_FROM: usize = 100_000;
const INTEGRATED_BEATS_CORES: usize = 4;

impl Gpu {
    /// Opens the best adapter that will open, which is a software one only if there is no other.
    pub fn new() -> Result<Self> {
        pollster::block_on(Self::new_async())
    }

    /// As [`new`](Self::new), without blocking.
    pub async fn new_async() -> Result<Self> {
        first_that_opens(&ranked_adapters(instance()).await, Self::open).await
    }

    /// Opens an adapter with the largest buffers that it allows.
    pub async fn open(adapter: &wgpu::Adapter) -> Result<Self> {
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
            ..Default::default()
        };
        let opened = adapter.request_device(&descriptor).await;
        let (device, queue) = opened
            .map_err(|cause| Error::NoAdapter(format!("{}: {cause}", adapter.get_info().name)))?;
        Ok(Self::from_device(device, queue))
    }

    /// The adapters of this machine, best first.
    ///
    /// The environment variables `WGPU_BACKEND` and `WGPU_ADAPTER_NAME` narrow the list.
    pub fn adapters() -> Vec<wgpu::Adapter> {
        pollster::block_on(ranked_adapters(instance()))
    }
}

/// Whether `Auto` takes this kind of device for so many nodes. It is an estimate and times
/// nothing, so that the same machine always makes the same choice.
pub(crate) fn is_expected_to_win(kind: DeviceType, nodes: usize) -> bool {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    wins_from(kind, cores).is_some_and(|least| nodes >= least)
}

fn wins_from(kind: DeviceType, cores: usize) -> Option<usize> {
    match kind {
        DeviceType::DiscreteGpu => Some(DISCRETE_FROM * cores),
        DeviceType::IntegratedGpu if cores <= INTEGRATED_BEATS_CORES => {
            Some(INTEGRATED_FROM * cores)
        }
        _ => None,
    }
}

/// Whether it is worth loading the drivers to look for a GPU that beats the CPU.
pub(crate) fn is_worth_a_look(nodes: usize) -> bool {
    is_expected_to_win(DeviceType::DiscreteGpu, nodes) && may_have_hardware()
}

/// Opens the best adapter that is expected to beat the CPU, if there is one.
pub(crate) fn open_for_auto(nodes: usize) -> Result<Option<Gpu>> {
    let mut adapters = Gpu::adapters();
    adapters.retain(|adapter| is_expected_to_win(adapter.get_info().device_type, nodes));
    let open = || pollster::block_on(first_that_opens(&adapters, Gpu::open));
    (!adapters.is_empty()).then(open).transpose()
}

/// On Linux a GPU has a device file. Without one there is no need to load the drivers, which takes
/// 60 MiB and lets Mesa write complaints to standard error.
fn may_have_hardware() -> bool {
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

/// One instance for the process, since loading the drivers is slow.
fn instance() -> &'static wgpu::Instance {
    static INSTANCE: OnceLock<wgpu::Instance> = OnceLock::new();
    INSTANCE.get_or_init(new_instance)
}

pub(crate) fn new_instance() -> wgpu::Instance {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.flags = wgpu::InstanceFlags::empty();
    wgpu::Instance::new(descriptor.with_env())
}

pub(crate) async fn ranked_adapters(instance: &wgpu::Instance) -> Vec<Adapter> {
    use DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, Other, VirtualGpu};
    let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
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
    fn auto_asks_more_of_a_gpu_beside_more_cores() {
        let from = |kind| [2, 16].map(|cores| wins_from(kind, cores));
        assert_eq!(from(DeviceType::DiscreteGpu), [Some(50_000), Some(400_000)]);
        assert_eq!(from(DeviceType::IntegratedGpu), [Some(200_000), None]);
        for kind in [DeviceType::Cpu, DeviceType::VirtualGpu, DeviceType::Other] {
            assert_eq!(from(kind), [None, None]);
        }
    }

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
