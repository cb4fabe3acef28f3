//! The solver's buffers: how large they are, and what they start with.

use std::collections::HashMap;
use std::ops::Index;

use bytemuck::{Pod, cast_slice};
use encase::ShaderSize;
use wgpu::{Buffer, BufferUsages};

use super::counts::Counts;
use super::device::Gpu;
use super::order::Order;
use super::tuning::{NARROW, RADIX, SCAN_DIGITS, WIDE};
use super::types::{
    EXPANSION_BYTES, Node, Params, REGION_BYTES, SPAN_BYTES, SUMMARY_BYTES, State, encode,
    walk_bytes,
};
use crate::graph::Link;
use crate::solver::interface::Snapshot;
use crate::solver::threads::Threads;
use crate::support::padded;
use crate::system::System;
use crate::{Error, Result};

/// Covers the pass that declares the most workgroup memory, which is `kept_field`.
const WORKGROUP_BYTES: u32 = 8192;
/// Each of these is done with before the next is written, so they share one buffer.
const IN_SCRATCH: [&str; 3] = ["unsorted_keys", "bodies", "forces"];

/// The usage of a buffer that shaders bind, and that the host may write and read back.
pub const SHARED: BufferUsages =
    BufferUsages::STORAGE.union(BufferUsages::COPY_SRC).union(BufferUsages::COPY_DST);

