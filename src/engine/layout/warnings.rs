//! What is wrong with a layout, and what would help.

use super::Layout;
use super::settling::Verdict;
use crate::engine::model::Motion;
use crate::{Hint, Model, Warning};

impl Layout {
    /// Why the last run until settled did not settle, if that is known, and whether the fixed
    /// nodes lie too close together for the forces.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let mut warn = |cause, hint| warnings.push(Warning::new(cause, hint));
        match self.last_verdict {
            None | Some(Verdict::Settled | Verdict::Unfolding) => {}
            Some(Verdict::Drifting) => warn("a component is still drifting", self.cure_for_drift()),
            Some(Verdict::Oscillating) => warn("the nodes are oscillating", self.cure_for_swings()),
            Some(Verdict::Diverging) => warn("the layout is diverging", self.cure_for_swings()),
            Some(Verdict::Frozen) => warn(
                "the model went cold before the nodes had reached their places",
                self.cure_for_frost(),
            ),
        }
        if self.simulation.world().is_cramped() {
            let cause = "the fixed nodes lie too close together to hold the free ones between them";
            warn(cause, Hint::SwitchOn("fit_to_fixed"));
        }
        warnings
    }

    fn cure_for_drift(&self) -> Hint {
        if self.simulation.world().has_fixed_nodes() { Hint::Raise("gravity") } else { Hint::Pack }
    }

    fn cure_for_frost(&self) -> Hint {
        match self.model() {
            Model::Spring(_) => Hint::Lower("final_temperature"),
            Model::NeighborEmbedding(_) => Hint::SwitchOn("fit_to_fixed"),
            _ => Hint::Raise("cooling"),
        }
    }

    fn cure_for_swings(&self) -> Hint {
        match (self.model(), &self.simulation.world().rules().motion) {
            (_, Motion::Steady { .. }) => Hint::Lower("fixed_speed"),
            (Model::ForceAtlas2(settings), _) if settings.raw_weights => {
                Hint::SwitchOff("raw_weights")
            }
            _ => Hint::Lower("jitter_tolerance"),
        }
    }
}
