//! Tests every pass of a device against the reference solver, since a driver can compile a shader
//! wrongly and report nothing.
//!
//! On a real graph, the error that the far field is allowed would hide a wrong near field or hub. So
//! the self-test takes exact steps on a small [`Case`], and looks at the tree and its far field apart.

mod case;
mod kept_field;

use rayon::prelude::*;
use web_time::Instant;

use self::case::{Case, branches};
use super::GpuSolver;
use super::counts::Counts;
use super::device::Gpu;
use super::passes::StageKind;
use super::source::{self, Variant};
use super::tuning::DIGITS;
use super::types::Node;
use crate::engine::model::step_control::FALLS_TO_GROW;
use crate::engine::model::{Motion, Rules, StepControl};
use crate::engine::solver::reference::Reference;
use crate::engine::solver::threads::Threads;
use crate::engine::solver::{Sample, Snapshot, Solver};
use crate::engine::support::{Random, distance, lock, norm, square};
use crate::engine::system::System;
use crate::{Error, Result};

/// More threads would only wait for the slowest shader.
const MOST_COMPILERS: usize = 8;
/// The tree is tried on more tiles than the sort's scan has runs, and on a pyramid of several levels.
const TREE_NODES: usize = 4400;
/// Steps are tried on two tiles, the first of which is longer than a workgroup.
const STEP_NODES: usize = 290;
const STEP_TILE: u32 = 272;
/// What is only rounded may be off by this share.
const ROUNDING: f64 = 2e-3;
/// The repulsion may be off by this share, at this theta.
const APPROXIMATION: f64 = 0.025;
const THETA: f32 = 1.2;
/// This many nodes may move otherwise, since rounding can tip a node over a threshold of its motion.
const TIPPED: usize = 2;

/// Compiles a set of shaders, and succeeds if the device gets all their branches right. That is done
/// once: whoever comes meanwhile waits for it.
pub fn pass(gpu: &Gpu, variant: Variant) -> Result<()> {
    let mut tested = lock(&gpu.records.tested);
    if tested.contains(&variant) {
        return Ok(());
    }
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    Threads::apart(cores.min(MOST_COMPILERS), |_| {
        let clock = Instant::now();
        let shaders = source::ALL.par_iter().with_max_len(1);
        shaders.try_for_each(|&shader| gpu.pipeline(shader, variant).map(drop))?;
        let compiling = clock.elapsed();
        let on = |nodes| Case::new(nodes, variant).map(|case| SelfTest { gpu, variant, case });
        judge(on(TREE_NODES)?.try_tree())?;
        judge(on(STEP_NODES)?.try_branches())?;
        let mut usage = lock(&gpu.records.usage);
        usage.compiling += compiling;
        usage.self_tests.push(clock.elapsed() - compiling);
        Ok(())
    })?;
    tested.insert(variant);
    Ok(())
}

fn judge(outcome: Result<()>) -> Result<()> {
    match outcome {
        Err(Error::Overflow) => require(false, "forces"),
        // Only a caller's device can be so limited. It still serves the tiny graphs that fit it.
        Err(Error::DeviceLimit { .. }) => Ok(()),
        outcome => outcome,
    }
}

fn require(is_right: bool, what: &str) -> Result<()> {
    is_right
        .then_some(())
        .ok_or_else(|| Error::Device(format!("in its self-test it gave wrong {what}")))
}

/// Whether two numbers agree to rounding, of which the smallest that matter are about `scale`.
fn is_near(found: f64, exact: f64, scale: f64) -> bool {
    (found - exact).abs() <= ROUNDING * (exact.abs() + scale)
}

/// How many of these vectors are not near the exact ones.
fn count_wrong(found: &[f32], exact: &[f32], width: usize, scale: f64) -> usize {
    let pairs = found.chunks(width).zip(exact.chunks(width));
    let is_right = |(found, exact)| distance(found, exact) <= ROUNDING * (norm(exact) + scale);
    pairs.filter(|&pair| !is_right(pair)).count()
}

struct SelfTest<'a> {
    gpu: &'a Gpu,
    variant: Variant,
    case: Case,
}

