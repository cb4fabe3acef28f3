//! The nodes, stored in an order that keeps neighbours close in memory.
//!
//! A node's place in that order is its *slot*. Each property has an array of its own, so that eight
//! slots are read by one load.

use std::array::from_fn;

use rayon::prelude::*;

use super::lanes::{Block, LANES};
use super::tuning::CHUNK;
use crate::Positions;
use crate::engine::graph::Csr;
use crate::engine::model::StepControl;
use crate::engine::model::temperature::Heat;
use crate::engine::solver::interface::Snapshot;
use crate::engine::support::{GRAIN, padded, places_in};
use crate::engine::system::{Particle, System};

/// Which node each slot holds, and the reverse.
#[derive(Default)]
pub struct Order {
    pub nodes: Vec<u32>,
    pub slots: Vec<u32>,
    /// For each slot, up to the end of the last block.
    pub degrees: Vec<f32>,
}

impl Order {
    /// Keeps the given order between chunks, and sorts each by falling degree so that the rows
    /// of a block are about equally long.
    pub fn new(mut nodes: Vec<u32>, csr: &Csr) -> Self {
        nodes.par_chunks_mut(CHUNK).for_each_init(Vec::new, |keys, chunk| {
            // Plain numbers sort several times as fast as pairs.
            let key = |&node: &u32| {
                u64::from(!(csr.degree(node as usize) as u32)) << 32 | u64::from(node)
            };
            keys.clear();
            keys.extend(chunk.iter().map(key));
            keys.sort_unstable();
            chunk.iter_mut().zip(keys).for_each(|(node, key)| *node = *key as u32);
        });
        let slots = places_in(&nodes);
        let mut degrees: Vec<_> =
            nodes.par_iter().map(|&node| csr.degree(node as usize) as f32).collect();
        degrees.resize(nodes.len().next_multiple_of(LANES), 0.0);
        Self { nodes, slots, degrees }
    }

    /// Each node's value, in the order of the slots and up to the end of the last block.
    fn by_slot<T: Copy + Send + Sync>(
        &self,
        spare: T,
        of_node: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        let value = |at: usize| self.nodes.get(at).map_or(spare, |&node| of_node(node as usize));
        (0..self.degrees.len()).into_par_iter().with_min_len(GRAIN).map(value).collect()
    }
}

/// One entry for each slot. Fixed nodes without mass fill up the last block.
#[derive(Default)]
pub struct Storage<const D: usize> {
    pub order: Order,
    pub positions: Vec<[f32; D]>,
    pub masses: Vec<f32>,
    pub sizes: Vec<f32>,
    /// 1 for a node that may move, and 0 for a fixed one.
    pub free: Vec<f32>,
    /// The rule that those follow.
    moves_only_awake: bool,
    /// The forces of the last step.
    pub forces: Vec<Block<D>>,
    pub heats: Vec<Heat>,
}

impl<const D: usize> Storage<D> {
    pub fn new(order: Order, system: System<'_>, state: &Snapshot) -> Self {
        let nodes = system.nodes;
        let dimensions = state.positions.dimensions();
        let force = |node: &u32| &state.forces[*node as usize * dimensions..][..dimensions];
        let block = |nodes: &[u32]| {
            let forces: [[f32; D]; LANES] =
                from_fn(|lane| padded(nodes.get(lane).map_or(&[], force)));
            from_fn(|axis| forces.map(|force| force[axis]))
        };
        Self {
            positions: order.by_slot([0.0; D], |node| padded(&state.positions[node])),
            masses: order.by_slot(0.0, |node| nodes[node].mass),
            sizes: order.by_slot(0.0, |node| nodes[node].size),
            free: order.by_slot(0.0, |node| f32::from(nodes[node].is_free(system.rules))),
            moves_only_awake: system.rules.moves_only_awake,
            forces: order.nodes.par_chunks(LANES).with_min_len(CHUNK).map(block).collect(),
            heats: match state.heats.is_empty() {
                true => Vec::new(),
                false => order.by_slot(Heat::default(), |node| state.heats[node]),
            },
            order,
        }
    }

