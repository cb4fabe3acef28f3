//! One iteration as a list of dispatches, grouped into the stages that the benchmark reports.
//!
//! A shader gets each of its buffers by the name that it declares it under.

use wgpu::Buffer;

use super::buffers::{Buffers, write};
use super::counts::Counts;
use super::device::Gpu;
use super::source::{self, Shader, Variant};
use super::tuning::{DIGITS, NARROW, RADIX, SCAN_DIGITS, WIDE};
use crate::Result;

/// A shader, bound to its buffers.
#[derive(Clone)]
pub struct Dispatch {
    name: &'static str,
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    workgroups: u32,
    invocations: u64,
}

/// The stages of a round in their order, and then those that are no part of a plain one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StageKind {
    Bounds,
    Morton,
    Sort,
    Tree,
    Summaries,
    Repulsion,
    Forces,
    Speed,
    Move,
    KeptField,
    Sample,
}

impl StageKind {
    /// Its key in `bench --json`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bounds => "bounds",
            Self::Morton => "morton",
            Self::Sort => "sort",
            Self::Tree => "tree",
            Self::Summaries => "summaries",
            Self::Repulsion => "repulsion",
            Self::Forces => "forces",
            Self::Speed => "speed",
            Self::Move => "move",
            Self::KeptField => "kept_field",
            Self::Sample => "sample",
        }
    }
}

pub struct Stage {
    pub kind: StageKind,
    pub dispatches: Vec<Dispatch>,
}

impl Dispatch {
    pub fn record(&self, pass: &mut wgpu::ComputePass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.dispatch_workgroups(self.workgroups, 1, 1);
    }
}

impl Stage {
    /// Records the stage. The two passes of the repulsion take turns, `walks` times.
    pub fn record(&self, pass: &mut wgpu::ComputePass<'_>, walks: u32) {
        self.in_order(walks).for_each(|dispatch| dispatch.record(pass));
    }

    pub fn in_order(&self, walks: u32) -> impl Iterator<Item = &Dispatch> {
        let repeats = if self.kind == StageKind::Repulsion { walks } else { 1 };
        (0..repeats).flat_map(|_| &self.dispatches)
    }

    /// Each pass's name, and the invocations that one dispatch of it launches.
    pub fn invocations(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.dispatches.iter().map(|dispatch| (dispatch.name, dispatch.invocations))
    }
}

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub gpu: &'a Gpu,
    pub variant: Variant,
    pub counts: &'a Counts,
    pub buffers: &'a Buffers,
}

