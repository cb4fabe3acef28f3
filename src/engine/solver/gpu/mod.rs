//! The GPU solver: a whole Barnes-Hut iteration as WGSL compute passes.
//!
//! The passes give each node a Morton code, radix-sort the codes, build a linear BVH over them
//! (Karras, High Performance Graphics 2012), and work out each cell's quadrupole. For each leaf,
//! a traversal of that tree gives a local expansion of the far field and a list of what is
//! near. Each node then sums both. The last passes add the other forces, choose the speed and move
//! the nodes. The host only reads a few numbers back at the end of a call.
//!
//! A *round* is one run through the passes. It is one iteration, unless a traversal of the tree ran
//! out of budget: then nothing moves, and a later round goes on with that traversal. While a large
//! drawing settles, most rounds recall the far field in place of traversing (`schedule`).

pub(crate) mod adapters;
mod buffers;
mod burst;
mod ceilings;
pub(crate) mod channel;
mod counts;
mod device;
mod dispatch;
mod first_step;
mod order;
mod pace;
mod passes;
mod patching;
mod reading;
mod rounds;
mod sampler;
mod schedule;
mod self_test;
mod source;
mod timing;
mod traffic;
mod tunables;
mod tuning;
pub(crate) mod types;
mod upload;
mod usage;
mod waiting;
mod work;

use std::time::Duration;

use encase::ShaderSize;

use self::buffers::{Buffers, Needs};
use self::burst::Underway;
pub use self::ceilings::Ceilings;
use self::channel::Channel;
use self::counts::Counts;
pub use self::device::Gpu;
use self::dispatch::Dispatch;
use self::order::Order;
use self::pace::Pace;
use self::passes::{Planner, STAGE_NAMES, Stage, StageKind};
use self::reading::Requests;
use self::rounds::Rounds;
use self::sampler::Sampler;
use self::schedule::Round;
use self::source::Variant;
pub use self::timing::PassTime;
use self::tunables::Tunables;
use self::tuning::{
    EXACT_ITERATIONS_PER_NODE, LEAST_TRAVERSALS_2D, LEAST_TRAVERSALS_3D, TYPICAL_ITERATIONS,
};
use self::types::{Node, Params, encode};
pub use self::usage::GpuUsage;
use self::work::Work;
use super::interface::{Burst, Change, Measurement, Sample, Sampled, Snapshot, Solver};
use super::threads::Threads;
use crate::engine::model::temperature::Heat;
use crate::engine::model::{FarField, Rules, StepControl};
use crate::engine::system::{Patch, System, World};
use crate::{Positions, Result};

pub(crate) struct GpuSolver {
    gpu: Gpu,
    threads: Threads,
    channel: Channel,
    counts: Counts,
    order: Order,
    buffers: Buffers,
    variant: Variant,
    /// The stages of a plain round, and then the one that recalls the far field.
    stages: Vec<Stage>,
    far_field: FarField,
    /// Whether the device holds a far field that fits its nodes.
    has_far_field: bool,
    /// As last uploaded.
    params: Params,
    epoch: u32,
    /// How often a round dispatches the repulsion. It changes the time taken, never the result.
    traversals: u32,
    /// As last read back.
    control: StepControl,
    rounds: Rounds,
    /// What each node starts with, if the motion keeps a heat.
    first_heat: Option<Heat>,
    has_weights: bool,
    began_with_fixed_nodes: bool,
    is_first_step_due: bool,
    requests: Requests,
    sampler: Option<Sampler>,
    underway: Option<Underway>,
}

impl Gpu {
    /// Compiles and tests the shaders that a solver with these rules and this many nodes will need.
    pub(crate) fn prepare(&self, rules: &Rules, dimensions: usize, nodes: usize) -> Result<()> {
        let counts = Counts::without_edges(nodes as u32, self.tunables, self.largest_binding());
        self_test::pass(self, Variant::new(dimensions, rules, &counts))
    }
}

impl GpuSolver {
    /// `threads` are for ordering the nodes, and for checking the device's first step.
    pub fn new(gpu: &Gpu, system: System<'_>, start: &Snapshot, threads: &Threads) -> Result<Self> {
        let counts = threads.run(|| Counts::new(system.csr, gpu.tunables, gpu.largest_binding()));
        // A limit of the device explains a failure better than its shaders' errors would.
        buffers::check_limits(gpu, &counts)?;
        gpu.prepare(system.rules, start.positions.dimensions(), system.nodes.len())?;
        let solver = Self::untested(gpu, counts, system, start, threads)?;
        Ok(Self { is_first_step_due: true, ..solver })
    }

