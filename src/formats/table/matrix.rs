//! Reads a table as an adjacency matrix.

use std::collections::HashSet;

use super::Table;
use super::formula::unguard;
use super::grid::{Grid, cell_value, is_cell};
use super::header::counts_from_zero;
use super::numbers::looks_numeric;
use super::records::{Record, width};
use super::totals::Sums;
use crate::formats::ReadOptions;
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::network::Network;

/// Where a matrix has the names of its nodes.
pub struct Margins<'a> {
    /// The rows before the first with cells.
    pub skipped: usize,
    /// The names of the columns.
    pub columns: Option<Vec<&'a str>>,
    pub has_row_names: bool,
}

fn names<'a>(fields: &'a [std::borrow::Cow<'_, str>]) -> Vec<&'a str> {
    fields.iter().map(|field| unguard(field)).collect()
}

/// Whether a square of cells has the numbers of its rows beside it, and none above, as VOSviewer
/// writes it.
pub fn has_numbered_rows(table: &Table<'_>, rows: &[Record<'_>]) -> bool {
    let side = width(rows).saturating_sub(1);
    let ids = rows.iter().map(|row| row.get(0).parse::<u64>().ok());
    let are_ids = ids.collect::<Option<HashSet<_>>>().is_some_and(|ids| ids.len() == rows.len());
    side >= 4 && table.may_be_square(rows, side) && are_ids
}

impl<'a> Margins<'a> {
    /// The margins if the first row and the first column name the same nodes, perhaps under a title.
    pub fn naming_the_same_nodes(table: &'a Table<'_>) -> Option<Self> {
        let skipped = 1 + table.sample.iter().take_while(|row| row.fields.len() == 1).count();
        let (header, rows) = (table.sample.get(skipped - 1)?, &table.sample[skipped..]);
        let row_names: HashSet<_> = rows.iter().map(|row| unguard(row.get(0))).collect();
        let fits = |columns: &Vec<&str>| {
            let (known, side) = (HashSet::from_iter(columns.iter().copied()), columns.len());
            let are_distinct = known.len() == side && row_names.len() == rows.len();
            let has_cells =
                |row: &Record<'_>| row.fields.len() <= side + 1 && row.texts().skip(1).all(is_cell);
            side >= 2
                && are_distinct
                && table.may_be_square(rows, side)
                && row_names.is_subset(&known)
                && rows.iter().all(has_cells)
        };
        // R leaves the corner out, where others leave it empty or give it a word.
        let has_corner = !looks_numeric(header.get(0));
        let is_short = rows.iter().all(|row| row.fields.len() == header.fields.len() + 1);
        let after_corner = has_corner.then(|| names(&header.fields[1..])).filter(fits);
        let columns =
            after_corner.or_else(|| is_short.then(|| names(&header.fields)).filter(fits))?;
        Some(Self { skipped, columns: Some(columns), has_row_names: true })
    }

    /// The margins of a table that is known to be a matrix.
    fn of(table: &'a Table<'_>, header: Option<bool>) -> Self {
        if let Some(margins) = Self::naming_the_same_nodes(table).filter(|_| header != Some(false))
        {
            return margins;
        }
        let first = table.sample.first().map_or(&[][..], |row| &row.fields);
        let rows = table.sample.get(1..).unwrap_or_default();
        let has_empty_corner = first.first().is_some_and(|corner| corner.is_empty());
        let has_row_names = has_empty_corner && header != Some(false)
            || rows.iter().any(|row| !is_cell(row.get(0)))
            || header != Some(true) && has_numbered_rows(table, &table.sample);
        let is_named = has_empty_corner
            || first.iter().skip(has_row_names.into()).any(|field| !is_cell(field));
        // pandas numbers the columns, which leaves one row too many.
        let is_numbered = rows.len() == first.len() && counts_from_zero(first);
        let has_header = header.unwrap_or(is_named || is_numbered);
        let has_corner = has_row_names && rows.iter().all(|row| row.fields.len() <= first.len());
        let columns =
            has_header.then(|| names(first.get(usize::from(has_corner)..).unwrap_or_default()));
        Self { skipped: has_header.into(), columns, has_row_names }
    }
}

/// If rows and columns have different names, the graph has a node for each of both.
pub fn read_matrix(network: &mut Network, table: &Table<'_>, options: &ReadOptions) -> Parsed {
    let Margins { skipped, columns, has_row_names } = Margins::of(table, options.header);
    let mut row_names = Vec::new();
    let mut widest = 0;
    let mut sums = Sums::default();
    table.each(skipped, |row| {
        let value = |cell| cell_value(&table.decimal.normalize(cell).ok()?);
        sums.add(
            row.texts().skip(has_row_names.into()).map(|cell| value(cell).unwrap_or(f64::NAN)),
        );
        let name = has_row_names.then(|| unguard(row.get(0)).to_owned());
        row_names.push(name.unwrap_or_else(|| row_names.len().to_string()));
        widest = widest.max(row.fields.len() - usize::from(has_row_names));
        Ok(())
    })?;
    let mut column_names: Vec<_> = match columns {
        Some(names) => names.into_iter().map(str::to_owned).collect(),
        None if widest <= row_names.len() && (widest == row_names.len() || has_row_names) => {
            row_names.clone()
        }
        None => (1..=widest).map(|column| format!("column {column}")).collect(),
    };
    if !has_row_names && row_names.len() == column_names.len() {
        row_names.clone_from(&column_names);
    }
    let width = column_names.len();
    let names = [&row_names, &column_names].map(|names| names.last().map_or("", String::as_str));
    let are_totals = sums.are_totals(names, width);
    let sides = [("row", &mut row_names), ("column", &mut column_names)];
    for ((what, names), is_total) in sides.into_iter().zip(are_totals) {
        if let Some(name) = names.pop_if(|_| is_total) {
            network.warn(format!("the {what} {} holds totals, and was left out", shown(&name)));
        }
    }
    let mut nodes_of = |names: &[String], what: &str| -> Parsed<Vec<u32>> {
        let mut seen = HashSet::new();
        if let Some(name) = names.iter().find(|name| name.is_empty() || !seen.insert(*name)) {
            let name = shown(name);
            refuse!("each {what} of a matrix needs a name of its own, but one is called {name}");
        }
        names.iter().map(|name| network.ids.intern(name)).collect()
    };
    let (sources, targets) = (nodes_of(&row_names, "row")?, nodes_of(&column_names, "column")?);

    let mut grid = Grid::default();
    let mut sources = sources.into_iter();
    table.each(skipped, |row: &Record<'_>| {
        let Some(source) = sources.next() else { return Ok(()) };
        let cells = &row.fields[usize::from(has_row_names)..];
        if cells.len() > width {
            refuse!("the row has {} cells, but the matrix has {width} columns", cells.len());
        }
        cells.iter().zip(&targets).try_for_each(|(cell, &target)| {
            grid.set(network, [source, target], &table.decimal.normalize(cell)?)
        })
    })?;
    if options.two_mode { grid.add_each_to(network) } else { grid.add_to(network, false) }
}
