//! Follows an edit with uploads no larger than the edit. `shaders/README.md` has the scheme.

use std::collections::HashMap;
use std::ops::Range;

use bytemuck::Pod;

use super::buffers::{Needs, check_limits};
use super::channel::SHARED;
use super::counts::Counts;
use super::order::{Order, Row};
use super::tuning::MAX_LOOP_ITERATIONS;
use super::{GpuSolver, source};
use crate::engine::graph::{Csr, Renumbering};
use crate::engine::support::{padded, places_in};
use crate::engine::system::{Patch, System};
use crate::{Error, Result};

/// A new solver serves better once an edit changes one row in this many, once as many slots are empty, or
/// once the rows take this many times the room that they need...
const REBUILT_AT: usize = 4;
/// ...beyond this many rows, slots or links.
const ALWAYS_PATCHED: usize = 256;

/// A slot's row before and after an edit.
struct Rewrite {
    slot: u32,
    old: Row,
    new: Row,
}

impl Row {
    /// The row that a node has in `csr`. The links that it shares with this one keep their places,
    /// but for the last ones, which fill the gaps.
    pub fn following(&self, csr: &Csr, node: usize, slots: &[u32]) -> Self {
        let wanted = || (node < csr.node_count()).then(|| csr.row(node)).into_iter().flatten();
        let mut weights: HashMap<_, _> =
            wanted().map(|own| (own.0.to_slot(slots), own.1)).collect();
        let mut row = Self { weights: Vec::new(), ..self.clone() };
        while let Some(link) = row.links.get(row.weights.len()) {
            match weights.remove(link) {
                Some(weight) => row.weights.push(weight),
                None => _ = row.links.swap_remove(row.weights.len()),
            }
        }
        let all = wanted().map(|(link, weight)| (link.to_slot(slots), weight));
        for (link, weight) in all.filter(|(link, _)| weights.contains_key(link)) {
            row.links.push(link);
            row.weights.push(weight);
        }
        row
    }
}

impl Order {
    /// The row in a slot, while the device holds the edges of `csr`.
    fn row_in(&self, slot: u32, csr: &Csr) -> Row {
        let as_at_first = |&node: &u32| {
            let [first, room] = self.span(slot as usize);
            Row { first, room, ..Row::default() }.following(csr, node as usize, &self.slots)
        };
        let edited = self.edited.get(&slot).cloned();
        edited.or_else(|| self.nodes.get(slot as usize).map(as_at_first)).unwrap_or_default()
    }

    /// Each node's slot after an edit. The removed nodes go last, as in `renumber.wgsl`.
    fn slots_after(&self, renumbering: &Renumbering) -> Vec<u32> {
        let mut slots = renumbering.carry(&self.slots, 1, 0);
        slots.truncate(renumbering.kept());
        slots.extend(&self.slots[self.count..]);
        slots.extend(renumbering.departed().iter().map(|&node| self.slots[node as usize]));
        slots.extend(slots.len() as u32..renumbering.after as u32);
        slots
    }
}

impl GpuSolver {
    /// Nothing changes before all that can be refused has been granted.
    pub(super) fn apply(&mut self, system: System<'_>, patch: &Patch) -> Result<bool> {
        // Writes to a lost device report nothing.
        if self.gpu.is_lost() {
            return Err(Error::DeviceLost);
        }
        let (renumbering, slots) = (&patch.renumbering, self.order.slots_after(&patch.renumbering));
        let reweighted = if self.has_weights { &patch.reweighted[..] } else { &[] };
        let emptied =
            (slots.len() - renumbering.departed().len()).max(renumbering.after)..slots.len();
        let nodes = Vec::from_iter(patch.changed.iter().chain(reweighted).copied().chain(emptied));
        let is_much = |count: usize| count > ALWAYS_PATCHED + renumbering.after / REBUILT_AT;
        if is_much(nodes.len()) || is_much(slots.len() - renumbering.after) {
            return Ok(false);
        }
        let (rewrites, counts) = self.plan(system.csr, patch, &nodes, &slots);
        let longest = rewrites.iter().map(|own| own.new.links.len()).max().unwrap_or(0);
        if counts.list_length != self.counts.list_length
            || counts.later_segments(longest as u32) >= MAX_LOOP_ITERATIONS
            || counts.links as usize > REBUILT_AT * (system.csr.links.len() + ALWAYS_PATCHED)
        {
            return Ok(false);
        }
        check_limits(&self.gpu, &counts)?;
        let needs = Needs { weights: self.has_weights, ..Needs::of(system) };
        let have_grown = self.buffers.provide(&self.channel, &counts, needs)?;
        self.renumber(renumbering.departed())?;

        let shape = |counts: &Counts| (counts.nodes, counts.segments);
        let must_plan = have_grown || shape(&counts) != shape(&self.counts);
        let listed = std::mem::replace(&mut self.counts, counts).segments;
        let order = &mut self.order;
        (order.nodes, order.count, order.slots) = (places_in(&slots), renumbering.after, slots);
        if must_plan {
            self.stages = self.planner().stages()?;
        }
        self.rewrite(system, rewrites, listed as usize)?;
        for (node, point) in patch.arrivals() {
            let ([x, y, z], slot) = (padded(point), self.order.slots[node] as usize);
            self.put("positions", node, &[[x, y, z, system.nodes[node].size]])?;
            self.put("forces_before", slot, &[[0f32; 4]])?;
            if needs.heats {
                self.put("heats", slot, &[[0f32; 4]])?;
            }
        }
        self.forget_the_drawing();
        self.requests.follow(patch);
        self.sampler = None;
        self.follow(system).map(|()| true)
    }

