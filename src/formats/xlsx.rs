//! Excel workbooks: a sheet of edges, and perhaps one of nodes.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::fault::{Fault, MAX_COLUMNS, Parsed, check_field, refuse, shown};
use super::table::records::Record;
use super::table::{self, Table, has_edge_header, has_node_header};
use super::text::check_growth;
use super::{Network, ReadOptions};

struct Sheet {
    name: String,
    rows: Vec<Record<'static>>,
}

impl Sheet {
    fn read(&self, options: &ReadOptions, read: impl FnOnce(&Table<'_>) -> Parsed) -> Parsed {
        read(&Table::of_sheet(&self.rows, options))
            .map_err(|fault| fault.of(format_args!("sheet {}", shown(&self.name))))
    }
}

pub fn read_graph(network: &mut Network, bytes: &[u8], options: &ReadOptions) -> Parsed {
    let sheets = sheets(bytes)?;
    let find = |has: fn(&Table<'_>) -> bool| {
        sheets.iter().position(|sheet| has(&Table::of_sheet(&sheet.rows, options)))
    };
    let edges = find(has_edge_header).or(find(|table| !has_node_header(table))).unwrap_or(0);
    let nodes = find(has_node_header).filter(|&nodes| nodes != edges);
    for (index, sheet) in sheets.iter().enumerate() {
        if index == edges {
            sheet.read(options, |table| table::read_edges(network, table, options))?;
        } else if Some(index) == nodes {
            sheet.read(options, |table| table::read_nodes(network, table))?;
        } else {
            network.warn(format!("the sheet {} was passed over", shown(&sheet.name)));
        }
    }
    Ok(())
}

pub fn read_nodes(network: &mut Network, bytes: &[u8], options: &ReadOptions) -> Parsed {
    let sheets = sheets(bytes)?;
    let sheet = sheets
        .iter()
        .find(|sheet| has_node_header(&Table::of_sheet(&sheet.rows, options)))
        .or(sheets.first());
    sheet.map_or(Ok(()), |sheet| sheet.read(options, |table| table::read_nodes(network, table)))
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!(
        "it is not a readable xlsx workbook (unpack any other zip file first): {cause}"
    ))
}

/// The sheets that hold anything.
fn sheets(bytes: &[u8]) -> Parsed<Vec<Sheet>> {
    let mut allowance = 1_000_000 + 4 * unpacked_size(bytes)? as usize;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let mut cells = match workbook.worksheet_cells_reader(&name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
            cells => cells.map_err(damaged)?,
        };
        // Cell by cell, since a range would take memory for every gap between them.
        let mut rows: Vec<Record<'static>> = Vec::new();
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let ((row, column), text) = (cell.get_position(), text_of(cell.get_value()));
            let (line, column) = (row as usize + 1, column as usize);
            if text.is_empty() {
                continue;
            }
            check_field(&text).map_err(|fault| fault.at(line))?;
            if rows.last().is_none_or(|last| last.line != line) {
                rows.push(Record { line, fields: Vec::new() });
            }
            let Some(Record { fields, .. }) = rows.last_mut() else { continue };
            let cost = column.saturating_sub(fields.len()) + text.len() / 16;
            if column >= MAX_COLUMNS || cost > allowance {
                refuse!(
                    "the sheet {} is past the limit of {MAX_COLUMNS} columns, or far larger than its file",
                    shown(&name)
                );
            }
            allowance -= cost;
            fields.resize(fields.len().max(column + 1), "".into());
            fields[column] = text.into();
        }
        let margin = rows
            .iter()
            .map(|row| row.fields.iter().take_while(|field| field.is_empty()).count())
            .min();
        if let Some(margin) = margin {
            rows.iter_mut().for_each(|row| _ = row.fields.drain(..margin));
            sheets.push(Sheet { name, rows });
        }
    }
    Ok(sheets)
}

/// Measured by unpacking, since the sizes that an archive states may be false.
fn unpacked_size(bytes: &[u8]) -> Parsed<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        while let count @ 1.. =
            io::copy(&mut (&mut part).take(1 << 20), &mut io::sink()).map_err(damaged)?
        {
            total += count;
            check_growth(bytes.len() as u64, total)?;
        }
    }
    Ok(total)
}

fn text_of(cell: &DataRef<'_>) -> String {
    match cell {
        DataRef::DateTime(time) if time.is_datetime() => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        other => calamine::Data::from(other.clone()).to_string().trim().to_owned(),
    }
}
