//! A device with its compiled shaders. Everything that goes wrong on it becomes an [`Error`].
//!
//! wgpu panics on an error that nobody handles, so every call to it runs within [`Gpu::guard`].

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

#[cfg(not(target_family = "wasm"))]
use wgpu::naga;

use super::source::{self, Shader, Variant};
#[cfg(test)]
use super::tests::software_only::Injector;
use super::waiting::Submission;
use crate::{Error, Result};

/// A wgpu device and its queue. Clones share them, and the shaders compiled so far.
#[derive(Clone, Debug)]
pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipelines: Arc<Mutex<HashMap<String, Pipeline>>>,
    checked: Arc<Mutex<HashSet<Check>>>,
    /// Zero for a device of the caller's.
    pub(crate) opening_time: Duration,
    /// Whether a window draws with it too.
    pub(super) has_window: bool,
    #[cfg(not(target_family = "wasm"))]
    pub(super) patience: Arc<Mutex<super::waiting::Patience>>,
    #[cfg(target_family = "wasm")]
    pub(super) host_block_on: Option<super::waiting::BlockOn>,
    #[cfg(test)]
    pub(crate) injector: Injector,
}

/// A check that a device has passed with one set of shaders.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Check {
    /// The first step on a graph of this order of size.
    FirstStep(Variant, u32),
    /// The trial, along these branches of the shaders.
    Trial(Variant, [u32; 4]),
    /// The trial of the pass that keeps the far field.
    KeptField(Variant),
}

/// A compiled shader.
#[derive(Clone, Debug)]
pub(super) struct Pipeline {
    pub compute: wgpu::ComputePipeline,
    /// The name and the number of each buffer that it binds.
    pub bindings: Vec<(String, u32)>,
    /// The invocations in a workgroup.
    pub lanes: u32,
}

impl Gpu {
    /// Uses a device of the caller's. It needs no feature, and no more than wgpu's default limits.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self {
            device,
            queue,
            pipelines: Arc::default(),
            checked: Arc::default(),
            opening_time: Duration::ZERO,
            has_window: false,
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

    pub(crate) fn name(&self) -> String {
        let kind = if self.is_software() { ", a software device" } else { "" };
        format!("{}{kind}", self.device.adapter_info().name)
    }

    #[cfg(feature = "viewer")]
    pub(crate) fn with_window(self) -> Self {
        Self { has_window: true, ..self }
    }

    pub(super) fn checked(&self) -> MutexGuard<'_, HashSet<Check>> {
        self.checked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn compile(&self, variant: Variant) -> Result<()> {
        source::ALL.iter().try_for_each(|&shader| self.pipeline(shader, variant).map(drop))
    }

    pub(super) fn pipeline(&self, shader: Shader, variant: Variant) -> Result<Pipeline> {
        let text = shader.text(variant);
        #[cfg(test)]
        let text = self.injector.miscompiled(text);
        self.compiled(shader.name, text)
    }

    pub(super) fn compiled(&self, name: &str, text: String) -> Result<Pipeline> {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipeline) = pipelines.get(&text) {
            return Ok(pipeline.clone());
        }
        let compute = self.guard(|| {
            let label = Some(name);
            let source = wgpu::ShaderSource::Wgsl(text.as_str().into());
            let descriptor = wgpu::ShaderModuleDescriptor { label, source };
            Ok(self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &self.device.create_shader_module(descriptor),
                entry_point: None,
                // Every shader writes its workgroup memory before reading it.
                compilation_options: wgpu::PipelineCompilationOptions {
                    zero_initialize_workgroup_memory: false,
                    ..Default::default()
                },
                cache: None,
            }))
        })?;
        let pipeline = Pipeline::reflect(compute, &text)?;
        pipelines.insert(text, pipeline.clone());
        Ok(pipeline)
    }

    /// Runs calls to wgpu, which would otherwise panic on an error. Scopes leave the error
    /// handlers of a caller's device as they are.
    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let (result, reported) = self.scoped(work)?;
        #[cfg(test)]
        let reported = reported.or_else(|| self.injector.error());
        match (result, reported) {
            (_, Some(wgpu::Error::OutOfMemory { .. })) => Err(Error::OutOfDeviceMemory),
            (Err(Error::Device(_)), _) | (_, Some(_)) if self.is_lost() => Err(Error::DeviceLost),
            (_, Some(error)) => Err(Error::Device(error.to_string())),
            (result, None) => result,
        }
    }

    fn scoped<T>(&self, work: impl FnOnce() -> T) -> Result<(T, Option<wgpu::Error>)> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let [validation, internal, memory] =
            [Validation, Internal, OutOfMemory].map(|filter| self.device.push_error_scope(filter));
        let result = work();
        let [memory, internal, validation] =
            [memory, internal, validation].map(|scope| scope.pop());
        Ok((result, self.block_on(async { memory.await.or(internal.await).or(validation.await) })?))
    }

    /// A lost device refuses at once to map even a new buffer.
    pub(crate) fn is_lost(&self) -> bool {
        let (sender, receiver) = mpsc::channel();
        let probed = self.scoped(|| {
            let probe = self.buffer("probe", 4, wgpu::BufferUsages::MAP_READ);
            probe.map_async(wgpu::MapMode::Read, .., move |mapped| _ = sender.send(mapped));
            matches!(receiver.try_recv(), Ok(Err(_)))
        });
        probed.is_ok_and(|(refused, _)| refused)
    }

    pub(crate) fn submit(&self, encoder: wgpu::CommandEncoder) -> Submission {
        #[cfg(test)]
        let encoder = if self.injector.drops_submission() { self.encoder() } else { encoder };
        self.submit_finished([encoder.finish()])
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

impl Pipeline {
    /// Reads a shader's bindings from its text, so that no list on the host has to match them.
    fn reflect(compute: wgpu::ComputePipeline, text: &str) -> Result<Self> {
        let module =
            naga::front::wgsl::parse_str(text).map_err(|cause| Error::Device(cause.to_string()))?;
        let globals = module.global_variables.iter();
        let bindings =
            globals.filter_map(|(_, global)| Some((global.name.clone()?, global.binding?.binding)));
        let lanes = module.entry_points.iter().flat_map(|main| main.workgroup_size).product();
        Ok(Self { compute, bindings: bindings.collect(), lanes })
    }
}

pub(super) fn did_not_run() -> Error {
    Error::Device("it reported work as done that did not run".into())
}
