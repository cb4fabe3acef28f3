//! Which nodes a change sets going again, and how warm they are then.

use super::{Layout, Outcome};
use crate::Result;
use crate::engine::solver::Change;

impl Layout {
    /// Wakes the whole layout, so that all of it can follow a change. A model that cools gets its
    /// starting temperature back. ForceAtlas2 never cools.
    pub fn reheat(&mut self) -> Result<()> {
        self.wake_all()?;
        self.warm()
    }

    /// Counts as a change, for any model.
    pub(super) fn warm(&mut self) -> Result<()> {
        self.simulation.change(|world| world.rules().cools().then_some(Change::Reheat))
    }

    /// Comes before a change that concerns only some nodes. If the drawing is at rest, all fall asleep.
    pub(super) fn doze(&mut self) -> Result<()> {
        let has_ended = matches!(self.outcome(), Some(Outcome::Settled | Outcome::Frozen));
        // A change that a lost device refuses must leave the finished drawing as it is.
        #[cfg(feature = "gpu")]
        if has_ended {
            self.simulation.check_device()?;
        }
        let (world, control) = (self.simulation.world(), self.simulation.last_control());
        if world.is_asleep() && has_ended {
            self.resume_speed()?;
        } else if !world.is_asleep() && (has_ended || control.is_cold(world.rules()) == Some(true))
        {
            self.resting_speed = control.speed;
        } else {
            return Ok(());
        }
        self.simulation.change(|world| as_changes(world.set_asleep(true)))
    }

    /// Wakes a node and its surroundings, if the others sleep.
    pub(super) fn wake_round(&mut self, node: usize) -> Result<()> {
        if !self.simulation.world().is_asleep() {
            return Ok(());
        }
        self.simulation.change(|world| as_changes(world.wake([(node, 1.0)].into_iter())))
    }

    pub(super) fn wake_all(&mut self) -> Result<()> {
        if !self.simulation.world().is_asleep() {
            return Ok(());
        }
        self.simulation.change(|world| as_changes(world.set_asleep(false)))?;
        self.resume_speed()
    }

    /// ForceAtlas2's speed suits the nodes that move, and a few allow one that would throw all about.
    pub(super) fn resume_speed(&mut self) -> Result<()> {
        let speed = Change::Speed(self.resting_speed);
        self.simulation.change(|world| (!world.rules().cools()).then_some(speed))
    }
}

fn as_changes(nodes: Vec<u32>) -> impl Iterator<Item = Change<'static>> {
    nodes.into_iter().map(|node| Change::Node(node as usize))
}
