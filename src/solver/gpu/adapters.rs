//! Finding adapters, and choosing the one to open.

use std::sync::OnceLock;

use wgpu::{Adapter, DeviceType};

use super::device::Gpu;
use crate::{Error, Result};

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
        let clock = web_time::Instant::now();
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
        let mut gpu = Self::from_device(device, queue);
        gpu.opening_time = clock.elapsed();
        Ok(gpu)
    }

    /// The adapters of this machine, best first.
    ///
    /// The environment variables `WGPU_BACKEND` and `WGPU_ADAPTER_NAME` narrow the list.
    pub fn adapters() -> Vec<wgpu::Adapter> {
        pollster::block_on(ranked_adapters(instance()))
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
