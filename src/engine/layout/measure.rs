//! Timing a layout, and measuring how far its repulsion is from the exact sum.

use rayon::prelude::*;
use web_time::Instant;

use super::Layout;
use crate::engine::solver::reference::Reference;
use crate::engine::support::square;
use crate::{Measurement, Result};

const SAMPLED_NODES: usize = 512;

impl Layout {
    /// Times `iterations` steps as a whole, and then as many again pass by pass.
    pub fn measure(&mut self, iterations: u32) -> Result<Measurement> {
        let iterations = iterations.max(1);
        // Whatever has to come before the first step stays off the clock.
        self.simulation.advance(|_, _| Ok(()))?;
        let start = Instant::now();
        self.step(iterations.into())?;
        let iteration = start.elapsed() / iterations;
        let mut found =
            self.simulation.advance(|solver, system| solver.profile(system, iterations.into()))?;
        found.passes.iter_mut().for_each(|(_, time)| *time /= iterations);
        Ok(Measurement { iteration, ..found })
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
