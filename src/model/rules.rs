//! What a solver needs to know of a model: one law of each kind, and its constants.

use super::laws::{Attraction, Gravity, Repulsion};
use super::temperature::LocalTemperature;
use crate::statistics::square;

/// The facts about a graph that a model's constants depend on.
#[derive(Clone, Debug)]
pub(crate) struct GraphStatistics {
    pub nodes: usize,
    pub edges: usize,
    pub total_mass: f64,
    /// The least and the greatest weight.
    pub weights: (f32, f32),
    /// The same among the inverses, where zero stays zero.
    pub inverse_weights: (f32, f32),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rules {
    /// The nodes that take part, which hidden ones do not.
    pub nodes: usize,
    pub mean_mass: f32,
    pub theta: f32,
    pub repulsion: Repulsion,
    pub repulsion_strength: f32,
    pub attraction: Attraction,
    pub attraction_strength: f32,
    /// The unit of length of the attraction, for a law that has one.
    pub attraction_length: f32,
    /// Whether an edge's pull is divided by the mass of its source.
    pub dissuade_hubs: bool,
    pub weights: WeightRule,
    pub gravity: Gravity,
    pub gravity_strength: f32,
    pub motion: Motion,
    /// Roughly how long an edge is in a finished drawing.
    pub typical_edge: f32,
}

/// How a force becomes a move.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Motion {
    /// ForceAtlas2's global speed, slowed for each node by its own swing.
    Swing { tolerance: f32 },
    /// The force times one constant.
    Steady { speed: f32 },
    /// Along the force, by a falling temperature at most.
    Cooling { start: f32, cooling: f32, end: f32 },
    /// Along the force, by a step that follows the energy.
    AdaptiveStep { start: f32, cooling: f32, end: f32 },
    /// Along the force, by each node's own temperature.
    LocalHeat(LocalTemperature),
}

impl Rules {
    /// With overlap prevented, a node makes this share of its move...
    pub const OVERLAP_SLOWDOWN: f32 = 0.1;
    /// ...and goes this far at most.
    pub const OVERLAP_MAX_MOVE: f32 = 10.0;

    pub fn prevents_overlap(&self) -> bool {
        self.repulsion == Repulsion::Gap
    }

    /// Whether the nodes come to a halt by a falling temperature, and not by balanced forces.
    pub fn cools(&self) -> bool {
        !matches!(self.motion, Motion::Swing { .. } | Motion::Steady { .. })
    }

    /// The rules that Fruchterman-Reingold and Yifan Hu share: attraction `d² / length` and
    /// repulsion `relative · length² / d`. `motion` is given the typical edge length.
    pub(super) fn spring_electrical(
        statistics: &GraphStatistics,
        (length, relative): (f32, f32),
        theta: f32,
        motion: impl FnOnce(f32) -> Motion,
    ) -> Self {
        // At rest the virial theorem gives Σ d³ / length = relative · length² · pairs.
        let pairs_per_edge = square(statistics.nodes as f32)
            / 2.0
            / statistics.edges.max(statistics.nodes).max(1) as f32;
        let typical_edge = length * libm::cbrtf(relative * pairs_per_edge.max(1.0));
        Self {
            nodes: statistics.nodes,
            mean_mass: 1.0,
            theta,
            repulsion: Repulsion::Inverse,
            repulsion_strength: relative * length * length,
            attraction: Attraction::Quadratic,
            attraction_strength: 1.0 / length,
            attraction_length: length,
            dissuade_hubs: false,
            weights: WeightRule::IGNORE,
            gravity: Gravity::Strong,
            gravity_strength: 0.0,
            motion: motion(typical_edge),
            typical_edge,
        }
    }
}

/// Turns a weight as given into the one that the attraction uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WeightRule {
    pub invert: bool,
    /// Normalizing subtracts `lowest` and divides by `span`.
    pub lowest: f32,
    pub span: f32,
    pub power: f32,
}

impl WeightRule {
    pub const IDENTITY: Self = Self { invert: false, lowest: 0.0, span: 1.0, power: 1.0 };
    pub const IGNORE: Self = Self { power: 0.0, ..Self::IDENTITY };

    pub fn inverse(weight: f32) -> f32 {
        if weight > 0.0 { weight.recip().min(f32::MAX) } else { 0.0 }
    }

    pub fn apply(self, weight: f32) -> f32 {
        if self.power == 0.0 {
            return 1.0;
        }
        let weight = if self.invert { Self::inverse(weight) } else { weight };
        let weight = (weight - self.lowest) / self.span;
        // Zero stays zero under a negative power too.
        if weight > 0.0 {
            if self.power == 1.0 { weight } else { libm::powf(weight, self.power) }
        } else {
            0.0
        }
    }
}
