//! The CPU solver: a fast multipole method (FMM), on threads and with SIMD chosen at run time.
//!
//! A step runs these passes:
//!
//! 1. *Reorder*, now and then: store the nodes in the tree's order (`storage`, `links`).
//! 2. *Tree*: sort the nodes by Morton code into a binary tree (`tree`, `morton`).
//! 3. *Summaries*: work out each cell's multipole moments, leaves first (P2M and M2M).
//! 4. *Repulsion*: far cells act through series (M2L, L2L and L2P), and near nodes pair by pair
//!    (P2P). `repulsion` chooses the traversal and the series.
//! 5. *Forces*: add attraction and gravity, and sum swing and traction (`forces`).
//! 6. *Move* (`motion`).
//!
//! While a large drawing settles, most steps take the far field from `kept_field` in place of 2 to 4.
//!
//! Every sum has a fixed order, and every operation an exactly defined result. So any number of
//! threads, on any processor with AVX2 and FMA or with NEON, gives the same bits.

mod body;
mod complex;
mod dual_traversal;
mod ends;
mod forces;
mod interaction_lists;
mod kept_field;
mod lanes;
mod laws;
mod leaf;
mod leaf_traversal;
mod links;
mod morton;
mod motion;
mod multipole;
mod near;
mod patching;
mod quadrupole;
mod repulsion;
mod shape;
mod steep_series;
mod storage;
mod tree;
mod tuning;
#[cfg(target_arch = "x86_64")]
mod wide;

use std::time::Duration;

use fearless_simd::Level;
use rayon::prelude::*;
use web_time::Instant;

use self::ends::FarEnds;
use self::forces::Forces;
use self::lanes::{Block, LANES, dispatch};
use self::links::Links;
use self::motion::MovingChunk;
use self::repulsion::Repeller;
use self::storage::{Order, Storage};
use self::tuning::{CHUNK, DENSE, PARALLEL, PART, REORDER_ABOVE, REORDER_EVERY, Tuning};
use super::interface::{Change, Measurement, Sample, Sampled, Snapshot, Solver};
use super::threads::Threads;
use crate::engine::model::temperature::round_key;
use crate::engine::model::{StepControl, Totals, WeightRule};
use crate::engine::support::padded;
use crate::engine::system::{Patch, System, World};
use crate::{Positions, Result};

/// Dimensions between those compiled in are padded with axes that stay zero.
pub(crate) fn solver(system: System<'_>, start: &Snapshot, threads: &Threads) -> Box<dyn Solver> {
    threads.run(|| -> Box<dyn Solver> {
        match start.positions.dimensions() {
            2 => Box::new(Cpu::<2>::new(system, start, threads)),
            3 => Box::new(Cpu::<3>::new(system, start, threads)),
            4..=6 => Box::new(Cpu::<6>::new(system, start, threads)),
            _ => Box::new(Cpu::<{ crate::MAX_DIMENSIONS }>::new(system, start, threads)),
        }
    })
}

#[derive(Clone, Copy)]
enum Pass {
    Reorder,
    Tree,
    Summaries,
    Repulsion,
    Forces,
    Move,
}

const PASS_NAMES: [&str; 6] = ["reorder", "tree", "summaries", "repulsion", "forces", "move"];

struct Cpu<const D: usize> {
    dimensions: usize,
    level: Level,
    threads: Threads,
    /// Whether the graph is too small to be shared among threads.
    is_one_task: bool,
    control: StepControl,
    /// The steps that this solver has taken.
    steps: u64,
    storage: Storage<D>,
    links: Vec<Links>,
    /// The rule that the links' weights follow, once they have been worked out.
    weighed_by: Option<WeightRule>,
    repeller: Repeller<D>,
    barycentre: [f32; D],
    /// This step's forces, which become the storage's once the step is sure to succeed.
    forces: Vec<Block<D>>,
    /// The far cells and near pairs that the last step took.
    interactions: u64,
    times: [Duration; PASS_NAMES.len()],
    lap_start: Instant,
}

impl<const D: usize> Cpu<D> {
    fn new(system: System<'_>, start: &Snapshot, threads: &Threads) -> Self {
        let mut repeller = Repeller::new(system.nodes.len().next_multiple_of(LANES));
        let mut nodes = Vec::from_iter(0..system.nodes.len() as u32);
        if nodes.len() > REORDER_ABOVE {
            let body = |node: usize| (padded(&start.positions[node]), system.nodes[node].mass);
            let (points, masses): (Vec<_>, Vec<_>) =
                (0..nodes.len()).into_par_iter().map(body).unzip();
            repeller.tree.build(&points, &masses, Tuning::new(D, system.rules).leaf);
            nodes = repeller.tree.bodies.par_iter().map(|body| body.slot).collect();
        }
        let storage = Storage::new(Order::new(nodes, system.csr), system, start);
        Self {
            dimensions: start.positions.dimensions(),
            level: Level::new(),
            threads: threads.clone(),
            is_one_task: is_one_task(system),
            control: start.control,
            steps: 0,
            links: Vec::new(),
            weighed_by: None,
            repeller,
            barycentre: [0.0; D],
            forces: storage.forces.clone(),
            storage,
            interactions: 0,
            times: Default::default(),
            lap_start: Instant::now(),
        }
    }

