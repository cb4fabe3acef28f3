//! The solver's buffers, and how large they are.

use std::collections::HashMap;
use std::ops::Index;

use encase::ShaderSize;
use wgpu::{Buffer, BufferUsages};

use super::channel::{Channel, SHARED};
use super::counts::{Counts, traversal_bytes};
use super::device::Gpu;
use super::tuning::{RADIX, REDUCE_LANES, SCAN_DIGITS};
use super::types::{
    CELL_BYTES, EXPANSION_BYTES, Node, Params, SPAN_BYTES, SUMMARY_BYTES, State, Weighting,
};
use crate::engine::system::System;
use crate::{Error, Result};

/// Covers the pass that declares the most workgroup memory, which is `kept_field`.
const WORKGROUP_BYTES: u32 = 8192;
/// The first of each pair is done with before the second is written, so it borrows that buffer.
const BORROWED: [(&str, &str); 3] =
    [("unsorted_keys", "forces"), ("bodies", "forces"), ("spans", "expansions")];
const _: () = assert!(2 * SPAN_BYTES <= EXPANSION_BYTES);

/// A buffer that must grow gains a quarter, and at least this many bytes.
const LEAST_GROWTH: u64 = 1024;

/// The buffers that only some systems need. The others have a stub in their place.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub weights: bool,
    pub heats: bool,
    pub sizes: bool,
}

impl Needs {
    pub fn of(system: System<'_>) -> Self {
        Self {
            weights: Weighting::of(system) == Weighting::Stored,
            heats: system.rules.motion.first_heat().is_some(),
            sizes: system.rules.prevents_overlap(),
        }
    }
}

/// Each buffer's name and bytes.
pub fn sizes(counts: &Counts, needs: Needs) -> impl Iterator<Item = (&'static str, u64)> {
    const VECTOR: u64 = 16;
    let Counts { nodes, links, list_length, .. } = *counts;
    let summaries = counts.levels().map(|[_, length]| length).sum();
    // Each buffer's name, length, and bytes for an element.
    let table = [
        ("params", 1, Params::SHADER_SIZE.get().next_multiple_of(VECTOR)),
        ("state", 1, State::SHADER_SIZE.get()),
        ("links", links, 4),
        ("nodes", nodes, Node::SHADER_SIZE.get()),
        ("positions", nodes, VECTOR),
        ("points", nodes, VECTOR),
        ("forces", nodes, VECTOR),
        ("weights", if needs.weights { links } else { 0 }, 4),
        ("segments", counts.segments, 8),
        ("pulls", links / counts.segment_length + 1, VECTOR),
        ("field", nodes, VECTOR),
        ("forces_before", nodes, VECTOR),
        ("heats", if needs.heats { nodes } else { 0 }, VECTOR),
        ("partials", counts.tiles, 2 * VECTOR),
        ("keys", nodes, 8),
        ("counts", RADIX * counts.tiles, 4),
        ("totals", RADIX, 4),
        ("sizes", if needs.sizes { nodes } else { 0 }, 4),
        ("summaries", summaries, SUMMARY_BYTES),
        ("cells", counts.cells(), CELL_BYTES),
        ("traversals", counts.leaves, traversal_bytes(list_length)),
        ("pending", counts.pending(), 4),
        ("expansions", counts.leaves, EXPANSION_BYTES),
        ("loop_counts", 1, VECTOR),
    ];
    // A binding cannot be empty.
    table.into_iter().map(|(name, length, stride)| (name, u64::from(length.max(1)) * stride))
}

/// The buffers, under the names that the shaders bind them by.
#[derive(Default)]
pub struct Buffers(HashMap<&'static str, Buffer>);

impl Index<&str> for Buffers {
    type Output = Buffer;

    fn index(&self, name: &str) -> &Buffer {
        &self.0[BORROWED.iter().find(|pair| pair.0 == name).map_or(name, |pair| pair.1)]
    }
}

impl Buffers {
    /// Makes the buffers that are missing or too small, and says whether there were any. Each keeps its content.
    pub fn provide(&mut self, channel: &Channel, counts: &Counts, needs: Needs) -> Result<bool> {
        let gpu = &channel.gpu;
        let limits = gpu.device().limits();
        let is_due =
            |&(name, size): &(&str, u64)| self.0.get(name).is_none_or(|own| own.size() < size);
        let made = sizes(counts, needs).filter(is_due).map(|(name, size)| {
            within(
                "max_storage_buffer_binding_size",
                size,
                limits.max_storage_buffer_binding_size,
            )?;
            within("max_buffer_size", size, limits.max_buffer_size)?;
            let grown = |own: &Buffer| {
                (own.size() + LEAST_GROWTH.max(own.size() / 4)).min(gpu.largest_binding())
            };
            let size = size.max(self.0.get(name).map_or(0, grown) / 16 * 16);
            let usage = match name {
                "params" | "state" => SHARED | BufferUsages::UNIFORM,
                "positions" => SHARED | BufferUsages::VERTEX,
                _ => SHARED,
            };
            gpu.guard(|| Ok((name, gpu.buffer(name, size, usage))))
        });
        let made: Vec<_> = made.collect::<Result<_>>()?;
        let are_any_new = !made.is_empty();
        let grown =
            Vec::from_iter(made.iter().filter_map(|(name, new)| Some((self.0.get(name)?, new))));
        let copy = |encoder: &mut wgpu::CommandEncoder| {
            grown
                .iter()
                .for_each(|(old, new)| encoder.copy_buffer_to_buffer(old, 0, new, 0, old.size()));
        };
        if !grown.is_empty() {
            channel.submit_between(copy, [], |_| ())?;
        }
        self.0.extend(made);
        Ok(are_any_new)
    }

    pub fn bytes(&self) -> u64 {
        self.0.values().map(Buffer::size).sum()
    }
}

pub fn check_limits(gpu: &Gpu, counts: &Counts) -> Result<()> {
    let limits = gpu.device().limits();
    let narrow = counts.cells().div_ceil(counts.tunables.narrow);
    let wide = counts.nodes.max(counts.segments).div_ceil(counts.tunables.wide);
    let workgroups = narrow.max(wide).max(counts.tiles).max(RADIX / SCAN_DIGITS);
    let most_workgroups = limits.max_compute_workgroups_per_dimension;
    let most_lanes = limits.max_compute_invocations_per_workgroup;
    let most_bytes = limits.max_compute_workgroup_storage_size;
    let check = |name, needed: u32, limit: u32| within(name, needed.into(), limit.into());
    check("max_compute_workgroups_per_dimension", workgroups, most_workgroups)?;
    check("max_compute_invocations_per_workgroup", REDUCE_LANES, most_lanes)?;
    check("max_compute_workgroup_storage_size", WORKGROUP_BYTES, most_bytes)?;
    check("max_storage_buffers_per_shader_stage", 8, limits.max_storage_buffers_per_shader_stage)
}

fn within(name: &'static str, needed: u64, limit: u64) -> Result<()> {
    if needed <= limit { Ok(()) } else { Err(Error::DeviceLimit { name, needed, limit }) }
}
