//! Reads Parquet as a table.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use bytes::Bytes;
use parquet::basic::{Compression, ConvertedType, Type};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::SchemaDescriptor;

use super::column::{Column, Growth};
use super::folder::Part;
use crate::engine::support::contain;
use crate::formats::bytes::text::check_growth;
use crate::formats::fault::{Fault, MAX_COLUMNS, Parsed, check_field, refuse};
use crate::formats::network::Kind;
use crate::formats::rows::Rows;
use crate::formats::table::records::Record;
use crate::formats::table::{self, Table, Visitor};

/// The cells that are decoded at a time.
const BATCH: usize = 16 << 10;

/// With `may_reorder`, columns may leave the places that a user would number them by.
pub fn as_table(
    parts: &[Part],
    may_reorder: bool,
    read: impl FnOnce(&Table<'_>) -> Parsed,
) -> Parsed {
    let mut parts = Parts::open(parts)?;
    if may_reorder {
        parts.put_index_first();
    }
    parts.as_table(read)
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!("it is not a readable Parquet file: {cause}"))
}

/// The crate panics on some damaged files.
fn guarded<T>(work: impl FnOnce() -> parquet::errors::Result<T>) -> Parsed<T> {
    contain(work).ok_or_else(|| damaged("its structure is broken"))?.map_err(damaged)
}

/// Where a part has the values of a column.
#[derive(Clone)]
enum Place {
    Leaf(usize),
    /// In the name of its folder.
    Partition(String),
}

struct File {
    reader: SerializedFileReader<Bytes>,
    /// For each column of the table.
    places: Vec<Place>,
}

struct Parts {
    files: Vec<File>,
    names: Vec<String>,
    rows: usize,
    packed_size: u64,
}

impl Parts {
    fn open(parts: &[Part]) -> Parsed<Self> {
        let packed_size = parts.iter().map(|part| part.bytes.len() as u64).sum();
        let mut table = Self { files: Vec::new(), names: Vec::new(), rows: 0, packed_size };
        let mut unpacked = 0u64;
        let of_folders = parts.iter().flat_map(|part| &part.partitions);
        let partitioned_by: BTreeSet<_> = of_folders.map(|partition| partition.0.clone()).collect();
        for Part { bytes, partitions } in parts {
            let reader = guarded(|| SerializedFileReader::new(bytes.clone()))?;
            for group in reader.metadata().row_groups() {
                table.rows = table.rows.saturating_add(group.num_rows().max(0) as usize);
                for chunk in group.columns() {
                    if matches!(chunk.compression(), Compression::BROTLI(_) | Compression::LZO) {
                        refuse!(
                            "it is compressed with brotli or LZO, which forcemap does not read; write it again with snappy, gzip, zstd or LZ4"
                        );
                    }
                    let size = chunk.uncompressed_size().max(chunk.num_values());
                    unpacked = unpacked.saturating_add(size.unsigned_abs());
                }
            }
            let mut columns = columns_of(reader.metadata().file_metadata().schema_descr())?;
            for name in &partitioned_by {
                let value = partitions.iter().find(|own| own.0 == *name).map(|own| own.1.clone());
                let is_new = columns.iter().all(|column| column.0 != *name);
                columns.extend(
                    is_new.then(|| (name.clone(), Place::Partition(value.unwrap_or_default()))),
                );
            }
            if table.files.is_empty() {
                table.names = columns.iter().map(|column| column.0.clone()).collect();
            }
            table.files.push(File { reader, places: table.in_order(columns)? });
        }
        if table.files.is_empty() {
            refuse!("the folder holds no Parquet files");
        }
        check_growth(packed_size, unpacked.max(table.rows as u64)).map(|()| table)
    }

    /// A part's columns, in the order of the first part's.
    fn in_order(&self, columns: Vec<(String, Place)>) -> Parsed<Vec<Place>> {
        if columns.iter().map(|column| &column.0).eq(&self.names) {
            return Ok(columns.into_iter().map(|column| column.1).collect());
        }
        let mut by_name: HashMap<_, _> = columns.into_iter().collect();
        match self.names.iter().map(|name| by_name.remove(name)).collect() {
            Some(places) if by_name.is_empty() => Ok(places),
            _ => refuse!("its parts have different columns"),
        }
    }

    /// pandas stores an index last. One of two levels holds the ends, and a matrix's the row names.
    fn put_index_first(&mut self) {
        let metadata = self.files[0].reader.metadata().file_metadata().key_value_metadata();
        let pandas = metadata.into_iter().flatten().find(|entry| entry.key == "pandas");
        let text = pandas.and_then(|entry| entry.value.as_deref()).unwrap_or_default();
        let description: serde_json::Value = serde_json::from_str(text).unwrap_or_default();
        let index = description["index_columns"].as_array().into_iter().flatten();
        let levels = index.filter(|level| level.is_string()).count();
        if levels < self.names.len() && (levels > 1 || self.rows + 1 == self.names.len()) {
            let is_stored = |place: &&Place| matches!(place, Place::Leaf(_));
            let stored = self.files[0].places.iter().take_while(is_stored).count().max(levels);
            self.names[..stored].rotate_right(levels);
            self.files.iter_mut().for_each(|file| file.places[..stored].rotate_right(levels));
        }
    }
}

