//! The opening criterion: when a cell of the tree may stand in for its nodes.
//!
//! Barnes and Hut (Nature 324, 1986) accept a cell whose size over its distance is below one
//! ratio, theta. Most of the error then comes from a few heavy cells, and most of the work from
//! many light ones. So the ratio here falls with the cell's mass, which lowers both. Dehnen
//! (Journal of Computational Physics 179, 2002) does the same for gravity.

use crate::engine::model::{Repulsion, Rules};

/// The number of nodes that the criteria were tuned on.
const LARGE_GRAPH: f32 = 200_000.0;
/// In a graph of fewer nodes, a few hubs decide the error, and it does not average out.
pub(crate) const ERRORS_AVERAGE_FROM: usize = 100_000;

/// How one kind of traversal turns theta into its criterion.
#[derive(Clone, Copy)]
pub(crate) struct OpeningTuning {
    /// The ratio of a light cell at theta 1. More is faster and less accurate.
    pub ratio_per_theta: f32,
    /// Keeps a cell from being accepted from within itself, so very large thetas all act alike.
    pub max_ratio: f32,
    /// In a large graph, a cell of up to this many mean masses is light.
    pub light_nodes: f32,
    /// In a smaller graph the same cell is more of the whole, so that bound falls with the
    /// graph's size to this power.
    pub size_exponent: f32,
    /// The share of the ratio that the heaviest cells get.
    pub least_share: f32,
}

impl OpeningTuning {
    /// For a traversal of the tree by a single leaf.
    ///
    /// The ratio is the cell's radius over its distance. The series diverge from 1 on.
    pub fn of_single_traversal(rules: &Rules) -> Self {
        Self {
            // Under the steeper laws most of the force comes from near by, where series are worst.
            ratio_per_theta: match rules.repulsion {
                Repulsion::Inverse => 0.7,
                _ => 0.42,
            },
            max_ratio: 0.95,
            light_nodes: 32.0,
            size_exponent: 0.5,
            least_share: 0.5,
        }
    }

    pub fn criterion(self, rules: &Rules) -> OpeningCriterion {
        let size = (rules.nodes as f32 / LARGE_GRAPH).min(1.0);
        OpeningCriterion {
            ratio: (self.ratio_per_theta * rules.theta).min(self.max_ratio),
            light_mass: self.light_nodes * libm::powf(size, self.size_exponent) * rules.mean_mass,
            least_share: self.least_share,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct OpeningCriterion {
    /// The largest ratio of size to distance at which a light cell is accepted.
    pub ratio: f32,
    pub light_mass: f32,
    pub least_share: f32,
}

impl OpeningCriterion {
    /// The share of the ratio that a cell gets, which falls with the eighth root of its mass.
    #[inline]
    pub fn share_for(self, mass: f32) -> f32 {
        if mass <= self.light_mass {
            return 1.0;
        }
        (self.light_mass / mass).sqrt().sqrt().sqrt().max(self.least_share)
    }
}
