//! The GPU solver: a whole Barnes-Hut iteration as WGSL compute passes.
//!
//! The passes give each node a Morton code, radix-sort the codes, build a linear BVH over them
//! (Karras, High Performance Graphics 2012), and work out each region's quadrupole. A stackless
//! walk of that tree gives the repulsion. The last passes add the other forces, choose the speed
//! and move the nodes. The host only reads a few numbers back at the end of a call.
//!
//! A *round* is one run through all passes. It is one iteration, unless a walk of the tree ran
//! out of budget: then nothing moves, and the next round goes on with that walk.

mod buffers;
mod counts;
pub(crate) mod device;
mod passes;
pub(crate) mod readback;
mod source;
mod timing;
mod tuning;
pub(crate) mod types;

use std::time::Duration;

use encase::ShaderSize;

use self::buffers::{Buffers, write};
use self::counts::Counts;
pub use self::device::Gpu;
use self::passes::{Planner, Stage};
use self::readback::{Readback, read};
use self::source::Variant;
use self::tuning::{
    EXACT_TRIPS_PER_NODE, MAX_ROUNDS_PER_SUBMISSION, SUBMISSION_WORK, TYPICAL_TRIPS,
};
use self::types::{Node, Params, RoundEnd, State, Walk, decode, encode};
use super::interface::{Change, Profile, Snapshot, Solver};
use crate::limits::Quantity;
use crate::model::StepControl;
use crate::model::temperature::Heat;
use crate::system::{System, World};
use crate::{Error, Positions, Result};

pub(crate) struct GpuSolver {
    gpu: Gpu,
    counts: Counts,
    buffers: Buffers,
    variant: Variant,
    stages: Vec<Stage>,
    /// As last uploaded.
    params: Params,
    epoch: u32,
    /// How often a round dispatches the repulsion. It changes the time taken, never the result.
    walks: u32,
    /// As last read back.
    control: StepControl,
    /// Whether the caller may have submitted steps since then.
    recorded: bool,
    has_heats: bool,
}

impl GpuSolver {
    pub fn new(gpu: &Gpu, system: System<'_>, start: &Snapshot) -> Result<Self> {
        let counts = Counts::new(system.csr);
        let buffers = Buffers::new(gpu, &counts, system, start)?;
        let variant = Variant::new(start.positions.dimensions() as u32, system);
        let stages = Planner { gpu, variant, counts: &counts, buffers: &buffers }.stages()?;
        let (params, has_heats) = (Params::default(), !start.heats.is_empty());
        // New buffers are zero, so a stamp of zero would look like a walk to resume.
        Ok(Self {
            gpu: gpu.clone(),
            counts,
            buffers,
            variant,
            stages,
            params,
            epoch: 1,
            walks: 1,
            control: start.control,
            recorded: false,
            has_heats,
        })
    }

    pub fn position_buffer(&self) -> &wgpu::Buffer {
        &self.buffers["positions"]
    }

    /// Records rounds into the caller's encoder.
    pub fn record(
        &mut self,
        system: System<'_>,
        encoder: &mut wgpu::CommandEncoder,
        rounds: u64,
    ) -> Result<()> {
        self.follow(system)?;
        self.recorded = true;
        self.gpu.guard(|| {
            self.record_stages(encoder, &self.stages, rounds);
            Ok(())
        })
    }

    pub async fn positions_async(&mut self) -> Result<Positions> {
        let state = Readback::start(&self.gpu, &self.buffers["state"])?;
        let points = Readback::start(&self.gpu, &self.buffers["positions"])?;
        self.note_state(decode(state.finish().await?)?);
        self.to_positions(points.finish().await?)
    }

    /// Reads the step control back, and says if the last round overflowed.
    pub fn synchronize(&mut self) -> Result<()> {
        let has_overflowed = self.read_state()?.round_end == RoundEnd::Overflowed as u32;
        if has_overflowed { Err(Error::Overflow) } else { Ok(()) }
    }

