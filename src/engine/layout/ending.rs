//! How a run that is meant to settle ends: the verdict on the drawing.

use super::settling::{Settling, Verdict, creeps, has_diverged};
use super::tidying::Tidying;
use super::{Layout, Outcome};
use crate::engine::model::{Motion, StepControl};
use crate::engine::placement::{Balance, separate_piles};
use crate::{Error, Result};

/// A cold drawing with more [imbalance](Balance::imbalance) than this is a bad one.
const FROZEN: f64 = 0.4;

impl Layout {
    /// Whether settling would pack the components.
    pub(crate) fn will_pack(&self) -> bool {
        self.pack != Some(false) && !self.simulation.world().has_fixed_nodes()
    }

    /// How the last run until settled ended, unless anything has happened since.
    pub(super) fn outcome(&self) -> Option<Outcome> {
        self.ending.filter(|(then, _)| *then == self.now()).map(|(_, outcome)| outcome)
    }

    pub(super) fn is_cold(&self) -> bool {
        self.simulation.last_control().is_cold(self.simulation.world().rules()) == Some(true)
    }

    /// Whether the model is cold, or there is nothing that could move.
    pub(super) fn needs_no_step(&self) -> bool {
        self.is_cold() || Settling::is_trivial(self.simulation.world().system())
    }

    /// Says how the run ends if it does, and then tidies the drawing.
    pub(super) fn conclude(&mut self, verdict: Verdict) -> Result<Option<Outcome>> {
        self.last_verdict = Some(verdict);
        let outcome = match verdict {
            Verdict::Unfolding | Verdict::Drifting => return Ok(None),
            Verdict::Oscillating => Outcome::Oscillating,
            Verdict::Diverging => return Err(self.diverge()),
            Verdict::Frozen => Outcome::Frozen,
            Verdict::Settled => Outcome::Settled,
        };
        if matches!(outcome, Outcome::Settled | Outcome::Frozen) {
            let world = self.simulation.world();
            // While most nodes sleep, only an island that has woken needs a new place.
            let in_body = world.is_asleep().then(|| world.csr().components().main_body());
            let has_island =
                |in_body: Vec<bool>| world.awake().iter().any(|&own| !in_body[own as usize]);
            let packs = self.will_pack() && in_body.is_none_or(has_island);
            self.tidy(Tidying { has_settled: !world.is_asleep(), packs })?;
            self.part_coincident_nodes()?;
        }
        (self.settling, self.ending) = (None, Some((self.now(), outcome)));
        Ok(Some(outcome))
    }

    /// Looks at the last step alone, so that a run of any kind and length can tell.
    pub(super) fn judge_divergence(&mut self) -> Result<()> {
        match has_diverged(self.simulation.world().rules(), self.simulation.last_control()) {
            true => Err(self.diverge()),
            false => Ok(()),
        }
    }

    /// At a fixed speed, forces that outgrow `f32` after a good first step have diverged.
    pub(super) fn judge_failure(&mut self, error: Error) -> Error {
        let is_steady = matches!(self.simulation.world().rules().motion, Motion::Steady { .. });
        let had_good_step = self.progress().iteration > 0;
        let has_diverged = is_steady && matches!(error, Error::Overflow) && had_good_step;
        if has_diverged { self.diverge() } else { error }
    }

    fn diverge(&mut self) -> Error {
        (self.last_verdict, self.settling) = (Some(Verdict::Diverging), None);
        Error::Diverged { warning: self.warnings().swap_remove(0) }
    }

    /// Fails as the last run did if that diverged, and the nodes are still where it left them. Ask
    /// before you save or draw a layout that has been run elsewhere.
    pub fn check_positions(&self) -> Result<()> {
        match self.last_verdict {
            Some(Verdict::Diverging) => {
                Err(Error::Diverged { warning: self.warnings().swap_remove(0) })
            }
            _ => Ok(()),
        }
    }

    /// Two nodes that rounding has put on one spot feel the same forces for good.
    pub(super) fn part_coincident_nodes(&mut self) -> Result<()> {
        self.simulation.rearrange(separate_piles)
    }

    /// Observes the drawing.
    pub(super) fn verdict(&mut self) -> Result<Verdict> {
        let control = self.simulation.control()?;
        let world = self.simulation.world();
        if world.is_asleep() && self.needs_no_step() {
            return Ok(Verdict::Settled);
        } else if self.is_cold() {
            return self.verdict_when_cold(control);
        } else if !self.is_judged_by_shape() {
            return Ok(Verdict::Unfolding);
        }
        let (cools, sample) = (world.rules().cools(), self.watch_shape().sample.clone());
        let sampled = self.simulation.inspect(|solver, _| solver.sample(&sample))?;
        let system = self.simulation.world().system();
        let verdict = self.settling.as_mut().map(|(_, own)| own.observe(sampled, system, control));
        Ok(verdict.filter(|&own| own == Verdict::Settled || !cools).unwrap_or(Verdict::Unfolding))
    }

    pub(super) fn is_judged_by_shape(&self) -> bool {
        let rules = self.simulation.world().rules();
        !rules.cools() || creeps(rules)
    }

    /// What has been seen of the drawing since the last change.
    pub(super) fn watch_shape(&mut self) -> &Settling {
        let (world, revision) = (self.simulation.world(), self.simulation.revision());
        let ignores_drift = self.will_pack() || world.is_asleep();
        self.settling.take_if(|(seen, _)| *seen != revision);
        &self
            .settling
            .get_or_insert_with(|| (revision, Settling::new(world.system(), ignores_drift)))
            .1
    }

    /// Nodes at rest swing to and fro. Only if they are still marching are the forces worth weighing.
    fn verdict_when_cold(&mut self, control: StepControl) -> Result<Verdict> {
        if control.totals.traction <= control.totals.swing {
            return Ok(Verdict::Settled);
        }
        let positions = self.positions()?;
        let system = self.simulation.world().system();
        let imbalance =
            Balance::new(system, &positions).map_or(0.0, |balance| balance.imbalance(1.0));
        Ok(if imbalance > FROZEN { Verdict::Frozen } else { Verdict::Settled })
    }
}
