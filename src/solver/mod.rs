//! The three solvers behind one interface. They know numbers, not files or names.

pub(crate) mod cpu;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
pub(crate) mod reference;

use std::any::Any;
use std::time::Duration;

use crate::graph::Csr;
use crate::model::spring::Heat;
use crate::model::{Motion, Rules, StepControl};
use crate::{Positions, Result};

/// What the forces need to know of one node. A hidden node is fixed and has no mass.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Particle {
    pub mass: f32,
    pub size: f32,
    pub fixed: bool,
}

/// The problem to solve, lent to the solver for each call.
#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    pub csr: &'a Csr,
    pub nodes: &'a [Particle],
    pub rules: &'a Rules,
    pub seed: u32,
}

/// The number of nodes that the opening ratios were tuned on.
const LARGE_GRAPH: f32 = 200_000.0;

/// Tightens the opening ratio for heavy regions. Most of the error comes from the few heavy
/// regions and most of the work from the many light ones, so this lowers both.
#[derive(Clone, Copy)]
pub(crate) struct Leeway {
    /// A region of up to this mass gets the whole ratio.
    pub light: f32,
    /// The share that the heaviest get.
    pub least: f32,
}

impl Leeway {
    /// In a large graph, a region of up to `nodes` mean masses is light. In a smaller one the same
    /// region is more of the whole, so the bound falls with the graph's size to this `power`.
    pub fn new(rules: &Rules, nodes: f32, power: f32, least: f32) -> Self {
        let size = (rules.nodes as f32 / LARGE_GRAPH).min(1.0);
        Self { light: nodes * size.powf(power) * rules.mean_mass, least }
    }

    /// For a walk by a few nodes, in which each far region's quadrupole acts on each of them.
    pub fn of_single_walk(rules: &Rules) -> Self {
        Self::new(rules, 32.0, 0.5, 0.5)
    }

    /// Falls with the eighth root of the mass.
    #[inline]
    pub fn of(self, mass: f32) -> f32 {
        if mass <= self.light {
            1.0
        } else {
            (self.light / mass).sqrt().sqrt().sqrt().max(self.least)
        }
    }
}

/// Everything that another solver needs to go on from the same point.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub positions: Positions,
    /// The forces of the last step, laid out like the positions.
    pub forces: Vec<f32>,
    /// One for each node under the spring model, and otherwise empty.
    pub heats: Vec<Heat>,
    pub control: StepControl,
}

impl Snapshot {
    pub fn at_rest(positions: Positions, rules: &Rules) -> Self {
        let heats = match &rules.motion {
            Motion::LocalHeat(spring) => vec![spring.first_heat(); positions.len()],
            _ => Vec::new(),
        };
        let forces = vec![0.0; positions.as_slice().len()];
        Self { positions, forces, heats, control: StepControl::start(rules) }
    }
}

/// A change between steps that costs a solver next to nothing. The system already shows it.
#[derive(Clone, Copy)]
pub(crate) enum Change<'a> {
    Position {
        node: usize,
        point: &'a [f32],
    },
    /// A node's mass, size or fixed flag.
    Node(usize),
    /// The weight at one entry of a node's row.
    Weight {
        node: usize,
        entry: usize,
    },
    /// Start a cooling model's temperature afresh.
    Reheat,
}

/// Where the time of some steps went.
#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub passes: Vec<(&'static str, Duration)>,
    pub dispatches: Option<usize>,
    pub interactions_per_node: Option<f64>,
    pub buffer_bytes: Option<u64>,
}

pub(crate) trait Solver: Any + Send {
    /// Runs `count` iterations. After an error the state is that of the last whole one.
    fn step(&mut self, system: System<'_>, count: u64) -> Result<()>;

    fn change(&mut self, system: System<'_>, change: Change<'_>) -> Result<()>;

    /// Brings the step control up to date with steps that were taken elsewhere.
    fn catch_up(&mut self) -> Result<()> {
        Ok(())
    }

    fn control(&self) -> StepControl;

    fn positions(&mut self) -> Result<Positions>;

    fn snapshot(&mut self) -> Result<Snapshot>;

    /// The repulsion on every node where it stands, laid out like the positions.
    fn repulsion(&mut self, system: System<'_>) -> Result<Vec<f32>>;

    /// Runs `count` iterations and times their passes.
    fn profile(&mut self, system: System<'_>, count: u64) -> Result<Profile>;
}

#[cfg(test)]
mod tests;
