//! Reads the names in a table of regions that the user has edited.

use std::collections::HashMap;
use std::path::Path;

use super::region_table::is_own_column;
use super::{Level, RegionNames};
use crate::Result;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::replacing::refusal;
use crate::formats::{Cells, InputFile, Purpose, cells_from_bytes, read_cells};
use crate::regions::given::Row;
use crate::regions::key::Key;
use crate::regions::name::parts_of;

const NEEDED: [&str; 3] = ["level", "number", "name"];

impl RegionNames {
    /// Reads a table that [`Map::save_regions`](super::Map::save_regions) wrote, as text or as a
    /// workbook. It needs the columns `level`, `number` and `name`, and may lack any row. With `key`, a
    /// name finds its region by the members, and otherwise by the number.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no such table, or names a region twice.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (file, rows) = read_cells(path.as_ref())?;
        let names = parse(&rows).map_err(|fault| fault.in_file(&file))?;
        Ok(Self { file, path: Some(InputFile::new(path, Purpose::Names).path), ..names })
    }

    /// As [`read`](Self::read), for a file's content.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        let names = parse(&cells_from_bytes(name, bytes)?).map_err(|fault| fault.in_file(name))?;
        Ok(Self { file: name.into(), ..names })
    }

    /// The table of regions at a path that is to be written, if the file there is one.
    pub(super) fn read_to_replace(path: &Path) -> Result<Option<Self>> {
        let rows = path.is_file().then(|| read_cells(path).ok()).flatten().unwrap_or_default().1;
        let Some(header) = rows.iter().find(|row| is_header(row)) else { return Ok(None) };
        let lost = |what: &str| {
            refusal(
                path,
                format_args!("has been edited, and writing over it would lose that: {what}"),
                None,
            )
        };
        if header.line > 1 {
            return Err(lost("it has lines above its header"));
        }
        parse(&rows).map(Some).map_err(|fault| lost(fault.cause()))
    }
}

fn is_header(row: &Cells) -> bool {
    NEEDED.iter().all(|name| column(row, name).is_some())
}

/// The columns that the user has added. A first one without a name is the index of pandas or R.
fn further_columns(header: &Cells) -> impl Iterator<Item = usize> {
    let is_further = |&(at, name): &(usize, &String)| {
        !is_own_column(name.trim()) && (at > 0 || !name.is_empty())
    };
    header.texts.iter().enumerate().filter(is_further).map(|(at, _)| at)
}

fn column(header: &Cells, name: &str) -> Option<usize> {
    header.texts.iter().position(|text| text.trim().eq_ignore_ascii_case(name))
}

fn parse(rows: &[Cells]) -> Parsed<RegionNames> {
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
    let rows = rows[start + 1..].iter().filter(|row| row.texts != header.texts).map(read);
    Ok(RegionNames {
        rows: rows.collect::<Parsed<_>>()?,
        further_columns: further_columns(header).map(|at| header.texts[at].clone()).collect(),
        ..RegionNames::default()
    })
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
    let key = |text: &String| {
        let refusal = || Fault::new(format_args!("key is {}, which no map wrote", shown(text)));
        Key::parse(text.trim()).ok_or_else(refusal)
    };
    Ok(Row {
        level: level.trim().to_lowercase().parse::<Level>()?,
        number,
        name: cell("name").cloned().unwrap_or_default(),
        nodes: whole("nodes")?.map(|nodes| nodes as usize),
        key: cell("key").map(key).transpose()?,
        words: cell("words").map_or(Vec::new(), |list| parts_of(list)),
        members: cell("members").map_or(Vec::new(), |list| parts_of(list)),
        further: further_columns(header)
            .map(|at| cells.texts.get(at).cloned().unwrap_or_default())
            .collect(),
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