    fn untested(
        gpu: &Gpu,
        counts: Counts,
        system: System<'_>,
        start: &Snapshot,
        threads: &Threads,
    ) -> Result<Self> {
        let (mut buffers, channel) = (Buffers::default(), Channel::new(gpu)?);
        buffers.provide(&channel, &counts, Needs::of(system))?;
        let mut solver = Self {
            gpu: gpu.clone(),
            threads: threads.clone(),
            channel,
            variant: Variant::new(start.positions.dimensions(), system.rules, &counts),
            counts,
            order: threads.run(|| Order::new(system.csr, &start.positions)),
            buffers,
            stages: Vec::new(),
            far_field: FarField::FRESH,
            has_far_field: false,
            params: Params::default(),
            epoch: 0,
            traversals: 1,
            control: start.control,
            rounds: Rounds::default(),
            first_heat: None,
            has_weights: false,
            began_with_fixed_nodes: system.nodes.iter().any(|node| node.fixed),
            is_first_step_due: false,
            requests: Requests::default(),
            sampler: None,
            underway: None,
        };
        solver.stages = solver.planner().stages()?;
        solver.upload_links(system.csr)?;
        solver.upload_nodes(system.nodes)?;
        solver.load(system, start).map(|()| solver)
    }

    /// Takes on a state, whatever the last one was.
    fn load(&mut self, system: System<'_>, start: &Snapshot) -> Result<()> {
        // A traversal is stamped with the epoch plus the iteration, which may now fall. No stamp must
        // come again, nor be the zero of a new buffer.
        self.epoch = self.epoch.wrapping_add(self.control.iteration as u32).wrapping_add(1);
        self.control = start.control;
        (self.rounds, self.requests, self.underway) = Default::default();
        self.follow(system)?;
        self.upload_state(system, start)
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
        self.end_burst()?;
        self.follow(system)?;
        self.check_first_forces(system)?;
        self.rounds.are_recorded = true;
        self.has_far_field = false;
        // We cannot cut the caller's submission short, so long traversals go on in later rounds.
        let traversals = u64::from(self.traversals)
            .min(self.safe_traversals().max(LEAST_TRAVERSALS_3D.into()))
            as u32;
        self.gpu.guard(|| {
            // The caller may never submit it, so the completion counter leaves it out. The count of rounds covers it.
            let pass = &mut encoder.begin_compute_pass(&Default::default());
            self.allow_for(rounds);
            let stages = (0..rounds).flat_map(|_| self.stages_of(Round::Plain));
            stages
                .flat_map(|stage| stage.turns(traversals))
                .flatten()
                .for_each(|one| one.record(pass));
            Ok(())
        })
    }

    /// Reads the step control back, and says if the last round overflowed.
    pub fn synchronize(&mut self) -> Result<()> {
        self.end_burst()?;
        self.confirm(&[])
    }

    /// After a change, no traversal may be resumed and no far field recalled.
    fn forget_the_drawing(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
        self.has_far_field = false;
    }

    fn set_speed(&mut self, speed: f64) -> Result<()> {
        self.control.speed = speed;
        self.underway.iter_mut().for_each(|underway| underway.later_speed = Some(speed));
        self.channel.write(&self.buffers["state"], 0, &[speed as f32])
    }

    fn planner(&self) -> Planner<'_> {
        let Self { channel, counts, buffers, .. } = self;
        Planner { channel, variant: self.variant, counts, buffers }
    }

    /// Brings the shaders, their buffers and their parameters in line with the rules.
    fn follow(&mut self, system: System<'_>) -> Result<()> {
        let (rules, dimensions) = (system.rules, self.variant.dimensions);
        let variant = self.variant.under(rules);
        let params = Params::new(system, &self.counts, dimensions, self.epoch);
        let are_passes_current = variant == self.variant && params == self.params;
        if are_passes_current && rules.far_field == self.far_field {
            return Ok(());
        }
        if variant != self.variant {
            self_test::pass(&self.gpu, variant)?;
        }
        if variant != self.variant || params.opening_ratio != self.params.opening_ratio {
            self.rounds.pace = Pace::default();
        }
        let needs = Needs::of(system);
        if self.buffers.provide(&self.channel, &self.counts, needs)? || variant != self.variant {
            self.stages = Planner { variant, ..self.planner() }.stages()?;
            self.variant = variant;
        }
        if needs.weights && !self.has_weights {
            self.upload_weights(system.csr)?;
            self.has_weights = true;
        }
        self.first_heat = rules.motion.first_heat();
        (self.far_field, self.has_far_field) = (rules.far_field, false);
        self.epoch = self.epoch.wrapping_add(1);
        self.params = Params { epoch: self.epoch, ..params };
        self.set_traversals(self.first_traversals(rules.theta));
        // A change starts every traversal afresh.
        self.rounds.traversals_in_vain = 0;
        self.channel.write(&self.buffers["params"], 0, &encode(&self.params))
    }

    /// A guess at the traversals that a round needs.
    fn first_traversals(&self, theta: f32) -> u32 {
        let Variant { dimensions, tunables: Tunables { traversals, .. }, .. } = self.variant;
        let exact = EXACT_ITERATIONS_PER_NODE * self.counts.nodes as f32;
        let iterations = (TYPICAL_ITERATIONS / libm::powf(theta, dimensions as f32)).min(exact);
        let least = if dimensions == 3 { LEAST_TRAVERSALS_3D } else { LEAST_TRAVERSALS_2D };
        traversals.unwrap_or(iterations as u32 / self.counts.traversal_budget + least)
    }
}

