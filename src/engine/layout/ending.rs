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

    /// Whether the model is cold, or there is nothing that could move.
    pub(super) fn needs_no_step(&self) -> bool {
        let world = self.simulation.world();
        let control = self.simulation.last_control();
        control.is_cold(world.rules()) == Some(true) || Settling::is_trivial(world.system())
    }

    /// Observes the drawing, and says how the run ends if it does.
    pub(super) fn judge(&mut self) -> Result<Option<Outcome>> {
        let verdict = self.verdict()?;
        self.last_verdict = Some(verdict);
        let outcome = match verdict {
            Verdict::Unfolding | Verdict::Drifting => return Ok(None),
            Verdict::Oscillating => Outcome::Oscillating,
            Verdict::Diverging => return Err(self.diverge()),
            Verdict::Frozen => Outcome::Frozen,
            Verdict::Settled => Outcome::Settled,
        };
        if matches!(outcome, Outcome::Settled | Outcome::Frozen) {
            self.tidy(Tidying { has_settled: true, packs: self.will_pack() })?;
        }
        self.settling = None;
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

    fn verdict(&mut self) -> Result<Verdict> {
        let control = self.simulation.control()?;
        let rules = self.simulation.world().rules();
        match control.is_cold(rules) {
            Some(true) => self.verdict_when_cold(control),
            Some(false) if creeps(rules) => Ok(match self.verdict_on_shape(control)? {
                Verdict::Settled => Verdict::Settled,
                _ => Verdict::Unfolding,
            }),
            Some(false) => Ok(Verdict::Unfolding),
            None => self.verdict_on_shape(control),
        }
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

    fn verdict_on_shape(&mut self, control: StepControl) -> Result<Verdict> {
        let will_pack = self.will_pack();
        let (world, revision) = (self.simulation.world(), self.simulation.revision());
        self.settling.take_if(|(seen, _)| *seen != revision);
        let afresh = || (revision, Settling::new(world.system(), will_pack));
        let (_, settling) = self.settling.get_or_insert_with(afresh);
        let simulation = &mut self.simulation;
        let sampled = simulation.inspect(|solver, _| solver.sample(&settling.sample))?;
        Ok(settling.observe(sampled, simulation.world().system(), control))
    }
}
