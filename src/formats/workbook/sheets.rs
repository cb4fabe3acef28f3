//! A workbook's cells, as rows of texts.

use std::io::Cursor;

use calamine::{Data, Dimensions, Ods, Reader, Xls, XlsOptions, Xlsx};

use super::ods_extent::{self, Merger};
use crate::engine::support::contain;
use crate::formats::Format;
use crate::formats::bytes::archive::Archive;
use crate::formats::fault::{Fault, MAX_COLUMNS, Parsed, check_field, refuse, shown};
use crate::formats::table::records::Record;

pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub rows: Vec<Record<'static>>,
}

impl Sheet {
    fn new(name: String, is_hidden: bool) -> Self {
        Self { name, is_hidden, rows: Vec::new() }
    }
}

fn is_hidden(all: &[calamine::Sheet], name: &str) -> bool {
    all.iter().any(|own| own.name == name && own.visible != calamine::SheetVisible::Visible)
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
            let of_sheet =
                |name: &String| workbook.merge_cells_by_sheet_name(name).unwrap_or_default();
            let mergers: Vec<_> =
                workbook.sheet_names().iter().map(|name| (name.clone(), of_sheet(name))).collect();
            sheets.add_whole(workbook)?;
            for (name, merged) in mergers {
                sheets.unmerge(&name, merged.iter().map(merger))?;
            }
            return Ok(sheets.finish());
        }
        let mut archive = Archive::new(bytes)?;
        sheets.allowance += 4 * archive.unpacked_size as usize;
        if format == Format::Ods {
            let content = String::from_utf8(archive.part("content.xml")?).map_err(damaged)?;
            let mergers = ods_extent::check(&content, sheets.allowance)?;
            sheets.add_whole(Ods::new(Cursor::new(bytes)).map_err(damaged)?)?;
            mergers.into_iter().try_for_each(|(name, merged)| sheets.unmerge(&name, merged))?;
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
            let is_hidden = is_hidden(workbook.sheets_metadata(), &name);
            let mut cells = match workbook.worksheet_cells_reader(&name) {
                Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
                cells => cells.map_err(damaged)?,
            };
            let mut sheet = Sheet::new(name.clone(), is_hidden);
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                let value = cell.get_value().clone().into();
                self.add_cell(&mut sheet, [row as usize, column as usize], &value)?;
            }
            drop(cells);
            self.sheets.push(sheet);
            let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
            self.unmerge(&name, merged.iter().map(merger))?;
        }
        Ok(())
    }

    /// Repeats the value of cells that are merged downwards, as pandas writes a grouped table, in
    /// each of their rows that holds anything.
    fn unmerge(&mut self, name: &str, mergers: impl IntoIterator<Item = Merger>) -> Parsed {
        let Some(Sheet { rows, .. }) = self.sheets.iter_mut().find(|sheet| sheet.name == name)
        else {
            return Ok(());
        };
        for Merger { top, bottom, column } in mergers {
            let Ok(first) = rows.binary_search_by_key(&(top + 1), |row| row.line) else { continue };
            let text = rows[first].get(column).to_owned();
            let below = rows[first + 1..].iter_mut().take_while(|row| row.line - 1 <= bottom);
            for row in below.take_while(|_| !text.is_empty()) {
                let cost = 1 + column.saturating_sub(row.fields.len()) + text.len() / 16;
                let Some(left) = self.allowance.checked_sub(cost) else {
                    refuse!(
                        "the sheet {} is past the limit: it is far larger than its file",
                        shown(name)
                    )
                };
                self.allowance = left;
                row.set(column, text.clone());
            }
        }
        Ok(())
    }

    fn add_whole<'a>(&mut self, mut workbook: impl Reader<Cursor<&'a [u8]>>) -> Parsed {
        for (name, range) in workbook.worksheets() {
            let is_hidden = is_hidden(workbook.sheets_metadata(), &name);
            let (top, left) =
                range.start().map_or((0, 0), |(top, left)| (top as usize, left as usize));
            let mut sheet = Sheet::new(name, is_hidden);
            range.used_cells().try_for_each(|(row, column, cell)| {
                self.add_cell(&mut sheet, [top + row, left + column], cell)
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
        let Some(row) = sheet.rows.last_mut() else { return Ok(()) };
        let cost = column.saturating_sub(row.fields.len()) + text.len() / 16;
        if column >= MAX_COLUMNS || cost > self.allowance {
            refuse!(
                "the sheet {} is past the limit of {MAX_COLUMNS} columns, or far larger than its file",
                shown(&sheet.name)
            );
        }
        self.allowance -= cost;
        row.set(column, text);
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

fn merger(&Dimensions { start, end }: &Dimensions) -> Merger {
    Merger { top: start.0 as usize, bottom: end.0 as usize, column: start.1 as usize }
}

fn text_of(cell: &Data) -> String {
    match cell {
        // A time of day and a duration are both stored in days.
        Data::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
            let seconds = (86_400.0 * time.as_f64().abs()).round() as u64;
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        // OpenDocument's `PT09H30M00S`.
        Data::DurationIso(text) if text.starts_with("PT") && text.contains('H') => {
            text[2..].trim_end_matches('S').replace(['H', 'M'], ":")
        }
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string().trim().to_owned(),
    }
}