impl Solver for GpuSolver {
    fn step(&mut self, system: System<'_>, count: u64) -> Result<()> {
        self.follow(system)?;
        let goal = self.control.iteration.saturating_add(count);
        if count > 0 {
            self.check_first_step(system)?;
        }
        self.step_to(goal)
    }

    fn restart(&mut self, system: System<'_>, start: &Snapshot) -> Result<()> {
        if self.began_with_fixed_nodes || system.nodes.iter().any(|node| node.fixed) {
            self.upload_nodes(system.nodes)?;
        }
        self.load(system, start)
    }

    fn change(&mut self, world: &World, change: Change<'_>) -> Result<()> {
        // It must not fall between the parts of a step.
        self.submit_parts(usize::MAX)?;
        self.forget_the_drawing();
        let (channel, buffers) = (&self.channel, &self.buffers);
        let slot = |node: usize| self.order.slots[node] as usize;
        match change {
            Change::Position { node, point } => {
                channel.write(&buffers["positions"], 16 * node, point)
            }
            Change::Positions(positions) => {
                self.requests = Requests::default();
                self.upload_positions(positions, world.particles())
            }
            Change::Node(node) => {
                let particle = world.particles()[node];
                channel.write(&buffers["positions"], 16 * node + 12, &[particle.size])?;
                let at = Node::SHADER_SIZE.get() as usize * slot(node) + Node::PROPERTIES_AT;
                let bytes = encode(&Node::new(node, particle));
                channel.write(&buffers["nodes"], at, &bytes[Node::PROPERTIES_AT..])
            }
            // All of them are uploaded when a step first needs any.
            Change::Weight { .. } if !self.has_weights => Ok(()),
            Change::Weight { node, entry } => self.reweigh(world.csr(), node, entry),
            Change::Reheat => {
                self.control.reheat(world.rules(), &mut []);
                self.first_heat = world.rules().motion.first_heat();
                channel.clear(&[&buffers["heats"]])?;
                self.set_speed(self.control.speed)
            }
            Change::Speed(speed) => self.set_speed(speed),
        }
    }

    fn patch(&mut self, system: System<'_>, patch: &Patch) -> Result<bool> {
        self.submit_parts(usize::MAX)?;
        self.apply(system, patch)
    }

    fn begin(&mut self, system: System<'_>, burst: Burst<'_>) -> Result<u64> {
        self.begin_burst(system, burst)
    }

    fn is_queued(&mut self) -> Result<bool> {
        self.is_burst_queued()
    }

    fn is_idle(&mut self) -> Result<bool> {
        self.poll_burst()
    }

    fn catch_up(&mut self) -> Result<()> {
        self.end_burst()?;
        if self.rounds.are_recorded {
            self.read_state(&[])?;
        }
        Ok(())
    }

    fn control(&self) -> StepControl {
        self.control
    }

    fn positions(&mut self) -> Result<Positions> {
        self.requests.outdate_positions();
        let [points] = self.channel.read([&self.buffers["positions"]])?;
        self.to_positions(&points)
    }

    fn sample(&mut self, sample: &Sample) -> Result<Sampled> {
        self.read_sample(sample)
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        // An older one must not come after this.
        self.requested_snapshot()?;
        self.read_snapshot()
    }

    /// A large one is read at once, since staging it whole would take too much memory.
    fn request_snapshot(&mut self) -> Result<()> {
        let buffers = self.snapshot_buffers();
        if Channel::fits_one_piece(&buffers.each_ref()) {
            let readback = self.channel.start(buffers.each_ref())?;
            self.requests.snapshot_under_way = Some((readback, self.control));
        } else {
            self.requests.snapshot = Some(self.read_snapshot()?);
        }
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

    fn profile(&mut self, system: System<'_>, count: u64) -> Result<Measurement> {
        self.follow(system)?;
        let mut passes = STAGE_NAMES.map(|name| (name, Duration::ZERO)).to_vec();
        let goal = self.control.iteration.saturating_add(count);
        while self.control.iteration < goal {
            for (kind, _, time) in self.time_round(Round::Plain)? {
                passes[kind as usize].1 += time;
            }
        }
        let dispatches = self.dispatches_of(Round::Plain).count();
        let mut invocations = Vec::new();
        for (_, &Dispatch { name, invocations: count, .. }) in self.dispatches_of(Round::Plain) {
            if !invocations.iter().any(|&(earlier, _)| earlier == name) {
                invocations.push((name, count));
            }
        }
        let work = self.count_work(system)?;
        let per_node = work.interactions as f64 / f64::from(self.counts.nodes.max(1));
        let gather = Work::of_gather(self.order.degrees(), self.counts.segment_length);
        Ok(Measurement {
            passes,
            dispatches: Some(dispatches),
            invocations,
            interactions_per_node: Some(per_node),
            lane_use: Some(work.lane_use()),
            gather_lane_use: Some(gather.lane_use()),
            longest_chain: Some(work.longest_chain),
            buffer_bytes: Some(self.buffers.bytes()),
            ..Measurement::default()
        })
    }
}

#[cfg(test)]
pub(crate) mod tests;
