//! A job's events, as bars, notes and warnings.

use std::ops::ControlFlow;

use forcemap::Outcome;
use forcemap::map::{Ending, Event, Stage};
use indicatif::ProgressBar;

use crate::console::Console;
use crate::hints::in_flags;

const PLACEMENT_TICKS: f32 = 1000.0;

pub struct Reporter {
    console: Console,
    /// The steps that were asked for.
    iterations: Option<u64>,
    bar: ProgressBar,
}

impl Reporter {
    pub fn new(console: Console, iterations: Option<u64>) -> Self {
        Self { console, iterations, bar: ProgressBar::hidden() }
    }

    pub fn show(&mut self, event: Event<'_>) -> ControlFlow<()> {
        match event {
            Event::Started(stage) => {
                let (task, length) = self.describe(stage);
                self.bar = self.console.bar(task, length);
            }
            Event::Finished(_) => self.bar = ProgressBar::hidden(),
            Event::Placed(share) => self.bar.set_position((PLACEMENT_TICKS * share) as u64),
            Event::Stepped(progress) => {
                self.bar.set_position(progress.iteration);
                self.bar.set_message(format!("iteration {}", progress.iteration));
            }
            Event::Read(reading, graph) => match &reading.unused_weight {
                Some(hint) => {
                    let (summary, advice) = (reading.summary(graph), in_flags(hint));
                    self.console.note(format_args!("{summary}; to weigh them, {advice}"));
                }
                None => self.console.note(reading.summary(graph)),
            },
            Event::Ended(ending) => self.note(ending),
            Event::Warned(warning) => self.console.warn(warning.worded(in_flags)),
            _ => {}
        }
        ControlFlow::Continue(())
    }

    /// A stage's bar, and the length of that.
    fn describe(&self, stage: Stage) -> (&'static str, Option<u64>) {
        match stage {
            Stage::Reading => ("Reading", None),
            Stage::Graph => ("Building the graph", None),
            Stage::Communities => ("Finding communities", None),
            Stage::Colors => ("Choosing colours", None),
            Stage::Placement => ("Placing", Some(PLACEMENT_TICKS as u64)),
            Stage::Iterations => ("Laying out", self.iterations),
            Stage::Routing => ("Routing edges", None),
            _ => ("Writing", None),
        }
    }

    fn note(&self, Ending { outcome, progress, time, device, .. }: &Ending) {
        let words = match outcome {
            Outcome::Settled => "Settled after",
            Outcome::IterationLimit if self.iterations.is_some() => "Ran",
            Outcome::IterationLimit => "Not settled, but stopped at the cap of",
            Outcome::Frozen => "Not settled, but cold after",
            Outcome::Oscillating => "Not settled, but still oscillating after",
            Outcome::TimeLimit => "Reached the time limit after",
            _ => "Interrupted after",
        };
        let steps = progress.iteration;
        self.console.note(format_args!("{words} {steps} iterations ({time:.2?} on {device})"));
    }
}
