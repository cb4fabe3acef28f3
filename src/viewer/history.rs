//! What can be undone.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::camera::Camera;
use super::filter::Filter;
use crate::Positions;
use crate::map::Recipe;

/// This many moments are kept, and fewer if they hold more coordinates than this together.
const MOST_MOMENTS: usize = 50;
const MOST_COORDINATES: usize = 50_000_000;
/// Changes by a slider that follow within this time are one.
const ONE_GESTURE: Duration = Duration::from_millis(1000);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Restart,
    Model,
    Settings,
    Drag,
    Stir,
    Fixing,
    Filter,
}

impl Change {
    /// Whether no run could make it again.
    pub fn is_handiwork(self) -> bool {
        matches!(self, Self::Drag | Self::Fixing)
    }
}

/// The window's state just before a change.
#[derive(Clone)]
pub struct Moment {
    pub recipe: Recipe,
    /// As last read, which on a running GPU is a fraction of a second ago.
    pub positions: Arc<Positions>,
    pub fixed: BTreeSet<usize>,
    pub filter: Filter,
    pub camera: Camera,
    pub follows: bool,
}

#[derive(Clone, Default)]
pub struct History {
    pub past: Vec<Moment>,
    pub undone: Vec<Moment>,
    /// Whether any change was handiwork, saved or not.
    pub holds_handiwork: bool,
    last: Option<(Change, Instant)>,
}

impl History {
    pub fn record(&mut self, change: Change, before: Moment) {
        self.holds_handiwork |= change.is_handiwork();
        let last = self.last.replace((change, Instant::now()));
        let slides = matches!(change, Change::Settings | Change::Filter);
        if slides && last.is_some_and(|(kind, time)| kind == change && time.elapsed() < ONE_GESTURE)
        {
            return;
        }
        let most =
            (MOST_COORDINATES / before.positions.as_slice().len().max(1)).clamp(1, MOST_MOMENTS);
        self.past.push(before);
        self.past.drain(..self.past.len().saturating_sub(most));
        self.undone.clear();
    }

    /// Trades the present for the moment before it, or for the one after it.
    pub fn travel(&mut self, is_back: bool, now: Moment) -> Option<Moment> {
        let (from, to) = if is_back {
            (&mut self.past, &mut self.undone)
        } else {
            (&mut self.undone, &mut self.past)
        };
        self.last = None;
        from.pop().inspect(|_| to.push(now))
    }
}
