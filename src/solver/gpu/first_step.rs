//! Checks the forces of a device's first step against exact sums. It finds the faults that only
//! a graph of the real size shows, which the small case of the trial cannot.

use rayon::prelude::*;

use super::GpuSolver;
use super::device::Check;
use super::passes::StageKind;
use crate::diagnostics::SOFTENING;
use crate::model::{Repulsion, Rules};
use crate::solver::Snapshot;
use crate::solver::reference::Reference;
use crate::solver::threads::Threads;
use crate::support::norm;
use crate::system::System;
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

impl GpuSolver {
    /// A device is checked once for each set of shaders and each order of size.
    pub(super) fn check_first_step(
        &mut self,
        system: System<'_>,
        start: &Snapshot,
        threads: &Threads,
    ) -> Result<()> {
        let (rules, nodes) = (system.rules, system.nodes.len());
        let case = Check::FirstStep(self.variant, nodes.max(1).ilog2() / 2);
        if nodes < 2 || self.gpu.checked().contains(&case) {
            return Ok(());
        }
        // Between discs that touch, rounding alone decides the force.
        let repulsion = if rules.prevents_overlap() { Repulsion::Inverse } else { rules.repulsion };
        let rules = Rules { theta: rules.theta.min(THETA), repulsion, ..rules.clone() };
        let system = System { rules: &rules, ..system };
        let found = self.evaluate(system, StageKind::Forces, "forces")?;

        let reference = Reference::new(start);
        let samples = SAMPLED_NODES.min(nodes);
        let is_wrong = |sample| {
            let node = sample * nodes / samples;
            let exact = reference.force_on(system, node);
            let limit = tolerance(system, start, &reference, node, &exact)?;
            let errors = exact.iter().zip(found[node]).map(|(exact, x)| exact - f64::from(x));
            Some(!(0.0..=limit).contains(&errors.map(f64::abs).sum()))
        };
        let verdicts: Vec<bool> =
            threads.run(|| (0..samples).into_par_iter().filter_map(is_wrong).collect());
        let wrong = verdicts.iter().filter(|&&is_wrong| is_wrong).count();
        if wrong > samples / 8 {
            let cause =
                format!("its first step gave {wrong} of {samples} sampled nodes a wrong force");
            return Err(Error::Device(cause));
        } else if !verdicts.is_empty() {
            self.gpu.checked().insert(case);
        }
        Ok(())
    }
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
