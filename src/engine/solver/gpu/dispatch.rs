//! A compiled shader, bound to its buffers.

use wgpu::Buffer;

use super::device::{Gpu, Pipeline};
use crate::Result;

#[derive(Clone)]
pub struct Dispatch {
    pub name: &'static str,
    pub invocations: u64,
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    workgroups: u32,
}

impl Dispatch {
    /// The shader gets each of its buffers by the name that it declares it under.
    pub(super) fn new<'a>(
        gpu: &Gpu,
        pipeline: Pipeline,
        workgroups: u32,
        buffer_named: impl Fn(&str) -> &'a Buffer,
    ) -> Result<Self> {
        let entries = pipeline.bindings.iter().map(|(name, binding)| wgpu::BindGroupEntry {
            binding: *binding,
            resource: buffer_named(name).as_entire_binding(),
        });
        let bindings = gpu.guard(|| {
            Ok(gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some(pipeline.name),
                layout: &pipeline.compute.get_bind_group_layout(0),
                entries: &entries.collect::<Vec<_>>(),
            }))
        })?;
        let invocations = u64::from(workgroups) * u64::from(pipeline.lanes);
        Ok(Self {
            name: pipeline.name,
            invocations,
            pipeline: pipeline.compute,
            bindings,
            workgroups,
        })
    }

    pub fn record(&self, pass: &mut wgpu::ComputePass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.dispatch_workgroups(self.workgroups, 1, 1);
    }
}