    /// Brings the shaders and their parameters in line with the rules.
    fn follow(&mut self, system: System<'_>) -> Result<()> {
        let variant = Variant::new(self.variant.dimensions, system);
        if variant != self.variant {
            self.stages =
                Planner { gpu: &self.gpu, variant, counts: &self.counts, buffers: &self.buffers }
                    .stages()?;
            self.variant = variant;
        } else if Params::new(system, &self.counts, self.epoch) == self.params {
            return Ok(());
        }
        self.epoch = self.epoch.wrapping_add(1);
        self.params = Params::new(system, &self.counts, self.epoch);
        let exact = EXACT_TRIPS_PER_NODE * self.counts.nodes as f32;
        let trips =
            (TYPICAL_TRIPS / libm::powf(system.rules.theta, variant.dimensions as f32)).min(exact);
        self.set_walks(trips as u32 / self.counts.walk_budget + 2);
        write(&self.gpu, &self.buffers["params"], 0, &encode(&self.params))
    }

    fn walks_per_submission(&self) -> u64 {
        SUBMISSION_WORK / (u64::from(self.counts.nodes.max(1)) * u64::from(self.counts.walk_budget))
    }

    fn set_walks(&mut self, wanted: u32) {
        self.walks = u64::from(wanted).min(self.walks_per_submission()) as u32;
    }

    fn record_stages(&self, encoder: &mut wgpu::CommandEncoder, stages: &[Stage], rounds: u64) {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        for _ in 0..rounds {
            stages.iter().for_each(|stage| stage.record(&mut pass, self.walks));
        }
    }

    /// Submits rounds in bounded batches, with one batch queued behind the one that runs.
    fn submit(&self, stages: &[Stage], mut rounds: u64) -> Result<()> {
        let batch = (self.walks_per_submission() / u64::from(self.walks))
            .clamp(1, MAX_ROUNDS_PER_SUBMISSION);
        let mut running = None;
        while rounds > 0 {
            let queued = self.gpu.guard(|| {
                let mut encoder = self.gpu.encoder();
                self.record_stages(&mut encoder, stages, rounds.min(batch));
                Ok(self.gpu.queue().submit([encoder.finish()]))
            })?;
            if let Some(earlier) = running.replace(queued) {
                self.gpu.guard(|| self.gpu.wait(Some(earlier)))?;
            }
            rounds -= rounds.min(batch);
        }
        Ok(())
    }

    fn read_state(&mut self) -> Result<State> {
        let state = decode(read(&self.gpu, &self.buffers["state"])?)?;
        self.note_state(state);
        Ok(state)
    }

    fn note_state(&mut self, state: State) {
        (self.control, self.recorded) = (state.control(self.control), false);
        if state.round_end == RoundEnd::Unfinished as u32 {
            self.set_walks(2 * self.walks);
        }
    }

    /// One vector for each node, cut to the layout's dimensions.
    fn flatten(&self, vectors: &[[f32; 4]]) -> Vec<f32> {
        let vectors = vectors.iter().take(self.counts.nodes as usize);
        vectors.flat_map(|vector| &vector[..self.variant.dimensions as usize]).copied().collect()
    }

    fn to_positions(&self, points: Vec<[f32; 4]>) -> Result<Positions> {
        let coordinates = self.flatten(&points);
        if !coordinates.iter().all(|&x| Quantity::COORDINATE.admits(x)) {
            return Err(Error::Device("it returned positions that are not finite".into()));
        }
        Ok(Positions::trusted(self.variant.dimensions as usize, coordinates))
    }
}

impl Solver for GpuSolver {
    fn step(&mut self, system: System<'_>, count: u64) -> Result<()> {
        self.follow(system)?;
        let goal = self.control.iteration.saturating_add(count);
        while self.control.iteration < goal {
            self.submit(&self.stages, goal - self.control.iteration)?;
            self.synchronize()?;
        }
        Ok(())
    }

