//! The N-body system that a graph and a model make: particles, edges and laws.

mod affinity;
mod anchors;
mod patch;
mod sleep;
mod world;

pub(crate) use patch::Patch;
pub(crate) use world::{Aim, Filter, MESHLIKE, World};

use crate::engine::graph::Csr;
use crate::engine::model::Rules;

/// What the forces need to know of one node. A hidden node is fixed and has no mass.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Particle {
    pub mass: f32,
    pub size: f32,
    pub fixed: bool,
    /// Whether it is near a change, while the others [sleep].
    pub awake: bool,
}

impl Particle {
    pub const HIDDEN: Self = Self { mass: 0.0, size: 0.0, fixed: true, awake: false };

    /// Whether the steps move it.
    pub fn is_free(self, rules: &Rules) -> bool {
        !self.fixed && (self.awake || !rules.moves_only_awake)
    }
}

/// The problem to solve, lent to a solver for each call.
#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    pub csr: &'a Csr,
    pub nodes: &'a [Particle],
    pub rules: &'a Rules,
    pub seed: u32,
}