    /// The new rows of these nodes, and the counts that they make.
    fn plan(
        &self,
        csr: &Csr,
        patch: &Patch,
        nodes: &[usize],
        slots: &[u32],
    ) -> (Vec<Rewrite>, Counts) {
        let Counts { links, segment_length, segments, tunables, .. } = self.counts;
        let bare = Counts::without_edges(slots.len() as u32, tunables, self.gpu.largest_binding());
        let mut counts = Counts { links, segment_length, segments, ..bare };
        let rewrite = |&node: &usize| {
            let old = self.order.row_in(slots[node], &patch.before);
            let mut new = old.following(csr, node, slots);
            if new.links.len() > new.room as usize {
                (new.first, new.room) = (counts.links, 2 * new.links.len() as u32);
                counts.links = counts.links.saturating_add(new.room);
                counts.segments +=
                    counts.later_segments(new.room) - counts.later_segments(old.room);
            }
            Rewrite { slot: slots[node], old, new }
        };
        (nodes.iter().map(rewrite).collect(), counts)
    }

    /// Writes what differs in some rows. This many segments have been `listed` before.
    fn rewrite(&mut self, system: System<'_>, rewrites: Vec<Rewrite>, listed: usize) -> Result<()> {
        let mut segments = Vec::new();
        for Rewrite { slot, old, new } in rewrites {
            let [had, has] = [old.room, new.room].map(|room| self.counts.later_segments(room));
            segments.extend((had + 1..=has).map(|index| [slot, index]));
            let old = if old.first == new.first { old } else { Row::default() };
            for run in differences(&old.links, &new.links) {
                self.put("links", new.first as usize + run.start, &new.links[run])?;
            }
            for run in
                differences(&old.weights, &new.weights).into_iter().filter(|_| self.has_weights)
            {
                self.put("weights", new.first as usize + run.start, &new.weights[run])?;
            }
            self.order.edited.insert(slot, new);
            self.put("nodes", slot as usize, &[self.order.node_in(slot as usize, system.nodes)])?;
            // A filter takes a hidden node's size away.
            let node = self.order.nodes[slot as usize] as usize;
            self.put(
                "positions",
                4 * node + 3,
                &[system.nodes.get(node).map_or(0.0, |own| own.size)],
            )?;
        }
        self.put("segments", listed, &segments)
    }

    /// Follows a new weight at an entry of a node's row.
    pub(super) fn reweigh(&mut self, csr: &Csr, node: usize, entry: usize) -> Result<()> {
        let (slot, weight) = (self.order.slots[node], csr.weight(node, entry));
        let mut place = entry - csr.entries(node).start;
        if let Some(row) = self.order.edited.get_mut(&slot) {
            let wanted = csr.links[entry].to_slot(&self.order.slots);
            place = row.links.iter().position(|&link| link == wanted).unwrap_or(place);
            row.weights[place] = weight;
        }
        self.put("weights", self.order.span(slot as usize)[0] as usize + place, &[weight])
    }

    /// Gives the nodes on the device the numbers that they have without the `removed` ones.
    pub(super) fn renumber(&self, removed: &[u32]) -> Result<()> {
        if removed.is_empty() {
            return Ok(());
        }
        let list =
            self.gpu.guard(|| Ok(self.gpu.buffer("removed", 4 * removed.len() as u64, SHARED)))?;
        self.channel.write(&list, 0, removed)?;
        let workgroups = self.counts.nodes.div_ceil(self.variant.tunables.wide);
        let dispatch = self.planner().bind(source::RENUMBER, workgroups, &[("removed", &list)])?;
        let (from, to) = (&self.buffers["positions"], &self.buffers["points"]);
        let copy = |encoder: &mut wgpu::CommandEncoder| {
            encoder.copy_buffer_to_buffer(from, 0, to, 0, 16 * u64::from(self.counts.nodes));
        };
        self.channel.submit_between(copy, [&dispatch], |_| ()).map(drop)
    }

    /// Writes some elements of a buffer, from the one at `first` on.
    fn put<T: Pod>(&self, buffer: &str, first: usize, values: &[T]) -> Result<()> {
        self.channel.write(&self.buffers[buffer], first * size_of::<T>(), values)
    }
}

/// The runs of places at which the new values are not the old.
fn differences<T: PartialEq>(old: &[T], new: &[T]) -> Vec<Range<usize>> {
    let places = Vec::from_iter((0..new.len()).filter(|&at| old.get(at) != Some(&new[at])));
    places.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect()
}
