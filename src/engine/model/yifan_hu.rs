//! Yifan Hu, The Mathematica Journal 10(1), 2005.

use super::rules::{GraphStatistics, Motion, Rules};
use super::setting::settings;

settings! {
    /// The settings of Yifan Hu's model.
    YifanHu {
        /// The model's unit of length, which sets the drawing's scale. Edges end up longer or shorter.
        edge_length: f32 = 10.0, 1e-3..=1e6;
        /// The strength of repulsion beside that of attraction.
        relative_strength: f32 = 0.2, 1e-6..=1e3;
        /// The share of the temperature or step that is left after cooling once.
        cooling: f32 = 0.9, 0.01..=1.0;
        /// The coarseness of Barnes-Hut: less is more accurate, and 0 is the exact sum.
        theta: f32 = 1.2, 0.0..=100.0;
        /// Scale the forces to the fixed nodes, so that the free ones stay between them.
        fit_to_fixed: bool = false;
    }
}

/// The run has ended when the step is below this share of the edge length.
const FINAL_STEP: f32 = 0.01;

impl YifanHu {
    pub(super) fn rules(&self, statistics: &GraphStatistics<'_>) -> Rules {
        let motion = |edge| Motion::AdaptiveStep {
            start: edge,
            cooling: self.cooling,
            end: FINAL_STEP * self.edge_length.min(edge),
        };
        let relative = self.relative_strength;
        Rules::spring_electrical(statistics, self.edge_length, relative, self.theta, motion)
    }
}