impl Planner<'_> {
    pub fn stages(&self) -> Result<Vec<Stage>> {
        use source::{BOUNDS, DISPLACE, FINISH, FORCES, FRAME, HUBS, MORTON, SPEED, TOTALS, TREE};
        let Counts { nodes, leaves, tiles, segments, .. } = *self.counts;
        let each = |shaders: &[(Shader, u32)]| -> Result<Vec<_>> {
            shaders.iter().map(|&(shader, workgroups)| self.bind(shader, workgroups, &[])).collect()
        };
        let hub_groups = segments.div_ceil(WIDE).max(1);
        let stages = [
            (StageKind::Bounds, each(&[(BOUNDS, tiles), (FRAME, 1)])?),
            (StageKind::Morton, each(&[(MORTON, nodes.div_ceil(WIDE))])?),
            (StageKind::Sort, self.sort()?),
            (StageKind::Tree, each(&[(TREE, leaves.div_ceil(NARROW))])?),
            (StageKind::Summaries, self.summaries()?),
            (StageKind::Repulsion, self.repulsion([&self.buffers["trips"]; 2])?.dispatches),
            (StageKind::Forces, each(&[(HUBS, hub_groups), (FORCES, nodes.div_ceil(WIDE))])?),
            (StageKind::Speed, each(&[(TOTALS, tiles), (SPEED, 1)])?),
            (StageKind::Move, each(&[(DISPLACE, tiles), (FINISH, 1)])?),
        ];
        Ok(stages.map(|(kind, dispatches)| Stage { kind, dispatches }).into())
    }

    /// The far and the near field, with the buffers that each would count its loop trips into.
    pub fn repulsion(&self, [far, near]: [&Buffer; 2]) -> Result<Stage> {
        let Counts { nodes, leaves, .. } = *self.counts;
        let dispatches = vec![
            self.bind(source::FAR_FIELD, leaves.div_ceil(NARROW), &[("trips", far)])?,
            self.bind(source::NEAR_FIELD, nodes.div_ceil(WIDE), &[("trips", near)])?,
        ];
        Ok(Stage { kind: StageKind::Repulsion, dispatches })
    }

    pub fn kept_field(&self) -> Result<Stage> {
        let dispatch = self.bind(source::KEPT_FIELD, self.counts.nodes.div_ceil(WIDE), &[])?;
        Ok(Stage { kind: StageKind::KeptField, dispatches: vec![dispatch] })
    }

    fn sort(&self) -> Result<Vec<Dispatch>> {
        const { assert!(DIGITS % 2 == 1, "the last digit must leave the keys in `keys`") };
        let (mut from, mut to) = (&self.buffers["unsorted_keys"], &self.buffers["keys"]);
        let scan = self.bind(source::SORT_SCAN, RADIX / SCAN_DIGITS, &[])?;
        let mut dispatches = Vec::new();
        for digit in 0..DIGITS {
            let own = [("place", &self.constant([digit, 0])?), ("keys", from), ("sorted", to)];
            dispatches.extend([
                self.bind(source::SORT_COUNT, self.counts.tiles, &own)?,
                scan.clone(),
                self.bind(source::SORT_SCATTER, self.counts.tiles, &own)?,
            ]);
            (from, to) = (to, from);
        }
        Ok(dispatches)
    }

    fn summaries(&self) -> Result<Vec<Dispatch>> {
        let counts = self.counts;
        let mut dispatches =
            vec![self.bind(source::LEAVES, counts.leaves.div_ceil(NARROW), &[])?];
        for (below, [_, length]) in counts.levels().zip(counts.levels().skip(1)) {
            let own = [("below", &self.constant(below)?)];
            dispatches.push(self.bind(source::PYRAMID, length.div_ceil(NARROW), &own)?);
        }
        dispatches.push(self.bind(source::REGIONS, counts.regions().div_ceil(NARROW), &[])?);
        Ok(dispatches)
    }

    /// A name stands for the solver's buffer, unless `own` has another for this dispatch.
    pub fn bind(
        &self,
        shader: Shader,
        workgroups: u32,
        own: &[(&str, &Buffer)],
    ) -> Result<Dispatch> {
        let pipeline = self.gpu.pipeline(shader, self.variant)?;
        let entries = pipeline.bindings.iter().map(|(name, binding)| {
            let own = own.iter().find(|(own_name, _)| own_name == name);
            let buffer = own.map_or_else(|| &self.buffers[name], |own| own.1);
            wgpu::BindGroupEntry { binding: *binding, resource: buffer.as_entire_binding() }
        });
        let bindings = self.gpu.guard(|| {
            Ok(self.gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some(shader.name),
                layout: &pipeline.compute.get_bind_group_layout(0),
                entries: &entries.collect::<Vec<_>>(),
            }))
        })?;
        let invocations = u64::from(workgroups) * u64::from(pipeline.lanes);
        let name = shader.name;
        Ok(Dispatch { name, pipeline: pipeline.compute, bindings, workgroups, invocations })
    }

    fn constant(&self, value: [u32; 2]) -> Result<Buffer> {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let buffer = self.gpu.guard(|| Ok(self.gpu.buffer("constant", 16, usage)))?;
        write(self.gpu, &buffer, 0, &value)?;
        Ok(buffer)
    }
}