    fn change(&mut self, world: &World, change: Change<'_>) -> Result<()> {
        self.epoch = self.epoch.wrapping_add(1);
        let (gpu, buffers) = (&self.gpu, &self.buffers);
        match change {
            Change::Position { node, point } => write(gpu, &buffers["positions"], 16 * node, point),
            Change::Node(node) => {
                let particle = world.particles()[node];
                write(gpu, &buffers["positions"], 16 * node + 12, &[particle.size])?;
                let at = Node::SHADER_SIZE.get() as usize * node + Node::PROPERTIES_AT;
                write(
                    gpu,
                    &buffers["nodes"],
                    at,
                    &encode(&Node::from(particle))[Node::PROPERTIES_AT..],
                )
            }
            Change::Weight { entry, .. } => {
                write(gpu, &buffers["weights"], 4 * entry, &[world.csr().weight(entry)])
            }
            Change::Reheat => {
                let mut heats =
                    vec![Heat::default(); if self.has_heats { world.particles().len() } else { 0 }];
                self.control.reheat(world.rules(), &mut heats);
                write(gpu, &buffers["heats"], 0, &heats)?;
                write(gpu, &buffers["state"], 0, &[self.control.speed as f32])
            }
        }
    }

    fn catch_up(&mut self) -> Result<()> {
        if self.recorded {
            self.read_state()?;
        }
        Ok(())
    }

    fn control(&self) -> StepControl {
        self.control
    }

    fn positions(&mut self) -> Result<Positions> {
        self.to_positions(read(&self.gpu, &self.buffers["positions"])?)
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        self.read_state()?;
        let forces = self.flatten(&read(&self.gpu, &self.buffers["forces_before"])?);
        let heats =
            if self.has_heats { read(&self.gpu, &self.buffers["heats"])? } else { Vec::new() };
        Ok(Snapshot { positions: self.positions()?, forces, heats, control: self.control })
    }

    fn repulsion(&mut self, system: System<'_>) -> Result<Vec<f32>> {
        self.follow(system)?;
        let last = self.stages.iter().position(|stage| stage.name == Stage::REPULSION).unwrap_or(0);
        loop {
            self.submit(&self.stages[..=last], 1)?;
            let mut field: Vec<[f32; 4]> = read(&self.gpu, &self.buffers["field"])?;
            if field.iter().all(|&[.., unfinished]| unfinished == 0.0) {
                for (vector, node) in field.iter_mut().zip(system.nodes) {
                    *vector = vector.map(|x| x * system.rules.repulsion_strength * node.mass);
                }
                return Ok(self.flatten(&field));
            }
        }
    }

    fn profile(&mut self, system: System<'_>, count: u64) -> Result<Profile> {
        self.follow(system)?;
        let mut passes: Vec<_> =
            self.stages.iter().map(|stage| (stage.name, Duration::ZERO)).collect();
        let goal = self.control.iteration.saturating_add(count);
        while self.control.iteration < goal {
            let times = timing::time_round(&self.gpu, &self.stages, self.walks)?;
            passes.iter_mut().zip(times).for_each(|((_, total), time)| *total += time);
            self.synchronize()?;
        }
        let walks: Vec<Walk> = decode(read(&self.gpu, &self.buffers["walks"])?)?;
        let interactions: f64 = walks.iter().map(|walk| f64::from(walk.interactions)).sum();
        let dispatches = self
            .stages
            .iter()
            .map(|stage| stage.dispatches.len() * stage.repeats(self.walks) as usize);
        Ok(Profile {
            passes,
            dispatches: Some(dispatches.sum()),
            interactions_per_node: Some(interactions / walks.len() as f64),
            buffer_bytes: Some(self.buffers.bytes()),
        })
    }
}

#[cfg(test)]
pub(crate) mod tests;
