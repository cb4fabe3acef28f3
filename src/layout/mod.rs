//! The running simulation: step, run, change, read.

mod backend;
mod builder;
mod changes;
mod edit;
#[cfg(feature = "gpu")]
mod embedding;
mod measure;
mod recovery;
mod run;
mod settling;
mod world;

use std::collections::HashMap;

pub use backend::Backend;
pub(crate) use backend::Engine;
use backend::Running;
pub use builder::LayoutBuilder;
pub use edit::Edit;
pub use measure::Measurement;
use recovery::Checkpoint;
pub use run::{Outcome, Until};
pub(crate) use world::{Filter, World};

use crate::placement::untangle;
use crate::solver::Snapshot;
use crate::{Error, Graph, Model, Positions, Result};

/// Between so many steps, a layout that could fall back to the CPU may save its state.
const STEPS_PER_CALL: u64 = 256;

/// A graph being laid out. Anything about it can be changed between steps, and it goes on from
/// where it is.
///
/// The same graph, options, calls and device give the same bits.
pub struct Layout {
    world: World,
    engine: Engine,
    running: Running,
    dimensions: usize,
    /// Set when the caller has given positions that may coincide or lie on one line.
    maybe_degenerate: bool,
    /// Where nodes were moved to since the last step, to notice two on one spot.
    moved_to: HashMap<Vec<u32>, u32>,
    checkpoint: Option<Checkpoint>,
    fallback: Option<Error>,
}

/// How a layout is doing, as of its last step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps taken so far.
    pub iteration: u64,
    /// How much the forces changed, summed over the free nodes by mass. High while nodes jitter.
    pub swing: f64,
    /// How much of the forces kept its direction, summed likewise. High while there is headway.
    pub traction: f64,
    /// ForceAtlas2's global speed, or another model's temperature or step.
    pub speed: f64,
    /// The mean distance that a free node moved.
    pub movement: f64,
}

impl Layout {
    /// A two-dimensional ForceAtlas2 layout with default settings.
    pub fn new(graph: Graph) -> Result<Self> {
        Self::builder(graph).build()
    }

    /// Starts a layout with another model, backend, seed or number of dimensions.
    pub fn builder(graph: Graph) -> LayoutBuilder {
        LayoutBuilder::new(graph)
    }

    pub(crate) fn start(world: World, mut engine: Engine, positions: Positions) -> Result<Self> {
        let (dimensions, mut fallback) = (positions.dimensions(), None);
        let start = Snapshot::at_rest(positions, world.system().rules);
        let running = engine.start(world.system(), &start, &mut fallback)?;
        let moved_to = HashMap::new();
        let mut layout = Self {
            world,
            engine,
            running,
            dimensions,
            maybe_degenerate: false,
            moved_to,
            checkpoint: None,
            fallback,
        };
        layout.save(start);
        Ok(layout)
    }

    /// Takes exactly `count` steps.
    pub fn step(&mut self, count: u64) -> Result<()> {
        self.catch_up()?;
        let goal = self.progress().iteration.saturating_add(count);
        while self.progress().iteration < goal {
            self.prepare()?;
            self.recovering(|solver, system| {
                solver.step(
                    system,
                    goal.saturating_sub(solver.control().iteration).min(STEPS_PER_CALL),
                )
            })?;
            self.save_if_due()?;
        }
        Ok(())
    }

    /// Where the nodes are now.
    pub fn positions(&mut self) -> Result<Positions> {
        self.catch_up()?;
        match self.checkpoint {
            Some(_) => Ok(self.snapshot()?.positions),
            None => self.running.solver.positions(),
        }
    }

    /// How the layout is doing.
    pub fn progress(&self) -> Progress {
        let control = self.running.solver.control();
        Progress {
            iteration: control.iteration,
            swing: control.totals.swing,
            traction: control.totals.traction,
            speed: control.speed,
            movement: control.movement,
        }
    }

    /// The graph, with every change made so far and with its hidden parts.
    pub fn graph(&self) -> &Graph {
        &self.world.graph
    }

    /// The model and its settings.
    pub fn model(&self) -> &Model {
        &self.world.model
    }

    /// The number of dimensions.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The backend at work, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.running.backend
    }

    /// The name of the device at work, which says so if it is a software one.
    pub fn device_name(&self) -> String {
        #[cfg(feature = "gpu")]
        if let Some(gpu) = self.gpu() {
            return gpu.name();
        }
        match (self.backend(), self.engine.threads.count()) {
            (Backend::Reference, _) | (_, 1) => "CPU, 1 thread".to_owned(),
            (_, threads) => format!("CPU, {threads} threads"),
        }
    }

    fn catch_up(&mut self) -> Result<()> {
        self.recovering(|solver, _| solver.catch_up())
    }

    /// Catches up on what changes have put off until the next step.
    fn prepare(&mut self) -> Result<()> {
        self.world.refresh();
        self.moved_to.clear();
        if self.maybe_degenerate {
            let mut state = self.snapshot()?;
            if untangle(&mut state.positions, self.world.system()) {
                self.restart(None, state)?;
            }
            self.maybe_degenerate = false;
        }
        Ok(())
    }

    /// Goes on with a new solver, in a new world if one is given. Changes nothing if it fails.
    fn restart(&mut self, world: Option<World>, state: Snapshot) -> Result<()> {
        let system = world.as_ref().unwrap_or(&self.world).system();
        self.running = self.engine.start(system, &state, &mut self.fallback)?;
        if let Some(world) = world {
            self.world = world;
        }
        self.save(state);
        Ok(())
    }
}

impl std::fmt::Debug for Layout {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Layout");
        fields.field("nodes", &self.graph().node_count()).field("model", self.model());
        fields
            .field("backend", &self.backend())
            .field("progress", &self.progress())
            .finish_non_exhaustive()
    }
}
