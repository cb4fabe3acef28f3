//! Opening a device, and turning everything that can go wrong on it into an [`Error`].
//!
//! wgpu panics on an error that nobody handles, so every call to it runs within [`Gpu::guard`].

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, mpsc};

use super::source::{Shader, Variant};
use crate::{Error, Result};

/// A wgpu device and its queue. Clones share them, and the shaders compiled so far.
#[derive(Clone, Debug)]
pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipelines: Arc<Mutex<HashMap<String, Pipeline>>>,
}

/// A compiled shader.
#[derive(Clone, Debug)]
pub(super) struct Pipeline {
    pub compute: wgpu::ComputePipeline,
    /// The name and the number of each buffer that it binds.
    pub bindings: Vec<(String, u32)>,
}

impl Gpu {
    /// Uses a device of the caller's. It needs no feature, and no more than wgpu's default limits.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self { device, queue, pipelines: Arc::default() }
    }

    /// Opens the best adapter, which is a software one only if there is no other.
    pub fn new() -> Result<Self> {
        pollster::block_on(Self::new_async())
    }

    /// As [`new`](Self::new), without blocking.
    pub async fn new_async() -> Result<Self> {
        Self::open(&best_adapter().await?).await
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
                ..wgpu::Limits::default().using_resolution(offered)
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

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// Whether a CPU stands in for the GPU, as with Mesa's lavapipe.
    pub fn is_software(&self) -> bool {
        self.device.adapter_info().device_type == wgpu::DeviceType::Cpu
    }

    pub(crate) fn name(&self) -> String {
        let kind = if self.is_software() { ", a software device" } else { "" };
        format!("{}{kind}", self.device.adapter_info().name)
    }

    /// The best adapter, if it is a real GPU and opens.
    pub(crate) async fn hardware() -> Option<Self> {
        // A software driver holds 60 MiB while it is loaded, so the look is taken with an
        // instance that goes again.
        static EXISTS: OnceLock<bool> = OnceLock::new();
        let exists = *EXISTS.get_or_init(|| {
            let adapters =
                pollster::block_on(ranked_adapters(&wgpu::Instance::new(instance_descriptor())));
            adapters
                .first()
                .is_some_and(|best| best.get_info().device_type != wgpu::DeviceType::Cpu)
        });
        if exists { Self::new_async().await.ok() } else { None }
    }

    pub(super) fn pipeline(&self, shader: Shader, variant: Variant) -> Result<Pipeline> {
        let text = shader.text(variant);
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipeline) = pipelines.get(&text) {
            return Ok(pipeline.clone());
        }
        let compute = self.guard(|| {
            let label = Some(shader.name);
            let source = wgpu::ShaderSource::Wgsl(text.as_str().into());
            Ok(self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &self
                    .device
                    .create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
                entry_point: None,
                // Every shader writes its workgroup memory before reading it.
                compilation_options: wgpu::PipelineCompilationOptions {
                    zero_initialize_workgroup_memory: false,
                    ..Default::default()
                },
                cache: None,
            }))
        })?;
        let pipeline = Pipeline { compute, bindings: bindings_of(&text)? };
        pipelines.insert(text, pipeline.clone());
        Ok(pipeline)
    }

    /// Runs calls to wgpu, which would otherwise panic on an error. Scopes leave the error
    /// handlers of a caller's device as they are.
    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let (result, reported) = self.scoped(work);
        match (result, reported) {
            (_, Some(wgpu::Error::OutOfMemory { .. })) => Err(Error::OutOfDeviceMemory),
            (Err(Error::Device(_)), _) | (_, Some(_)) if self.is_lost() => Err(Error::DeviceLost),
            (_, Some(error)) => Err(Error::Device(error.to_string())),
            (result, None) => result,
        }
    }

    fn scoped<T>(&self, work: impl FnOnce() -> T) -> (T, Option<wgpu::Error>) {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let [validation, internal, memory] =
            [Validation, Internal, OutOfMemory].map(|filter| self.device.push_error_scope(filter));
        let result = work();
        let errors = [memory, internal, validation].map(|scope| pollster::block_on(scope.pop()));
        (result, errors.into_iter().flatten().next())
    }

    /// A lost device refuses at once to map even a new buffer.
    fn is_lost(&self) -> bool {
        let (sender, receiver) = mpsc::channel();
        let (refused, _) = self.scoped(|| {
            let probe = self.buffer("probe", 4, wgpu::BufferUsages::MAP_READ);
            probe.map_async(wgpu::MapMode::Read, .., move |mapped| _ = sender.send(mapped));
            matches!(receiver.try_recv(), Ok(Err(_)))
        });
        refused
    }

    /// Waits for a submission, or for all of them.
    pub(crate) fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        let poll = || self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None });
        // wgpu has no other way than a panic to say that the driver lost the device in a wait.
        let polled = catch_unwind(AssertUnwindSafe(poll)).map_err(|_| Error::DeviceLost)?;
        polled.map(drop).map_err(|cause| Error::Device(cause.to_string()))
    }

    pub(crate) fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    pub(crate) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }
}

/// Reads a shader's bindings from its text, so that no list on the host has to match them.
fn bindings_of(text: &str) -> Result<Vec<(String, u32)>> {
    let module = wgpu::naga::front::wgsl::parse_str(text)
        .map_err(|cause| Error::Device(cause.to_string()))?;
    let globals = module.global_variables.iter();
    Ok(globals
        .filter_map(|(_, global)| Some((global.name.clone()?, global.binding?.binding)))
        .collect())
}

/// One instance for the process, since loading the drivers is slow.
fn instance() -> &'static wgpu::Instance {
    static INSTANCE: OnceLock<wgpu::Instance> = OnceLock::new();
    INSTANCE.get_or_init(|| wgpu::Instance::new(instance_descriptor()))
}

pub(crate) fn instance_descriptor() -> wgpu::InstanceDescriptor {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.flags = wgpu::InstanceFlags::empty();
    descriptor.with_env()
}

pub(crate) async fn ranked_adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, Other, VirtualGpu};
    let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted));
    let ranking = [DiscreteGpu, IntegratedGpu, VirtualGpu, Other, Cpu];
    adapters.sort_by_key(|adapter| {
        ranking.iter().position(|&kind| kind == adapter.get_info().device_type)
    });
    adapters
}

pub(crate) fn no_adapter() -> Error {
    let advice = "no Vulkan, Metal or Direct3D 12 adapter was found. Install a graphics driver \
        (on Debian and Ubuntu, mesa-vulkan-drivers)";
    Error::NoAdapter(advice.into())
}

async fn best_adapter() -> Result<wgpu::Adapter> {
    ranked_adapters(instance()).await.into_iter().next().ok_or_else(no_adapter)
}
