//! `forcemap layout`, and `forcemap map`, which differs only in its defaults.

mod arguments;

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use forcemap::map::{Event, Map, Recipe, Stage};
use forcemap::{Error, Warning};
use rayon::prelude::*;

pub use self::arguments::Arguments;
use crate::console::{Console, Done, Failure};
use crate::files::is_standard_stream;
use crate::hints::in_flags;
use crate::options::InputOptions;
use crate::progress::Reporter;
use crate::stages::{end_of, note_ending};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// What the flags ask for.
pub struct Job {
    pub input: PathBuf,
    pub reading: InputOptions,
    pub recipe: Recipe,
    /// Among them, `-` is standard output.
    pub outputs: Vec<PathBuf>,
    pub regions: Option<PathBuf>,
    pub console: Console,
}

impl Job {
    pub fn run(mut self) -> Done {
        let files = self.outputs.iter().filter(|path| !is_standard_stream(path));
        self.recipe.outputs = Some(files.chain(&self.regions).cloned().collect());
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
        let is_interrupted = || INTERRUPTED.load(Ordering::Relaxed);
        let mut reporter = Reporter::new(self.console, self.recipe.iterations);
        let map = draft.finish(move |event| {
            if let Event::Started(Stage::Placement) = event {
                stop_at_interrupt();
            }
            reporter.show(event)?;
            if is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        let is_cut_short = is_interrupted();
        note_ending(map.ending());
        if let Some(bends) = map.bends() {
            let (before, after) = (bends.straight_crossings(), bends.crossings());
            self.console.note(format_args!(
                "Bent {} edges, which leaves {after} of {before} crossings with nodes",
                bends.iter().len()
            ));
        }
        self.write(&map)?;
        end_of("output");
        let ending =
            "interrupted; the positions so far were written, and --nodes goes on from them";
        if is_cut_short { Err(Failure::Run(ending.into())) } else { Ok(()) }
    }

    /// Writes the outputs side by side. One that fails does not keep the others from being written.
    fn write(&self, map: &Map) -> Done {
        let has_screen = !self.outputs.iter().any(|path| is_standard_stream(path));
        let bar = has_screen.then(|| self.console.bar("Writing", None));
        let write = |path: &PathBuf| match is_standard_stream(path) {
            true => print(map),
            false => Ok(map.save(path)?),
        };
        let results: Vec<_> = self.outputs.par_iter().map(write).collect();
        let mut outcome =
            self.regions.as_ref().map_or(Ok(()), |path| self.write_regions(map, path));
        drop(bar);
        for (path, result) in self.outputs.iter().zip(results) {
            match result {
                Ok(notes) => {
                    for note in notes {
                        let note = note.worded(in_flags);
                        self.console.warn(format_args!("{}: {note}", path.display()));
                    }
                }
                Err(Failure::ClosedPipe) => {}
                Err(failure) => outcome = outcome.and(Err(failure)),
            }
        }
        outcome
    }

    fn write_regions(&self, map: &Map, path: &Path) -> Done {
        let notes = map.save_regions(path)?;
        notes.iter().for_each(|note| self.console.warn(note.worded(in_flags)));
        Ok(())
    }
}

fn print(map: &Map) -> Done<Vec<Warning>> {
    let mut out = BufWriter::new(io::stdout().lock());
    match map.write(&mut out, "csv") {
        Err(Error::Io { cause, .. }) => Err(cause.into()),
        notes => Ok(out.flush().and(Ok(notes?))?),
    }
}

/// The first Ctrl-C keeps what has been reached. A second does not wait for that.
fn stop_at_interrupt() {
    _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}
