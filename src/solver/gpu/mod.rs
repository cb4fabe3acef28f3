//! The GPU solver: a whole Barnes-Hut iteration as WGSL compute passes.
//!
//! The passes give each node a Morton code, radix-sort the codes, build a linear BVH over them
//! (Karras, High Performance Graphics 2012), and work out each region's quadrupole. For each leaf,
//! a walk of that tree gives a local expansion of the far field and a list of what is
//! near. Each node then sums both. The last passes add the other forces, choose the speed and move
//! the nodes. The host only reads a few numbers back at the end of a call.
//!
//! A *round* is one run through the passes. It is one iteration, unless a walk of the tree ran
//! out of budget: then nothing moves, and a later round goes on with that walk. While a large
//! drawing settles, most rounds recall the far field in place of walking (`schedule`).

pub(crate) mod adapters;
mod buffers;
mod counts;
mod device;
mod first_step;
mod order;
mod pace;
mod passes;
pub(crate) mod readback;
mod reading;
mod rounds;
mod sampler;
mod schedule;
mod source;
mod timing;
mod trial;
mod tuning;
pub(crate) mod types;
mod waiting;
mod work;

use std::time::Duration;

use encase::ShaderSize;

use self::buffers::{Buffers, write};
use self::counts::Counts;
pub use self::device::Gpu;
use self::order::Order;
use self::pace::Pace;
use self::passes::{Dispatch, Planner, Stage, StageKind};
use self::readback::{Reader, values};
use self::reading::Requests;
use self::rounds::Rounds;
use self::sampler::Sampler;
use self::schedule::{Round, Schedule};
pub(crate) use self::source::Variant;
use self::tuning::{EXACT_TRIPS_PER_NODE, LEAST_WALKS_2D, LEAST_WALKS_3D, TYPICAL_TRIPS};
use self::types::{Node, Params, encode};
use self::work::Work;
use super::interface::{Change, Profile, Sample, Sampled, Snapshot, Solver};
use super::threads::Threads;
use crate::model::StepControl;
use crate::model::temperature::Heat;
use crate::system::{System, World};
use crate::{Positions, Result};

pub(crate) struct GpuSolver {
    gpu: Gpu,
    counts: Counts,
    order: Order,
    buffers: Buffers,
    variant: Variant,
    /// Those of a plain round.
    stages: Vec<Stage>,
    kept_field: Stage,
    schedule: Schedule,
    /// As last uploaded.
    params: Params,
    epoch: u32,
    /// How often a round dispatches the repulsion. It changes the time taken, never the result.
    walks: u32,
    /// As last read back.
    control: StepControl,
    rounds: Rounds,
    has_heats: bool,
    /// False for the solver that runs the trial itself.
    needs_trial: bool,
    reader: Reader,
    receipt: Dispatch,
    requests: Requests,
    sampler: Option<Sampler>,
}

impl GpuSolver {
    /// `threads` are for ordering the nodes, and for checking the device's first step.
    pub fn new(gpu: &Gpu, system: System<'_>, start: &Snapshot, threads: &Threads) -> Result<Self> {
        let mut solver = Self::unchecked(gpu, Counts::new(system.csr), system, start, threads)?;
        solver.needs_trial = true;
        solver.follow(system)?;
        solver.check_first_step(system, start, threads)?;
        Ok(solver)
    }

