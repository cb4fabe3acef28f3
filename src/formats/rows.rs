//! A container of named columns, such as Parquet or a list of JSON records, as a table.

use std::ops::Range;

use super::fault::{Fault, Parsed};
use super::network::Kind;
use super::table::records::Record;
use super::table::{Decimal, SAMPLE, Source, Table, Visitor, spread};

pub trait Rows {
    fn names(&self) -> &[String];

    /// The type that a column is stored with, if it has one.
    fn kind(&self, column: usize) -> Option<Kind>;

    fn count(&self) -> usize;

    /// Visits these runs of rows, which are in rising order. A row's line is its number from 1.
    fn visit(&self, runs: &[Range<usize>], visitor: Visitor<'_>) -> Parsed;

    fn as_table(&self, read: impl FnOnce(&Table<'_>) -> Parsed) -> Parsed {
        let header = Record { line: 0, fields: self.names().iter().map(Into::into).collect() };
        let taken = |runs: Vec<Range<usize>>| {
            let mut rows = Vec::new();
            let mut keep = |row: &Record<'_>| {
                rows.push(row.owned());
                Ok(())
            };
            self.visit(&runs, &mut keep).map(|()| rows).map_err(Fault::by_row)
        };
        let (count, first) = (self.count(), self.count().min(SAMPLE - 1));
        let sample = [vec![header.clone()], taken(Vec::from_iter(Some(0..first)))?].concat();
        let all = |visitor: Visitor<'_>| {
            visitor(&header).and_then(|()| self.visit(&Vec::from_iter(Some(0..count)), visitor))
        };
        let source = Source::Stream(&all, taken(spread::runs(first..count).collect())?);
        let mut table = Table::new(source, sample, Decimal::Point);
        table.has_header = true;
        table.kinds = (0..self.names().len()).map(|column| self.kind(column)).collect();
        read(&table).map_err(Fault::by_row)
    }
}
