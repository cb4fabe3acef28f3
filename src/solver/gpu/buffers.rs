//! The solver's buffers: how large they are, and what they start with.

use std::cell::Cell;

use bytemuck::{Pod, cast_slice};
use wgpu::{Buffer, BufferUsages};

use super::Gpu;
use super::source::{FAN, NARROW, RADIX, SCAN_DIGITS, STRIDE, TILE, WIDE};
use super::types::{Node, Params, REGION_BYTES, SPAN_BYTES, SUMMARY_BYTES, State, Walk};
use crate::graph::Csr;
use crate::positions::padded;
use crate::solver::{Snapshot, System};
use crate::{Error, Result};

/// lavapipe silently ends all loops after 65,535 trips, counted over up to 16 invocations that
/// run in step. No loop of one invocation gets more than this, so that 16 of them stay below it.
const MAX_TRIPS: u32 = 4000;
/// The most interactions in one dispatch: under a second on a slow integrated GPU.
pub const DISPATCH_WORK: u64 = 1 << 33;
const MIN_SEGMENT: usize = 64;

/// The lengths that follow from the graph.
#[derive(Clone, Debug)]
pub struct Counts {
    pub nodes: u32,
    pub leaves: u32,
    pub tiles: u32,
    pub segment_length: u32,
    /// The segments of rows, apart from each row's first.
    pub segments: u32,
    pub walk_budget: u32,
}

impl Counts {
    pub fn new(csr: &Csr) -> Self {
        let degrees = (0..csr.node_count()).map(|node| csr.degree(node));
        // No shorter than the mean row, which keeps the segments fewer than the nodes, and long
        // enough for the largest hub to add its segments up in one loop.
        let mean = csr.links.len().div_ceil(csr.node_count().max(1));
        let for_hub = degrees.clone().max().unwrap_or(0).div_ceil(MAX_TRIPS as usize);
        let segment_length = mean.clamp(MIN_SEGMENT, MAX_TRIPS as usize).max(for_hub);
        let nodes = csr.node_count() as u32;
        Self {
            nodes,
            leaves: nodes.saturating_sub(1).div_ceil(STRIDE) + 1,
            tiles: nodes.div_ceil(TILE),
            segment_length: segment_length as u32,
            segments: degrees.map(|degree| degree.saturating_sub(1) / segment_length).sum::<usize>()
                as u32,
            walk_budget: (DISPATCH_WORK / u64::from(nodes.max(1))).min(MAX_TRIPS.into()) as u32,
        }
    }

    pub fn regions(&self) -> u32 {
        2 * self.leaves - 1
    }

    pub fn walks(&self) -> u32 {
        self.nodes.div_ceil(8)
    }

    /// Where each level of the pyramid starts, and its length, from the leaves up.
    pub fn levels(&self) -> impl Iterator<Item = [u32; 2]> {
        let above = |&[start, length]: &[u32; 2]| {
            (length > FAN).then(|| [start + length, length.div_ceil(FAN)])
        };
        std::iter::successors(Some([0, self.leaves]), above)
    }
}

pub struct Buffers {
    pub params: Buffer,
    pub state: Buffer,
    /// x, y, z and size.
    pub positions: Buffer,
    pub nodes: Buffer,
    pub links: Buffer,
    pub weights: Buffer,
    pub segments: Buffer,
    pub pulls: Buffer,
    pub field: Buffer,
    pub forces: Buffer,
    pub forces_before: Buffer,
    pub heats: Buffer,
    pub partials: Buffer,
    /// The sort goes back and forth between the two.
    pub keys: [Buffer; 2],
    pub counts: Buffer,
    pub totals: Buffer,
    pub bodies: Buffer,
    pub sizes: Buffer,
    pub summaries: Buffer,
    pub spans: Buffer,
    pub regions: Buffer,
    pub walks: Buffer,
    pub bytes: u64,
}

impl Buffers {
    pub fn new(gpu: &Gpu, counts: &Counts, system: System<'_>, start: &Snapshot) -> Result<Self> {
        check_limits(gpu, counts)?;
        let buffers =
            Self::allocate(gpu, counts, system.csr.links.len() as u32, start.heats.len() as u32)?;
        let points = start.positions.iter().zip(system.nodes);
        let positions = points.map(|(point, node)| {
            let [x, y, z] = padded(point);
            [x, y, z, node.size]
        });
        let forces = start.forces.chunks_exact(start.positions.dimensions()).map(padded::<4>);
        let (nodes, segments) = nodes_and_segments(counts, system);
        upload(gpu, &buffers.state, &[State::new(start.control)])?;
        upload(gpu, &buffers.positions, &positions.collect::<Vec<_>>())?;
        upload(gpu, &buffers.forces_before, &forces.collect::<Vec<_>>())?;
        upload(gpu, &buffers.heats, &start.heats)?;
        upload(gpu, &buffers.nodes, &nodes)?;
        upload(gpu, &buffers.segments, &segments)?;
        upload(gpu, &buffers.links, &system.csr.links)?;
        match &system.csr.weights {
            Some(weights) => upload(gpu, &buffers.weights, weights)?,
            None => upload(gpu, &buffers.weights, &vec![1f32; system.csr.links.len()])?,
        }
        Ok(buffers)
    }

