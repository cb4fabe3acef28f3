//! A small table that holds no graph, as rows of texts.

use std::path::Path;

use super::content::{Input, Opened};
use crate::Result;
use crate::formats::fault::Fault;
use crate::formats::table::formula::unguard;
use crate::formats::table::records::Record;
use crate::formats::{Purpose, ReadOptions};

/// A row's texts as their writer meant them, without the empty ones at its end.
pub struct Cells {
    pub line: usize,
    pub texts: Vec<String>,
}

/// The file's name for messages, and its rows. Those of a workbook are of its first sheet.
pub fn read_cells(path: &Path) -> Result<(String, Vec<Cells>)> {
    let file = Opened::at(path, &ReadOptions::default())?;
    cells_of(&file).map(|rows| (file.name, rows))
}

/// The same for a file's content.
pub fn cells_from_bytes(name: &str, bytes: Vec<u8>) -> Result<Vec<Cells>> {
    cells_of(&Opened::new(name.into(), Input::File(bytes), &ReadOptions::default())?)
}

fn cells_of(file: &Opened) -> Result<Vec<Cells>> {
    let mut rows = Vec::new();
    let keep = |row: &Record<'_>| {
        let texts = row.texts().map(|text| unguard(text).into()).collect();
        rows.push(Cells { line: row.line, texts });
        Ok(())
    };
    let read =
        file.as_table(Purpose::Names, &ReadOptions::default(), |own| own.each(0, keep).map(drop));
    match read.map_err(|fault| fault.in_file(&file.name))? {
        true => Ok(rows),
        false => Err(Fault::new("this is a graph, and not a table").in_file(&file.name)),
    }
}
