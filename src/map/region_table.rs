//! The table of regions as a file, which keeps what the user has typed into it.

use std::io::{self, Write};
use std::path::Path;

use super::paths::delimiter_for;
use super::{Draft, Level, Map, Region, RegionNames};
use crate::formats::fault::shown;
use crate::formats::replacing::{refusal, spare};
use crate::formats::{Field, Purpose};
use crate::regions::given::Row;
use crate::regions::name::{Source, listed};
use crate::{Hint, Result};

const LEADING: [&str; 6] = ["level", "number", "parent", "name", "nodes", "firmness"];
const AXES: [&str; 3] = ["x", "y", "z"];
const TRAILING: [&str; 3] = ["words", "members", "key"];
const OF_UPDATES: [&str; 2] = ["growth", "origin"];

pub(super) fn is_own_column(name: &str) -> bool {
    [&LEADING[..], &AXES, &TRAILING, &OF_UPDATES]
        .concat()
        .iter()
        .any(|own| own.eq_ignore_ascii_case(name))
}

impl Map {
    /// Whether [`save_regions`](Self::save_regions) takes this path.
    pub fn can_save_regions(path: impl AsRef<Path>) -> bool {
        delimiter_for(path.as_ref()).is_ok()
    }
}

/// The columns that the user has added to a table.
#[derive(Default)]
pub(super) struct UsersCells {
    columns: Vec<String>,
    /// By the level and the rank of their region.
    rows: Vec<((Level, usize), Vec<String>)>,
}

impl Draft {
    pub(super) fn check_region_table(&self, path: &Path) -> Result<()> {
        let mut inputs = self.input_files();
        inputs.retain(|input| input.purpose != Purpose::Names);
        spare(&inputs, path)
    }

    /// What must go on from a table at this path. It is an error if anything typed cannot.
    pub(super) fn users_cells(&self, path: &Path) -> Result<UsersCells> {
        let Some(mut old) = RegionNames::read_to_replace(path)? else {
            return Ok(UsersCells::default());
        };
        old.rows.retain(|row| row.is_typed() || row.has_further_cells());
        let mut cells = UsersCells { columns: old.further_columns.clone(), rows: Vec::new() };
        if old.rows.is_empty() {
            return Ok(cells);
        }
        let regions = self.regions()?;
        let found =
            old.find(regions, self.network()).unwrap_or_else(|_| vec![None; old.rows.len()]);
        for (row, found) in old.rows.iter().zip(found) {
            let Row { level, number, name, .. } = row;
            let names = regions.names_at(*level);
            let is_renamed = found.is_some_and(|own| names[own.rank].source == Source::User)
                && row.is_as_written();
            let is_lost =
                row.is_typed() && !is_renamed && names.iter().all(|own| own.to_string() != *name);
            match found {
                None if is_lost || row.has_further_cells() => {
                    let cause = format!(
                        "has what you typed for {level} {number}, which this map lacks; move that \
                         row, or write another file"
                    );
                    return Err(refusal(path, cause, None));
                }
                Some(_) if is_lost => {
                    let cause = format!(
                        "has names of your own, such as {}, which would be lost",
                        shown(name)
                    );
                    return Err(refusal(
                        path,
                        cause,
                        Some(Hint::new("giving it to {names} too keeps them")),
                    ));
                }
                Some(own) => cells.rows.push(((*level, own.rank), row.further.clone())),
                None => {}
            }
        }
        Ok(cells)
    }
}

pub(super) struct Table {
    rows: Vec<Region>,
    keys: Vec<String>,
    /// A table has the first three coordinates at most.
    axes: &'static [&'static str],
    further_columns: Vec<String>,
    /// For each row.
    further: Vec<Vec<String>>,
    delimiter: char,
}

impl Table {
    pub fn new(map: &Map, path: &Path) -> Result<Self> {
        let (delimiter, draft) = (delimiter_for(path)?, &map.draft);
        draft.check_region_table(path)?;
        let (users, regions) = (draft.users_cells(path)?, draft.regions()?);
        let rows = regions.table(&map.positions);
        let mut further = vec![Vec::new(); rows.len()];
        for ((level, rank), cells) in users.rows {
            further[rows.partition_point(|row| (row.level as usize) < level as usize) + rank] =
                cells;
        }
        Ok(Self {
            rows,
            keys: Level::ALL.map(|level| regions.keys(level, draft.network())).concat(),
            axes: &AXES[..map.positions.dimensions().min(3)],
            further_columns: users.columns,
            further,
            delimiter,
        })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { rows, axes, delimiter, .. } = self;
        let is_update = rows.iter().any(|row| row.origin.is_some());
        let header = [&LEADING[..], axes, &TRAILING, if is_update { &OF_UPDATES } else { &[] }];
        write!(out, "{}", header.concat().join(&delimiter.to_string()))?;
        let text =
            |out: &mut dyn Write, text: &str| write!(out, "{delimiter}{}", Field(text, *delimiter));
        self.further_columns.iter().try_for_each(|name| text(out, name))?;
        for ((region, key), further) in rows.iter().zip(&self.keys).zip(&self.further) {
            let Region {
                level, number, parent, name, nodes, firmness, centre, words, members, ..
            } = region;
            let parent = parent.map_or(String::new(), |parent| parent.to_string());
            write!(out, "\n{level}{delimiter}{number}{delimiter}{parent}")?;
            text(out, name)?;
            write!(out, "{delimiter}{nodes}{delimiter}{firmness}")?;
            centre.iter().take(axes.len()).try_for_each(|x| write!(out, "{delimiter}{x}"))?;
            [&listed(words), &listed(members), key]
                .into_iter()
                .try_for_each(|own| text(out, own))?;
            if let Some((growth, origin)) = region.growth.zip(region.origin.as_ref()) {
                write!(out, "{delimiter}{growth}{delimiter}{origin}")?;
            }
            let mut cells = (0..self.further_columns.len())
                .map(|column| further.get(column).map_or("", String::as_str));
            cells.try_for_each(|cell| text(out, cell))?;
        }
        writeln!(out)
    }
}
