//! Tables of edges or of nodes, as people save them.
//!
//! The rules that guess at a table come with examples, in which `/` parts the rows.

mod adjacency;
mod co_occurrence;
mod columns;
mod commented_header;
mod dialect;
mod edges;
mod ends;
pub(super) mod formula;
pub(super) mod grid;
mod header;
mod heading;
mod lists;
mod matrix;
mod names;
mod node_key;
mod nodes;
mod numbers;
mod plain_edges;
mod profile;
mod read_ahead;
pub(super) mod records;
mod shape;
pub(super) mod spread;
mod totals;
mod two_mode;
mod typing;
mod values;
mod vocabulary;
mod write;

pub(super) use header::{TITLE_ROWS, find_opening, has_node_header, named_ends};
pub(super) use nodes::read_nodes;
pub(super) use numbers::Decimal;
pub(super) use values::span_times;
#[cfg(feature = "picture")]
pub use write::Field;
pub(super) use write::{write_edges, write_positions};

use std::cell::OnceCell;

use self::records::{Dialect, Record, Records};
use super::{ReadOptions, Shape};
use crate::Warning;
use crate::formats::fault::{Parsed, refuse};
use crate::formats::hints;
use crate::formats::network::{Kind, Network};

/// A table's dialect, header and shape are told from this many first rows.
pub(super) const SAMPLE: usize = 200;

/// Reads a table of any shape as a graph.
pub fn read_graph(network: &mut Network, table: &Table<'_>, options: &ReadOptions) -> Parsed {
    let found = OnceCell::new();
    let opening = || found.get_or_init(|| find_opening(table, options)).clone();
    if options.split.as_deref() == Some("") {
        refuse!("the separator of lists cannot be empty");
    } else if let Some(column) = &options.co_occurrence {
        let opening = opening()?;
        network.warnings.extend_from_slice(&opening.warnings);
        return co_occurrence::read(network, table, &opening, column, options);
    }
    let shape = options.shape.map_or_else(|| shape::detect(table, options, opening), Ok)?;
    network.origin_mut().reading.shape = Some(shape);
    let words = match shape {
        Shape::Edges => return edges::read_edges(network, table, opening()?, options),
        Shape::Matrix => matrix::read_matrix(network, table, options).map(|()| "a matrix")?,
        Shape::AdjacencyList => {
            adjacency::read(network, table, options).map(|()| "an adjacency list")?
        }
    };
    if options.shape.is_none() {
        let cause = format!("it was read as {words}");
        network.warnings.push(Warning::new(cause, hints::SETTLE_SHAPE));
    }
    let reading = &mut network.origin_mut().reading;
    reading.details.push(words.into());
    reading.say(&format!("from {words}"));
    if options.two_mode {
        two_mode::separate(network, &Default::default())?;
    }
    Ok(())
}

/// How much speaks for a table holding a graph, if it can be read as one.
pub fn graph_score(table: &Table<'_>, options: &ReadOptions) -> Option<f32> {
    /// As much as two columns get that share their values and stand first.
    const OF_OTHER_SHAPES: f32 = 10.0;
    let opening = find_opening(table, options);
    if let Some(name) = &options.co_occurrence {
        return heading::Heading::new(table, &opening.ok()?).find(name).ok().map(|_| 0.0);
    }
    match options.shape.map_or_else(|| shape::detect(table, options, || opening.clone()), Ok) {
        Ok(Shape::Edges) => {
            columns::Columns::new(table, &opening.ok()?, options).ok().map(|columns| columns.score)
        }
        _ => Some(OF_OTHER_SHAPES),
    }
}

/// Rows of fields, from text, a worksheet or a file of columns.
pub(super) struct Table<'a> {
    source: Source<'a>,
    /// The first rows.
    pub sample: Vec<Record<'a>>,
    pub decimal: Decimal,
    /// The types that its columns are stored with, as far as they have any.
    pub kinds: Vec<Option<Kind>>,
    /// Whether the first row is known to be a header.
    pub has_header: bool,
    /// Whether that is a comment above a plain list, whose third column is weights by any name.
    has_commented_header: bool,
    /// Whether it declares two kinds of node, as KONECT does by `% bip`.
    pub is_two_mode: bool,
}

