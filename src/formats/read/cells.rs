//! A small table that holds no graph, as rows of texts.

use std::path::Path;

use super::content::{Content, Input, load, open};
use crate::Result;
use crate::formats::fault::{Parsed, refuse};
use crate::formats::table::{Cells, Table};
use crate::formats::{Format, ReadOptions, workbook};

/// The file's name for messages, and its rows. Those of a workbook are of its first sheet.
pub fn read_cells(path: &Path) -> Result<(String, Vec<Cells>)> {
    let (name, input) = load(path)?;
    cells_of(&name, input).map(|rows| (name, rows))
}

/// The same for a file's content.
pub fn cells_from_bytes(name: &str, bytes: Vec<u8>) -> Result<Vec<Cells>> {
    cells_of(name, Input::File(bytes))
}

fn cells_of(name: &str, input: Input) -> Result<Vec<Cells>> {
    let options = ReadOptions { format: Some(Format::Table), ..ReadOptions::default() };
    let read = || -> Parsed<_> {
        match open(name, input, &options, &mut Vec::new())? {
            (_, Content::Text(text), _) => Table::of_text(&text, &options)?.cells(),
            (format, Content::Workbook(bytes), _) => {
                match workbook::sheets(format, &bytes)?.first() {
                    Some(sheet) => Table::of_sheet(&sheet.rows, &options).cells(),
                    None => refuse!("the workbook is empty"),
                }
            }
            #[cfg(feature = "parquet")]
            (_, Content::Parquet(_), _) => refuse!("this is Parquet; save it as CSV"),
        }
    };
    read().map_err(|fault| fault.in_file(name))
}
