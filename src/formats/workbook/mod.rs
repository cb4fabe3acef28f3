//! Workbooks of Excel and OpenDocument: a sheet of edges, and perhaps one of nodes.

mod ods_extent;

use std::io::Cursor;

use calamine::{Data, Ods, Reader, Xls, XlsOptions, Xlsx};

use super::bytes::archive::Archive;
use super::bytes::contain::contain;
use super::table::records::Record;
use super::table::{self, Table, has_edge_header, has_node_header};
use super::{Format, ReadOptions};
use crate::diagnostics::{Fault, MAX_COLUMNS, Parsed, check_field, refuse, shown};
use crate::network::Network;

pub struct Sheet {
    name: String,
    pub(super) rows: Vec<Record<'static>>,
}

impl Sheet {
    fn read(&self, options: &ReadOptions, read: impl FnOnce(&Table<'_>) -> Parsed) -> Parsed {
        read(&Table::of_sheet(&self.rows, options))
            .map_err(|fault| fault.of(format_args!("sheet {}", shown(&self.name))))
    }
}

pub fn read_graph(network: &mut Network, sheets: &[Sheet], options: &ReadOptions) -> Parsed {
    let find = |has: fn(&Table<'_>) -> bool| {
        sheets.iter().position(|sheet| has(&Table::of_sheet(&sheet.rows, options)))
    };
    let edges = find(has_edge_header).or(find(|table| !has_node_header(table))).unwrap_or(0);
    let nodes = find(has_node_header).filter(|&nodes| nodes != edges);
    for (index, sheet) in sheets.iter().enumerate() {
        if index == edges {
            sheet.read(options, |table| table::read_graph(network, table, options))?;
        } else if Some(index) == nodes {
            sheet.read(options, |table| table::read_nodes(network, table))?;
        } else {
            network.warn(format!("the sheet {} was passed over", shown(&sheet.name)));
        }
    }
    Ok(())
}

pub fn read_nodes(network: &mut Network, sheets: &[Sheet], options: &ReadOptions) -> Parsed {
    let is_of_nodes = |sheet: &&Sheet| has_node_header(&Table::of_sheet(&sheet.rows, options));
    let Some(sheet) = sheets.iter().find(is_of_nodes).or(sheets.first()) else { return Ok(()) };
    sheet.read(options, |table| table::read_nodes(network, table))
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!("it is not a readable workbook, or it is encrypted: {cause}"))
}

/// The sheets that hold anything.
pub fn sheets(format: Format, bytes: &[u8]) -> Parsed<Vec<Sheet>> {
    let read = || {
        let mut sheets = Collector { sheets: Vec::new(), allowance: 1_000_000 + 4 * bytes.len() };
        if format == Format::Xls {
            let mut options = XlsOptions::default();
            options.max_cells = sheets.allowance;
            let workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?;
            sheets.add_whole(workbook)?;
            return Ok(sheets.finish());
        }
        let mut archive = Archive::new(bytes)?;
        sheets.allowance += 4 * archive.unpacked_size as usize;
        if format == Format::Ods {
            let content = String::from_utf8(archive.part("content.xml")?).map_err(damaged)?;
            ods_extent::check(&content, sheets.allowance)?;
            sheets.add_whole(Ods::new(Cursor::new(bytes)).map_err(damaged)?)?;
        } else {
            sheets.add_xlsx(bytes)?;
        }
        Ok(sheets.finish())
    };
    // calamine panics on some damaged files.
    contain(read).ok_or_else(|| damaged("its structure is broken"))?
}

struct Collector {
    sheets: Vec<Sheet>,
    /// How many more cells the gaps between cells and their shared texts may come to.
    allowance: usize,
}

impl Collector {
    /// Cell by cell, since a range would take memory for every gap between them.
    fn add_xlsx(&mut self, bytes: &[u8]) -> Parsed {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        for name in workbook.sheet_names() {
            let mut cells = match workbook.worksheet_cells_reader(&name) {
                Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
                cells => cells.map_err(damaged)?,
            };
            let mut sheet = Sheet { name, rows: Vec::new() };
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                let value = cell.get_value().clone().into();
                self.add_cell(&mut sheet, [row as usize, column as usize], &value)?;
            }
            self.sheets.push(sheet);
        }
        Ok(())
    }

    fn add_whole<'a>(&mut self, mut workbook: impl Reader<Cursor<&'a [u8]>>) -> Parsed {
        for (name, range) in workbook.worksheets() {
            let top = range.start().map_or(0, |start| start.0 as usize);
            let mut sheet = Sheet { name, rows: Vec::new() };
            range.used_cells().try_for_each(|(row, column, cell)| {
                self.add_cell(&mut sheet, [top + row, column], cell)
            })?;
            self.sheets.push(sheet);
        }
        Ok(())
    }

    fn add_cell(&mut self, sheet: &mut Sheet, [row, column]: [usize; 2], cell: &Data) -> Parsed {
        let (line, text) = (row + 1, text_of(cell));
        if text.is_empty() {
            return Ok(());
        }
        check_field(&text).map_err(|fault| fault.at(line))?;
        if sheet.rows.last().is_none_or(|last| last.line != line) {
            sheet.rows.push(Record { line, fields: Vec::new() });
        }
        let Some(Record { fields, .. }) = sheet.rows.last_mut() else { return Ok(()) };
        let cost = column.saturating_sub(fields.len()) + text.len() / 16;
        if column >= MAX_COLUMNS || cost > self.allowance {
            refuse!(
                "the sheet {} is past the limit of {MAX_COLUMNS} columns, or far larger than its file",
                shown(&sheet.name)
            );
        }
        self.allowance -= cost;
        fields.resize(fields.len().max(column + 1), "".into());
        fields[column] = text.into();
        Ok(())
    }

    /// Leaves out empty sheets, and the empty columns on the left.
    fn finish(mut self) -> Vec<Sheet> {
        self.sheets.retain_mut(|Sheet { rows, .. }| {
            let margin_of =
                |row: &Record<'_>| row.texts().take_while(|field| field.is_empty()).count();
            let Some(margin) = rows.iter().map(margin_of).min() else { return false };
            rows.iter_mut().for_each(|row| _ = row.fields.drain(..margin));
            true
        });
        self.sheets
    }
}

fn text_of(cell: &Data) -> String {
    match cell {
        Data::DateTime(time) if time.is_datetime() => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string().trim().to_owned(),
    }
}
