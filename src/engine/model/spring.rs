//! The spring embedder with local temperatures (GEM: Frick, Ludwig and Mehldau, 1994), in the
//! variant of Dr. Dobb's Journal, August 1999.

use super::laws::{Attraction, Gravity, Repulsion};
use super::rules::{GraphStatistics, Motion, Rules};
use super::setting::settings;
use super::temperature::LocalTemperature;

settings! {
    /// The settings of the spring embedder. `c1` to `c8` are the constants' published names.
    Spring {
        /// The stiffness of the logarithmic springs (c1).
        stiffness: f32 = 1.0, 0.0..=1e6;
        /// The model's unit of length, which sets the drawing's scale. Edges end up longer or shorter.
        edge_length: f32 = 8.0, 1e-3..=1e6;
        /// The inverse-square push between nodes (c3). Unset, it is the edge length squared.
        repulsion: Option<f32> = None, 0.0..=1e12;
        /// A node moves by its temperature times this (c4).
        step_size: f32 = 1.0, 1e-6..=1e3;
        /// How much going straight on heats a node, and turning back cools it (c5).
        oscillation_sensitivity: f32 = 0.3, 0.0..=1.0;
        /// How fast turning builds up a node's skew (c6).
        rotation_sensitivity: f32 = 0.3, 0.0..=1.0;
        /// How much temperature a turn costs for each unit of skew (c7).
        rotation_damping: f32 = 0.05, 0.0..=1e6;
        /// The pull towards the centre, which keeps islands from drifting off.
        gravity: f32 = 0.0001, 0.0..=1e9;
        /// The random push on the hottest node, as a share of a quarter of the edge length.
        shake: f32 = 0.25, 0.0..=1.0;
        /// The mean temperature at which a run ends, in edge lengths.
        final_temperature: f32 = 0.002, 0.0..=1.0;
        /// Find all forces first, then move all nodes. Unset, it is on above 300 nodes or on a GPU.
        move_by_rounds: Option<bool> = None;
        /// The coarseness of Barnes-Hut: less is more accurate, and 0 is the exact sum.
        theta: f32 = 1.2, 0.0..=100.0;
        /// Scale the forces to the fixed nodes, so that the free ones stay between them.
        fit_to_fixed: bool = false;
    }
}

impl Spring {
    pub(super) fn rules(&self, statistics: &GraphStatistics<'_>) -> Rules {
        let motion = Motion::LocalHeat(self.local_temperature());
        Rules {
            repulsion: Repulsion::InverseSquare,
            repulsion_strength: self.repulsion.unwrap_or(self.edge_length * self.edge_length),
            attraction: Attraction::Spring,
            attraction_length: self.edge_length,
            attraction_strength: self.stiffness / self.edge_length,
            gravity: Gravity::Barycentre,
            gravity_strength: self.gravity,
            ..Rules::plain(statistics.nodes, self.theta, motion, 2.0 * self.edge_length)
        }
    }

    pub(crate) fn local_temperature(&self) -> LocalTemperature {
        LocalTemperature {
            edge_length: self.edge_length,
            step_size: self.step_size,
            oscillation_sensitivity: self.oscillation_sensitivity,
            rotation_sensitivity: self.rotation_sensitivity,
            rotation_damping: self.rotation_damping,
            shake: self.shake,
            final_temperature: self.final_temperature,
            move_by_rounds: self.move_by_rounds,
        }
    }
}
