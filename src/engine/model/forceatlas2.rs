//! ForceAtlas2 (Jacomy, Venturini, Heymann and Bastian, 2014), as Gephi runs it today.

use super::far_field::FarField;
use super::laws::{Attraction, Gravity, Repulsion};
use super::rules::{GraphStatistics, Motion, Rules};
use super::setting::settings;
use super::weights::{WeightRule, WeightStatistics};

settings! {
    /// The settings of ForceAtlas2, with Gephi's meanings and defaults.
    ForceAtlas2 {
        /// How strongly nodes repel: more gives a wider map. Unset, it is 2, or 10 under 100 nodes.
        scaling: Option<f32> = None, 0.0..=1e9;
        /// The pull towards the centre, which keeps islands from drifting off.
        gravity: f32 = 1.0, 0.0..=1e9;
        /// The power that weights are raised to: 0 ignores them.
        edge_weight_influence: f32 = 1.0, -100.0..=100.0;
        /// How much swinging is tolerated: less is slower and more precise.
        jitter_tolerance: f32 = 1.0, 0.0..=1e6;
        /// The coarseness of Barnes-Hut: less is more accurate, and 0 is the exact sum.
        theta: f32 = 1.2, 0.0..=100.0;
        /// Make gravity grow with the distance from the centre, for a compact, round map.
        strong_gravity: bool = false;
        /// Make attraction logarithmic, which tightens clusters.
        lin_log: bool = false;
        /// Share a node's pull among its outgoing edges, which sends hubs to the rim.
        dissuade_hubs: bool = false;
        /// Treat nodes as discs of their size and keep them apart. Best on a settled layout.
        prevent_overlap: bool = false;
        /// Use 1 / weight, for weights that are distances.
        invert_weights: bool = false;
        /// Rescale the weights to lie between 0 and 1.
        normalize_weights: bool = false;
        /// Move every node by its force times this, in place of the adaptive speed.
        fixed_speed: Option<f32> = None, 1e-9..=1e3;
        /// Take the weights as Gephi does, even where their unit or spread makes it unstable.
        raw_weights: bool = false;
        /// Scale the forces to the fixed nodes, so that the free ones stay between them.
        fit_to_fixed: bool = false;
    }
}

/// Gephi gives graphs of fewer nodes more room.
const SMALL_GRAPH: usize = 100;
/// A compact map has strong gravity, at this share of the setting. Under the plain forces branches fly far
/// out, and the rim of a mesh is squashed. A pull that grows with the distance evens the density out. More
/// puts still more neighbours beside each node, but bends the shape.
const COMPACTING: f32 = 0.025;
/// Nearly all of the repulsion comes from the whole graph's mass, whose shape hardly changes.
const FAR_FIELD: FarField = FarField::every(10);

impl ForceAtlas2 {
    pub(super) fn rules(&self, statistics: &GraphStatistics<'_>) -> Rules {
        let is_small = statistics.nodes < SMALL_GRAPH;
        let scaling = self.scaling.unwrap_or(if is_small { 10.0 } else { 2.0 });
        let keeps_gravity = self.strong_gravity || self.lin_log || self.prevent_overlap;
        let compacts = statistics.is_compact && !keeps_gravity;
        let mean_mass = (statistics.total_mass / statistics.nodes.max(1) as f64) as f32;
        // At rest the virial theorem gives Σ d² = scaling · (Σ m)² / 2, if gravity is small.
        let edges = statistics.edges.max(statistics.nodes).max(1) as f64;
        let typical_edge = statistics.total_mass * (f64::from(scaling) / 2.0 / edges).sqrt();
        let typical_edge = (typical_edge as f32).clamp(1.0, 1e9);
        let motion = match self.fixed_speed {
            Some(speed) => Motion::Steady { speed },
            None => Motion::Swing { tolerance: self.jitter_tolerance },
        };
        Rules {
            mean_mass,
            far_field: if self.fixed_speed.is_some() { FarField::FRESH } else { FAR_FIELD },
            repulsion: if self.prevent_overlap { Repulsion::Gap } else { Repulsion::Inverse },
            repulsion_strength: scaling,
            attraction: if self.lin_log { Attraction::LinLog } else { Attraction::Linear },
            attraction_strength: if self.dissuade_hubs { mean_mass } else { 1.0 },
            dissuade_hubs: self.dissuade_hubs,
            weights: self.weight_rule(statistics.weights),
            gravity: if self.strong_gravity || compacts {
                Gravity::Strong
            } else {
                Gravity::Constant
            },
            gravity_strength: if compacts { COMPACTING * self.gravity } else { self.gravity },
            ..Rules::plain(statistics.nodes, self.theta, motion, typical_edge)
        }
    }

    pub(super) fn weight_rule(&self, [given, inverse]: &[WeightStatistics; 2]) -> WeightRule {
        let (invert, power) = (self.invert_weights, self.edge_weight_influence);
        let weights = if invert { inverse } else { given };
        let (lowest, span) = (weights.lowest, weights.highest - weights.lowest);
        let rule = match self.normalize_weights {
            false => WeightRule { invert, power, ..WeightRule::IDENTITY },
            true if span > 0.0 => WeightRule { invert, power, lowest, span },
            true => WeightRule::IGNORE,
        };
        // Normalized weights are in the unit that the user asked for, and none is above 1.
        let is_normalized = self.normalize_weights && power >= 0.0;
        if self.raw_weights || is_normalized { rule } else { rule.balanced(weights) }
    }
}
