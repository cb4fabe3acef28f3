//! Works out what separates a table's fields.

use std::collections::BTreeMap;

use super::SAMPLE;
use super::header::{names_edges, names_nodes};
use super::numbers::looks_numeric;
use super::records::{Dialect, Record, Records};
use crate::formats::fault::{MAX_COLUMNS, Parsed, refuse};
use crate::formats::{ReadOptions, Shape};

/// In the order that wins a tie: `a;b;1,5` is split at its semicolons.
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];

pub fn detect(text: &str, options: &ReadOptions) -> Parsed<Dialect> {
    // Excel's first line, such as `sep=;`.
    let announced = text.strip_prefix("sep=").and_then(|rest| rest.lines().next());
    let announced = announced.filter(|line| line.len() == 1).and_then(|line| line.chars().next());
    let delimiter = match options.delimiter.or(announced) {
        Some(letter) if !letter.is_ascii() || matches!(letter, '"' | '\n' | '\r') => {
            refuse!("{letter:?} cannot be the delimiter")
        }
        Some(letter) => letter as u8,
        None => likeliest(text, options.shape == Some(Shape::AdjacencyList)),
    };
    let tagged = Dialect { hashtags: true, ..Dialect::new(delimiter) };
    Ok(Dialect { hashtags: has_hashtags(&sample(text, tagged), delimiter), ..tagged })
}

/// The first rows, up to any that cannot be split this way.
fn sample(text: &str, dialect: Dialect) -> Vec<Record<'_>> {
    let (mut records, mut record) = (Records::new(text, dialect), Record::default());
    let rows = std::iter::from_fn(|| records.read(&mut record).ok()?.then(|| record.clone()));
    rows.take(SAMPLE).collect()
}

/// With `has_lone_nodes`, most rows may have no delimiter at all.
fn likeliest(text: &str, has_lone_nodes: bool) -> u8 {
    // A row that is too wide cannot be sampled, and reading it will name the limit.
    let first = text.lines().find(|line| !line.starts_with(['#', '%'])).unwrap_or_default();
    let is_too_wide =
        |&delimiter: &u8| first.bytes().filter(|&byte| byte == delimiter).count() >= MAX_COLUMNS;
    if !first.contains('"')
        && let Some(delimiter) = DELIMITERS.into_iter().find(is_too_wide)
    {
        return delimiter;
    }
    let rows = |delimiter| sample(text, Dialect { hashtags: true, ..Dialect::new(delimiter) });
    let spaced = rows(b' ');
    let is_named = |row: &Record<'_>| row.fields.len() > 1 && is_header(row);
    let shows_header = |&delimiter: &u8| rows(delimiter).iter().take(20).any(is_named);
    if let Some(delimiter) = DELIMITERS.into_iter().find(shows_header) {
        return delimiter;
    }
    let has_tabs = text[..text.floor_char_boundary(4096)].contains('\t');
    // Numbers between mixed blanks, a weight with a decimal comma, and networkx's dictionaries.
    let is_plainly_spaced = |row: &Record<'_>| {
        let has_clean_ids =
            row.fields.len() >= 2 && !row.fields[..2].iter().any(|id| id.contains([',', ';', '|']));
        let is_weight = |field: &str| field.starts_with('{') || looks_numeric(field) && !has_tabs;
        let has_weight = row.fields.len() == 3 && is_weight(row.get(2));
        has_clean_ids && (has_weight || row.texts().all(looks_numeric))
    };
    let agreeing = |delimiter| {
        let mut widths = BTreeMap::new();
        for row in rows(delimiter).iter().filter(|row| row.fields.len() > 1) {
            *widths.entry(row.fields.len()).or_insert(0) += 1;
        }
        (widths.values().sum::<usize>(), widths.into_values().max())
    };
    let scores = DELIMITERS.map(|delimiter| (agreeing(delimiter), delimiter));
    let ((split, _), best) =
        scores.into_iter().rev().max_by_key(|&(score, _)| score).unwrap_or_default();
    let delimited = rows(best);
    let is_spaced = spaced.iter().filter(|row| is_plainly_spaced(row)).count() >= split;
    // Most rows lack the delimiter, as in `a b / b c / c d,e`.
    let is_rare = !has_lone_nodes && (2 * split + 1..=spaced.len()).contains(&delimited.len());
    let is_even =
        |rows: &[Record<'_>]| rows.iter().all(|row| row.fields.len() == rows[0].fields.len());
    // `a<tab>b 1 / b<tab>c<tab>2`
    let mixes_blanks = best == b'\t' && is_even(&spaced) && !is_even(&delimited);
    // `ann "Lee, Bob"`
    let cuts_quotes = |row: &&Record<'_>| {
        row.texts().filter(|field| field.matches('"').count() % 2 == 1).count() >= 2
    };
    let splits_quoted = 2 * delimited.iter().filter(cuts_quotes).count() >= split
        && spaced.len() >= split
        && is_even(&spaced);
    if is_spaced || is_rare || mixes_blanks || splits_quoted { b' ' } else { best }
}

fn is_header(row: &Record<'_>) -> bool {
    names_edges(row).is_some() || names_nodes(row).is_some()
}

/// Rows that begin with `#` are data if other fields do so too, or under a spreadsheet's header.
fn has_hashtags(rows: &[Record<'_>], delimiter: u8) -> bool {
    let is_tag = |field: &str| {
        field.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
    };
    let has_header = rows.first().is_some_and(is_header);
    delimiter != b' ' && has_header || rows.iter().any(|row| is_tag(row.get(1)))
}
