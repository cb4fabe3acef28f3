//! The running simulation: step, run, change, read.

#[cfg(feature = "gpu")]
mod benchmark;
mod builder;
mod changes;
mod edit;
#[cfg(feature = "gpu")]
mod embedding;
mod ending;
mod frames;
mod measure;
mod refitting;
mod run;
mod sampling;
mod settling;
mod simulation;
mod tidying;
mod waking;
mod warnings;

use std::sync::Arc;

#[cfg(feature = "gpu")]
pub use benchmark::StepTimes;
pub use builder::LayoutBuilder;
pub use edit::Edit;
pub use run::{Outcome, Until};

use self::frames::Look;
use self::settling::{Settling, Verdict};
use self::simulation::Simulation;
use crate::engine::system::Aim;
use crate::{Backend, Communities, Error, Graph, Model, Positions, Result, Warning};

/// Between this many steps, a layout that could fall back to the CPU may save its state.
const STEPS_PER_CALL: u64 = 256;

/// After this many steps, looking for nodes on one spot adds little to their time.
const LONG_RUN: u64 = 100;

/// A graph being laid out. Anything about it can be changed between steps, and it goes on from
/// where it is.
///
/// The same graph, options, calls and device give the same bits. All processors with AVX2 and FMA
/// count as one device.
pub struct Layout {
    simulation: Simulation,
    dimensions: usize,
    /// Whether to pack the components on settling, if the user said.
    pack: Option<bool>,
    /// Whether the positions have yet to be [weighed](Self::refit) against the model.
    needs_refit: bool,
    /// For a neighbour embedding that has to place its nodes anew.
    communities: Option<Arc<Communities>>,
    /// Whether its components have been packed before, and so have places to keep.
    was_packed: bool,
    /// The positions in an earlier map that had all these nodes, until the first packing.
    homes: Option<Positions>,
    /// What has been seen of the drawing since the revision named, which a change outdates.
    settling: Option<(u64, Settling)>,
    last_verdict: Option<Verdict>,
    /// The revision that the steps last went on from.
    revision_at_end: u64,
    /// The forces of the last run until settled.
    aim: Aim,
    /// How that run ended.
    ending: Option<(Moment, Outcome)>,
    look: Option<(Moment, Look)>,
    /// The global speed when the nodes fell asleep.
    resting_speed: f64,
}

/// A revision and an iteration.
type Moment = (u64, u64);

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

    /// An independent layout in the same state, which goes on alike to within rounding.
    ///
    /// # Errors
    ///
    /// If the GPU fails or has no room for it.
    pub fn try_clone(&mut self) -> Result<Self> {
        let simulation = self.simulation.try_clone()?;
        Ok(Self {
            simulation,
            settling: self.settling.clone(),
            homes: self.homes.clone(),
            communities: self.communities.clone(),
            ..*self
        })
    }

    /// Takes exactly `count` steps. It is an error if they [diverge](crate::Error::Diverged).
    pub fn step(&mut self, count: u64) -> Result<()> {
        self.aim_at_steps()?;
        self.take_steps(count)?;
        self.last_verdict.take_if(|verdict| *verdict == Verdict::Diverging);
        self.judge_divergence()?;
        if count >= LONG_RUN { self.part_coincident_nodes() } else { Ok(()) }
    }

    /// Plain steps would move a drawing of ForceAtlas2 even without a change, so they wake all of it.
    fn aim_at_steps(&mut self) -> Result<()> {
        self.simulation.set_aim(Aim::Steps);
        if self.simulation.world().rules().cools() { Ok(()) } else { self.wake_all() }
    }

    fn now(&self) -> Moment {
        (self.simulation.revision(), self.progress().iteration)
    }

    fn take_steps(&mut self, count: u64) -> Result<()> {
        let goal = self.simulation.control()?.iteration.saturating_add(count);
        while self.progress().iteration < goal {
            self.simulation.advance(|solver, system| {
                let left = goal.saturating_sub(solver.control().iteration);
                solver.step(system, left.min(STEPS_PER_CALL))
            })?;
        }
        Ok(())
    }

    /// Where the nodes are now.
    pub fn positions(&mut self) -> Result<Positions> {
        self.simulation.positions()
    }

    /// How the layout is doing.
    pub fn progress(&self) -> Progress {
        let control = self.simulation.last_control();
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
        self.simulation.world().graph()
    }

    /// The model and its settings.
    pub fn model(&self) -> &Model {
        self.simulation.world().model()
    }

    /// The number of dimensions.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The backend at work, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.simulation.backend()
    }

    /// The name of the device at work, which says so if it is a software one.
    pub fn device_name(&self) -> String {
        #[cfg(feature = "gpu")]
        if let Some(gpu) = self.gpu() {
            return gpu.name();
        }
        match (self.backend(), self.simulation.engine().threads.count()) {
            (Backend::Reference, _) | (_, 1) => "CPU, 1 thread".to_owned(),
            (_, threads) => format!("CPU, {threads} threads"),
        }
    }

    pub(crate) fn engine(&self) -> &crate::engine::solver::Engine {
        self.simulation.engine()
    }

    /// Why the layout left the GPU for the CPU, if it had to.
    pub fn fallback(&self) -> Option<&Error> {
        self.simulation.engine().fallback.as_ref()
    }

    /// The same, as a warning for the user.
    pub fn fallback_warning(&self) -> Option<Warning> {
        let cause = self.fallback()?;
        Some(Warning::new(format_args!("{cause}; the layout went on on the CPU"), None))
    }
}

impl std::fmt::Debug for Layout {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Layout");
        fields.field("nodes", &self.graph().node_count()).field("model", self.model());
        fields.field("backend", &self.backend()).field("progress", &self.progress());
        fields.finish_non_exhaustive()
    }
}
