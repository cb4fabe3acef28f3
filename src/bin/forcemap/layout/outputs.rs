//! Writes the outputs of `layout` and `map`, side by side.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use forcemap::formats::{Drawing, Format};
use forcemap::picture::Painter;
use rayon::prelude::*;

use super::Arguments;
use crate::console::{Done, Failure};
use crate::hints::in_flags;

impl Arguments {
    /// One output that fails does not keep the others from being written.
    pub(super) fn write(&self, drawing: &Drawing<'_>, painter: Option<&Painter>) -> Done {
        let to_standard_output = [PathBuf::from("-")];
        let paths = if self.output.is_empty() { &to_standard_output[..] } else { &self.output };
        let bar =
            (!paths.contains(&to_standard_output[0])).then(|| self.console.bar("Writing", None));
        let results = paths.par_iter().map(|path| {
            Ok(if path == Path::new("-") {
                let mut out = BufWriter::new(io::stdout().lock());
                drawing
                    .write(&mut out, Format::Table)
                    .and_then(|notes| out.flush().map(|()| notes))?
            } else {
                match painter.filter(|_| Painter::can_save(path)) {
                    Some(painter) => {
                        let notes = painter.save_with_hints(drawing, path)?;
                        notes.iter().map(|note| note.worded(in_flags)).collect()
                    }
                    None => drawing.save(path)?,
                }
            })
        });
        let results: Vec<Done<Vec<String>>> = results.collect();
        drop(bar);
        let mut outcome = Ok(());
        for (path, result) in paths.iter().zip(results) {
            match result {
                Ok(notes) => notes
                    .iter()
                    .for_each(|note| self.console.warn(format_args!("{}: {note}", path.display()))),
                Err(Failure::ClosedPipe) => {}
                Err(failure) => outcome = outcome.and(Err(failure)),
            }
        }
        outcome
    }
}
