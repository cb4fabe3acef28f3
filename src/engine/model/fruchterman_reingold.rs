//! Fruchterman and Reingold, Software: Practice and Experience 21(11), 1991.

use super::rules::{GraphStatistics, Motion, Rules};
use super::setting::settings;

settings! {
    /// The settings of the Fruchterman-Reingold model.
    FruchtermanReingold {
        /// The model's unit of length, which sets the drawing's scale. Edges end up longer or shorter.
        edge_length: f32 = 10.0, 1e-3..=1e6;
        /// The longest first move, in typical edge lengths.
        temperature: f32 = 1.0, 1e-6..=1e3;
        /// The share of the temperature or step that is left after cooling once.
        cooling: f32 = 0.99, 0.01..=1.0;
        /// The coarseness of Barnes-Hut: less is more accurate, and 0 is the exact sum.
        theta: f32 = 1.2, 0.0..=100.0;
        /// Scale the forces to the fixed nodes, so that the free ones stay between them.
        fit_to_fixed: bool = false;
    }
}

/// The run has ended when no move can exceed this share of a typical edge.
const FINAL_TEMPERATURE: f32 = 0.005;

impl FruchtermanReingold {
    pub(super) fn rules(&self, statistics: &GraphStatistics<'_>) -> Rules {
        let motion = |edge| Motion::Cooling {
            start: self.temperature * edge,
            cooling: self.cooling,
            end: FINAL_TEMPERATURE * edge,
        };
        Rules::spring_electrical(statistics, self.edge_length, 1.0, self.theta, motion)
    }
}
