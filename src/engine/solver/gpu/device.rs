//! A device with its compiled shaders. Everything that goes wrong on it becomes an [`Error`].
//!
//! wgpu panics on an error that nobody handles, so every call to it runs within [`Gpu::guard`].

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};

use web_time::Instant;

use super::source::{self, Shader, Variant};
#[cfg(test)]
use super::tests::software_only::Injector;
use super::tunables::Tunables;
use super::usage::GpuUsage;
use crate::engine::support::lock;
use crate::{Error, Result};

/// A wgpu device and its queue. Clones share them, and the shaders compiled so far.
#[derive(Clone, Debug)]
pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pub(super) records: Arc<Records>,
    /// Whether a browser has said so. There, calls to a lost device do not fail.
    was_lost: Arc<AtomicBool>,
    /// Unknown for a device of the caller's.
    pub(crate) adapter: Option<wgpu::Adapter>,
    pub(super) tunables: Tunables,
    /// Whether the caller draws frames with it too.
    pub(crate) has_renderer: bool,
    #[cfg(not(target_family = "wasm"))]
    pub(super) patience: Arc<Mutex<super::waiting::Patience>>,
    #[cfg(target_family = "wasm")]
    pub(super) host_block_on: Option<super::waiting::BlockOn>,
    #[cfg(test)]
    pub(crate) injector: Injector,
}

/// What has been done on a device, and need not be done again.
#[derive(Debug, Default)]
pub(super) struct Records {
    /// By their text, and whether their loops are checked.
    pipelines: Mutex<HashMap<(String, bool), Pipeline>>,
    /// The sets of shaders that have passed the self-test.
    pub tested: Mutex<HashSet<Variant>>,
    /// The orders of size at which a set's first step was right.
    pub first_steps: Mutex<HashSet<(Variant, u32)>>,
    pub usage: Mutex<GpuUsage>,
}

/// A compiled shader.
#[derive(Clone, Debug)]
pub(super) struct Pipeline {
    pub name: &'static str,
    pub compute: wgpu::ComputePipeline,
    /// The name and the number of each buffer that it binds.
    pub bindings: Vec<(String, u32)>,
    /// The invocations in a workgroup.
    pub lanes: u32,
}

impl Gpu {
    /// Uses a device of the caller's. It needs no feature, and no more than wgpu's default limits.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let was_lost = Arc::new(AtomicBool::new(false));
        // Elsewhere this would replace the caller's own callback.
        if cfg!(target_family = "wasm") {
            let flag = was_lost.clone();
            device.set_device_lost_callback(move |_, _| flag.store(true, Ordering::Relaxed));
        }
        Self {
            device,
            queue,
            was_lost,
            records: Arc::default(),
            adapter: None,
            tunables: Tunables::default(),
            has_renderer: false,
            #[cfg(not(target_family = "wasm"))]
            patience: Arc::default(),
            #[cfg(target_family = "wasm")]
            host_block_on: None,
            #[cfg(test)]
            injector: Injector::default(),
        }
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

    /// What it has cost so far.
    pub fn usage(&self) -> GpuUsage {
        lock(&self.records.usage).clone()
    }

    /// For a benchmark: the same device, whose new layouts have another value for one of the solver's
    /// tunables. They are `stride`, `narrow`, `wide`, `tile`, `list`, `traversals` and `loop_checks`.
    pub fn tuned(&self, tunable: &str, value: u32) -> Result<Self> {
        let mut tuned = self.clone();
        tuned.tunables.set(tunable, value).map(|()| tuned)
    }

    pub(crate) fn name(&self) -> String {
        let kind = if self.is_software() { ", a software device" } else { "" };
        format!("{}{kind}", self.device.adapter_info().name)
    }

    /// The same device, for a caller who also draws frames with it. Slow steps are then submitted stage
    /// by stage, so that the frames get in between.
    #[must_use]
    pub fn shared_with_renderer(self) -> Self {
        Self { has_renderer: true, ..self }
    }

