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
    untimed: u32,
    running: Option<Timing>,
}

struct Timing {
    steps: u32,
    begun: Instant,
    /// How long after that they were last seen to run.
    at_least: Duration,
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
        let timing = Timing { steps: steps as u32, begun, at_least: begun.elapsed() };
        self.running = (parts == 1).then_some(timing);
    }

    pub fn note_look(&mut self, have_ended: bool) {
        if let Some(Timing { steps, begun, at_least }) = self.running.take_if(|_| have_ended) {
            self.step = self.step.mul_f64(HOPE).clamp(at_least / steps, begun.elapsed() / steps);
            self.last = steps;
        } else if let Some(timing) = &mut self.running {
            timing.at_least = timing.begun.elapsed();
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
            tempo.note_look(true);
        }
        tempo.note_begun(8, 1, Instant::now() - Duration::from_secs(8));
        [false, true].into_iter().for_each(|have_ended| tempo.note_look(have_ended));
        assert_eq!(tempo.steps_within(Duration::from_millis(900)), 0);
        assert!(tempo.parts() > 30);
        (0..RETIME_AFTER).for_each(|_| tempo.note_begun(1, tempo.parts(), Instant::now()));
        assert_eq!(tempo.parts(), 1);
    }
}
