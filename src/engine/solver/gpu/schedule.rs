//! Which rounds work the far field out, and which [take the one that was kept](crate::engine::model::FarField).
//!
//! The host plans many rounds ahead. If a traversal outlasts its round, the rounds that recall the far
//! field do nothing until the next one that traverses the tree. That puts the steps off by one whole period, so the
//! same steps renew the far field however the rounds fall.

use super::GpuSolver;
use super::dispatch::Dispatch;
use super::passes::{Stage, StageKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Round {
    /// Every pass of an iteration.
    Plain,
    /// Takes the far field that was kept, in place of the passes up to the repulsion.
    Recall,
}

/// How many of these rounds traverse the tree.
pub fn count_traversing(rounds: &[Round]) -> u32 {
    rounds.iter().filter(|&&round| round == Round::Plain).count() as u32
}

impl GpuSolver {
    /// Up to `most` rounds from the current iteration on. There is at least one.
    pub(super) fn next_rounds(&self, most: u64) -> Vec<Round> {
        let (far_field, iteration) = (self.far_field, self.control.iteration);
        let round =
            |iteration| if far_field.is_due(iteration) { Round::Plain } else { Round::Recall };
        if !far_field.is_kept_at(iteration) {
            vec![Round::Plain; most as usize]
        } else if self.has_far_field {
            (iteration..far_field.kept_until.min(iteration + most)).map(round).collect()
        } else {
            // It may fall anywhere in a period, so the host must see it finish.
            vec![Round::Plain]
        }
    }

    pub(super) fn stages_of(&self, round: Round) -> impl Iterator<Item = &Stage> {
        let [forces, kept] = [StageKind::Forces, StageKind::KeptField].map(|kind| kind as usize);
        let field = match round {
            Round::Plain => &self.stages[..forces],
            Round::Recall => &self.stages[kept..],
        };
        field.iter().chain(&self.stages[forces..kept])
    }

    pub(super) fn dispatches_of(
        &self,
        round: Round,
    ) -> impl Iterator<Item = (StageKind, &Dispatch)> {
        self.stages_of(round).flat_map(|stage| {
            stage.turns(self.traversals).flatten().map(|dispatch| (stage.kind, dispatch))
        })
    }
}
