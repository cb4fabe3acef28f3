//! The table of regions as a file.

use std::io::{self, Write};
use std::path::Path;

use super::{Level, Map, Region};
use crate::formats::{Field, Output};
use crate::regions::name::listed;
use crate::{Error, Result, Warning};

impl Map {
    /// Writes the [table of its regions](Self::regions), as CSV or by the extension as TSV.
    /// Returns a warning that they are chance, unless the map's own warnings have it.
    pub fn save_regions(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>> {
        let delimiter = Self::delimiter_for_regions(path.as_ref())?;
        let regions = self.draft.regions()?;
        let rows = regions.table(&self.positions);
        let keys = Level::ALL.map(|level| regions.keys(level, self.draft.network())).concat();
        Output::create(path)?
            .write(|out| write(out, &rows, &keys, self.positions.dimensions(), delimiter))?;
        Ok(Vec::from_iter(self.draft.new_chance_warning()))
    }

    /// Whether [`save_regions`](Self::save_regions) takes this path.
    pub fn can_save_regions(path: impl AsRef<Path>) -> bool {
        Self::delimiter_for_regions(path.as_ref()).is_ok()
    }

    fn delimiter_for_regions(path: &Path) -> Result<char> {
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
}

/// A table has the first three coordinates at most.
fn write(
    out: &mut dyn Write,
    rows: &[Region],
    keys: &[String],
    dimensions: usize,
    delimiter: char,
) -> io::Result<()> {
    let axes = &["x", "y", "z"][..dimensions.min(3)];
    let header = [
        &["level", "number", "parent", "name", "nodes", "firmness"][..],
        axes,
        &["words", "members", "key"],
        if rows.iter().any(|row| row.origin.is_some()) { &["growth", "origin"] } else { &[] },
    ];
    writeln!(out, "{}", header.concat().join(&delimiter.to_string()))?;
    for (region, key) in rows.iter().zip(keys) {
        let Region { level, number, parent, name, nodes, firmness, centre, words, members, .. } =
            region;
        let parent = parent.map_or(String::new(), |parent| parent.to_string());
        let name = Field(name, delimiter);
        write!(out, "{level}{delimiter}{number}{delimiter}{parent}{delimiter}{name}")?;
        write!(out, "{delimiter}{nodes}{delimiter}{firmness}")?;
        centre.iter().take(axes.len()).try_for_each(|x| write!(out, "{delimiter}{x}"))?;
        for list in [words, members] {
            write!(out, "{delimiter}{}", Field(&listed(list), delimiter))?;
        }
        write!(out, "{delimiter}{key}")?;
        if let Some((growth, origin)) = region.growth.zip(region.origin.as_ref()) {
            write!(out, "{delimiter}{growth}{delimiter}{origin}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