impl SelfTest<'_> {
    fn solver(&self) -> Result<GpuSolver> {
        let (system, Variant { list_length, tunables, .. }) = (self.case.system(), self.variant);
        let mut counts = Counts { list_length, ..Counts::new(system.csr, tunables, u64::MAX) };
        if system.nodes.len() == STEP_NODES {
            (counts.tile_length, counts.tiles) = (STEP_TILE, counts.nodes.div_ceil(STEP_TILE));
        }
        super::buffers::check_limits(self.gpu, &counts)?;
        GpuSolver::untested(self.gpu, counts, system, &self.case.at_rest(), &Threads::default())
    }

    /// A wrong frame or order would only slow the traversals, so those are looked at directly.
    fn try_tree(&self) -> Result<()> {
        let (points, system) = (&self.case.positions, self.case.system());
        let mut solver = self.solver()?;
        solver.submit(&solver.stages[..StageKind::Tree as usize])?;
        let state = solver.read_state(&[])?;

        let dimensions = points.dimensions();
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        let low: Vec<_> =
            (0..dimensions).map(|axis| along(axis).fold(f32::MAX, f32::min)).collect();
        let side = |axis| along(axis).fold(f32::MIN, f32::max) - low[axis];
        let bits = 8 * DIGITS as usize / dimensions;
        let scale = (1 << bits) as f32 / (0..dimensions).map(side).fold(0.0, f32::max);
        let agree = |found: f32, exact: f32| is_near(found.into(), exact.into(), 1.0);
        let has_origin = (0..dimensions).all(|axis| agree(state.origin[axis], low[axis]));
        require(has_origin && agree(state.scale, scale), "bounds")?;

        let words: Vec<[u32; 2]> = solver.channel.values(&solver.buffers["keys"])?;
        let keys = words.into_iter().map(|[high, low]| u64::from(high) << 32 | u64::from(low));
        let is_in_its_cell = |key: u64, axis: usize| {
            let bit = |place: usize| key >> (63 - place * dimensions - axis) & 1;
            let cell = (0..bits).fold(0, |cell, place| cell << 1 | bit(place));
            let corner = cell as f32 / scale + low[axis];
            let node = solver.order.nodes.get((key & 0xff_ffff) as usize);
            node.is_some_and(|&node| agree(corner, points[node as usize][axis]))
        };
        let are_placed =
            keys.clone().all(|key| (0..dimensions).all(|axis| is_in_its_cell(key, axis)));
        require(are_placed && keys.is_sorted_by(|a, b| a < b), "sort keys")?;

        // Only sound keys may go on to the passes that search among them.
        solver.submit(&solver.stages[StageKind::Tree as usize..StageKind::Repulsion as usize])?;
        let state = solver.read_state(&[])?;
        let mass = |node: usize| system.nodes[node].mass;
        let whole: f32 = (0..TREE_NODES).map(mass).sum();
        let centre = |axis| along(axis).enumerate().map(|(node, x)| x * mass(node) / whole).sum();
        let is_centred = (0..dimensions).all(|axis| agree(state.barycentre[axis], centre(axis)));
        require(is_centred, "centres of mass")?;
        self.try_far_field(&mut solver)?;
        self.try_sample(&mut solver)?;
        self.try_renumbering(&mut solver)
    }

    fn try_renumbering(&self, solver: &mut GpuSolver) -> Result<()> {
        let (removed, count) = ([3, 300], TREE_NODES as u32);
        solver.renumber(&removed)?;
        let order =
            Vec::from_iter((0..count).filter(|node| !removed.contains(node)).chain(removed));
        let nodes: Vec<Node> = solver.channel.values(&solver.buffers["nodes"])?;
        let earlier = nodes.iter().map(|node| order.get(node.tag as usize >> 2));
        let have_numbers = earlier.eq(solver.order.nodes.iter().map(Some));
        require(
            have_numbers && solver.positions()? == self.case.positions.of_nodes(&order),
            "numbers",
        )
    }

    fn try_far_field(&self, solver: &mut GpuSolver) -> Result<()> {
        let rules = Rules { theta: THETA, ..self.case.rules.clone() };
        let system = System { rules: &rules, ..self.case.system() };
        let dimensions = self.case.positions.dimensions();
        let repulsion = solver.repulsion(system)?;
        let reference = Reference::new(&self.case.at_rest());
        let (mut errors, mut forces) = (0.0, 0.0);
        // The push of an overlap would outweigh the far field.
        for node in self.case.apart(32) {
            let exact = reference.repulsion_on(system, node);
            for (exact, &found) in exact.into_iter().zip(&repulsion[node * dimensions..]) {
                errors += square(f64::from(found) - exact);
                forces += square(exact);
            }
        }
        require(errors <= square(APPROXIMATION) * forces, "forces from afar")
    }

    fn try_sample(&self, solver: &mut GpuSolver) -> Result<()> {
        let points = &self.case.positions;
        let found = solver.sample(&Sample { pairs: vec![[3, 300]], nodes: vec![77] })?;
        let has_length = is_near(found.lengths[0], points.distance(3, 300), 0.0);
        require(has_length && found.points[0] == points[77], "samples")
    }

    fn try_branches(mut self) -> Result<()> {
        let mut solver = self.solver()?;
        if !self.case.rules.prevents_overlap() {
            self.try_kept_field(&mut solver)?;
        }
        // Only ForceAtlas2 has discs, and its motions come first.
        let count = if self.case.rules.prevents_overlap() { 2 } else { usize::MAX };
        for rules in branches(STEP_NODES, self.variant).into_iter().take(count) {
            self.case = self.case.under(rules);
            solver.upload_nodes(self.case.system().nodes)?;
            self.try_steps(&mut solver)?;
        }
        Ok(())
    }

    /// Three steps from the same positions: after forces at random, after much the same forces, and
    /// after opposed ones. So every rule of the speed and the move has its turn.
    fn try_steps(&self, solver: &mut GpuSolver) -> Result<()> {
        let mut start = self.case.at_rest();
        let mut random = Random::new(2);
        start.forces.fill_with(|| random.signed());
        let after = self.try_step(solver, &start)?;
        if matches!(self.case.rules.motion, Motion::Steady { .. } | Motion::Cooling { .. }) {
            // These take no notice of the step before.
            return Ok(());
        }
        for (share, energy) in [(0.8, 1e20), (-0.8, 0.0)] {
            start.forces = after.forces.iter().map(|force| share * force).collect();
            start.heats.clone_from(&after.heats);
            start.heats.iter_mut().for_each(|heat| heat.skew = heat.skew.map(|x| share * x));
            start.control.totals.energy = energy;
            start.control.falls = FALLS_TO_GROW - 1;
            start.control.movement = start.control.speed;
            self.try_step(solver, &start)?;
        }
        Ok(())
    }

    /// Returns the right state after the step.
    fn try_step(&self, solver: &mut GpuSolver, start: &Snapshot) -> Result<Snapshot> {
        let after = |solver: &mut dyn Solver| {
            solver.step(self.case.system(), 1)?;
            solver.snapshot()
        };
        solver.load(self.case.system(), start)?;
        let (found, exact) = (after(solver)?, after(&mut Reference::new(start))?);
        let dimensions = start.positions.dimensions();
        require(count_wrong(&found.forces, &exact.forces, dimensions, 1.0) == 0, "forces")?;

        let sums = |StepControl { totals, .. }| [totals.swing, totals.traction, totals.energy];
        let mut pairs = sums(found.control).into_iter().zip(sums(exact.control));
        require(pairs.all(|(found, exact)| is_near(found, exact, 0.0)), "sums of forces")?;

        let moves = |end: &Snapshot| -> Vec<f32> {
            let pairs = end.positions.as_slice().iter().zip(start.positions.as_slice());
            pairs.map(|(to, from)| to - from).collect()
        };
        let [found_heats, heats] = [&found, &exact].map(|end| bytemuck::cast_slice(&end.heats));
        let wrong = count_wrong(&moves(&found), &moves(&exact), dimensions, exact.control.movement)
            .max(count_wrong(found_heats, heats, 4, 1.0));
        let (found, right) = (found.control, exact.control);
        let has_speed = is_near(found.speed, right.speed, 0.0)
            && is_near(found.efficiency, right.efficiency, 0.0)
            && found.falls == right.falls;
        require(has_speed, "speeds")?;
        require(wrong <= TIPPED && is_near(found.movement, right.movement, 0.0), "moves")?;
        Ok(exact)
    }
}
