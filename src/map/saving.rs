//! A map as a table, a graph file, a picture, a page or an animation.

use std::io::{self, Write};
use std::path::Path;

use super::events::Watcher;
use super::recipe::{is_animation, is_graph_file};
use super::{Event, Map, Stage, Watch, unwatched};
use crate::diagnostics::unless_cancelled;
use crate::formats::{Drawing, Output};
use crate::picture::Painter;
use crate::picture::output::Rendering;
use crate::{Error, Result, Warning};

/// The watcher of a file is called each time that so many bytes have been written.
const BYTES_PER_PULSE: usize = 1 << 18;

impl Map {
    /// Writes a file by its extension: csv, tsv, parquet, gexf, graphml, json, dot, png, svg, html,
    /// or gif if one was recorded. Returns notes on what it could not carry. Several threads may save
    /// at once.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>> {
        self.save_with(path, unwatched)
    }

    /// As [`save`](Self::save), with a watcher that can cancel it.
    pub fn save_with(&self, path: impl AsRef<Path>, watch: impl Watch) -> Result<Vec<Warning>> {
        let watcher = &mut Watcher::new(watch);
        unless_cancelled(watcher.tell(Event::Started(Stage::Writing)))?;
        let rendering = self.render(path.as_ref(), watcher)?;
        let notes =
            Output::create(path)?.write(|out| rendering(&mut Watched { out, watcher, unseen: 0 }));
        unless_cancelled(watcher.answer)?;
        notes.inspect(|_| _ = watcher.tell(Event::Finished(Stage::Writing)))
    }

    /// Writes to a stream what a file with this extension would hold.
    pub fn write(&self, out: &mut dyn Write, extension: &str) -> Result<Vec<Warning>> {
        let name = format!("map.{extension}");
        let rendering = self.render(name.as_ref(), &mut Watcher::new(unwatched))?;
        rendering(out).map_err(|cause| Error::Io { file: "the output".into(), cause })
    }

    fn render(&self, path: &Path, watcher: &mut Watcher<'_>) -> Result<Rendering<'_>> {
        let drawing = self.drawing()?;
        let recipe = &self.draft.recipe;
        if Painter::can_save(path) {
            return self.draft.find_painter(watcher)?.render(&drawing, path);
        } else if let Some(gif) = self.animation.as_ref().filter(|_| is_animation(path)) {
            return Ok(Box::new(|out| out.write_all(gif).map(|()| Vec::new())));
        }
        Drawing::format_for(path)?;
        if is_graph_file(path) && !recipe.keeps_edges() {
            let cause = "a graph file needs the edges, which the recipe's outputs did not keep";
            return Err(Error::Unsupported(format!("{}: {cause}", path.display())));
        }
        let looks = match recipe.writes_looks_to(path) {
            true => Some(self.draft.find_painter(watcher)?.looks(&drawing)?),
            false => None,
        };
        let path = path.to_owned();
        Ok(Box::new(move |out| {
            let notes = Drawing { looks: looks.as_deref(), ..drawing }.write_as(out, &path)?;
            Ok(notes.into_iter().map(|note| Warning::new(note, None)).collect())
        }))
    }
}

/// A stream that fails once its watcher has asked for an end.
struct Watched<'a, 'b> {
    out: &'a mut dyn Write,
    watcher: &'a mut Watcher<'b>,
    unseen: usize,
}

impl Write for Watched<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unseen += bytes.len();
        if self.unseen >= BYTES_PER_PULSE {
            unless_cancelled(self.watcher.tell(Event::Working)).map_err(io::Error::other)?;
            self.unseen = 0;
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
