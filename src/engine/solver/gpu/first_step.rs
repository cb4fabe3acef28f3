//! Checks the forces of a device's first step against exact sums. It finds the faults that only
//! a graph of the real size shows, which the small case of the self-test cannot.

use rayon::prelude::*;

use super::GpuSolver;
use super::passes::StageKind;
use super::source::Variant;
use crate::engine::limits::SOFTENING;
use crate::engine::model::Rules;
use crate::engine::solver::Snapshot;
use crate::engine::solver::reference::Reference;
use crate::engine::support::{lock, norm};
use crate::engine::system::System;
use crate::{Error, Result};

const SAMPLED_NODES: usize = 16;
/// The step is taken with no coarser a theta than this.
const THETA: f32 = 1.2;
/// A force may be off by these shares of the summed lengths of its parts: those of the repulsion,
/// which is approximated, and the others, which are only rounded.
const APPROXIMATION: f64 = 0.03;
const ROUNDING: f64 = 1e-3;
/// Outside this range, `f32` may lose a sum that is right in `f64`.
const FORCES: std::ops::Range<f64> = 1e-15..1e25;

/// Some nodes, each with its exact force and how far a right one may be from that.
type Expected = Vec<(usize, Vec<f64>, f64)>;

impl GpuSolver {
    /// Takes the first step, if that is still to be checked. The host sums while the device does.
    pub(super) fn check_first_step(&mut self, system: System<'_>) -> Result<()> {
        if !self.needs_check() {
            return Ok(());
        } else if checkable(system.rules) != *system.rules {
            return self.check_first_forces(system);
        }
        let (start, threads) = (self.read_snapshot()?, self.threads.clone());
        let step = || {
            self.step_to(self.control.iteration + 1)?;
            self.channel.values(&self.buffers["forces"])
        };
        let (found, expected) = threads.beside(step, || expected(system, &start));
        self.compare(&self.order.by_node(found?), expected)
    }

    /// The same check without a step.
    pub(super) fn check_first_forces(&mut self, system: System<'_>) -> Result<()> {
        if !self.needs_check() {
            return Ok(());
        }
        let (start, rules) = (self.read_snapshot()?, checkable(system.rules));
        let altered = System { rules: &rules, ..system };
        let found = self.evaluate(altered, StageKind::Forces, "forces")?;
        self.compare(&found, self.threads.run(|| expected(altered, &start)))?;
        self.follow(system)
    }

    /// A device is checked once for each set of shaders and each order of size.
    fn case(&self) -> (Variant, u32) {
        let repulsion = self.variant.repulsion.between_points();
        (Variant { repulsion, ..self.variant }, self.counts.nodes.max(1).ilog2() / 2)
    }

    fn needs_check(&self) -> bool {
        let is_new = || !lock(&self.gpu.records.first_steps).contains(&self.case());
        self.is_first_step_due && self.counts.nodes > 1 && is_new()
    }

    fn compare(&mut self, found: &[[f32; 4]], expected: Expected) -> Result<()> {
        let is_wrong = |(node, exact, limit): &&(usize, Vec<f64>, f64)| {
            let errors = exact.iter().zip(found[*node]).map(|(exact, x)| exact - f64::from(x));
            !(0.0..=*limit).contains(&errors.map(f64::abs).sum())
        };
        let (wrong, samples) =
            (expected.iter().filter(is_wrong).count(), SAMPLED_NODES.min(found.len()));
        if wrong > samples / 8 {
            let cause =
                format!("its first step gave {wrong} of {samples} sampled nodes a wrong force");
            return Err(Error::Device(cause));
        } else if !expected.is_empty() {
            lock(&self.gpu.records.first_steps).insert(self.case());
        }
        self.is_first_step_due = false;
        Ok(())
    }
}

/// The nearest rules whose forces can be told from wrong ones. Between discs that touch, rounding
/// alone decides the force.
fn checkable(rules: &Rules) -> Rules {
    Rules {
        theta: rules.theta.min(THETA),
        repulsion: rules.repulsion.between_points(),
        ..rules.clone()
    }
}

fn expected(system: System<'_>, start: &Snapshot) -> Expected {
    let (reference, nodes) = (Reference::new(start), system.nodes.len());
    let samples = SAMPLED_NODES.min(nodes);
    let of_sample = |sample| {
        let node = sample * nodes / samples;
        let exact = reference.force_on(system, node);
        tolerance(system, start, &reference, node, &exact).map(|limit| (node, exact, limit))
    };
    (0..samples).into_par_iter().filter_map(of_sample).collect()
}

/// How far a right force may be from the exact one. `None` where `f32` cannot tell.
fn tolerance(
    system: System<'_>,
    start: &Snapshot,
    reference: &Reference,
    node: usize,
    exact: &[f64],
) -> Option<f64> {
    let apart = |other| start.positions.distance(node, other);
    let length = |(other, factor): (usize, f64)| factor.abs() * apart(other);
    let repulsion: f64 = reference.repulsions(system, node).map(length).sum();
    let attraction: f64 = reference.attractions(system, node).map(length).sum();
    let others = attraction + exact.iter().map(|x| x.abs()).sum::<f64>();

    let nearest =
        (0..system.nodes.len()).filter(|&other| other != node).map(apart).reduce(f64::min)?;
    let from_origin = norm(&start.positions[node]);
    let is_resolved = nearest > (1e-5 * from_origin).max(100.0 * f64::from(SOFTENING).sqrt());
    (is_resolved && repulsion + others < FORCES.end)
        .then_some(APPROXIMATION * repulsion + ROUNDING * others + FORCES.start)
}
