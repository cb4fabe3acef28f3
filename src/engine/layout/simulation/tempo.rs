//! How long a step takes, as far as a caller who looks only now and then can tell.

use std::time::Duration;

use web_time::Instant;

/// The estimate falls to this share with each burst, unless that shows it to be too low.
const HOPE: f64 = 0.98;
/// A step goes to a device that also draws frames in parts of about this length.
const PART: Duration = Duration::from_millis(30);
/// After this many steps in parts, whose times say more of the caller, one goes whole and is timed.
const RETIME_AFTER: u32 = 64;

#[derive(Default)]
pub struct Tempo {
    step: Duration,
    /// The steps of the last burst that was timed.
    last: u32,
    /// The least that one of them took. A frame can slip into a burst, so it takes two slow ones to count.
    last_bound: Option<Duration>,
    untimed: u32,
    running: Option<Timing>,
}

struct Timing {
    steps: u32,
    /// They began between these two times, and were seen to run for so long after the second.
    earliest: Instant,
    latest: Option<Instant>,
    at_least: Duration,
}

/// What a look at the steps finds. Time in the queue is not theirs, or a busy renderer would leave
/// them one step a frame.
pub enum Seen {
    Queued,
    Running,
    Ended,
}

impl Tempo {
    /// The steps that fit into some time. They at most double from one burst to the next.
    pub fn steps_within(&self, time: Duration) -> u64 {
        let fitting = time.as_secs_f64() / self.step.as_secs_f64().max(1e-9);
        (fitting as u64).min((2 * self.last).max(1).into())
    }

    /// The parts that a step should go in, beside a renderer.
    pub fn parts(&self) -> usize {
        if self.untimed < RETIME_AFTER { self.step.div_duration_f64(PART) as usize + 1 } else { 1 }
    }

    pub fn note_begun(&mut self, steps: u64, parts: usize, begun: Instant) {
        self.untimed = if parts > 1 { self.untimed + 1 } else { 0 };
        let timing =
            Timing { steps: steps as u32, earliest: begun, latest: None, at_least: Duration::ZERO };
        self.running = (parts == 1).then_some(timing);
    }

    /// The steps that were begun just now were also taken.
    pub fn note_taken(&mut self) {
        self.last_bound = None;
        self.running.iter_mut().for_each(|timing| timing.at_least = timing.earliest.elapsed());
    }

    pub fn note_look(&mut self, seen: Seen) {
        let Some(Timing { steps, earliest, latest, at_least }) = &mut self.running else { return };
        match seen {
            Seen::Queued => *earliest = Instant::now(),
            Seen::Running => *at_least = latest.get_or_insert_with(Instant::now).elapsed(),
            Seen::Ended => {
                let bound = *at_least / *steps;
                let least = self.last_bound.replace(bound).map_or(bound, |last| last.min(bound));
                self.step = self.step.mul_f64(HOPE).min(earliest.elapsed() / *steps).max(least);
                (self.last, self.running) = (*steps, None);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn bursts_grow_while_they_are_on_time_and_shrink_once_one_is_late() {
        let mut tempo = Tempo::default();
        for expected in [1, 2, 4, 8] {
            assert_eq!(tempo.steps_within(HOUR), expected);
            tempo.note_begun(expected, 1, Instant::now());
            tempo.note_look(Seen::Ended);
        }
        tempo.note_begun(8, 1, Instant::now() - Duration::from_secs(8));
        tempo.note_taken();
        tempo.note_look(Seen::Ended);
        assert_eq!(tempo.steps_within(Duration::from_millis(900)), 0);
        assert!(tempo.parts() > 30);
        (0..RETIME_AFTER).for_each(|_| tempo.note_begun(1, tempo.parts(), Instant::now()));
        assert_eq!(tempo.parts(), 1);
    }

    #[test]
    fn a_wait_behind_other_work_is_not_the_time_of_a_step() {
        let mut tempo = Tempo { step: 9 * HOUR, ..Tempo::default() };
        tempo.note_begun(4, 1, Instant::now() - Duration::from_secs(80));
        [Seen::Queued, Seen::Running, Seen::Ended]
            .into_iter()
            .for_each(|seen| tempo.note_look(seen));
        assert_eq!(tempo.steps_within(Duration::from_secs(20)), 8);
    }
}
