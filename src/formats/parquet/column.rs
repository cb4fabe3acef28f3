//! Reads one column of a row group as texts, and can pass over rows without decoding their pages.

use parquet::basic::Type;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::RowGroupReader;
use parquet::record::Field;
use parquet::schema::types::ColumnDescPtr;

use super::pages::CheckedPages;
use super::spelling;
use crate::formats::bytes::text::check_growth;

/// Counts the bytes that a file has unpacked to. Runs and dictionaries let a few stand for any number.
pub struct Growth {
    pub packed: u64,
    pub unpacked: u64,
}

impl Growth {
    fn add(&mut self, bytes: usize) -> Result<()> {
        self.unpacked += 1 + bytes as u64;
        check_growth(self.packed, self.unpacked)
            .map_err(|_| ParquetError::General("it unpacks past the limit".into()))
    }
}

pub struct Column {
    reader: ColumnReader,
    descriptor: ColumnDescPtr,
}

impl Column {
    pub fn open(
        group: &dyn RowGroupReader,
        leaf: usize,
        descriptor: ColumnDescPtr,
    ) -> Result<Self> {
        let values = group.metadata().column(leaf).num_values().max(0).unsigned_abs();
        let pages = Box::new(CheckedPages { pages: group.get_column_page_reader(leaf)?, values });
        Ok(Self { reader: get_column_reader(descriptor.clone(), pages), descriptor })
    }

    pub fn skip(&mut self, rows: usize) -> Result<()> {
        let skipped = match &mut self.reader {
            ColumnReader::BoolColumnReader(reader) => reader.skip_records(rows),
            ColumnReader::Int32ColumnReader(reader) => reader.skip_records(rows),
            ColumnReader::Int64ColumnReader(reader) => reader.skip_records(rows),
            ColumnReader::Int96ColumnReader(reader) => reader.skip_records(rows),
            ColumnReader::FloatColumnReader(reader) => reader.skip_records(rows),
            ColumnReader::DoubleColumnReader(reader) => reader.skip_records(rows),
            ColumnReader::ByteArrayColumnReader(reader) => reader.skip_records(rows),
            ColumnReader::FixedLenByteArrayColumnReader(reader) => reader.skip_records(rows),
        };
        skipped.map(drop)
    }

    /// The next rows. A missing value is empty, and a list is spelled as in JSON.
    pub fn read(&mut self, rows: usize, growth: &mut Growth) -> Result<Vec<String>> {
        let column = &*self.descriptor;
        let batch = Batch { descriptor: &self.descriptor, rows, growth };
        match &mut self.reader {
            ColumnReader::BoolColumnReader(reader) => batch.read(reader, bool::to_string),
            ColumnReader::Int32ColumnReader(reader) => {
                batch.read(reader, |&value| spelling::int(value, column))
            }
            ColumnReader::Int64ColumnReader(reader) => {
                batch.read(reader, |&value| spelling::long(value, column))
            }
            ColumnReader::Int96ColumnReader(reader) => {
                batch.read(reader, |value| Field::TimestampMillis(value.to_millis()).to_string())
            }
            ColumnReader::FloatColumnReader(reader) => {
                batch.read(reader, |&value| spelling::float(value))
            }
            ColumnReader::DoubleColumnReader(reader) => {
                batch.read(reader, |&value| spelling::float(value))
            }
            ColumnReader::ByteArrayColumnReader(reader) => {
                batch.read(reader, |value| spelling::bytes(value.data(), column))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                batch.read(reader, |value| spelling::bytes(value.data(), column))
            }
        }
    }
}

struct Batch<'a> {
    descriptor: &'a ColumnDescPtr,
    rows: usize,
    growth: &'a mut Growth,
}

impl Batch<'_> {
    fn read<T: DataType>(
        self,
        reader: &mut ColumnReaderImpl<T>,
        spell: impl Fn(&T::T) -> String,
    ) -> Result<Vec<String>> {
        let (mut definitions, mut repetitions, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let (.., levels) = reader.read_records(
            self.rows,
            Some(&mut definitions),
            Some(&mut repetitions),
            &mut values,
        )?;
        let is_list = self.descriptor.max_rep_level() > 0;
        let is_text = matches!(
            self.descriptor.physical_type(),
            Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY
        );
        let mut cells = Vec::<String>::new();
        let mut values = values.iter();
        for level in 0..levels {
            let is_there = definitions
                .get(level)
                .is_none_or(|&depth| depth == self.descriptor.max_def_level());
            let text = is_there.then(|| values.next()).flatten().map(&spell);
            self.growth.add(text.as_ref().map_or(0, String::len))?;
            if !is_list {
                cells.push(text.unwrap_or_default());
                continue;
            } else if repetitions.get(level) == Some(&0) {
                cells.push("[]".into());
            }
            if let (Some(text), Some(list)) = (text, cells.last_mut()) {
                let is_number = !is_text && text.parse::<f64>().is_ok();
                let item = if is_number { text } else { serde_json::Value::from(text).to_string() };
                let comma = if list.len() > 2 { ", " } else { "" };
                list.insert_str(list.len() - 1, &format!("{comma}{item}"));
            }
        }
        match cells.len() == self.rows {
            true => Ok(cells),
            false => Err(ParquetError::General("a column has too few values".into())),
        }
    }
}