impl Rows for Parts {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn kind(&self, column: usize) -> Option<Kind> {
        let File { reader, places } = &self.files[0];
        let &Place::Leaf(leaf) = &places[column] else { return None };
        let stored = reader.metadata().file_metadata().schema_descr().column(leaf);
        match stored.physical_type() {
            Type::INT32 | Type::INT64 => Some(Kind::Integer),
            _ => (stored.converted_type() == ConvertedType::UTF8).then_some(Kind::Text),
        }
    }

    fn count(&self) -> usize {
        self.rows
    }

    fn visit(&self, runs: &[Range<usize>], visitor: Visitor<'_>) -> Parsed {
        let mut growth = Growth { packed: self.packed_size, unpacked: 0 };
        let mut end = 0;
        for file in &self.files {
            for (group, metadata) in file.reader.metadata().row_groups().iter().enumerate() {
                let start = end;
                end += metadata.num_rows().max(0) as usize;
                let within = runs.iter().map(|run| run.start.max(start)..run.end.min(end));
                let within: Vec<_> = within.filter(|run| !run.is_empty()).collect();
                if !within.is_empty() {
                    let read = file.visit(group, start, &within, &mut growth, visitor);
                    check_growth(growth.packed, growth.unpacked).and(read)?;
                }
            }
        }
        Ok(())
    }
}

impl File {
    /// Visits runs of rows in a row group, which begins with the table's row `next`.
    fn visit(
        &self,
        group: usize,
        mut next: usize,
        runs: &[Range<usize>],
        growth: &mut Growth,
        visitor: Visitor<'_>,
    ) -> Parsed {
        let schema = self.reader.metadata().file_metadata().schema_descr();
        let mut leaves = guarded(|| {
            let group = self.reader.get_row_group(group)?;
            let open = |leaf| Column::open(&*group, leaf, schema.column(leaf));
            (0..schema.num_columns()).map(open).collect::<Result<Vec<_>, _>>()
        })?;
        let batch = (BATCH / self.places.len()).max(1);
        for run in runs {
            guarded(|| leaves.iter_mut().try_for_each(|leaf| leaf.skip(run.start - next)))?;
            next = run.end;
            for first in run.clone().step_by(batch) {
                let rows = batch.min(run.end - first);
                let read = |leaf: &mut Column| leaf.read(rows, growth);
                let cells = guarded(|| leaves.iter_mut().map(read).collect::<Result<Vec<_>, _>>())?;
                let mut record = Record::default();
                #[expect(clippy::needless_range_loop, reason = "the row indexes each column")]
                for row in 0..rows {
                    record.line = first + row + 1;
                    record.fields.clear();
                    record.fields.extend(self.places.iter().map(|place| match place {
                        Place::Leaf(leaf) => cells[*leaf][row].as_str().into(),
                        Place::Partition(value) => value.into(),
                    }));
                    record.texts().try_for_each(check_field)?;
                    while record.fields.pop_if(|field| field.is_empty()).is_some() {}
                    if !record.fields.is_empty() {
                        visitor(&record)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Each member of a struct is a column, called as in `author.name`. All but its first come last, so
/// that the other columns keep their numbers.
fn columns_of(schema: &SchemaDescriptor) -> Parsed<Vec<(String, Place)>> {
    match schema.num_columns() {
        0 => refuse!("it has no columns"),
        1..=MAX_COLUMNS if schema.root_schema().is_group() => {}
        _ => refuse!("it has more columns than the limit of {MAX_COLUMNS}"),
    }
    let name = |leaf: usize| {
        let column = schema.column(leaf);
        let is_of_list = |part: &str| {
            column.max_rep_level() > 0
                && ["list", "element", "item", "array", "bag", "array_element", "key_value"]
                    .contains(&part)
        };
        let parts = column.path().parts().iter().enumerate();
        let parts = parts.filter(|(at, part)| *at == 0 || !is_of_list(part));
        table::formula::guarded(&Vec::from_iter(parts.map(|(_, part)| part.as_str())).join("."))
    };
    let mut leaves: Vec<_> = (0..schema.num_columns()).collect();
    let root = |leaf| schema.get_column_root_idx(leaf);
    leaves.sort_by_key(|&leaf| leaf > 0 && root(leaf) == root(leaf - 1));
    Ok(leaves.into_iter().map(|leaf| (name(leaf), Place::Leaf(leaf))).collect())
}