    fn allocate(gpu: &Gpu, counts: &Counts, links: u32, heats: u32) -> Result<Self> {
        use BufferUsages as Usage;
        let (limits, bytes) = (gpu.device().limits(), Cell::new(0));
        let with_usage = |label: &str, length: u32, stride: u64, usage: Usage| {
            // A binding cannot be empty.
            let size = u64::from(length.max(1)) * stride;
            within(
                "max_storage_buffer_binding_size",
                size,
                limits.max_storage_buffer_binding_size,
            )?;
            within("max_buffer_size", size, limits.max_buffer_size)?;
            bytes.set(bytes.get() + size);
            gpu.guard(|| {
                Ok(gpu.buffer(
                    label,
                    size,
                    usage | Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST,
                ))
            })
        };
        let array = |label: &str, length: u32, stride: u64| {
            with_usage(label, length, stride, Usage::empty())
        };
        let (nodes, summaries) = (counts.nodes, counts.levels().map(|[_, length]| length).sum());
        Ok(Self {
            params: with_usage(
                "params",
                1,
                size_of::<Params>().next_multiple_of(16) as u64,
                Usage::UNIFORM,
            )?,
            state: with_usage("state", 1, size_of::<State>() as u64, Usage::UNIFORM)?,
            links: array("links", links, 4)?,
            nodes: array("nodes", nodes + 1, size_of::<Node>() as u64)?,
            positions: with_usage("positions", nodes, 16, Usage::VERTEX)?,
            weights: array("weights", links, 4)?,
            segments: array("segments", counts.segments, 8)?,
            pulls: array("pulls", counts.segments, 16)?,
            field: array("field", nodes, 16)?,
            forces: array("forces", nodes, 16)?,
            forces_before: array("forces before", nodes, 16)?,
            heats: array("heats", heats, 16)?,
            partials: array("partials", 2 * counts.tiles, 16)?,
            keys: [array("keys", nodes, 8)?, array("keys", nodes, 8)?],
            counts: array("counts", RADIX * counts.tiles, 4)?,
            totals: array("totals", RADIX, 4)?,
            bodies: array("bodies", nodes, 16)?,
            sizes: array("sizes", nodes, 4)?,
            summaries: array("summaries", summaries, SUMMARY_BYTES)?,
            spans: array("spans", counts.regions(), SPAN_BYTES)?,
            regions: array("regions", counts.regions(), REGION_BYTES)?,
            walks: array("walks", counts.walks(), size_of::<Walk>() as u64)?,
            bytes: bytes.get(),
        })
    }
}

fn nodes_and_segments(counts: &Counts, system: System<'_>) -> (Vec<Node>, Vec<[u32; 2]>) {
    let mut segments = Vec::with_capacity(counts.segments as usize);
    let mut nodes = Vec::with_capacity(system.nodes.len() + 1);
    for (node, traits) in system.nodes.iter().enumerate() {
        let (first_link, first_segment) = (system.csr.offsets[node], segments.len() as u32);
        nodes.push(Node {
            mass: traits.mass,
            fixed: traits.fixed.into(),
            first_link,
            first_segment,
        });
        let starts = system.csr.entries(node).step_by(counts.segment_length as usize).skip(1);
        segments.extend(starts.map(|start| [node as u32, start as u32]));
    }
    nodes.push(Node {
        first_link: system.csr.links.len() as u32,
        first_segment: counts.segments,
        ..Node::default()
    });
    (nodes, segments)
}

fn upload<T: Pod>(gpu: &Gpu, buffer: &Buffer, values: &[T]) -> Result<()> {
    write(gpu, buffer, 0, values)
}

pub fn write<T: Pod>(gpu: &Gpu, buffer: &Buffer, offset: usize, values: &[T]) -> Result<()> {
    gpu.guard(|| {
        gpu.queue().write_buffer(buffer, offset as u64, cast_slice(values));
        Ok(())
    })
}

fn check_limits(gpu: &Gpu, counts: &Counts) -> Result<()> {
    let limits = gpu.device().limits();
    let narrow = counts.walks().max(counts.regions()).div_ceil(NARROW);
    let workgroups =
        narrow.max(counts.nodes.max(counts.segments).div_ceil(WIDE)).max(RADIX / SCAN_DIGITS);
    let needs = [
        (
            "max_compute_workgroups_per_dimension",
            workgroups,
            limits.max_compute_workgroups_per_dimension,
        ),
        (
            "max_compute_invocations_per_workgroup",
            WIDE,
            limits.max_compute_invocations_per_workgroup,
        ),
        ("max_compute_workgroup_storage_size", 6144, limits.max_compute_workgroup_storage_size),
        ("max_storage_buffers_per_shader_stage", 8, limits.max_storage_buffers_per_shader_stage),
    ];
    needs
        .into_iter()
        .try_for_each(|(name, needed, limit)| within(name, needed.into(), limit.into()))
}

fn within(name: &'static str, needed: u64, limit: u64) -> Result<()> {
    if needed <= limit { Ok(()) } else { Err(Error::DeviceLimit { name, needed, limit }) }
}
