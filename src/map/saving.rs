//! The one way to save a map: as a table, a graph file, a picture, a page or an animation.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::events::Notifier;
use super::paths::{is_animation, is_graph_file};
use super::{Draft, Event, Map, ProgressCallback, Stage, region_table, settings, unwatched};
use crate::engine::support::unless_cancelled;
use crate::formats::network::Network;
use crate::formats::{Drawing, Output, replacing};
use crate::picture::Painter;
use crate::picture::output::Rendering;
use crate::{Error, Positions, Result, Warning};

/// The progress callback of a file is called each time that this many bytes have been written.
const BYTES_PER_CALLBACK: usize = 1 << 18;

/// A job's outputs, complete but not yet in their places. Dropping them leaves no trace.
#[derive(Debug)]
#[must_use]
pub struct Staged {
    files: Vec<(Output, Vec<Warning>)>,
    is_interrupted: bool,
}

/// An output in its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Saved {
    /// Where it is.
    pub path: PathBuf,
    /// What it could not carry.
    pub notes: Vec<Warning>,
}

impl Staged {
    /// Says that the user has asked for an end since the map was made.
    pub fn interrupt(&mut self) {
        self.is_interrupted = true;
    }

    /// Puts all in their places, or else none. An interrupted job replaces nothing: if any of its
    /// paths is taken, all its files go beside those, under names such as `map-interrupted-1.csv`.
    pub fn commit(self) -> Result<Vec<Saved>> {
        let (mut outputs, notes): (Vec<_>, Vec<_>) = self.files.into_iter().unzip();
        if self.is_interrupted {
            Output::step_aside(&mut outputs, "interrupted");
        }
        let saved = |(output, notes): (&Output, _)| Saved { path: output.path().into(), notes };
        let saved = outputs.iter().zip(notes).map(saved).collect();
        Output::commit(outputs).map(|()| saved)
    }

    /// The notes on its one file, which was meant for this path.
    fn commit_one(self, path: &Path) -> Result<Vec<Warning>> {
        let notes = |Saved { path: own, notes }| {
            let cause = format!("the job was interrupted, so this went to {}", own.display());
            notes.into_iter().chain((own != path).then(|| Warning::new(cause, None)))
        };
        Ok(self.commit()?.into_iter().flat_map(notes).collect())
    }
}

