//! JSON that is a table: a list of records, or columns of values.

use std::collections::HashMap;
use std::ops::Range;

use super::value::{Json, Members};
use crate::formats::fault::{MAX_COLUMNS, Parsed, check_field, refuse};
use crate::formats::missing::may_be_missing;
use crate::formats::network::Kind;
use crate::formats::rows::Rows;
use crate::formats::table::Visitor;
use crate::formats::table::formula::guarded;
use crate::formats::table::records::Record;

/// The members of an object within a record are columns down to this depth, called as in `user.name`.
const DEEPEST: usize = 2;

/// The values of a table.
pub enum Layout<'a> {
    /// An object for each row.
    Records(Vec<Json<'a>>),
    /// The names of the columns, and a list for each row.
    Lists(Vec<String>, Vec<Json<'a>>),
    /// Each column's name and values.
    Columns(Vec<(String, Vec<Json<'a>>)>),
}

impl<'a> Layout<'a> {
    /// That of the rows in a list, which may have their columns' names `above` them.
    pub fn of_rows(rows: impl Iterator<Item = Json<'a>>, above: Json<'_>) -> Option<Self> {
        let rows = Vec::from_iter(rows);
        if rows.first()?.is_object() {
            return rows.iter().all(|row| row.is_object()).then_some(Self::Records(rows));
        }
        let names = above.items().map(|name| Some(name.typed().ok()??.1));
        let names: Vec<_> = names.collect::<Option<_>>()?;
        (!names.is_empty() && rows.iter().all(|row| row.is_array()))
            .then_some(Self::Lists(names, rows))
    }

    /// That of an object: pandas' `split` and `columns`, or one that wraps its only list of records.
    pub fn of_object(root: &Members<'a>) -> Option<Self> {
        let mut lists =
            root.0.iter().filter_map(|(_, list)| Self::of_rows(list.items(), root.get("columns")));
        if let Some(list) = lists.next() {
            return lists.next().is_none().then_some(list);
        }
        let keys = |column: Json<'a>| column.entries().map(|entry| entry.0);
        let values = |(name, column): &(String, Json<'a>)| {
            let values = column.items().chain(column.entries().map(|entry| entry.1));
            keys(*column).eq(keys(root.0[0].1)).then(|| (name.clone(), Vec::from_iter(values)))
        };
        let columns: Vec<_> = root.0.iter().map(values).collect::<Option<_>>()?;
        let rows = columns.first()?.1.len();
        (rows > 0 && columns.iter().all(|own| own.1.len() == rows))
            .then_some(Self::Columns(columns))
    }

    fn count(&self) -> usize {
        match self {
            Self::Records(rows) | Self::Lists(_, rows) => rows.len(),
            Self::Columns(columns) => columns[0].1.len(),
        }
    }

    fn cells(&self, row: usize) -> Vec<(String, Json<'a>)> {
        match self {
            Self::Records(rows) => flattened(rows[row], DEEPEST),
            Self::Lists(names, rows) => names.iter().cloned().zip(rows[row].items()).collect(),
            Self::Columns(all) => all.iter().map(|(name, own)| (name.clone(), own[row])).collect(),
        }
    }
}

fn flattened(object: Json<'_>, depth: usize) -> Vec<(String, Json<'_>)> {
    let cells = object.entries().flat_map(|(name, value)| match depth > 0 && value.is_object() {
        true => {
            let within = flattened(value, depth - 1).into_iter();
            within.map(|(inner, value)| (format!("{name:.1024}.{inner}"), value)).collect()
        }
        false => vec![(name, value)],
    });
    cells.collect()
}

pub struct Records<'a> {
    layout: Layout<'a>,
    /// In the order of first mention.
    names: Vec<String>,
    kinds: Vec<Option<Kind>>,
    columns: HashMap<String, usize>,
}

impl<'a> Records<'a> {
    pub fn new(layout: Layout<'a>) -> Parsed<Self> {
        let (mut names, mut kinds, mut columns) = (Vec::new(), Vec::new(), HashMap::new());
        for row in 0..layout.count() {
            let in_row = |fault: crate::formats::fault::Fault| fault.at(row + 1).by_row();
            for (name, value) in layout.cells(row) {
                let column = *columns.entry(name).or_insert_with_key(|name: &String| {
                    names.push(guarded(name));
                    kinds.push(None::<Kind>);
                    names.len() - 1
                });
                let Some((kind, text)) = value.typed().map_err(in_row)? else { continue };
                check_field(&text).map_err(in_row)?;
                if !may_be_missing(&text) {
                    kinds[column] = Some(kinds[column].map_or(kind, |before| before.join(kind)));
                }
            }
            if names.len() > MAX_COLUMNS {
                refuse!("its records have more members than the limit of {MAX_COLUMNS}");
            }
        }
        Ok(Self { layout, names, kinds, columns })
    }
}

impl Rows for Records<'_> {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn kind(&self, column: usize) -> Option<Kind> {
        self.kinds[column]
    }

    fn count(&self) -> usize {
        self.layout.count()
    }

    fn visit(&self, runs: &[Range<usize>], visitor: Visitor<'_>) -> Parsed {
        for row in runs.iter().cloned().flatten() {
            let mut record = Record { line: row + 1, fields: Vec::new() };
            for (name, value) in self.layout.cells(row) {
                if let Some((_, text)) = value.typed()?.filter(|own| !own.1.is_empty()) {
                    record.set(self.columns[&name], guarded(&text));
                }
            }
            if !record.fields.is_empty() {
                visitor(&record)?;
            }
        }
        Ok(())
    }
}
