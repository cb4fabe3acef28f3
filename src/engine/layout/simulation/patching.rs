//! Going on in the world that an edit or a filter has made.

use super::Simulation;
use crate::engine::graph::Renumbering;
use crate::engine::placement::Arrivals;
use crate::engine::solver::{Sample, moves_one_by_one};
use crate::engine::system::{Patch, World};
use crate::{Positions, Result};

impl Simulation {
    /// The solver is patched if it can be, and otherwise replaced. Changes nothing if it fails.
    pub fn succeed(
        &mut self,
        world: World,
        renumbering: Renumbering,
        dimensions: usize,
    ) -> Result<()> {
        // A checkpoint from before the edit must not come after it.
        self.save_requested()?;
        let starts = self.starts_of_new_nodes(&world, &renumbering, dimensions)?;
        let (before, after) = (self.world.system(), world.system());
        let suits = moves_one_by_one(before) == moves_one_by_one(after);
        let patch = self.engine.threads.run(|| Patch::between(before, after, renumbering, starts));
        if suits && self.recovering(|solver, _| solver.patch(after, &patch))? {
            if let Some(checkpoint) = &mut self.checkpoint {
                checkpoint.state = checkpoint.state.patched(&patch, after.rules);
            }
            (self.world, self.known) = (world, None);
        } else {
            let state = self.snapshot()?.patched(&patch, after.rules);
            self.replace_solver(Some(world), state)?;
        }
        self.revision += 1;
        Ok(())
    }

    /// It reads only the positions of their surroundings.
    fn starts_of_new_nodes(
        &mut self,
        world: &World,
        renumbering: &Renumbering,
        dimensions: usize,
    ) -> Result<Positions> {
        let arrivals = Arrivals::new(world.system(), renumbering.kept());
        let earlier = |&node: &u32| renumbering.origin_of(node as usize) as u32;
        let sample =
            Sample { pairs: Vec::new(), nodes: arrivals.hosts.iter().map(earlier).collect() };
        let hosts = match sample.nodes.is_empty() {
            true => Positions::zeros(dimensions, 0),
            false => self.inspect(|solver, _| solver.sample(&sample))?.points,
        };
        Ok(arrivals.place(hosts, self.last_control().iteration ^ self.revision.rotate_left(16)))
    }
}
