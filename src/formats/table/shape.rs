//! Tells a table's shape from its first rows, and refuses where they leave a doubt.

use std::collections::{HashMap, HashSet};

use super::Table;
use super::grid::{cell_value, is_cell};
use super::header::{Opening, counts_from_zero, names_a_pair, names_edges, names_weight};
use super::matrix::{Margins, has_numbered_rows};
use super::names::{is_generic, plain_name};
use super::numbers::looks_numeric;
use super::profile::has_odd_column;
use super::records::{Record, width};
use crate::formats::fault::{Fault, Parsed};
use crate::formats::{ReadOptions, Shape, hints};

/// `opening` is how the table would begin as edges. Finding that may take a pass over all rows.
pub fn detect(
    table: &Table<'_>,
    options: &ReadOptions,
    opening: impl FnOnce() -> Parsed<Opening>,
) -> Parsed<Shape> {
    let Some(first) = table.sample.first() else { return Ok(Shape::Edges) };
    let doubt = |other: &str| {
        let cause = format_args!("this may be {other}, or a list of edges");
        Err(Fault::new(cause).with_hint(hints::SETTLE_SHAPE).at(first.line))
    };
    let names_weight_column = options.weight.is_some() && !options.ignores_weights();
    if options.names_ends() || names_weight_column || options.split.is_some() || table.is_two_mode {
        return Ok(Shape::Edges);
    }
    if let Some(Margins { columns: Some(names), .. }) = Margins::naming_the_same_nodes(table) {
        // A few edges under numbered columns, with their rows numbered too, look the same.
        let may_be_edges = names.len() <= 3 && names.iter().all(|name| looks_numeric(name));
        return if may_be_edges { doubt("a matrix") } else { Ok(Shape::Matrix) };
    }
    if is_like_damaged_matrix(&table.sample) {
        return doubt("a matrix with an odd cell, row or column");
    }
    let Opening { skipped, has_header, .. } = match opening() {
        Ok(opening) => opening,
        Err(_) if is_like_matrix(table, &table.sample[1..]) => return doubt("a matrix"),
        Err(fault) => return Err(fault),
    };
    let rows = &table.sample[skipped..];
    if has_header {
        let header = &table.sample[skipped - 1];
        let names_two_nodes = (0..2).all(|column| is_generic(&plain_name(header.get(column))));
        let has_cells = is_like_matrix(table, rows);
        let is_of_edges = names_edges(header).is_some()
            || names_a_pair(header) && !has_cells
            || names_weight(header)
            || names_two_nodes;
        let is_two_mode = is_like_two_mode_matrix(header, rows);
        let is_binary =
            |row: &Record<'_>| row.texts().skip(1).all(|cell| ["0", "1"].contains(&cell));
        let is_incidence = is_two_mode && header.get(0).is_empty() && header.fields.len() > 4;
        return match has_cells || is_two_mode {
            true if is_incidence && rows.iter().all(is_binary) => Ok(Shape::Matrix),
            true if !is_of_edges => doubt("a matrix"),
            _ => Ok(Shape::Edges),
        };
    }
    let is_numbered = counts_from_zero(&first.fields);
    if is_like_matrix(table, rows) || is_numbered && is_like_matrix(table, &table.sample[1..]) {
        return doubt("a matrix");
    }
    match adjacency_evidence(table) {
        Evidence::Strong if !options.ignores_weights() => Ok(Shape::AdjacencyList),
        Evidence::Strong => doubt("an adjacency list"),
        Evidence::Some if !options.ignores_weights() => doubt("an adjacency list"),
        _ => Ok(Shape::Edges),
    }
}

/// Whether rows without names of columns may be the cells of a matrix, perhaps after their names.
fn is_like_matrix(table: &Table<'_>, rows: &[Record<'_>]) -> bool {
    let has_names = rows.iter().all(|row| !is_cell(row.get(0)));
    let margin = usize::from(has_names || has_numbered_rows(table, rows));
    let side = width(rows).saturating_sub(margin);
    let is_full = |row: &Record<'_>| {
        row.fields.len() == margin + side && row.fields[margin..].iter().all(|field| is_cell(field))
    };
    if side < 2 || !rows.iter().all(is_full) {
        return false;
    }
    let cell = |row: usize, column: usize| rows[row].get(margin + column);
    let cells = || rows.iter().flat_map(|row| &row.fields[margin..]);
    let is_binary = cells().all(|cell| matches!(cell_value(cell), Some(0.0 | 1.0)));
    if !table.may_be_square(rows, side) {
        return is_binary && side >= 4 && rows.len() >= 3;
    }
    // `0 2 5 / 2 0 7 / 5 7 0`
    let is_symmetric =
        (0..rows.len()).all(|row| (0..row).all(|column| cell(row, column) == cell(column, row)));
    // All 0 or all 1, as in `1 4 2 / 3 1 5 / 6 2 1`.
    let has_even_diagonal = (0..rows.len()).all(|row| cell(row, row) == cell(0, 0))
        && matches!(cell_value(cell(0, 0)), Some(0.0 | 1.0));
    // As edges, `0.5 2 / 3 1` would have a node 0.5, and `a 0 2 / b 2 0` two kinds of ids.
    let has_odd_ids = margin == 1 || (0..rows.len()).any(|row| cell(row, 0).contains(['.', ',']));
    // A zero for each row, as in `0 4 2 / 3 0 5 / 6 2 0`.
    let is_sparse = cells().filter(|cell| cell_value(cell) == Some(0.0)).count() >= side;
    // An even diagonal alone may be chance, as in the edges `1 2 5 / 3 1 4 / 2 3 1`.
    let has_telling_diagonal = has_even_diagonal && (has_odd_ids || is_sparse);
    // The narrower the square, the likelier it is a few edges, and the more signs it takes.
    match side {
        2 => is_symmetric && has_even_diagonal && has_odd_ids,
        3 => is_symmetric || is_binary || has_telling_diagonal,
        4 => is_symmetric || has_even_diagonal || has_odd_ids || is_sparse,
        _ => true,
    }
}

