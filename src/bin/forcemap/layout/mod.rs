//! `forcemap layout`, and `forcemap map`, which differs only in its defaults.

mod arguments;

use std::ops::ControlFlow;
use std::path::PathBuf;

use forcemap::map::{Event, Recipe, Stage};

pub use self::arguments::Arguments;
use crate::console::{Console, Done};
use crate::options::InputOptions;
use crate::progress::Reporter;
use crate::stages::{end_of, note_ending};
use crate::writing::{is_interrupted, stop_at_interrupt, write};

/// What the flags ask for.
pub struct Job {
    pub input: PathBuf,
    pub reading: InputOptions,
    pub recipe: Recipe,
    /// Whether the positions go to standard output, beside the recipe's outputs.
    pub prints: bool,
    pub console: Console,
}

impl Job {
    pub fn run(self) -> Done {
        // Handing out tasks is cheaper from within the pool.
        rayon::scope(|_| self.make_and_write())
    }

    fn make_and_write(&self) -> Done {
        let draft = self.reading.draft(&self.input, self.recipe.clone(), self.console)?;
        if let Some(attribute) = &self.recipe.regions_by {
            let regions = draft.regions()?;
            let (groups, firmness) = (regions.communities().count(), regions.firmness());
            self.console.note(format_args!(
                "The {groups} groups of {attribute:?} have a firmness of {firmness:.2}, \
                 where groups drawn at random have 0, and groups that no link leaves have 1"
            ));
        }
        if let Some(changes) = draft.changes() {
            self.console.note(format_args!("Since the previous map, {changes}"));
        }
        let mut reporter = Reporter::new(self.console, self.recipe.iterations);
        let map = draft.finish(move |event| {
            if let Event::Started(Stage::Placement) = event {
                stop_at_interrupt();
            }
            reporter.show(event)?;
            if is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        note_ending(map.ending());
        if let Some(bends) = map.bends() {
            let (before, after) = (bends.straight_crossings(), bends.crossings());
            self.console.note(format_args!(
                "Bent {} edges, which leaves {after} of {before} crossings with nodes",
                bends.iter().len()
            ));
        }
        write(&map, self.prints, self.console).map(|()| end_of("output"))
    }
}
