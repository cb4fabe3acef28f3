//! What every solver can do, and the state that passes between them.

use std::any::Any;
use std::time::Duration;

use crate::engine::model::temperature::Heat;
use crate::engine::model::{Rules, StepControl};
use crate::engine::support::{distance, named};
use crate::engine::system::{Patch, System, World};
use crate::{Positions, Result};

/// The solver that a layout runs on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU that was measured to beat the CPU at the job's size, and otherwise the CPU.
    /// The verdict is kept in the user's cache folder, unless the environment variable
    /// `FORCEMAP_CACHE` names another or is `off`. If the GPU fails, the CPU goes on.
    #[default]
    Auto,
    /// WGSL compute passes, on a software adapter if there is no other. Two or three dimensions.
    Gpu,
    /// Threads and SIMD.
    Cpu,
    /// All pairs in `f64` on one thread, for checking the others.
    Reference,
}

named!(Backend, "the backend", { "auto" => Auto, "gpu" => Gpu, "cpu" => Cpu, "reference" => Reference });

/// Everything that another solver needs to go on from the same point.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub positions: Positions,
    /// The forces of the last step, laid out like the positions.
    pub forces: Vec<f32>,
    /// One for each node, if the motion [keeps any](crate::engine::model::Motion::first_heat).
    pub heats: Vec<Heat>,
    pub control: StepControl,
}

impl Snapshot {
    /// The same with the share `warmth` of its temperature, if the model cools.
    pub fn cooled(mut self, warmth: f64, rules: &Rules) -> Self {
        if rules.cools() {
            self.control.speed *= warmth;
        }
        self
    }

    /// The same after an edit. New nodes start at rest.
    pub fn patched(&self, patch: &Patch, rules: &Rules) -> Self {
        let (renumbering, width) = (&patch.renumbering, self.positions.dimensions());
        let heats = rules.motion.first_heat().map(|first| renumbering.carry(&self.heats, 1, first));
        Self {
            positions: patch.carrier()(&self.positions),
            forces: renumbering.carry(&self.forces, width, 0.0),
            heats: heats.unwrap_or_default(),
            control: self.control,
        }
    }

    pub fn at_rest(positions: Positions, rules: &Rules) -> Self {
        let heats =
            rules.motion.first_heat().map_or(Vec::new(), |heat| vec![heat; positions.len()]);
        let forces = vec![0.0; positions.as_slice().len()];
        Self { positions, forces, heats, control: StepControl::start(rules) }
    }
}

/// A change between steps that needs no new solver. The world already shows it.
#[derive(Clone, Copy)]
pub(crate) enum Change<'a> {
    Position {
        node: usize,
        point: &'a [f32],
    },
    /// Those of all nodes.
    Positions(&'a Positions),
    /// A node's particle.
    Node(usize),
    /// The weight at one entry of a node's row.
    Weight {
        node: usize,
        entry: usize,
    },
    /// Start a cooling model's temperature afresh.
    Reheat,
    /// Go on at this global speed.
    Speed(f64),
}

/// The few things of a drawing that are looked at while it runs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sample {
    pub pairs: Vec<[u32; 2]>,
    /// No node is listed twice.
    pub nodes: Vec<u32>,
}

impl Sample {
    pub fn taken_from<'a>(&self, dimensions: usize, point: impl Fn(u32) -> &'a [f32]) -> Sampled {
        let points = self.nodes.iter().flat_map(|&node| point(node));
        Sampled {
            lengths: self.pairs.iter().map(|&[a, b]| distance(point(a), point(b))).collect(),
            points: Positions::trusted(dimensions, points.copied().collect()),
        }
    }
}

/// The distances between the pairs of a sample, and the positions of its nodes.
pub(crate) struct Sampled {
    pub lengths: Vec<f64>,
    pub points: Positions,
}

/// Steps that are begun without waiting for them.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "gpu"), expect(dead_code))]
pub(crate) struct Burst<'a> {
    pub steps: u64,
    /// What will be looked at after them.
    pub sample: Option<&'a Sample>,
    /// They go to the device in this many parts, one after another, so that frames get in between.
    pub parts: usize,
}

/// What [`Layout::measure`](crate::Layout::measure) found.
#[derive(Clone, Debug, Default)]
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
    /// The mean number of nodes and cells that repel a node. A cell that goes into a local
    /// expansion counts once for all the nodes that share it. The reference solver has none.
    pub interactions_per_node: Option<f64>,
    /// On a GPU, the loop iterations that the repulsion needs, over those that it would spend on
    /// hardware that runs 32 lanes in step.
    pub lane_use: Option<f64>,
    /// On a GPU, the same share for the loops over each node's edges.
    pub gather_lane_use: Option<f64>,
    /// On a GPU, the cells that the longest traversal of the tree visits. Each waits for the last.
    pub longest_chain: Option<u64>,
    /// On a GPU, the size of the solver's buffers.
    pub buffer_bytes: Option<u64>,
}

pub(crate) trait Solver: Any + Send {
    /// Runs `count` iterations. After an error the state is that of the last whole one.
    fn step(&mut self, system: System<'_>, count: u64) -> Result<()>;

    /// Goes on from another state, as a new solver would. The system is the last one, but for its
    /// rules and for which nodes are fixed.
    fn restart(&mut self, system: System<'_>, start: &Snapshot) -> Result<()>;

    fn change(&mut self, world: &World, change: Change<'_>) -> Result<()>;

    /// Goes on with the `system` that an edit has made, and says whether it could. If not, a new solver
    /// serves better, and this one is as it was.
    fn patch(&mut self, system: System<'_>, patch: &Patch) -> Result<bool>;

    /// Begins some steps, and says how many. A solver on the host also ends them.
    fn begin(&mut self, system: System<'_>, burst: Burst<'_>) -> Result<u64> {
        self.step(system, burst.steps).map(|()| burst.steps)
    }

    /// Whether the steps that were begun still wait behind other work. It never waits itself.
    fn is_queued(&mut self) -> Result<bool> {
        Ok(false)
    }

    /// Whether the steps that were begun have ended. It never waits.
    fn is_idle(&mut self) -> Result<bool> {
        Ok(true)
    }

    /// Brings the step control up to date with steps that were taken elsewhere.
    fn catch_up(&mut self) -> Result<()> {
        Ok(())
    }

    fn control(&self) -> StepControl;

    fn positions(&mut self) -> Result<Positions>;

    fn sample(&mut self, sample: &Sample) -> Result<Sampled> {
        let positions = self.positions()?;
        Ok(sample.taken_from(positions.dimensions(), |node| &positions[node as usize]))
    }

    fn snapshot(&mut self) -> Result<Snapshot>;

    /// Starts copying a snapshot off a device, without waiting for it.
    fn request_snapshot(&mut self) -> Result<()> {
        Ok(())
    }

    /// The snapshot that was requested, if any. After further steps it needs no wait.
    fn requested_snapshot(&mut self) -> Result<Option<Snapshot>> {
        Ok(None)
    }

    /// The repulsion on every node where it stands, laid out like the positions.
    fn repulsion(&mut self, system: System<'_>) -> Result<Vec<f32>>;

    /// Runs `count` iterations and times their passes.
    fn profile(&mut self, system: System<'_>, count: u64) -> Result<Measurement>;
}