    pub(super) fn largest_binding(&self) -> u64 {
        let limits = self.device.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size)
    }

    pub(super) fn pipeline(&self, shader: Shader, variant: Variant) -> Result<Pipeline> {
        let text = shader.text(variant);
        #[cfg(test)]
        let text = self.injector.miscompiled(text);
        let key = (text, variant.tunables.loop_checks);
        if let Some(pipeline) = lock(&self.records.pipelines).get(&key) {
            return Ok(pipeline.clone());
        }
        let clock = Instant::now();
        let pipeline = self.compile(shader.name, &key.0, key.1)?;
        lock(&self.records.usage).pipelines.push((shader.name, clock.elapsed()));
        lock(&self.records.pipelines).insert(key, pipeline.clone());
        Ok(pipeline)
    }

    pub(super) fn compile(
        &self,
        name: &'static str,
        text: &str,
        loop_checks: bool,
    ) -> Result<Pipeline> {
        let compute = self.guard(|| {
            let label = Some(name);
            let descriptor = wgpu::ShaderModuleDescriptor {
                label,
                source: wgpu::ShaderSource::Wgsl(text.into()),
            };
            let mut checks = wgpu::ShaderRuntimeChecks::checked();
            checks.force_loop_bounding = loop_checks;
            // SAFETY: Only the check for endless loops is dropped. Every loop of our shaders is
            // bounded by a constant, whatever its buffers hold, as `tests/software_only/loops.rs` shows.
            #[expect(
                unsafe_code,
                reason = "docs/performance.md gives the instructions that it saves"
            )]
            let module = unsafe { self.device.create_shader_module_trusted(descriptor, checks) };
            Ok(self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &module,
                entry_point: None,
                // Every shader writes its workgroup memory before reading it.
                compilation_options: wgpu::PipelineCompilationOptions {
                    zero_initialize_workgroup_memory: false,
                    ..Default::default()
                },
                cache: None,
            }))
        })?;
        Ok(Pipeline { name, compute, bindings: source::bindings(text), lanes: source::lanes(text) })
    }

    /// Runs calls to wgpu, which would otherwise panic on an error. Scopes leave the error
    /// handlers of a caller's device as they are.
    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let scopes = self.open_scopes();
        let result = work();
        self.judge(scopes, matches!(result, Err(Error::Device(_)))).and(result)
    }

    /// Kept apart from [`guard`](Self::guard), of which the compiler makes a copy for each caller.
    fn judge(&self, scopes: Scopes, has_failed: bool) -> Result<()> {
        let reported = self.close_scopes(scopes)?;
        #[cfg(test)]
        let reported = reported.or_else(|| self.injector.error());
        match reported {
            _ if self.was_lost.load(Ordering::Relaxed) => Err(Error::DeviceLost),
            // Running out of memory in an upload loses the device, which its owner must hear of.
            _ if (has_failed || reported.is_some()) && self.is_lost() => Err(Error::DeviceLost),
            Some(wgpu::Error::OutOfMemory { .. }) => Err(Error::OutOfDeviceMemory),
            Some(error) => Err(Error::Device(error.to_string())),
            None => Ok(()),
        }
    }

    /// The last to be opened comes first, which is the order for closing and for dropping them.
    fn open_scopes(&self) -> Scopes {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let [validation, internal, memory] =
            [Validation, Internal, OutOfMemory].map(|filter| self.device.push_error_scope(filter));
        [memory, internal, validation]
    }

    fn close_scopes(&self, scopes: Scopes) -> Result<Option<wgpu::Error>> {
        let [memory, internal, validation] = scopes.map(|scope| scope.pop());
        self.block_on(async { memory.await.or(internal.await).or(validation.await) })
    }

    /// A lost device refuses at once to map even a new buffer.
    pub(crate) fn is_lost(&self) -> bool {
        let (sender, receiver) = mpsc::channel();
        let scopes = self.open_scopes();
        let probe = self.buffer("probe", 4, wgpu::BufferUsages::MAP_READ);
        probe.map_async(wgpu::MapMode::Read, .., move |mapped| _ = sender.send(mapped));
        let is_refused = matches!(receiver.try_recv(), Ok(Err(_)));
        self.close_scopes(scopes).is_ok() && is_refused || self.was_lost.load(Ordering::Relaxed)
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

type Scopes = [wgpu::ErrorScopeGuard; 3];

pub(super) fn did_not_run() -> Error {
    Error::Device("it reported work as done that did not run".into())
}