    fn unchecked(
        gpu: &Gpu,
        counts: Counts,
        system: System<'_>,
        start: &Snapshot,
        threads: &Threads,
    ) -> Result<Self> {
        let variant = Variant::new(start.positions.dimensions() as u32, system);
        let variant = Variant { list_length: counts.list_length, ..variant };
        let order = threads.run(|| Order::new(system.csr, &start.positions));
        let buffers = Buffers::new(gpu, &counts, &order, system, start, threads)?;
        let reader = Reader::new(gpu)?;
        let planner = Planner { gpu, variant, counts: &counts, buffers: &buffers };
        let receipt = planner.bind(source::RECEIPT, 1, &[("ticket", &reader.ticket)])?;
        let (stages, kept_field) = (planner.stages()?, planner.kept_field()?);
        Ok(Self {
            gpu: gpu.clone(),
            counts,
            order,
            buffers,
            variant,
            stages,
            kept_field,
            schedule: Schedule::default(),
            params: Params::default(),
            // New buffers are zero, so a stamp of zero would look like a walk to resume.
            epoch: 1,
            walks: 1,
            control: start.control,
            rounds: Rounds::default(),
            has_heats: !start.heats.is_empty(),
            needs_trial: false,
            reader,
            receipt,
            requests: Requests::default(),
            sampler: None,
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
        self.rounds.are_recorded = true;
        self.schedule.has_far_field = false;
        self.gpu.guard(|| {
            // The caller may never submit it, so it owes no receipt. The count of rounds covers it.
            let pass = &mut encoder.begin_compute_pass(&Default::default());
            self.allow_for(rounds);
            (0..rounds).flat_map(|_| &self.stages).for_each(|stage| stage.record(pass, self.walks));
            Ok(())
        })
    }

    /// Reads the step control back, and says if the last round overflowed.
    pub fn synchronize(&mut self) -> Result<()> {
        self.confirm(&[])
    }

    fn planner(&self) -> Planner<'_> {
        let Self { gpu, counts, buffers, .. } = self;
        Planner { gpu, variant: self.variant, counts, buffers }
    }

    /// Brings the shaders and their parameters in line with the rules.
    fn follow(&mut self, system: System<'_>) -> Result<()> {
        let Variant { dimensions, list_length, .. } = self.variant;
        let variant = Variant { list_length, ..Variant::new(dimensions, system) };
        let params = Params::new(system, &self.counts, dimensions, self.epoch);
        let far_field = system.rules.far_field;
        let are_passes_current = variant == self.variant && params == self.params;
        if are_passes_current && far_field == self.schedule.far_field {
            return Ok(());
        }
        if self.needs_trial {
            trial::pass(&self.gpu, variant, system.rules)?;
        }
        if variant != self.variant || params.opening_ratio != self.params.opening_ratio {
            self.rounds.pace = Pace::default();
        }
        if variant != self.variant {
            let planner = Planner { variant, ..self.planner() };
            (self.stages, self.kept_field) = (planner.stages()?, planner.kept_field()?);
            self.variant = variant;
        }
        self.schedule = Schedule { far_field, has_far_field: false };
        self.epoch = self.epoch.wrapping_add(1);
        self.params = Params { epoch: self.epoch, ..params };
        let exact = EXACT_TRIPS_PER_NODE * self.counts.nodes as f32;
        let trips =
            (TYPICAL_TRIPS / libm::powf(system.rules.theta, variant.dimensions as f32)).min(exact);
        let least = if variant.dimensions == 3 { LEAST_WALKS_3D } else { LEAST_WALKS_2D };
        self.set_walks(trips as u32 / self.counts.walk_budget + least);
        // A change starts every walk afresh.
        self.rounds.walks_in_vain = 0;
        write(&self.gpu, &self.buffers["params"], 0, &encode(&self.params))
    }
}

impl Solver for GpuSolver {
    fn step(&mut self, system: System<'_>, count: u64) -> Result<()> {
        self.follow(system)?;
        self.step_to(self.control.iteration.saturating_add(count))
    }

    fn change(&mut self, world: &World, change: Change<'_>) -> Result<()> {
        self.epoch = self.epoch.wrapping_add(1);
        self.schedule.has_far_field = false;
        let (gpu, buffers) = (&self.gpu, &self.buffers);
        let slot = |node: usize| self.order.slots[node] as usize;
        match change {
            Change::Position { node, point } => write(gpu, &buffers["positions"], 16 * node, point),
            Change::Node(node) => {
                let particle = world.particles()[node];
                write(gpu, &buffers["positions"], 16 * node + 12, &[particle.size])?;
                let at = Node::SHADER_SIZE.get() as usize * slot(node) + Node::PROPERTIES_AT;
                let bytes = encode(&Node::new(node, particle));
                write(gpu, &buffers["nodes"], at, &bytes[Node::PROPERTIES_AT..])
            }
            Change::Weight { node, entry } => {
                let in_row = entry - world.csr().entries(node).start;
                let stored = self.order.first_links[slot(node)] as usize + in_row;
                write(gpu, &buffers["weights"], 4 * stored, &[world.csr().weight(entry)])
            }
            Change::Reheat => {
                let count = if self.has_heats { world.particles().len() } else { 0 };
                let mut heats = vec![Heat::default(); count];
                self.control.reheat(world.rules(), &mut heats);
                write(gpu, &buffers["heats"], 0, &heats)?;
                write(gpu, &buffers["state"], 0, &[self.control.speed as f32])
            }
        }
    }

