//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::blocks::Gzip;
use crate::{Error, Result};

/// A file on its way to a path. It takes the place of what is there only once it is complete.
///
/// Creating it before a long layout finds a bad path while that costs nothing.
///
/// ```no_run
/// let output = forcemap::formats::Output::create("notes.txt.gz")?;
/// output.write(|out| writeln!(out, "seed 1"))?;
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    sink: Sink,
}

#[derive(Debug)]
enum Sink {
    Temporary(NamedTempFile, PathBuf),
    /// A pipe or a device, which must not be replaced.
    Direct(File),
}

impl Output {
    /// Checks that the path can be written. Dropping the result leaves no trace.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref().to_owned();
        let sink = Sink::open(&path).map_err(|cause| failure(&path, cause))?;
        Ok(Self { path, sink })
    }

    /// Writes the content, gzipped if the path ends in `.gz`, and puts the file in its place.
    pub fn write<T>(self, content: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
        let is_packed =
            self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let finish = || match self.sink {
            Sink::Direct(file) => fill(&file, is_packed, content),
            Sink::Temporary(temporary, destination) => {
                let result = fill(temporary.as_file(), is_packed, content)?;
                temporary.as_file().sync_all()?;
                temporary.persist(destination)?;
                Ok(result)
            }
        };
        finish().map_err(|cause| failure(&self.path, cause))
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        if let Ok(existing) = fs::metadata(path) {
            let file = File::options().write(true).open(path)?;
            if !existing.is_file() {
                return Ok(Self::Direct(file));
            }
            builder.permissions(existing.permissions());
        }
        // A link is followed, so that it goes on pointing at the new file.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = destination.parent().unwrap_or(&destination);
        // tempfile's errors name its own path, which would puzzle the user.
        let temporary = builder
            .prefix(".forcemap-")
            .tempfile_in(folder)
            .map_err(|cause| io::Error::from(cause.kind()))?;
        Ok(Self::Temporary(temporary, destination))
    }
}

fn fill<T>(
    file: &File,
    is_packed: bool,
    content: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    if !is_packed {
        let mut writer = BufWriter::new(file);
        return content(&mut writer).and_then(|result| writer.flush().map(|()| result));
    }
    let mut writer = Gzip::new(file);
    content(&mut writer).and_then(|result| writer.finish().map(|()| result))
}

fn failure(path: &Path, cause: io::Error) -> Error {
    let cause = match cause.kind() {
        io::ErrorKind::NotFound => io::Error::new(cause.kind(), "its folder does not exist"),
        _ => cause,
    };
    Error::Io { file: format!("cannot write {}", path.display()), cause }
}
