//! How fast a device takes its rounds, and what follows: how many go into a submission, whether they
//! go stage by stage, and how long they may take.

use std::time::Duration;

use super::tuning::{BATCH_TIME, MAX_ROUNDS_PER_SUBMISSION, SLOW_ROUND};

/// A round may take this many times as long as the last. A traversal uses a fortieth of its budget or
/// more, so no crowding of the nodes can slow it further.
const MOST_SLOWDOWN: f64 = 64.0;
/// After this many rounds that went stage by stage, one goes whole and is timed.
const RETIME_AFTER: u64 = 64;

#[derive(Default)]
pub struct Pace {
    /// The time of the last whole round, and the traversals that it dispatched. Rounds that go stage by
    /// stage are never timed, since their own waits would keep them looking slow.
    last: Option<(Duration, u32)>,
    untimed_rounds: u64,
}

#[derive(Debug, PartialEq)]
pub enum Batch {
    Whole(u64),
    Staged(u64),
}

impl Pace {
    /// The next of the rounds that are `left`. Only a renderer needs a slow one cut into stages, for
    /// its frames to get in between.
    pub fn next(&mut self, left: u64, has_renderer: bool) -> Batch {
        match self.last {
            Some((time, _)) if !has_renderer || time <= SLOW_ROUND => Batch::Whole(left),
            Some(_) if self.untimed_rounds < RETIME_AFTER => {
                let rounds = left.min(RETIME_AFTER - self.untimed_rounds);
                self.untimed_rounds += rounds;
                Batch::Staged(rounds)
            }
            _ => Batch::Whole(1),
        }
    }

    pub fn note(&mut self, round: Duration, traversals: u32) {
        *self = Self { last: Some((round, traversals)), untimed_rounds: 0 };
    }

    /// How many rounds of this many traversals fit a submission, if one has been timed. It may be none.
    pub fn rounds_per_submission(&self, traversals: u32) -> Option<u64> {
        let fitting = BATCH_TIME.div_duration_f64(self.round_of(traversals)?);
        Some((fitting as u64).min(MAX_ROUNDS_PER_SUBMISSION))
    }

    /// The most that a round of this many traversals could take, if one has been timed.
    pub fn longest_round(&self, traversals: u32) -> Option<Duration> {
        Some(self.round_of(traversals)?.mul_f64(MOST_SLOWDOWN))
    }

    fn round_of(&self, traversals: u32) -> Option<Duration> {
        let (time, timed_traversals) = self.last?;
        Some(time.saturating_mul(traversals.div_ceil(timed_traversals.max(1))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_window_cuts_long_rounds_into_stages_and_never_for_good() {
        let mut pace = Pace::default();
        assert_eq!(pace.next(1000, true), Batch::Whole(1));
        pace.note(10 * SLOW_ROUND, 2);
        assert_eq!(pace.next(1000, false), Batch::Whole(1000));
        assert_eq!(pace.next(1000, true), Batch::Staged(RETIME_AFTER));
        assert_eq!(pace.next(1000, true), Batch::Whole(1));
        pace.note(SLOW_ROUND / 10, 2);
        assert_eq!(pace.next(1000, true), Batch::Whole(1000));
    }

    #[test]
    fn a_slower_device_gets_fewer_rounds_at_once_and_more_time_for_each() {
        let mut pace = Pace::default();
        assert_eq!(pace.rounds_per_submission(2), None);
        pace.note(Duration::ZERO, 2);
        assert_eq!(pace.rounds_per_submission(2), Some(MAX_ROUNDS_PER_SUBMISSION));
        pace.note(BATCH_TIME / 8, 2);
        assert_eq!(
            [2, 8].map(|traversals| pace.rounds_per_submission(traversals)),
            [Some(8), Some(2)]
        );
        pace.note(Duration::from_secs(100), 2);
        assert_eq!(pace.rounds_per_submission(2), Some(0));
        assert_eq!(pace.longest_round(4), Some(Duration::from_secs(12_800)));
    }
}
