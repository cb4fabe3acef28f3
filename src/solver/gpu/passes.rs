//! One iteration as a list of dispatches, grouped into the stages that the benchmark reports.

use wgpu::Buffer;

use super::Gpu;
use super::buffers::{Buffers, Counts, write};
use super::source::{self, DIGITS, NARROW, RADIX, SCAN_DIGITS, Shader, Variant, WIDE};
use crate::Result;

/// A shader, bound to its buffers.
#[derive(Clone)]
pub struct Dispatch {
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    workgroups: u32,
}

pub struct Stage {
    pub name: &'static str,
    pub dispatches: Vec<Dispatch>,
}

impl Stage {
    pub const REPULSION: &str = "repulsion";

    /// Records the stage. The repulsion is dispatched `walks` times.
    pub fn record(&self, pass: &mut wgpu::ComputePass<'_>, walks: u32) {
        for dispatch in &self.dispatches {
            pass.set_pipeline(&dispatch.pipeline);
            pass.set_bind_group(0, &dispatch.bindings, &[]);
            for _ in 0..self.repeats(walks) {
                pass.dispatch_workgroups(dispatch.workgroups, 1, 1);
            }
        }
    }

    pub fn repeats(&self, walks: u32) -> u32 {
        if self.name == Self::REPULSION { walks } else { 1 }
    }
}

pub struct Planner<'a> {
    pub gpu: &'a Gpu,
    pub variant: Variant,
    pub counts: &'a Counts,
    pub buffers: &'a Buffers,
}

