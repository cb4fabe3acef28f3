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
            warn(cause, Hint::new("{fit_to_fixed=true} helps"));
        }
        warnings
    }

    fn cure_for_drift(&self) -> Hint {
        if self.simulation.world().has_fixed_nodes() {
            Hint::new("a higher {gravity} helps")
        } else {
            Hint::new("{pack=true} brings the components together")
        }
    }

    fn cure_for_frost(&self) -> Hint {
        match self.model() {
            Model::Spring(_) => Hint::new("a lower {final_temperature} helps"),
            Model::NeighborEmbedding(_) => Hint::new("{fit_to_fixed=true} helps"),
            _ => Hint::new("a higher {cooling} helps"),
        }
    }

    fn cure_for_swings(&self) -> Hint {
        match (self.model(), &self.simulation.world().rules().motion) {
            (_, Motion::Steady { .. }) => Hint::new("a lower {fixed_speed} helps"),
            (Model::ForceAtlas2(settings), _) if settings.raw_weights => {
                Hint::new("{raw_weights=false} helps")
            }
            _ => Hint::new("a lower {jitter_tolerance} helps"),
        }
    }
}