    pub fn set_node(&mut self, system: System<'_>, node: usize) {
        let (slot, particle) = (self.order.slots[node] as usize, system.nodes[node]);
        self.set_particle(slot, particle, particle.is_free(system.rules));
        self.order.degrees[slot] = system.csr.degree(node) as f32;
    }

    fn set_particle(&mut self, slot: usize, Particle { mass, size, .. }: Particle, is_free: bool) {
        (self.masses[slot], self.sizes[slot], self.free[slot]) = (mass, size, is_free.into());
    }

    /// Follows the nodes' falling asleep or waking.
    pub fn follow_sleep(&mut self, System { nodes, rules, .. }: System<'_>) {
        if std::mem::replace(&mut self.moves_only_awake, rules.moves_only_awake)
            != rules.moves_only_awake
        {
            self.free = self.order.by_slot(0.0, |node| nodes[node].is_free(rules).into());
        }
    }

    /// Gives a slot's node up, and moves that of the last slot there. `Order::slots` is left behind.
    pub fn swap_remove(&mut self, slot: usize) {
        self.order.nodes.swap_remove(slot);
        let last = self.order.nodes.len();
        for values in [&mut self.masses, &mut self.sizes, &mut self.free, &mut self.order.degrees] {
            values[slot] = values[last];
        }
        self.positions[slot] = self.positions[last];
        for axis in 0..D {
            self.forces[slot / LANES][axis][slot % LANES] =
                self.forces[last / LANES][axis][last % LANES];
        }
        if !self.heats.is_empty() {
            self.heats[slot] = self.heats[last];
        }
        self.set_particle(last, Particle::HIDDEN, false);
    }

    /// Makes the arrays end with the block of the last slot.
    pub fn fit_arrays(&mut self, has_heats: bool) {
        let slots = self.order.nodes.len().next_multiple_of(LANES);
        for values in [&mut self.masses, &mut self.sizes, &mut self.free, &mut self.order.degrees] {
            values.resize(slots, 0.0);
        }
        self.positions.resize(slots, [0.0; D]);
        self.forces.resize(slots / LANES, [[0.0; LANES]; D]);
        self.heats.resize(if has_heats { slots } else { 0 }, Heat::default());
    }

    /// Puts a node at rest at a point.
    pub fn start_node(&mut self, node: usize, point: &[f32], heat: Option<Heat>) {
        let slot = self.order.slots[node] as usize;
        self.positions[slot] = padded(point);
        self.forces[slot / LANES].iter_mut().for_each(|axis| axis[slot % LANES] = 0.0);
        if let Some(heat) = heat {
            self.heats[slot] = heat;
        }
    }

    /// Lists one vector for each slot in node order, without the padding axes.
    pub fn by_node(
        &self,
        dimensions: usize,
        vector_of: impl Fn(usize) -> [f32; D] + Sync,
    ) -> Vec<f32> {
        let mut values = vec![0.0; self.order.slots.len() * dimensions];
        let vectors = values.par_chunks_exact_mut(dimensions).zip(&self.order.slots);
        vectors.with_min_len(GRAIN).for_each(|(vector, &slot)| {
            vector.iter_mut().zip(vector_of(slot as usize)).for_each(|(value, x)| *value = x);
        });
        values
    }

    pub fn positions(&self, dimensions: usize) -> Positions {
        Positions::trusted(dimensions, self.by_node(dimensions, |slot| self.positions[slot]))
    }

    pub fn snapshot(&self, dimensions: usize, control: StepControl) -> Snapshot {
        let force = |slot: usize| from_fn(|axis| self.forces[slot / LANES][axis][slot % LANES]);
        let slots = if self.heats.is_empty() { &[][..] } else { &self.order.slots };
        let heats = slots.par_iter().with_min_len(GRAIN).map(|&slot| self.heats[slot as usize]);
        let forces = self.by_node(dimensions, force);
        Snapshot { positions: self.positions(dimensions), forces, heats: heats.collect(), control }
    }
}
