//! What a solver needs to know of a model: one law of each kind, and its constants.

use super::far_field::FarField;
use super::laws::{Attraction, Gravity, Repulsion};
use super::momentum::Inertia;
use super::temperature::{Heat, LocalTemperature};
use super::weights::{WeightRule, WeightStatistics};
use crate::MAX_DIMENSIONS;
use crate::engine::support::square;

/// The facts about a graph that a model's constants depend on.
#[derive(Clone, Debug)]
pub(crate) struct GraphStatistics<'a> {
    pub nodes: usize,
    pub edges: usize,
    pub total_mass: f64,
    /// That of all the nodes' discs, for a model that uses affinities.
    pub disc_area: f64,
    /// [`Csr::flatness`](crate::engine::graph::Csr::flatness), for a model that uses affinities.
    pub flatness: f32,
    /// Whether the run is to end in a compact map, and need not keep the plain forces.
    pub is_compact: bool,
    /// Of the weights, and of their inverses.
    pub weights: &'a [WeightStatistics; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rules {
    /// The nodes that take part, which hidden ones do not.
    pub nodes: usize,
    pub mean_mass: f32,
    pub theta: f32,
    pub far_field: FarField,
    pub repulsion: Repulsion,
    pub repulsion_strength: f32,
    pub attraction: Attraction,
    pub attraction_strength: f32,
    /// The attraction's own unit of length.
    pub attraction_length: f32,
    /// What [`Attraction::Student`] adds to its multiple at every length.
    pub spring_share: f32,
    /// Whether an edge's pull is divided by the mass of its source.
    pub dissuade_hubs: bool,
    pub weights: WeightRule,
    pub gravity: Gravity,
    pub gravity_strength: f32,
    pub gravity_centre: [f32; MAX_DIMENSIONS],
    pub motion: Motion,
    /// Whether the nodes that are not [awake](crate::engine::system::Particle::awake) stay in place.
    pub moves_only_awake: bool,
    /// How long the model's unit of length is in the drawing.
    pub unit: f32,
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
    /// By a velocity that the forces change, and by a falling temperature at most.
    Momentum { start: f32, cooling: f32, end: f32 },
}

impl Motion {
    /// What each node starts with, for a motion that keeps something of each.
    pub fn first_heat(&self) -> Option<Heat> {
        match self {
            Self::LocalHeat(spring) => Some(spring.first_heat()),
            Self::Momentum { .. } => Some(bytemuck::cast(Inertia::AT_REST)),
            _ => None,
        }
    }
}

impl Rules {
    /// With overlap prevented, a node makes this share of its move...
    pub const OVERLAP_SLOWDOWN: f32 = 0.1;
    /// ...and goes this far at most.
    pub const OVERLAP_MAX_MOVE: f32 = 10.0;

    /// The plainest laws at strength 1, without weights or gravity. A model names what differs.
    pub fn plain(nodes: usize, theta: f32, motion: Motion, typical_edge: f32) -> Self {
        Self {
            nodes,
            mean_mass: 1.0,
            theta,
            far_field: FarField::FRESH,
            repulsion: Repulsion::Inverse,
            repulsion_strength: 1.0,
            attraction: Attraction::Linear,
            attraction_strength: 1.0,
            attraction_length: 1.0,
            spring_share: 0.0,
            dissuade_hubs: false,
            weights: WeightRule::IGNORE,
            gravity: Gravity::Strong,
            gravity_strength: 0.0,
            gravity_centre: Default::default(),
            motion,
            moves_only_awake: false,
            unit: 1.0,
            typical_edge,
        }
    }

    /// The same rules with the whole repulsion at every step, unless they `may_keep` the far field and
    /// that is worth the error.
    pub fn keeping_far_field(self, may_keep: bool) -> Self {
        let keeps = may_keep && self.theta >= FarField::KEPT_FROM_THETA && !self.prevents_overlap();
        Self { far_field: if keeps { self.far_field } else { FarField::FRESH }, ..self }
    }

    pub fn softening(&self) -> f32 {
        self.repulsion.softening(self.unit)
    }

    pub fn prevents_overlap(&self) -> bool {
        self.repulsion == Repulsion::Gap
    }

    /// Whether the nodes come to a halt by a falling temperature, and not by balanced forces.
    pub fn cools(&self) -> bool {
        !matches!(self.motion, Motion::Swing { .. } | Motion::Steady { .. })
    }

    /// The same model with every length `unit` times as long, and gravity towards `centre`.
    pub fn rescaled(mut self, unit: f32, centre: [f32; MAX_DIMENSIONS]) -> Self {
        (self.unit, self.gravity_centre) = (unit, centre);
        self.typical_edge *= unit;
        self.attraction_length *= unit;
        (0..self.repulsion.power()).for_each(|_| self.repulsion_strength *= unit);
        self.gravity_strength *= match self.gravity {
            Gravity::Constant => unit,
            Gravity::Strong | Gravity::Barycentre => 1.0,
            Gravity::Cubic => 1.0 / (unit * unit),
        };
        let lengths = match &mut self.motion {
            Motion::Swing { .. } | Motion::Steady { .. } => return self,
            Motion::Cooling { start, end, .. }
            | Motion::Momentum { start, end, .. }
            | Motion::AdaptiveStep { start, end, .. } => [start, end],
            Motion::LocalHeat(spring) => [&mut spring.edge_length, &mut spring.rotation_damping],
        };
        lengths.into_iter().for_each(|length| *length *= unit);
        self
    }

    /// The rules that Fruchterman-Reingold and Yifan Hu share: attraction `d² / length` and
    /// repulsion `relative · length² / d`. `motion` is given the typical edge length.
    pub(super) fn spring_electrical(
        statistics: &GraphStatistics<'_>,
        length: f32,
        relative: f32,
        theta: f32,
        motion: impl FnOnce(f32) -> Motion,
    ) -> Self {
        // At rest the virial theorem gives Σ d³ / length = relative · length² · pairs.
        let edges = statistics.edges.max(statistics.nodes).max(1);
        let pairs_per_edge = square(statistics.nodes as f32) / 2.0 / edges as f32;
        let typical_edge = length * libm::cbrtf(relative * pairs_per_edge.max(1.0));
        Self {
            repulsion_strength: relative * length * length,
            attraction: Attraction::Quadratic,
            attraction_length: length,
            ..Self::plain(statistics.nodes, theta, motion(typical_edge), typical_edge)
        }
    }
}
