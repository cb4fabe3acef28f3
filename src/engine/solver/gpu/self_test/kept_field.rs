//! Tries the pass that keeps the far field.

use super::{SelfTest, count_wrong, require};
use crate::engine::model::{FarField, Rules};
use crate::engine::solver::Solver;
use crate::engine::solver::gpu::GpuSolver;
use crate::engine::solver::gpu::passes::StageKind;
use crate::engine::solver::gpu::tuning::BESIDE;
use crate::engine::system::System;
use crate::{Positions, Result};

impl SelfTest<'_> {
    /// After a step, the recalled field must differ from the kept one by the change in the near field.
    pub(super) fn try_kept_field(&self, solver: &mut GpuSolver) -> Result<()> {
        let rules = Rules { far_field: FarField::every(2), ..self.case.rules.clone() };
        let system = System { rules: &rules, ..self.case.system() };
        let before = &self.case.positions;
        solver.step(system, 1)?;
        let after = solver.positions()?;
        let kept: Vec<[f32; 4]> = solver.channel.values(&solver.buffers["field"])?;
        solver.submit(&solver.stages[StageKind::KeptField as usize..])?;
        let recalled: Vec<[f32; 4]> = solver.channel.values(&solver.buffers["field"])?;

        let keys: Vec<[u32; 2]> = solver.channel.values(&solver.buffers["keys"])?;
        // The remainder keeps the keys of a faulty device from indexing out of bounds.
        let slots =
            Vec::from_iter(keys.iter().map(|key| (key[1] & 0xff_ffff) as usize % keys.len()));
        let node = |body: usize| solver.order.nodes[slots[body]] as usize;
        let near = |points: &Positions, body: usize, axis: usize| -> f64 {
            let (wide, beside) = (self.variant.tunables.wide as usize, BESIDE as usize);
            let lane = body % wide;
            let first = body - lane + lane.clamp(beside, wide - beside - 1) - beside;
            let push = |other: usize| {
                let (own, other) = (node(body), node(other));
                let factor = rules.repulsion.factor(points.distance(own, other), rules.unit);
                let offset = points[own][axis] - points[other][axis];
                factor * f64::from(system.nodes[other].mass * offset)
            };
            (first..slots.len().min(first + 2 * beside + 1)).map(push).sum()
        };
        let (mut found, mut exact) = (Vec::new(), Vec::new());
        for (body, &slot) in slots.iter().enumerate() {
            for axis in 0..before.dimensions() {
                let change = near(&after, body, axis) - near(before, body, axis);
                found.push(recalled[slot][axis]);
                exact.push(kept[slot][axis] + change as f32);
            }
        }
        let scale = exact.iter().map(|x| f64::from(x.abs())).sum::<f64>() / exact.len() as f64;
        let wrong = count_wrong(&found, &exact, before.dimensions(), scale);
        require(after != *before && wrong == 0, "kept forces")
    }
}