/// Whether named rows of numbers may be a matrix whose columns are other things than its rows.
fn is_like_two_mode_matrix(header: &Record<'_>, rows: &[Record<'_>]) -> bool {
    let cells =
        || rows.iter().flat_map(|row| (1..header.fields.len()).map(|column| row.get(column)));
    let zeros = cells().filter(|cell| cell_value(cell) == Some(0.0)).count();
    // `,jazz,folk / ann,3,1 / bob,2,5`
    let has_margins = header.get(0).is_empty() && rows.iter().all(|row| !looks_numeric(row.get(0)));
    // `who,jazz,folk,rock / ann,0,1,0 / bob,2,0,0`
    let is_sparse = header.fields.len() >= 4 && 3 * zeros >= cells().count();
    rows.len() >= 2
        && has_distinct_heads(rows)
        && cells().all(is_cell)
        && (is_sparse || has_margins)
}

/// Whether most rows are named as columns are, and hold mostly numbers.
fn is_like_damaged_matrix(sample: &[Record<'_>]) -> bool {
    let Some((header, rows)) = sample.split_first() else { return false };
    let names: HashSet<_> = header.texts().filter(|name| !is_cell(name)).collect();
    let is_of_matrix = |row: &&Record<'_>| {
        let cells = row.texts().filter(|field| is_cell(field)).count();
        names.contains(row.get(0)) && 2 * cells > row.fields.len()
    };
    let count = rows.iter().filter(is_of_matrix).count();
    names.len() >= 3 && count >= 2 && 2 * count > rows.len()
}

fn has_distinct_heads(rows: &[Record<'_>]) -> bool {
    let mut seen = HashSet::new();
    rows.iter().all(|row| seen.insert(row.get(0)))
}

enum Evidence {
    None,
    Some,
    Strong,
}

/// How much speaks for rows without a header being nodes, each with its neighbours.
fn adjacency_evidence(table: &Table<'_>) -> Evidence {
    let rows = &table.sample[..];
    let extras = || rows.iter().flat_map(|row| row.texts().skip(2));
    let is_whole = |field: &str| field.parse::<u64>().is_ok();
    let has_text_ids = rows.iter().all(|row| !looks_numeric(row.get(0)));
    let is_weight = |field: &str| {
        field.starts_with('{') || looks_numeric(field) && (has_text_ids || !is_whole(field))
    };
    let has_title = rows.first().is_some_and(|row| row.fields.len() > 2 && !is_whole(row.get(0)))
        && rows[1..].iter().all(|row| is_whole(row.get(0)));
    if has_title || extras().any(is_weight) {
        return Evidence::None;
    }
    let heads: HashMap<_, _> = rows.iter().map(|row| (row.get(0), row)).collect();
    let mentions =
        || rows.iter().flat_map(|row| row.texts().skip(1).map(|other| (row.get(0), other)));
    // Every neighbour has a row of its own, as in `a b c / b c / c`.
    let is_closed =
        table.is_sampled_whole() && mentions().all(|(_, other)| heads.contains_key(other));
    let has_lone_nodes = rows.iter().skip(1).any(|row| row.fields.len() == 1);
    let widths: HashSet<_> =
        rows.iter().map(|row| row.fields.len()).filter(|&width| width > 1).collect();
    let is_distinct = heads.len() == rows.len();
    let widest = width(rows);
    if is_distinct && has_lone_nodes && (is_closed && widest > 1 || widths.len() >= 3) {
        return Evidence::Strong;
    }
    let answer = |(head, other)| Some(heads.get(other)?.texts().skip(1).any(|field| field == head));
    let mut answers = mentions().filter_map(answer).peekable();
    // Neighbours name each other, as in `1 2 3 / 2 1 3 / 3 1 2`.
    let is_mutual = answers.peek().is_some()
        && answers.all(|answered| answered)
        && (is_closed || !table.is_sampled_whole());
    // Names stand where weights would, as in `ann bob cat / bob dan eve`.
    let names_nodes = extras().next().is_some()
        && extras().all(|field| !is_cell(field))
        && 2 * heads.len() > rows.len()
        && !has_odd_column(rows, widest);
    // Rows differ by more than a missing weight, as in `1 2 3 4 / 2 3`.
    let is_ragged = widths.len() > 1 && (widest > 3 || is_closed && has_lone_nodes);
    let lists_neighbors = is_distinct && widest > 2 && (is_ragged || is_mutual);
    if names_nodes || lists_neighbors { Evidence::Some } else { Evidence::None }
}
