//! Writing the graph and the drawing into the solver's buffers, a piece at a time.

use bytemuck::Pod;
use rayon::prelude::*;

use super::GpuSolver;
use super::tuning::PIECE_BYTES;
use super::types::{Node, State, encode};
use crate::engine::graph::{Csr, Link};
use crate::engine::solver::interface::Snapshot;
use crate::engine::support::{GRAIN, padded};
use crate::engine::system::{Particle, System};
use crate::{Positions, Result};

impl GpuSolver {
    pub(super) fn upload_links(&self, csr: &Csr) -> Result<()> {
        let slots = &self.order.slots;
        self.upload_rows("links", csr, |_, entry| {
            let link = csr.links[entry];
            Link::new(slots[link.neighbor()], link.is_outgoing())
        })
    }

    pub(super) fn upload_weights(&self, csr: &Csr) -> Result<()> {
        self.upload_rows("weights", csr, |node, entry| csr.weight(node, entry))
    }

    pub(super) fn upload_nodes(&self, particles: &[Particle]) -> Result<()> {
        let (order, length) = (&self.order, self.counts.segment_length as usize);
        let (mut segments, mut first_segments) = (Vec::new(), vec![0]);
        for (slot, row) in (0u32..).zip(order.first_links.windows(2)) {
            segments.extend((row[0]..row[1]).step_by(length).skip(1).map(|start| [slot, start]));
            first_segments.push(segments.len() as u32);
        }
        self.channel.write(&self.buffers["segments"], 0, &segments)?;
        self.upload("nodes", particles.len() + 1, |slot| {
            let own = order.nodes.get(slot).map(|&node| node as usize);
            let own = own.map_or_else(Node::default, |node| Node::new(node, particles[node]));
            Node { first_link: order.first_links[slot], first_segment: first_segments[slot], ..own }
        })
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
        let (count, width) = (start.positions.len(), start.positions.dimensions());
        let nodes = &self.order.nodes;
        self.channel.clear(&[&self.buffers["forces_before"], &self.buffers["heats"]])?;
        self.channel.write(&self.buffers["state"], 0, &encode(&State::new(start.control)))?;
        self.upload_positions(&start.positions, system.nodes)?;
        if start.forces.iter().any(|&force| force != 0.0) {
            self.upload("forces_before", count, |slot| {
                padded::<4>(&start.forces[nodes[slot] as usize * width..][..width])
            })?;
        }
        let first_heat = system.rules.motion.first_heat();
        if start.heats.iter().any(|&heat| Some(heat) != first_heat) {
            self.upload("heats", count, |slot| start.heats[nodes[slot] as usize])?;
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