    fn lap(&mut self, pass: Pass) {
        let now = Instant::now();
        self.times[pass as usize] += now - std::mem::replace(&mut self.lap_start, now);
    }

    fn iterate(&mut self, system: System<'_>) -> Result<()> {
        self.lap_start = Instant::now();
        self.arrange(system);
        self.lap(Pass::Reorder);
        let rules = system.rules;
        if !self.repeller.kept.is_empty() && !rules.far_field.is_due(self.control.iteration) {
            self.repeller.recall_far_field(self.level, rules, &self.storage.positions);
        } else {
            self.repel(system);
            if rules.far_field.is_kept_at(self.control.iteration) {
                self.repeller.keep_far_field(self.level, rules);
            }
        }
        self.lap(Pass::Repulsion);
        let totals = self.find_forces(system);
        self.lap(Pass::Forces);
        self.control.adapt(system.rules, totals)?;
        self.displace(system);
        self.lap(Pass::Move);
        self.steps += 1;
        Ok(())
    }

    /// Brings the order of the nodes, their links and the links' weights up to date.
    fn arrange(&mut self, system: System<'_>) {
        let is_due = self.steps > 0 && self.steps.is_multiple_of(REORDER_EVERY);
        if is_due && system.nodes.len() > REORDER_ABOVE {
            self.build_tree(system);
            // The old arrays go before the new ones come, or memory would peak here.
            self.links.clear();
            let state = self.storage.snapshot(self.dimensions, self.control);
            let bodies = self.repeller.tree.bodies.par_iter();
            let nodes = bodies.map(|body| self.storage.order.nodes[body.slot as usize]).collect();
            self.storage = Storage::default();
            self.storage = Storage::new(Order::new(nodes, system.csr), system, &state);
        }
        self.storage.follow_sleep(system);
        if self.links.is_empty() {
            self.links = Links::of_every_chunk(system.csr, &self.storage.order);
            self.weighed_by = None;
        }
        let rule = system.rules.weights;
        if self.weighed_by.replace(rule) != Some(rule) {
            let chunks = self.links.par_iter_mut().zip(self.storage.order.nodes.par_chunks(CHUNK));
            chunks.for_each(|(links, nodes)| links.weigh(system.csr, nodes, rule));
        }
    }

    fn build_tree(&mut self, system: System<'_>) {
        let positions = &self.storage.positions[..system.nodes.len()];
        self.repeller.kept.clear();
        self.repeller.tree.build(
            positions,
            &self.storage.masses,
            Tuning::new(D, system.rules).leaf,
        );
    }

    /// Fills the field.
    fn repel(&mut self, system: System<'_>) {
        if system.nodes.is_empty() {
            return;
        }
        self.build_tree(system);
        self.lap(Pass::Tree);
        self.barycentre = self.repeller.summarize(self.level, system.rules, &self.storage.sizes);
        self.lap(Pass::Summaries);
        self.interactions = self.repeller.repel(self.level, system.rules, &self.storage.sizes);
    }

    fn find_forces(&mut self, system: System<'_>) -> Totals {
        let round = round_key(system.seed, self.control.iteration);
        let (storage, field) = (&self.storage, &self.repeller.field);
        let pass = Forces { system, storage, field, barycentre: self.barycentre, round };
        let is_dense = system.nodes.len() <= PARALLEL && system.csr.links.len() >= DENSE;
        let length = if is_dense { PART } else { CHUNK };
        let parts = self.forces.par_chunks_mut(length / LANES).enumerate();
        let totals = parts.map_init(FarEnds::default, |ends, (part, forces)| {
            let (start, links) = (part * length, &self.links[part * length / CHUNK]);
            dispatch!(self.level, simd => pass.of_part(simd, start, links, ends, forces))
        });
        sum_in_order(totals)
    }

