//! The nodes, stored in an order that keeps neighbours close in memory.
//!
//! A node's place in that order is its *slot*. Each property has an array of its own, so that eight
//! slots are read by one load.

use std::array::from_fn;
use std::cmp::Reverse;

use rayon::prelude::*;

use super::lanes::{Block, LANES};
use super::tuning::CHUNK;
use crate::Positions;
use crate::graph::Csr;
use crate::model::StepControl;
use crate::model::temperature::Heat;
use crate::positions::padded;
use crate::solver::interface::Snapshot;
use crate::system::Particle;

/// Which node each slot holds, and the reverse.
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
        let chunks = nodes.par_chunks_mut(CHUNK);
        chunks
            .for_each(|chunk| chunk.sort_by_cached_key(|&node| Reverse(csr.degree(node as usize))));
        let mut slots = vec![0; nodes.len()];
        for (slot, &node) in nodes.iter().enumerate() {
            slots[node as usize] = slot as u32;
        }
        let mut degrees: Vec<_> =
            nodes.par_iter().map(|&node| csr.degree(node as usize) as f32).collect();
        degrees.resize(nodes.len().next_multiple_of(LANES), 0.0);
        Self { nodes, slots, degrees }
    }
}

/// One entry for each slot. Fixed nodes without mass fill up the last block.
pub struct Storage<const D: usize> {
    pub order: Order,
    pub positions: Vec<[f32; D]>,
    pub masses: Vec<f32>,
    pub sizes: Vec<f32>,
    /// 1 for a node that may move, and 0 for a fixed one.
    pub free: Vec<f32>,
    /// The forces of the last step.
    pub forces: Vec<Block<D>>,
    pub heats: Vec<Heat>,
}

impl<const D: usize> Storage<D> {
    pub fn new(order: Order, nodes: &[Particle], state: &Snapshot) -> Self {
        let (slots, dimensions) =
            (nodes.len().next_multiple_of(LANES), state.positions.dimensions());
        let mut storage = Self {
            positions: vec![[0.0; D]; slots],
            masses: vec![0.0; slots],
            sizes: vec![0.0; slots],
            free: vec![0.0; slots],
            forces: vec![[[0.0; LANES]; D]; slots / LANES],
            heats: vec![Heat::default(); state.heats.len().next_multiple_of(LANES)],
            order,
        };
        for (node, &traits) in nodes.iter().enumerate() {
            let slot = storage.order.slots[node] as usize;
            storage.set_node(node, traits);
            storage.positions[slot] = padded(&state.positions[node]);
            for axis in 0..dimensions {
                storage.forces[slot / LANES][axis][slot % LANES] =
                    state.forces[node * dimensions + axis];
            }
            if let Some(&heat) = state.heats.get(node) {
                storage.heats[slot] = heat;
            }
        }
        storage
    }

    pub fn set_node(&mut self, node: usize, Particle { mass, size, fixed }: Particle) {
        let slot = self.order.slots[node] as usize;
        (self.masses[slot], self.sizes[slot], self.free[slot]) = (mass, size, f32::from(!fixed));
    }

    /// Lists one vector for each slot in node order, without the padding axes.
    pub fn by_node(&self, dimensions: usize, vector_of: impl Fn(usize) -> [f32; D]) -> Vec<f32> {
        let mut values = vec![0.0; self.order.slots.len() * dimensions];
        for (vector, &slot) in values.chunks_exact_mut(dimensions).zip(&self.order.slots) {
            vector.iter_mut().zip(vector_of(slot as usize)).for_each(|(value, x)| *value = x);
        }
        values
    }

    pub fn positions(&self, dimensions: usize) -> Positions {
        Positions::trusted(dimensions, self.by_node(dimensions, |slot| self.positions[slot]))
    }

    pub fn snapshot(&self, dimensions: usize, control: StepControl) -> Snapshot {
        let force = |slot: usize| from_fn(|axis| self.forces[slot / LANES][axis][slot % LANES]);
        let heats =
            self.order.slots.iter().filter_map(|&slot| self.heats.get(slot as usize).copied());
        let forces = self.by_node(dimensions, force);
        Snapshot { positions: self.positions(dimensions), forces, heats: heats.collect(), control }
    }
}
