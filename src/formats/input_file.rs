//! The files that a job has read, known by identity and not by spelling.

use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::engine::support::named;

/// What a file was read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// The edges, and whatever else it has.
    Graph,
    /// The nodes' attributes.
    Nodes,
    /// An earlier map to go on from.
    Previous,
    /// The names of regions.
    Names,
}

named!(Purpose, "the purpose", { "graph" => Graph, "nodes" => Nodes, "previous" => Previous, "names" => Names });

/// A file that was read. No output replaces it with one that holds less.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputFile {
    /// It holds in any working folder. `-` is standard input.
    pub path: PathBuf,
    /// What it was read for.
    pub purpose: Purpose,
}

impl InputFile {
    /// The file that this path leads to now.
    pub fn new(path: impl AsRef<Path>, purpose: Purpose) -> Self {
        let path = path.as_ref();
        let whole = (path != Path::new("-")).then(|| path.canonicalize().ok()).flatten();
        Self { path: whole.unwrap_or_else(|| path.into()), purpose }
    }

    /// Whether a path leads to it, or into it if it is a folder of parts.
    pub(crate) fn is_at(&self, path: &Path) -> bool {
        // Opening a pipe to compare it would wait for its other end.
        let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
        let Some(other) = handle(path) else { return false };
        let own =
            if self.path == Path::new("-") { Handle::stdin().ok() } else { handle(&self.path) };
        let is_part = || {
            let is_parquet = super::Format::of_path(path) == Some(super::Format::Parquet);
            is_parquet && path.canonicalize().is_ok_and(|path| path.starts_with(&self.path))
        };
        own == Some(other) || is_part()
    }
}
