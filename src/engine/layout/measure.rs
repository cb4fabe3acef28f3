//! Timing a layout, and measuring how far its repulsion is from the exact sum.

use std::time::Duration;

use rayon::prelude::*;
use web_time::Instant;

use super::Layout;
use crate::Result;
use crate::engine::solver::reference::Reference;
use crate::engine::support::square;

const SAMPLED_NODES: usize = 512;

/// What [`Layout::measure`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The mean time of an iteration, by the clock.
    pub iteration: Duration,
    /// The mean time of each pass. On a GPU these come from timestamp queries if the device has
    /// them, and otherwise from one submission for each pass.
    pub passes: Vec<(&'static str, Duration)>,
    /// On a GPU, the dispatches in an iteration.
    pub dispatches: Option<usize>,
    /// On a GPU, the invocations that each pass launches in its largest dispatch.
    pub invocations: Vec<(&'static str, u64)>,
    /// The mean number of nodes and regions that repel a node. A region that goes into a local
    /// expansion counts once for all the nodes that share it. The reference solver has none.
    pub interactions_per_node: Option<f64>,
    /// On a GPU, the loop trips that the repulsion needs, over those that it would spend on
    /// hardware that runs 32 lanes in step.
    pub lane_use: Option<f64>,
    /// On a GPU, the same share for the loops over each node's edges.
    pub gather_lane_use: Option<f64>,
    /// On a GPU, the regions that the longest walk of the tree visits. Each waits for the last.
    pub longest_chain: Option<u64>,
    /// On a GPU, the size of the solver's buffers.
    pub buffer_bytes: Option<u64>,
}

impl Layout {
    /// Times `iterations` steps as a whole, and then as many again pass by pass.
    pub fn measure(&mut self, iterations: u32) -> Result<Measurement> {
        let iterations = iterations.max(1);
        // Whatever has to come before the first step stays off the clock.
        self.simulation.advance(|_, _| Ok(()))?;
        let start = Instant::now();
        self.step(iterations.into())?;
        let iteration = start.elapsed() / iterations;
        let profile =
            self.simulation.advance(|solver, system| solver.profile(system, iterations.into()))?;
        let passes = profile.passes.into_iter().map(|(name, time)| (name, time / iterations));
        Ok(Measurement {
            iteration,
            passes: passes.collect(),
            dispatches: profile.dispatches,
            interactions_per_node: profile.interactions_per_node,
            invocations: profile.invocations,
            lane_use: profile.lane_use,
            gather_lane_use: profile.gather_lane_use,
            longest_chain: profile.longest_chain,
            buffer_bytes: profile.buffer_bytes,
        })
    }

    /// The error of the solver's repulsion `R̃` against the exact sum `R` in `f64`, at the current
    /// positions: `√(Σ|R̃ − R|² / Σ|R|²)` over 512 evenly spaced nodes.
    pub fn force_error(&mut self) -> Result<f64> {
        let found = self.simulation.inspect(|solver, system| solver.repulsion(system))?;
        let reference = Reference::new(&self.simulation.snapshot()?);
        let (system, dimensions) = (self.simulation.world().system(), self.dimensions);
        let samples = SAMPLED_NODES.min(system.nodes.len());
        let squares = (0..samples).into_par_iter().map(|sample| {
            let node = sample * system.nodes.len() / samples;
            let squared = |(exact, &found)| (square(f64::from(found) - exact), square(exact));
            let exact = reference.repulsion_on(system, node);
            exact.into_iter().zip(&found[node * dimensions..]).map(squared).collect::<Vec<_>>()
        });
        let squares: Vec<_> = self.simulation.engine().threads.run(|| squares.flatten().collect());
        let (error, exact) =
            squares.into_iter().fold((0.0, 0.0), |sum, part| (sum.0 + part.0, sum.1 + part.1));
        if !error.is_finite() {
            return Err(crate::Error::Overflow);
        }
        Ok(if exact > 0.0 { (error / exact).sqrt() } else { 0.0 })
    }
}