impl Map {
    /// Writes a file by its extension: csv, tsv, parquet, gexf, graphml, json, dot, png, svg, html,
    /// or gif if one was recorded. Returns notes on what it could not carry. Several threads may save
    /// at once.
    ///
    /// # Errors
    ///
    /// If it cannot be written, or would replace a file that the job read with one that holds less.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>> {
        self.save_with(path, unwatched)
    }

    /// As [`save`](Self::save), with a progress callback that can cancel it.
    pub fn save_with(
        &self,
        path: impl AsRef<Path>,
        watch: impl ProgressCallback,
    ) -> Result<Vec<Warning>> {
        let notifier = &mut Notifier::new(watch);
        unless_cancelled(notifier.tell(Event::Started(Stage::Writing)))?;
        let file = self.stage(path.as_ref(), notifier);
        unless_cancelled(notifier.answer)?;
        let notes = self.staged(vec![file?]).commit_one(path.as_ref());
        notes.inspect(|_| _ = notifier.tell(Event::Finished(Stage::Writing)))
    }

    /// Writes the [table of its regions](Self::regions), as CSV or by the extension as TSV. The columns
    /// that the user has added to a table at this path go on in the new one. Returns a warning that the
    /// regions are chance, unless the map's own warnings have it.
    ///
    /// # Errors
    ///
    /// As for [`save`](Self::save), or if anything that was typed into that table would be lost.
    pub fn save_regions(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>> {
        self.staged(vec![self.stage_regions(path.as_ref())?]).commit_one(path.as_ref())
    }

    /// Writes the recipe's [`outputs`](super::Recipe::outputs) and its table of regions, side by side.
    pub fn stage_outputs(&self) -> Result<Staged> {
        let recipe = &self.draft.recipe;
        let stage = |path: &PathBuf| self.stage(path, &mut Notifier::new(unwatched));
        let files: Vec<_> = recipe.outputs.par_iter().flatten().map(stage).collect();
        let table = recipe.region_table.as_deref().map(|path| self.stage_regions(path));
        Ok(self.staged(files.into_iter().chain(table).collect::<Result<_>>()?))
    }

    /// Writes to a stream what a file with this extension would hold.
    pub fn write(&self, out: &mut dyn Write, extension: &str) -> Result<Vec<Warning>> {
        let name = format!("map.{extension}");
        let rendering = self.render(name.as_ref(), None, &mut Notifier::new(unwatched))?;
        rendering(out).map_err(|cause| Error::Io { file: "the output".into(), cause })
    }

    fn staged(&self, files: Vec<(Output, Vec<Warning>)>) -> Staged {
        Staged { files, is_interrupted: self.is_interrupted }
    }

    fn stage(&self, path: &Path, notifier: &mut Notifier<'_>) -> Result<(Output, Vec<Warning>)> {
        let successor = self.draft.check_output(path, Some(&self.positions))?;
        let rendering = self.render(path, successor.as_ref(), notifier)?;
        let output = Output::create(path)?;
        let notes = output.fill(|out| rendering(&mut Watched { out, notifier, unseen: 0 }))?;
        Ok((output, notes))
    }

    fn stage_regions(&self, path: &Path) -> Result<(Output, Vec<Warning>)> {
        let table = region_table::Table::new(self, path)?;
        let output = Output::create(path)?;
        output.fill(|out| table.write(out))?;
        Ok((output, self.draft.new_region_warnings()))
    }

    /// `successor` takes the place of the map's own network.
    fn render<'a>(
        &'a self,
        path: &Path,
        successor: Option<&'a Network>,
        notifier: &mut Notifier<'_>,
    ) -> Result<Rendering<'a>> {
        let drawing = self.drawing()?;
        let recipe = &self.draft.recipe;
        if Painter::can_save(path) {
            return self.painter(notifier)?.render(&drawing, path);
        } else if let Some(gif) = self.animation.as_ref().filter(|_| is_animation(path)) {
            return Ok(Box::new(|out| out.write_all(gif).map(|()| Vec::new())));
        }
        Drawing::format_for(path)?;
        if is_graph_file(path) && !recipe.keeps_edges() {
            let cause = "a graph file needs the edges, which the recipe's outputs did not keep";
            return Err(Error::Unsupported(format!("{}: {cause}", path.display())));
        }
        let looks = match recipe.writes_looks_to(path) {
            true => Some(self.painter(notifier)?.looks(&drawing)?),
            false => None,
        };
        let settings = looks.as_ref().map(|_| settings::describe(&recipe.model, &recipe.style));
        let (path, network) = (path.to_owned(), successor.unwrap_or(drawing.network));
        Ok(Box::new(move |out| {
            let drawing = Drawing {
                network,
                looks: looks.as_deref(),
                settings: settings.as_ref(),
                ..drawing
            };
            drawing.write_as(out, &path)
        }))
    }
}

impl Draft {
    /// Refuses the recipe's outputs that would lose something, before the work.
    pub(super) fn check_outputs(&self, positions: Option<&Positions>) -> Result<()> {
        let mut outputs = self.recipe.outputs.iter().flatten();
        outputs.try_for_each(|path| self.check_output(path, positions).map(drop))?;
        self.recipe.region_table.iter().try_for_each(|path| self.check_region_table(path))
    }

    /// It gives another network to write there, if the file at hand has columns that must go on.
    pub(crate) fn check_output(
        &self,
        path: &Path,
        positions: Option<&Positions>,
    ) -> Result<Option<Network>> {
        let inputs = self.input_files();
        match Painter::can_save(path) || is_animation(path) {
            true => replacing::spare(&inputs, path).map(|()| None),
            false => replacing::succeed(&inputs, path, self.network(), positions),
        }
    }
}

/// A stream that fails once its progress callback has asked for an end.
struct Watched<'a, 'b> {
    out: &'a mut dyn Write,
    notifier: &'a mut Notifier<'b>,
    unseen: usize,
}

impl Write for Watched<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unseen += bytes.len();
        if self.unseen >= BYTES_PER_CALLBACK {
            unless_cancelled(self.notifier.tell(Event::Working)).map_err(io::Error::other)?;
            self.unseen = 0;
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
