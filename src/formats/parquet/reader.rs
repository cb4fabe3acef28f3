//! Reads Parquet as a table, row by row.

use std::path::Path;

use bytes::Bytes;
use parquet::basic::Type;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;

use crate::diagnostics::{Fault, MAX_COLUMNS, Parsed, check_field, refuse};
use crate::formats::ReadOptions;
use crate::formats::bytes::contain::contain;
use crate::formats::bytes::text::check_growth;
use crate::formats::table::records::Record;
use crate::formats::table::{self, SAMPLE, Table, Visitor};
use crate::network::Network;

/// The content of each part in a folder and those within it, in the order of their names.
pub fn parts_in(folder: &Path) -> std::io::Result<Vec<Vec<u8>>> {
    let mut entries = folder.read_dir()?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(|entry| entry.file_name());
    let mut parts = Vec::new();
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        // Spark leaves checksums and a mark of success beside the parts.
        if name.starts_with(['.', '_']) {
            continue;
        } else if entry.file_type()?.is_dir() {
            parts.extend(parts_in(&entry.path())?);
        } else if [".parquet", ".parq", ".pq"].iter().any(|end| name.ends_with(end)) {
            parts.push(std::fs::read(entry.path())?);
        }
    }
    Ok(parts)
}

pub fn read_graph(network: &mut Network, parts: Vec<Vec<u8>>, options: &ReadOptions) -> Parsed {
    let parts = Parts::open(parts)?;
    parts.as_table(|table| table::read_graph(network, table, options))?;
    let mut ends = network.reading().ends.into_iter().flatten().peekable();
    network.numeric_ids =
        ends.peek().is_some() && ends.all(|column| parts.are_integers.get(column) == Some(&true));
    Ok(())
}

pub fn read_nodes(network: &mut Network, parts: Vec<Vec<u8>>) -> Parsed {
    Parts::open(parts)?.as_table(|table| table::read_nodes(network, table))
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!("it is not a readable Parquet file: {cause}"))
}

/// The crate panics on some damaged files.
fn guarded<T>(work: impl FnOnce() -> parquet::errors::Result<T>) -> Parsed<T> {
    contain(work).ok_or_else(|| damaged("its structure is broken"))?.map_err(damaged)
}

struct Parts {
    files: Vec<SerializedFileReader<Bytes>>,
    names: Vec<String>,
    are_integers: Vec<bool>,
    packed_size: u64,
}

impl Parts {
    fn open(parts: Vec<Vec<u8>>) -> Parsed<Self> {
        let packed_size = parts.iter().map(|part| part.len() as u64).sum();
        let files =
            parts.into_iter().map(|part| guarded(|| SerializedFileReader::new(Bytes::from(part))));
        let files = files.collect::<Parsed<Vec<_>>>()?;
        let Some(first) = files.first() else { refuse!("the folder holds no Parquet files") };
        let (names, are_integers) = columns_of(first)?;
        if names.is_empty() {
            refuse!("it has no columns");
        }
        let mut unpacked = 0u64;
        for file in &files {
            if columns_of(file)?.0 != names {
                refuse!("its parts have different columns");
            }
            for chunk in file.metadata().row_groups().iter().flat_map(|group| group.columns()) {
                unpacked = unpacked.saturating_add(chunk.uncompressed_size().unsigned_abs());
            }
        }
        check_growth(packed_size, unpacked)?;
        Ok(Self { files, names, are_integers, packed_size })
    }

    fn as_table(&self, read: impl FnOnce(&Table<'_>) -> Parsed) -> Parsed {
        let mut sample = Vec::new();
        self.visit(SAMPLE, &mut |row| {
            let fields = row.texts().map(|field| field.to_owned().into()).collect();
            sample.push(Record { line: row.line, fields });
            Ok(())
        })?;
        let read = read(&Table::of_stream(sample, &|visitor| self.visit(usize::MAX, visitor)));
        read.map_err(Fault::by_row)
    }

    /// Visits up to `most` records: the names of the columns as line 0, and then the rows.
    fn visit(&self, most: usize, visitor: Visitor<'_>) -> Parsed {
        let mut record =
            Record { line: 0, fields: self.names.iter().map(|name| name.into()).collect() };
        visitor(&record)?;
        // Runs and dictionaries let a few bytes stand for any number of rows.
        let mut unpacked = 0;
        for file in &self.files {
            let mut rows = guarded(|| file.get_row_iter(None))?;
            while record.line + 1 < most
                && let Some(row) = guarded(|| Ok(rows.next().transpose()?.map(texts_of)))?
            {
                unpacked += 1 + row.iter().map(|field| 1 + field.len() as u64).sum::<u64>();
                check_growth(self.packed_size, unpacked)?;
                row.iter().try_for_each(|field| check_field(field))?;
                let width = row.iter().rposition(|field| !field.is_empty()).map_or(0, |at| at + 1);
                record.line += 1;
                record.fields = row.into_iter().take(width).map(Into::into).collect();
                if !record.fields.is_empty() {
                    visitor(&record)?;
                }
            }
        }
        Ok(())
    }
}

/// The name of each column, and whether it holds integers.
fn columns_of(file: &SerializedFileReader<Bytes>) -> Parsed<(Vec<String>, Vec<bool>)> {
    let schema = file.metadata().file_metadata().schema_descr();
    if !schema.root_schema().is_group() || schema.num_columns() > MAX_COLUMNS {
        refuse!("it has more columns than the limit of {MAX_COLUMNS}");
    }
    let columns = schema.root_schema().get_fields().iter().map(|field| {
        let stored = field.is_primitive().then(|| field.get_physical_type());
        (field.name().to_owned(), matches!(stored, Some(Type::INT32 | Type::INT64)))
    });
    Ok(columns.unzip())
}

fn texts_of(row: parquet::record::Row) -> Vec<String> {
    let text = |(_, field)| match field {
        Field::Null => String::new(),
        Field::Str(text) => text,
        Field::Long(number) => number.to_string(),
        // pandas writes NaN for a missing number, and turns whole numbers beside one into floats.
        Field::Float(number) if number.is_nan() => String::new(),
        Field::Double(number) if number.is_nan() => String::new(),
        Field::Float(number) => number.to_string(),
        Field::Double(number) => number.to_string(),
        Field::Bytes(bytes) => bytes.as_utf8().map_or_else(
            |_| bytes.data().iter().map(|byte| format!("{byte:02x}")).collect(),
            str::to_owned,
        ),
        other => other.to_string(),
    };
    row.into_columns().into_iter().map(text).collect()
}
