//! Neighbour embedding: the heavy-tailed forces of t-SNE (van der Maaten and Hinton, 2008), on a
//! graph's own edges.
//!
//! An edge pulls less the longer it is, so long edges let go and communities part. Unlike t-SNE's,
//! the repulsion has a fixed strength, and a bowl of gravity holds the map together. The forces
//! therefore have a true balance, and need no sum over all pairs to normalize them.
//!
//! A mesh needs its long edges to pull, or it tears and folds. So the constants slide with the
//! graph's [flatness](crate::engine::graph::Csr::flatness), from those for a small world to those for a mesh.

use super::far_field::FarField;
use super::laws::{Attraction, Gravity, Repulsion};
use super::rules::{GraphStatistics, Motion, Rules};
use super::setting::settings;
use super::strength::Strength;
use super::weights::WeightRule;
use crate::engine::graph::Csr;
use crate::engine::support::square;

settings! {
    /// The settings of the neighbour embedding.
    NeighborEmbedding {
        /// How tight clusters are: more sets them apart, and less spreads the nodes evenly.
        exaggeration: f32 = 1.0, 0.01..=100.0;
        /// The power that weights are raised to. Unset, it is 1, or more for dense similarities.
        edge_weight_influence: Option<f32> = None, -100.0..=100.0;
        /// The coarseness of Barnes-Hut: less is more accurate, and 0 is the exact sum.
        theta: f32 = 1.2, 0.0..=100.0;
        /// Make room for discs of the nodes' sizes, and move them apart at the end.
        prevent_overlap: bool = false;
        /// Use 1 / weight, for weights that are distances.
        invert_weights: bool = false;
        /// Scale the forces to the fixed nodes, so that the free ones stay between them.
        fit_to_fixed: bool = false;
    }
}

/// Above the greatest affinity, which is 1, so that two linked nodes never fall onto one spot.
const REPULSION: f32 = 1.25;
/// The flatness up to which a graph counts as a small world, and from which as a mesh.
const FLATNESS: [f32; 2] = [0.003, 0.05];

// Each pair is for a small world and for a mesh.
/// Less leaves a mesh's edges longer, where they pull as springs and keep its proportions.
const ATTRACTION: [f32; 2] = [1.0, 0.25];
/// The length at which an edge pulls hardest. More gives tighter clusters.
const ATTRACTION_LENGTH: [f32; 2] = [2.2, 3.0];
/// The share of the pull that grows with the length, as a spring's does.
const SPRING_SHARE: [f32; 2] = [0.0, 0.33];
/// More fills the disc more evenly, and presses communities into each other.
const GRAVITY: [f32; 2] = [0.035, 0.0002];
const TYPICAL_EDGE: [f32; 2] = [6.0, 3.0];

/// The room of a node in a finished map, in squares of a typical edge.
pub(crate) const ROOM: f32 = 0.4;

impl Rules {
    /// The area that a node takes in a finished map.
    pub fn room(&self) -> f32 {
        ROOM * square(self.typical_edge)
    }
}
/// With overlap prevented, a map is enlarged until its discs cover no more than this share of it.
pub(crate) const MOST_COVERED: f64 = 0.2;

/// The longest move, at the start and at the end.
const TEMPERATURE: [f32; 2] = [8.0, 0.4];
/// A graph of this many nodes cools over this many steps. Larger ones get fewer, since their
/// single nodes cannot be seen and the placement has done the rest.
const TUNED_NODES: f32 = 20_000.0;
const TUNED_STEPS: f32 = 150.0;
/// Just short of a step at which a run is judged.
const MIN_STEPS: f32 = 39.0;
const MAX_STEPS: f32 = 300.0;
/// The far field may be kept in this share of the steps. The last ones put each node among its
/// neighbours, which takes the whole repulsion.
const WARM_STEPS: f32 = 0.6;

impl NeighborEmbedding {
    pub(crate) fn strength(&self, csr: &Csr) -> Strength {
        Strength::new(csr, self.invert_weights, self.edge_weight_influence)
    }

    pub(crate) fn reads_weights_as(&self, other: &Self) -> bool {
        self.invert_weights == other.invert_weights
            && self.edge_weight_influence == other.edge_weight_influence
    }

    pub(super) fn rules(&self, statistics: &GraphStatistics<'_>) -> Rules {
        let nodes = statistics.nodes.max(1) as f32;
        let [least, most] = FLATNESS;
        let share = ((statistics.flatness - least) / (most - least)).clamp(0.0, 1.0);
        let blend = |[small_world, mesh]: [f32; 2]| small_world + share * (mesh - small_world);
        let steps = (TUNED_STEPS * (TUNED_NODES / nodes).sqrt()).clamp(MIN_STEPS, MAX_STEPS);
        let [start, end] = TEMPERATURE;
        let motion = Motion::Momentum { start, cooling: libm::powf(end / start, 1.0 / steps), end };
        let rules = Rules {
            far_field: FarField {
                period: FarField::SHORT_RANGE_PERIOD,
                kept_until: (WARM_STEPS * steps) as u64,
            },
            repulsion: Repulsion::Student,
            repulsion_strength: REPULSION,
            attraction: Attraction::Student,
            attraction_strength: self.exaggeration * blend(ATTRACTION),
            attraction_length: blend(ATTRACTION_LENGTH),
            spring_share: blend(SPRING_SHARE),
            weights: WeightRule::IDENTITY,
            gravity: Gravity::Cubic,
            // The area then grows in step with the nodes.
            gravity_strength: blend(GRAVITY) / nodes / nodes,
            ..Rules::plain(statistics.nodes, self.theta, motion, blend(TYPICAL_EDGE))
        };
        if !self.prevent_overlap || self.fit_to_fixed {
            return rules;
        }
        let wanted = statistics.disc_area / f64::from(nodes) / MOST_COVERED;
        let unit = (wanted / f64::from(rules.room())).sqrt();
        rules.rescaled(unit.clamp(1.0, 1e6) as f32, Default::default())
    }
}
