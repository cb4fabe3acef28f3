//! What is wrong with a layout, and what would help.

use super::Layout;
use super::settling::Verdict;
use crate::model::Motion;
use crate::{Hint, Model, Warning};

impl Layout {
    /// Why the last run until settled did not settle, if that is known, and whether the fixed
    /// nodes lie too close together for the forces.
    pub fn warnings(&self) -> Vec<Warning> {
        let unrest = match self.last_verdict.unwrap_or(Verdict::Settled) {
            Verdict::Settled | Verdict::Unfolding => None,
            Verdict::Drifting => Some(("a component is still drifting", self.cure_for_drift())),
            Verdict::Oscillating => Some(("the nodes are oscillating", self.cure_for_swings())),
            Verdict::Diverging => Some(("the layout is diverging", self.cure_for_swings())),
        };
        let cause = "the fixed nodes lie too close together to hold the free ones between them";
        let is_cramped = self.simulation.world().is_cramped();
        let cramped = is_cramped.then_some((cause, Hint::SwitchOn("fit_to_fixed")));
        [unrest, cramped]
            .into_iter()
            .flatten()
            .map(|(cause, hint)| Warning::new(cause, hint))
            .collect()
    }

    fn cure_for_drift(&self) -> Hint {
        if self.simulation.world().has_fixed_nodes() { Hint::Raise("gravity") } else { Hint::Pack }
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