impl Planner<'_> {
    pub fn stages(&self) -> Result<Vec<Stage>> {
        let stages = [
            ("bounds", self.bounds()?),
            ("morton", self.morton()?),
            ("sort", self.sort()?),
            ("tree", self.tree()?),
            ("summaries", self.summaries()?),
            (Stage::REPULSION, self.repulsion()?),
            ("forces", self.forces()?),
            ("speed", self.speed()?),
            ("move", self.displace()?),
        ];
        Ok(stages.map(|(name, dispatches)| Stage { name, dispatches }).into())
    }

    fn bounds(&self) -> Result<Vec<Dispatch>> {
        let Buffers { params, positions, partials, state, .. } = self.buffers;
        Ok(vec![
            self.bind(source::BOUNDS, self.counts.tiles, &[params, positions, partials])?,
            self.bind(source::FRAME, 1, &[params, positions, partials, state])?,
        ])
    }

    fn morton(&self) -> Result<Vec<Dispatch>> {
        let Buffers { params, state, positions, keys, .. } = self.buffers;
        Ok(vec![self.bind(
            source::MORTON,
            self.counts.nodes.div_ceil(WIDE),
            &[params, state, positions, &keys[0]],
        )?])
    }

    fn sort(&self) -> Result<Vec<Dispatch>> {
        let (Buffers { params, keys, counts, totals, .. }, tiles) =
            (self.buffers, self.counts.tiles);
        let scan = self.bind(source::SORT_SCAN, RADIX / SCAN_DIGITS, &[params, counts, totals])?;
        let mut dispatches = Vec::new();
        for digit in 0..DIGITS {
            let (from, to) = (&keys[digit as usize % 2], &keys[1 - digit as usize % 2]);
            let place = &self.constant([digit, 0])?;
            dispatches.extend([
                self.bind(source::SORT_COUNT, tiles, &[params, place, from, counts])?,
                scan.clone(),
                self.bind(source::SORT_SCATTER, tiles, &[params, place, from, counts, totals, to])?,
            ]);
        }
        Ok(dispatches)
    }

    fn tree(&self) -> Result<Vec<Dispatch>> {
        let Buffers { params, spans, .. } = self.buffers;
        Ok(vec![self.bind(
            source::TREE,
            self.counts.leaves.div_ceil(NARROW),
            &[params, self.buffers.sorted_keys(), spans],
        )?])
    }

    fn summaries(&self) -> Result<Vec<Dispatch>> {
        let Buffers {
            params,
            positions,
            nodes,
            bodies,
            sizes,
            summaries,
            spans,
            regions,
            state,
            ..
        } = self.buffers;
        let bindings =
            [params, self.buffers.sorted_keys(), positions, nodes, bodies, sizes, summaries];
        let mut dispatches =
            vec![self.bind(source::LEAVES, self.counts.leaves.div_ceil(NARROW), &bindings)?];
        for (below, [_, length]) in self.counts.levels().zip(self.counts.levels().skip(1)) {
            dispatches.push(self.bind(
                source::PYRAMID,
                length.div_ceil(NARROW),
                &[&self.constant(below)?, summaries],
            )?);
        }
        let workgroups = self.counts.regions().div_ceil(NARROW);
        dispatches.push(self.bind(
            source::REGIONS,
            workgroups,
            &[params, spans, summaries, regions, state],
        )?);
        Ok(dispatches)
    }

    fn repulsion(&self) -> Result<Vec<Dispatch>> {
        let Buffers { params, state, bodies, sizes, regions, walks, field, .. } = self.buffers;
        let bindings =
            [params, state, self.buffers.sorted_keys(), bodies, sizes, regions, walks, field];
        Ok(vec![self.bind(source::REPULSION, self.counts.walks().div_ceil(NARROW), &bindings)?])
    }

    fn forces(&self) -> Result<Vec<Dispatch>> {
        let Buffers { params, positions, nodes, links, weights, segments, pulls, .. } =
            self.buffers;
        let Buffers { state, field, heats, forces, .. } = self.buffers;
        let graph = [params, positions, nodes, links, weights];
        let (of_hubs, of_forces) =
            ([&graph[..], &[segments, pulls]], [&graph[..], &[state, pulls, field, heats, forces]]);
        Ok(vec![
            self.bind(source::HUBS, self.counts.segments.div_ceil(WIDE).max(1), &of_hubs.concat())?,
            self.bind(source::FORCES, self.counts.nodes.div_ceil(WIDE), &of_forces.concat())?,
        ])
    }

    fn speed(&self) -> Result<Vec<Dispatch>> {
        let Buffers { params, nodes, forces, forces_before, partials, state, .. } = self.buffers;
        Ok(vec![
            self.bind(
                source::TOTALS,
                self.counts.tiles,
                &[params, nodes, forces, forces_before, partials],
            )?,
            self.bind(source::SPEED, 1, &[params, partials, state])?,
        ])
    }

    fn displace(&self) -> Result<Vec<Dispatch>> {
        let Buffers {
            params, state, nodes, forces, forces_before, positions, heats, partials, ..
        } = self.buffers;
        let bindings = [params, state, nodes, forces, forces_before, positions, heats, partials];
        Ok(vec![
            self.bind(source::DISPLACE, self.counts.tiles, &bindings)?,
            self.bind(source::FINISH, 1, &[params, partials, state])?,
        ])
    }

    /// `buffers` are in the order of the shader's binding numbers.
    fn bind(&self, shader: Shader, workgroups: u32, buffers: &[&Buffer]) -> Result<Dispatch> {
        let pipeline = self.gpu.pipeline(shader, self.variant)?;
        let entries = (0..).zip(buffers).map(|(binding, buffer)| wgpu::BindGroupEntry {
            binding,
            resource: buffer.as_entire_binding(),
        });
        let bindings = self.gpu.guard(|| {
            Ok(self.gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some(shader.name),
                layout: &pipeline.get_bind_group_layout(0),
                entries: &entries.collect::<Vec<_>>(),
            }))
        })?;
        Ok(Dispatch { pipeline, bindings, workgroups })
    }

    fn constant(&self, value: [u32; 2]) -> Result<Buffer> {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let buffer = self.gpu.guard(|| Ok(self.gpu.buffer("constant", 16, usage)))?;
        write(self.gpu, &buffer, 0, &value)?;
        Ok(buffer)
    }
}

impl Buffers {
    pub fn sorted_keys(&self) -> &Buffer {
        &self.keys[DIGITS as usize % 2]
    }
}
