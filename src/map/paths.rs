//! What an output's path asks for, and whether it can be written.

use std::path::{Path, PathBuf};

use crate::formats::{Drawing, Format, Output, replacing};
use crate::picture::Painter;
use crate::picture::output::has_extension;
use crate::{Error, Result};

pub fn is_animation(path: &Path) -> bool {
    has_extension(path, "gif")
}

pub fn is_graph_file(path: &Path) -> bool {
    Format::of_path(path).is_some_and(|format| !format.is_table())
}

/// That of a table of regions.
pub fn delimiter_for(path: &Path) -> Result<char> {
    let name = path.to_string_lossy().to_lowercase();
    match Path::new(name.trim_end_matches(".gz")).extension().and_then(|end| end.to_str()) {
        None | Some("csv") => Ok(','),
        Some("tsv") => Ok('\t'),
        _ => Err(Error::invalid(
            "the name of the table of regions",
            path.display(),
            "one that ends in .csv or .tsv",
        )),
    }
}

/// Finds the paths that could not be written, or that are of no known format.
pub fn try_paths(outputs: &[PathBuf], region_table: Option<&Path>) -> Result<()> {
    for path in outputs.iter().filter(|path| !Painter::can_save(path) && !is_animation(path)) {
        Drawing::format_for(path)?;
    }
    region_table.map(delimiter_for).transpose()?;
    let mut destinations = Vec::new();
    // Opening a pipe twice would end it, so only what may become a plain file is tried.
    let files = outputs.iter().map(PathBuf::as_path).chain(region_table);
    for path in files.filter(|path| !path.exists() || path.is_file() || path.is_dir()) {
        let destination = Output::create(path)?.destination().map(Path::to_owned);
        let twin = destinations.iter().find(|(_, own)| *own == destination);
        if twin.is_some_and(|&(twin, _)| twin != path || region_table == Some(path)) {
            return Err(replacing::refusal(
                path,
                "is named for two outputs, so one would be lost",
                None,
            ));
        }
        destinations.push((path, destination));
    }
    Ok(())
}