    fn displace(&mut self, system: System<'_>) {
        let Storage { positions, masses, free, forces: before, heats, .. } = &mut self.storage;
        let mut heats: Vec<_> = heats.chunks_mut(CHUNK).collect();
        heats.resize_with(self.links.len(), Default::default);
        let chunks = (
            positions.par_chunks_mut(CHUNK),
            heats,
            masses.par_chunks(CHUNK),
            free.par_chunks(CHUNK),
            self.forces.par_chunks(CHUNK / LANES),
            before.par_chunks(CHUNK / LANES),
        );
        let (level, speed) = (self.level, self.control.speed as f32);
        let moves =
            chunks.into_par_iter().map(|(positions, heats, masses, free, forces, before)| {
                let mut chunk = MovingChunk { positions, heats, masses, free, forces, before };
                dispatch!(level, simd => chunk.displace(simd, system.rules, speed))
            });
        self.control.finish_step(system.rules, sum_in_order(moves));
        std::mem::swap(&mut self.forces, before);
    }

    fn on_threads<T: Send>(&mut self, work: impl FnOnce(&mut Self) -> T + Send) -> T {
        match self.is_one_task {
            true => work(self),
            false => self.threads.clone().run(|| work(self)),
        }
    }
}

impl<const D: usize> Solver for Cpu<D> {
    fn step(&mut self, system: System<'_>, count: u64) -> Result<()> {
        self.on_threads(|solver| (0..count).try_for_each(|_| solver.iterate(system)))
    }

    fn restart(&mut self, system: System<'_>, start: &Snapshot) -> Result<()> {
        self.repeller.kept.clear();
        let order = std::mem::take(&mut self.storage.order);
        self.storage = self.threads.run(|| Storage::new(order, system, start));
        self.control = start.control;
        Ok(())
    }

    fn change(&mut self, world: &World, change: Change<'_>) -> Result<()> {
        self.repeller.kept.clear();
        let slots = &self.storage.order.slots;
        match change {
            Change::Position { node, point } => {
                self.storage.positions[slots[node] as usize] = padded(point)
            }
            Change::Positions(positions) => {
                for (point, &slot) in positions.iter().zip(slots) {
                    self.storage.positions[slot as usize] = padded(point);
                }
            }
            Change::Node(node) => self.storage.set_node(world.system(), node),
            Change::Weight { node, entry } => {
                if let Some(rule) = self.weighed_by {
                    let slot = slots[node] as usize;
                    let place = entry - world.csr().entries(node).start;
                    let weight = rule.apply(world.csr().weight(node, entry));
                    self.links[slot / CHUNK].set_weight(slot % CHUNK, place, weight);
                }
            }
            Change::Reheat => self.control.reheat(world.rules(), &mut self.storage.heats),
            Change::Speed(speed) => self.control.speed = speed,
        }
        Ok(())
    }

    fn patch(&mut self, system: System<'_>, patch: &Patch) -> Result<bool> {
        self.on_threads(|solver| solver.apply(system, patch));
        Ok(true)
    }

    fn control(&self) -> StepControl {
        self.control
    }

    fn positions(&mut self) -> Result<Positions> {
        Ok(self.on_threads(|solver| solver.storage.positions(solver.dimensions)))
    }

    fn sample(&mut self, sample: &Sample) -> Result<Sampled> {
        let Storage { positions, order, .. } = &self.storage;
        let point = |node: u32| &positions[order.slots[node as usize] as usize][..self.dimensions];
        Ok(sample.taken_from(self.dimensions, point))
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        Ok(self.on_threads(|solver| solver.storage.snapshot(solver.dimensions, solver.control)))
    }

    fn repulsion(&mut self, system: System<'_>) -> Result<Vec<f32>> {
        self.on_threads(|solver| solver.repel(system));
        let (storage, field) = (&self.storage, &self.repeller.field);
        let strength = |slot: usize| system.rules.repulsion_strength * storage.masses[slot];
        let force = |slot: usize| field.get(slot).map(|x| x * strength(slot));
        Ok(self.threads.run(|| storage.by_node(self.dimensions, force)))
    }

    fn profile(&mut self, system: System<'_>, count: u64) -> Result<Measurement> {
        self.times = Default::default();
        self.step(system, count)?;
        let passes = PASS_NAMES.into_iter().zip(self.times).collect();
        let per_node = self.interactions as f64 / system.nodes.len().max(1) as f64;
        Ok(Measurement { passes, interactions_per_node: Some(per_node), ..Measurement::default() })
    }
}

fn is_one_task(system: System<'_>) -> bool {
    system.nodes.len() <= CHUNK && system.csr.links.len() < DENSE
}

/// Adds the parts from first to last, so that the thread count cannot change the rounding.
fn sum_in_order<T: Default + Send + std::ops::Add<Output = T>>(
    parts: impl IndexedParallelIterator<Item = T>,
) -> T {
    parts.collect::<Vec<_>>().into_iter().fold(T::default(), T::add)
}