pub(super) type Visitor<'a> = &'a mut dyn FnMut(&Record<'_>) -> Parsed;

pub(super) enum Source<'a> {
    Text(&'a str, Dialect),
    Sheet(&'a [Record<'a>]),
    /// Gives every row in turn, the header first, and has some from all over beyond the sample.
    Stream(&'a dyn Fn(Visitor<'_>) -> Parsed, Vec<Record<'a>>),
}

impl<'a> Table<'a> {
    pub fn of_text(text: &'a str, options: &ReadOptions) -> Parsed<Self> {
        let mut dialect = dialect::detect(text, options)?;
        dialect.header_at = commented_header::find(text, dialect, options);
        let sample = Records::new(text, dialect).take(SAMPLE)?;
        let is_narrow = sample.iter().all(|row| row.fields.len() <= 3);
        let is_comment = |at| is_narrow || text[..at].ends_with(' ');
        let decimal = Decimal::detect(&sample, dialect.delimiter, options.decimal_comma);
        let declared = text.strip_prefix('%').and_then(|rest| rest.split_whitespace().next());
        Ok(Self {
            has_header: dialect.header_at.is_some(),
            has_commented_header: dialect.header_at.is_some_and(is_comment),
            is_two_mode: declared == Some("bip"),
            ..Self::new(Source::Text(text, dialect), sample, decimal)
        })
    }

    pub fn of_sheet(rows: &'a [Record<'a>], options: &ReadOptions) -> Self {
        let decimal = Decimal::detect(&[], b'\t', options.decimal_comma);
        Self::new(Source::Sheet(rows), rows.iter().take(SAMPLE).cloned().collect(), decimal)
    }

    pub fn new(source: Source<'a>, sample: Vec<Record<'a>>, decimal: Decimal) -> Self {
        let (has_header, has_commented_header, is_two_mode, kinds) = Default::default();
        Self { source, sample, decimal, kinds, has_header, has_commented_header, is_two_mode }
    }

    /// The sampled rows from the `first` on, and some from all over the rest.
    pub fn spread(&self, first: usize) -> Vec<Record<'a>> {
        let rest = match &self.source {
            Source::Sheet(rows) => spread::of_rows(&rows[self.sample.len()..]),
            Source::Stream(_, rows) => rows.clone(),
            &Source::Text(text, dialect) => {
                spread::of_text(Records::new(text, dialect), self.sample.len())
            }
        };
        let rows = self.sample[first..].iter().cloned().chain(rest);
        rows.filter(|row| !row.repeats(&self.sample[..first])).collect()
    }

    fn is_sampled_whole(&self) -> bool {
        self.sample.len() < SAMPLE
    }

    /// Whether these sampled rows, with any that follow the sample, may be `side` in all.
    fn may_be_square(&self, rows: &[Record<'_>], side: usize) -> bool {
        rows.len() == side || !self.is_sampled_whole() && rows.len() < side
    }

    /// Visits the rows from the `first` on, and gives a fault its line. Returns the line of the
    /// first comment among them that could have been a row.
    pub fn each(
        &self,
        first: usize,
        mut visit: impl FnMut(&Record<'_>) -> Parsed,
    ) -> Parsed<Option<usize>> {
        let above = self.sample.get(..first).unwrap_or_default();
        let mut unless_repeated = |row: &Record<'_>| match row.repeats(above) {
            true => Ok(()),
            false => visit(row).map_err(|fault| fault.at(row.line)),
        };
        match self.source {
            Source::Sheet(rows) => rows.iter().skip(first).try_for_each(unless_repeated)?,
            Source::Stream(rows, _) => {
                let mut skipped = 0..first;
                rows(&mut |row| skipped.next().map_or_else(|| unless_repeated(row), |_| Ok(())))?
            }
            Source::Text(text, dialect) => {
                return Records::below(text, dialect, first)?.each(visit);
            }
        }
        Ok(None)
    }
}