/// The buffers, under the names that the shaders bind them by.
pub struct Buffers(HashMap<&'static str, Buffer>);

impl Index<&str> for Buffers {
    type Output = Buffer;

    fn index(&self, name: &str) -> &Buffer {
        &self.0[name]
    }
}

impl Buffers {
    pub fn new(
        gpu: &Gpu,
        counts: &Counts,
        order: &Order,
        system: System<'_>,
        start: &Snapshot,
        threads: &Threads,
    ) -> Result<Self> {
        check_limits(gpu, counts)?;
        let buffers = Self::allocate(gpu, counts, start.heats.len() as u32)?;
        let points = start.positions.iter().zip(system.nodes);
        let positions = points.map(|(point, node)| {
            let [x, y, z] = padded(point);
            [x, y, z, node.size]
        });
        let (csr, width) = (system.csr, start.positions.dimensions());
        let forces = order.by_slot(|node| padded::<4>(&start.forces[node * width..][..width]));
        let (nodes, segments) = nodes_and_segments(counts, order, system);
        let links = threads.run(|| {
            order.rows(csr, |entry| {
                let link = csr.links[entry];
                Link::new(order.slots[link.neighbor()], link.is_outgoing())
            })
        });
        write(gpu, &buffers["state"], 0, &encode(&State::new(start.control)))?;
        write(gpu, &buffers["positions"], 0, &positions.collect::<Vec<_>>())?;
        write(gpu, &buffers["forces_before"], 0, &forces)?;
        if !start.heats.is_empty() {
            write(gpu, &buffers["heats"], 0, &order.by_slot(|node| start.heats[node]))?;
        }
        write(gpu, &buffers["nodes"], 0, &encode(&nodes))?;
        write(gpu, &buffers["segments"], 0, &segments)?;
        write(gpu, &buffers["links"], 0, &links)?;
        drop(links);
        let weights = threads.run(|| order.rows(csr, |entry| csr.weight(entry)));
        write(gpu, &buffers["weights"], 0, &weights)?;
        Ok(buffers)
    }

    pub fn bytes(&self) -> u64 {
        let own = self.0.iter().filter(|(name, _)| !IN_SCRATCH.contains(name));
        own.map(|(_, buffer)| buffer.size()).sum()
    }

    fn allocate(gpu: &Gpu, counts: &Counts, heats: u32) -> Result<Self> {
        const VECTOR: u64 = 16;
        let Counts { nodes, links, list_length, .. } = *counts;
        let summaries = counts.levels().map(|[_, length]| length).sum();
        // Each buffer's name, length, and bytes for an element.
        let table = [
            ("params", 1, Params::SHADER_SIZE.get().next_multiple_of(VECTOR)),
            ("state", 1, State::SHADER_SIZE.get()),
            ("links", links, 4),
            ("nodes", nodes + 1, Node::SHADER_SIZE.get()),
            ("positions", nodes, VECTOR),
            ("points", nodes, VECTOR),
            ("scratch", nodes, VECTOR),
            ("weights", links, 4),
            ("segments", counts.segments, 8),
            ("pulls", counts.segments, VECTOR),
            ("field", nodes, VECTOR),
            ("forces_before", nodes, VECTOR),
            ("heats", heats, VECTOR),
            ("partials", counts.tiles, 2 * VECTOR),
            ("keys", nodes, 8),
            ("counts", RADIX * counts.tiles, 4),
            ("totals", RADIX, 4),
            ("sizes", nodes, 4),
            ("summaries", summaries, SUMMARY_BYTES),
            ("spans", counts.regions(), SPAN_BYTES),
            ("regions", counts.regions(), REGION_BYTES),
            ("walks", counts.leaves, walk_bytes(list_length)),
            ("pending", counts.pending(), 4),
            ("expansions", counts.leaves, EXPANSION_BYTES),
            ("trips", 1, VECTOR),
        ];
        let limits = gpu.device().limits();
        let largest_binding = limits.max_storage_buffer_binding_size;
        let buffers = table.into_iter().map(|(name, length, stride)| {
            // A binding cannot be empty.
            let size = u64::from(length.max(1)) * stride;
            within("max_storage_buffer_binding_size", size, largest_binding)?;
            within("max_buffer_size", size, limits.max_buffer_size)?;
            let usage = match name {
                "params" | "state" => SHARED | BufferUsages::UNIFORM,
                "positions" => SHARED | BufferUsages::VERTEX,
                _ => SHARED,
            };
            gpu.guard(|| Ok((name, gpu.buffer(name, size, usage))))
        });
        let mut buffers: HashMap<_, _> = buffers.collect::<Result<_>>()?;
        buffers.extend(IN_SCRATCH.map(|name| (name, buffers["scratch"].clone())));
        Ok(Self(buffers))
    }
}

fn nodes_and_segments(
    counts: &Counts,
    order: &Order,
    system: System<'_>,
) -> (Vec<Node>, Vec<[u32; 2]>) {
    let mut segments = Vec::with_capacity(counts.segments as usize);
    let mut nodes = Vec::with_capacity(system.nodes.len() + 1);
    for (slot, row) in order.first_links.windows(2).enumerate() {
        let (node, first_segment) = (order.nodes[slot] as usize, segments.len() as u32);
        nodes.push(Node {
            first_link: row[0],
            first_segment,
            ..Node::new(node, system.nodes[node])
        });
        let starts = (row[0]..row[1]).step_by(counts.segment_length as usize).skip(1);
        segments.extend(starts.map(|start| [slot as u32, start]));
    }
    let (first_link, first_segment) = (system.csr.links.len() as u32, counts.segments);
    nodes.push(Node { first_link, first_segment, ..Node::default() });
    (nodes, segments)
}

pub fn write<T: Pod>(gpu: &Gpu, buffer: &Buffer, offset: usize, values: &[T]) -> Result<()> {
    gpu.guard(|| {
        gpu.queue().write_buffer(buffer, offset as u64, cast_slice(values));
        Ok(())
    })
}

fn check_limits(gpu: &Gpu, counts: &Counts) -> Result<()> {
    let limits = gpu.device().limits();
    let narrow = counts.regions().div_ceil(NARROW);
    let wide = counts.nodes.max(counts.segments).div_ceil(WIDE);
    let workgroups = narrow.max(wide).max(RADIX / SCAN_DIGITS);
    let most_workgroups = limits.max_compute_workgroups_per_dimension;
    let most_lanes = limits.max_compute_invocations_per_workgroup;
    let most_bytes = limits.max_compute_workgroup_storage_size;
    let check = |name, needed: u32, limit: u32| within(name, needed.into(), limit.into());
    check("max_compute_workgroups_per_dimension", workgroups, most_workgroups)?;
    check("max_compute_invocations_per_workgroup", WIDE, most_lanes)?;
    check("max_compute_workgroup_storage_size", WORKGROUP_BYTES, most_bytes)?;
    check("max_storage_buffers_per_shader_stage", 8, limits.max_storage_buffers_per_shader_stage)
}

fn within(name: &'static str, needed: u64, limit: u64) -> Result<()> {
    if needed <= limit { Ok(()) } else { Err(Error::DeviceLimit { name, needed, limit }) }
}