    fn catch_up(&mut self) -> Result<()> {
        if self.rounds.are_recorded {
            self.read_state(&[])?;
        }
        Ok(())
    }

    fn control(&self) -> StepControl {
        self.control
    }

    fn positions(&mut self) -> Result<Positions> {
        let [points] = self.reader.read([&self.buffers["positions"]])?;
        self.to_positions(&points)
    }

    fn sample(&mut self, sample: &Sample) -> Result<Sampled> {
        let sampler = match self.sampler.take().filter(|sampler| sampler.sample == *sample) {
            Some(sampler) => sampler,
            None => Sampler::new(&self.planner(), sample)?,
        };
        self.submit(std::slice::from_ref(&sampler.stage), 1)?;
        let [lengths, points] = self.reader.read([&sampler.lengths, &sampler.points])?;
        self.sampler = Some(sampler);
        Ok(Sampled {
            lengths: values::<f32>(&lengths).take(sample.pairs.len()).map(f64::from).collect(),
            points: self.to_positions(&points[..16 * sample.nodes.len()])?,
        })
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        // An older one must not come after this.
        self.requested_snapshot()?;
        self.start_snapshot().and_then(|under_way| self.finish_snapshot(under_way))
    }

    fn request_snapshot(&mut self) -> Result<()> {
        self.requests.snapshot_under_way = Some(self.start_snapshot()?);
        Ok(())
    }

    fn requested_snapshot(&mut self) -> Result<Option<Snapshot>> {
        self.collect_requests()?;
        Ok(self.requests.snapshot.take())
    }

    fn repulsion(&mut self, system: System<'_>) -> Result<Vec<f32>> {
        let field = self.evaluate(system, StageKind::Repulsion, "field")?.into_iter();
        let strength = system.rules.repulsion_strength;
        let pairs = field.zip(system.nodes);
        Ok(self.flatten(pairs.map(|(sum, node)| sum.map(|x| x * strength * node.mass))))
    }

    fn profile(&mut self, system: System<'_>, count: u64) -> Result<Profile> {
        self.follow(system)?;
        let mut passes: Vec<_> =
            self.stages.iter().map(|stage| (stage.kind.name(), Duration::ZERO)).collect();
        let goal = self.control.iteration.saturating_add(count);
        while self.control.iteration < goal {
            let times = self.time_round()?;
            passes.iter_mut().zip(times).for_each(|((_, total), time)| *total += time);
            self.confirm(&[Round::Plain])?;
        }
        let dispatches = self.stages.iter().flat_map(|stage| stage.in_order(self.walks)).count();
        let mut invocations = Vec::new();
        for (name, count) in self.stages.iter().flat_map(Stage::invocations) {
            if !invocations.iter().any(|&(earlier, _)| earlier == name) {
                invocations.push((name, count));
            }
        }
        let work = self.count_work(system)?;
        let per_node = work.interactions as f64 / f64::from(self.counts.nodes.max(1));
        let gather = Work::of_gather(self.order.degrees(), self.counts.segment_length);
        Ok(Profile {
            passes,
            dispatches: Some(dispatches),
            invocations,
            interactions_per_node: Some(per_node),
            lane_use: Some(work.lane_use()),
            gather_lane_use: Some(gather.lane_use()),
            longest_chain: Some(work.longest_chain),
            buffer_bytes: Some(self.buffers.bytes()),
        })
    }
}

#[cfg(test)]
pub(crate) mod tests;
