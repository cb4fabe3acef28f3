//! Reads the names in a table of regions that the user has edited.

use std::collections::HashMap;
use std::path::Path;

use super::{Level, RegionNames};
use crate::Result;
use crate::diagnostics::{Fault, Parsed, refuse, shown};
use crate::formats::{Cells, read_cells};
use crate::regions::given::Row;

const NEEDED: [&str; 3] = ["level", "number", "name"];

impl RegionNames {
    /// Reads a table that [`Map::save_regions`](super::Map::save_regions) wrote, as text or as a
    /// workbook. It needs the columns `level`, `number` and `name`, and may lack any row. With
    /// `nodes` or `key`, a job can tell whether the table is of its own map.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no such table, or names a region twice.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (file, rows) = read_cells(path.as_ref())?;
        match parse(&rows) {
            Ok(rows) => Ok(Self { file, rows }),
            Err(fault) => Err(fault.in_file(&file)),
        }
    }
}

fn column(header: &Cells, name: &str) -> Option<usize> {
    header.texts.iter().position(|text| text.trim().eq_ignore_ascii_case(name))
}

fn parse(rows: &[Cells]) -> Parsed<Vec<Row>> {
    let is_header = |row: &Cells| NEEDED.iter().all(|name| column(row, name).is_some());
    let Some(start) = rows.iter().position(is_header) else {
        let cause = "a table of regions needs a header with the columns level, number and name";
        return Err(Fault::new(cause).at(rows.first().map_or(1, |row| row.line)));
    };
    let header = &rows[start];
    let mut lines = HashMap::new();
    let read = |cells: &Cells| {
        let row = parse_row(header, cells).map_err(|fault| fault.at(cells.line))?;
        if let Some(earlier) = lines.insert((row.level as usize, row.number), cells.line) {
            let cause = format!("{} {} was already named on line {earlier}", row.level, row.number);
            return Err(Fault::new(cause).at(cells.line));
        }
        Ok(row)
    };
    rows[start + 1..].iter().filter(|row| row.texts != header.texts).map(read).collect()
}

fn parse_row(header: &Cells, cells: &Cells) -> Parsed<Row> {
    if cells.texts.len() > header.texts.len() {
        let (fields, columns) = (cells.texts.len(), header.texts.len());
        refuse!(
            "the row has {fields} fields and the header {columns}; quote a name that holds the delimiter"
        );
    }
    let cell =
        |name: &str| cells.texts.get(column(header, name)?).filter(|text| !text.trim().is_empty());
    let whole = |name: &str| {
        let parse = |text: &String| {
            whole_number(text).ok_or_else(|| {
                Fault::new(format_args!("{name} is {}, but must be a whole number", shown(text)))
            })
        };
        cell(name).map(parse).transpose()
    };
    let (Some(level), Some(number)) = (cell("level"), whole("number")?) else {
        refuse!("the row needs a level and a number");
    };
    Ok(Row {
        level: level.trim().to_lowercase().parse::<Level>()?,
        number,
        name: cell("name").cloned().unwrap_or_default(),
        nodes: whole("nodes")?.map(|nodes| nodes as usize),
        key: cell("key").map(|key| key.trim().into()),
        line: Some(cells.line),
    })
}

/// A spreadsheet may have made 1204 into `1,204`, `1 204` or `1204,00`.
fn whole_number(text: &str) -> Option<u32> {
    let is_mark = |letter: char| letter.is_whitespace() || ".,'’".contains(letter);
    let mut groups: Vec<_> = text.trim().split(is_mark).collect();
    groups.pop_if(|last| text.trim() != *last && matches!(*last, "0" | "00"));
    groups[1..].iter().all(|group| group.len() == 3).then(|| groups.concat().parse().ok())?
}
