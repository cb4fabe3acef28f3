//! Edge lists and node tables, as people save them.

mod dialect;
mod edges;
mod formula;
mod header;
mod nodes;
mod numbers;
pub(super) mod records;
mod write;

pub(super) use edges::read_edges;
pub(super) use header::{has_edge_header, has_node_header};
pub(super) use nodes::read_nodes;
pub(super) use write::{write_edges, write_positions};

use self::numbers::Decimal;
use self::records::{Dialect, Record, Records};
use super::ReadOptions;
use super::fault::Parsed;

/// The guesses about a table are made from this many rows.
const SAMPLE: usize = 200;

/// Rows of fields, from text or from a worksheet.
pub(super) struct Table<'a> {
    source: Source<'a>,
    /// The first rows.
    sample: Vec<Record<'a>>,
    decimal: Decimal,
}

enum Source<'a> {
    Text(&'a str, Dialect),
    Sheet(&'a [Record<'a>]),
}

impl<'a> Table<'a> {
    pub fn of_text(text: &'a str, options: &ReadOptions) -> Parsed<Self> {
        let dialect = dialect::detect(text, options.delimiter)?;
        let sample = Records::new(text, dialect).take(SAMPLE)?;
        let decimal = Decimal::detect(&sample, dialect.delimiter, options.decimal_comma);
        Ok(Self { source: Source::Text(text, dialect), sample, decimal })
    }

    pub fn of_sheet(rows: &'a [Record<'a>], options: &ReadOptions) -> Self {
        let sample: Vec<_> = rows.iter().take(SAMPLE).cloned().collect();
        Self {
            source: Source::Sheet(rows),
            decimal: Decimal::detect(&[], b'\t', options.decimal_comma),
            sample,
        }
    }

    /// Visits the rows from the `first` on, and gives a fault its line. Returns the line of the
    /// first comment among them that could have been a row.
    fn each(
        &self,
        first: usize,
        mut visit: impl FnMut(&Record<'a>) -> Parsed,
    ) -> Parsed<Option<usize>> {
        let mut visit = |record: &Record<'a>| visit(record).map_err(|fault| fault.at(record.line));
        let (text, dialect) = match self.source {
            Source::Sheet(rows) => {
                return rows.iter().skip(first).try_for_each(visit).map(|()| None);
            }
            Source::Text(text, dialect) => (text, dialect),
        };
        let (mut records, mut record) = (Records::new(text, dialect), Record::default());
        records.take(first)?;
        while records.read(&mut record)? {
            visit(&record)?;
        }
        Ok(records.doubtful_comment)
    }
}
