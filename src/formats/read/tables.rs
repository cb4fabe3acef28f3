//! Any container as a table, and several tables with the same columns as one.

use std::collections::HashMap;

use super::content::{Content, Opened};
use crate::Hint;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::table::records::Record;
use crate::formats::table::{
    Decimal, SAMPLE, Source, TITLE_ROWS, Table, Visitor, find_opening, has_node_header, spread,
};
use crate::formats::{Format, Purpose, ReadOptions, json, workbook};

/// As many rows are sampled from several tables as from one.
const SAMPLED_ROWS: usize = 2200;

impl Opened {
    /// Says whether it holds a table, and if it does, has that read. The purpose picks a workbook's sheet.
    pub fn as_table(
        &self,
        purpose: Purpose,
        options: &ReadOptions,
        read: impl FnOnce(&Table<'_>) -> Parsed,
    ) -> Parsed<bool> {
        match &self.content {
            Content::Text(text) if self.format == Format::Table => {
                read(&Table::of_text(text, options)?)?
            }
            Content::Text(text) if self.format == Format::Json => {
                return json::as_table(text, read);
            }
            Content::Text(_) => return Ok(false),
            Content::Workbook(sheets) => workbook::as_table(sheets, purpose, options, read)?,
            #[cfg(feature = "parquet")]
            Content::Parquet(parts) => {
                let columns =
                    [&options.source, &options.target, &options.weight, &options.co_occurrence];
                let has_numbers =
                    columns.into_iter().flatten().any(|own| own.parse::<usize>().is_ok());
                crate::formats::parquet::as_table(
                    parts,
                    purpose == Purpose::Graph && !has_numbers,
                    read,
                )?
            }
        }
        Ok(true)
    }

    /// For one of several files, each of which must be a table.
    fn as_part(&self, options: &ReadOptions, read: impl FnOnce(&Table<'_>) -> Parsed) -> Parsed {
        let not_one = || {
            Fault::new(format_args!(
                "this is a graph in {}, and only tables can be joined",
                self.format
            ))
        };
        let result = self.as_table(Purpose::Graph, options, read);
        result
            .and_then(|is_table| is_table.then_some(()).ok_or_else(not_one))
            .map_err(|fault| fault.in_part(&self.name))
    }
}

/// Where one of several tables has its rows.
struct Part {
    skipped: usize,
    /// Its column for each of the first table's, unless they are in the same order.
    columns: Option<Vec<usize>>,
}

impl Part {
    /// A table without a header of its own goes on from the one before, as the pieces of a file do.
    fn new(table: &Table<'_>, header: Option<&Record<'_>>, options: &ReadOptions) -> Parsed<Self> {
        let Some(header) = header else {
            return Ok(Self { skipped: find_opening(table, options)?.skipped, columns: None });
        };
        let plain = |name: &str| name.trim().to_lowercase();
        for (at, row) in table.sample.iter().take(TITLE_ROWS).enumerate() {
            if row.fields == header.fields {
                return Ok(Self { skipped: at + 1, columns: None });
            }
            let mut places = HashMap::<_, _>::from_iter(row.texts().map(plain).zip(0..));
            let columns: Option<_> =
                header.texts().map(|name| places.remove(&plain(name))).collect();
            if columns.is_some() && row.fields.len() == header.fields.len() {
                return Ok(Self { skipped: at + 1, columns });
            }
        }
        let opening = find_opening(table, options)?;
        if opening.has_header || has_node_header(table) {
            let own = &table.sample[opening.skipped - usize::from(opening.has_header)];
            let lacking = header.texts().find(|name| !own.has(name)).map(|name| ("lacks", name));
            let further = own.texts().find(|name| !header.has(name)).map(|name| ("also has", name));
            let (verb, name) = lacking.or(further).unwrap_or(("repeats", ""));
            let hint = Hint::new("a node table goes after {nodes}");
            refuse!(hint: hint, "its columns are not those of the first table: it {verb} {}", shown(name));
        }
        Ok(Self { skipped: opening.skipped, columns: None })
    }

    fn arranged(&self, row: &Record<'_>) -> Record<'static> {
        let Some(columns) = &self.columns else { return row.owned() };
        let mut arranged = Record { line: row.line, fields: Vec::new() };
        let fields = columns.iter().copied().chain(columns.len()..row.fields.len());
        for (place, field) in fields.map(|column| row.get(column)).enumerate() {
            if !field.is_empty() {
                arranged.set(place, field.into());
            }
        }
        arranged
    }
}

/// Has the rows of all these files read as one table, under the header of the first.
pub fn joined(
    files: &[Opened],
    options: &ReadOptions,
    read: impl FnOnce(&Table<'_>) -> Parsed,
) -> Parsed {
    let (mut header, mut parts, mut rows) = (None, Vec::new(), Vec::new());
    let (mut decimal, mut kinds, mut is_two_mode) = (Decimal::Unknown, Vec::new(), false);
    for file in files {
        file.as_part(options, |table| {
            if parts.is_empty() {
                let opening = find_opening(table, options)?;
                header = opening.has_header.then(|| table.sample[opening.skipped - 1].owned());
                (kinds, is_two_mode) = (table.kinds.clone(), table.is_two_mode);
            }
            decimal = match (decimal, table.decimal) {
                (Decimal::Unknown, known) | (known, Decimal::Unknown) => known,
                (before, own) if before == own => own,
                _ => refuse!("its decimal mark is not that of the tables before it"),
            };
            let part = Part::new(table, header.as_ref(), options)?;
            let share = SAMPLE.max(SAMPLED_ROWS / files.len());
            rows.extend(
                table.spread(part.skipped).iter().take(share).map(|row| part.arranged(row)),
            );
            parts.push(part);
            Ok(())
        })?;
    }
    let all = |visitor: Visitor<'_>| {
        header.iter().try_for_each(&mut *visitor)?;
        files.iter().zip(&parts).try_for_each(|(file, part)| {
            let visit = |row: &Record<'_>| match part.columns {
                Some(_) => visitor(&part.arranged(row)),
                None => visitor(row),
            };
            file.as_part(options, |table| table.each(part.skipped, visit).map(drop))
        })
    };
    let mut sample = Vec::from_iter(header.iter().cloned().chain(rows));
    let rest = sample.split_off(SAMPLE.min(sample.len()));
    let mut table = Table::new(Source::Stream(&all, spread::of_rows(&rest)), sample, decimal);
    (table.has_header, table.kinds, table.is_two_mode) = (header.is_some(), kinds, is_two_mode);
    read(&table)
}
