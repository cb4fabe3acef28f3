//! Writing the graph and the drawing into the solver's buffers, a piece at a time.

use bytemuck::Pod;
use rayon::prelude::*;

use super::GpuSolver;
use super::order::Order;
use super::tuning::PIECE_BYTES;
use super::types::{State, encode};
use crate::engine::graph::Csr;
use crate::engine::solver::interface::Snapshot;
use crate::engine::support::{GRAIN, padded};
use crate::engine::system::{Particle, System};
use crate::{Positions, Result};

impl GpuSolver {
    /// Also lists the segments of the long rows.
    pub(super) fn upload_links(&self, csr: &Csr) -> Result<()> {
        let of_slot =
            |(slot, degree)| (1..=self.counts.later_segments(degree)).map(move |at| [slot, at]);
        let segments = Vec::from_iter((0u32..).zip(self.order.degrees()).flat_map(of_slot));
        self.channel.write(&self.buffers["segments"], 0, &segments)?;
        let slots = &self.order.slots;
        self.upload_rows("links", csr, |_, entry| csr.links[entry].to_slot(slots))
    }

    pub(super) fn upload_weights(&mut self, csr: &Csr) -> Result<()> {
        self.upload_rows("weights", csr, |node, entry| csr.weight(node, entry))?;
        let Order { nodes, slots, edited, .. } = &mut self.order;
        for (&slot, row) in edited {
            *row = row.following(csr, nodes[slot as usize] as usize, slots);
            self.channel.write(&self.buffers["weights"], 4 * row.first as usize, &row.weights)?;
        }
        Ok(())
    }

    pub(super) fn upload_nodes(&self, particles: &[Particle]) -> Result<()> {
        let order = &self.order;
        self.upload("nodes", order.nodes.len(), |slot| order.node_in(slot, particles))
    }

    pub(super) fn upload_positions(
        &self,
        positions: &Positions,
        particles: &[Particle],
    ) -> Result<()> {
        self.upload("positions", positions.len(), |node| {
            let [x, y, z] = padded(&positions[node]);
            [x, y, z, particles[node].size]
        })
    }

    /// The forces and heats of a drawing at rest are all zero on the device, and need no upload.
    pub(super) fn upload_state(&self, system: System<'_>, start: &Snapshot) -> Result<()> {
        let (count, width) = (self.order.nodes.len(), start.positions.dimensions());
        // The slot of a removed node may hold anything.
        let order = &self.order;
        let node = |slot: usize| (order.nodes[slot] as usize).min(order.count - 1);
        self.channel.clear(&[&self.buffers["forces_before"], &self.buffers["heats"]])?;
        self.channel.write(&self.buffers["state"], 0, &encode(&State::new(start.control)))?;
        self.upload_positions(&start.positions, system.nodes)?;
        if start.forces.iter().any(|&force| force != 0.0) {
            self.upload("forces_before", count, |slot| {
                padded::<4>(&start.forces[node(slot) * width..][..width])
            })?;
        }
        let first_heat = system.rules.motion.first_heat();
        if start.heats.iter().any(|&heat| Some(heat) != first_heat) {
            self.upload("heats", count, |slot| start.heats[node(slot)])?;
        }
        Ok(())
    }

    fn upload<T: Pod + Send>(
        &self,
        buffer: &str,
        length: usize,
        value: impl Fn(usize) -> T + Sync,
    ) -> Result<()> {
        let most = PIECE_BYTES / size_of::<T>();
        let pieces = (0..length).step_by(most).map(|first| {
            let places = (first..length.min(first + most)).into_par_iter().with_min_len(GRAIN);
            self.threads.run(|| places.map(&value).collect())
        });
        self.channel.write_pieces(&self.buffers[buffer], pieces)
    }

    fn upload_rows<T: Pod + Default + Send>(
        &self,
        buffer: &str,
        csr: &Csr,
        of_entry: impl Fn(usize, usize) -> T + Sync,
    ) -> Result<()> {
        let (order, threads) = (&self.order, &self.threads);
        let runs = order.runs_of(PIECE_BYTES / size_of::<T>());
        let pieces = runs.map(|slots| threads.run(|| order.rows(slots, csr, &of_entry)));
        self.channel.write_pieces(&self.buffers[buffer], pieces)
    }
}
