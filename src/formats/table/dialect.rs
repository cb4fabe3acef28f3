//! Works out what separates a table's fields.

use std::collections::BTreeMap;

use super::SAMPLE;
use super::header::{names_edges, names_nodes};
use super::numbers::looks_numeric;
use super::records::{Dialect, Record, Records};
use crate::formats::fault::{Parsed, refuse};

/// In the order that wins a tie: `a;b;1,5` is split at its semicolons.
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];

pub fn detect(text: &str, chosen: Option<char>) -> Parsed<Dialect> {
    let announced = text.strip_prefix("sep=").and_then(|rest| {
        rest.chars().next().filter(|_| rest.lines().next().is_some_and(|line| line.len() == 1))
    });
    let delimiter = match chosen.or(announced) {
        Some(letter) if !letter.is_ascii() || matches!(letter, '"' | '\n' | '\r') => {
            refuse!("{letter:?} cannot be the delimiter")
        }
        Some(letter) => letter as u8,
        None => likeliest(text),
    };
    let tagged = Dialect { hashtags: true, ..Dialect::new(delimiter) };
    Ok(Dialect { hashtags: has_hashtags(&sample(text, tagged), delimiter), ..tagged })
}

/// The first rows, up to any that cannot be split this way.
fn sample(text: &str, dialect: Dialect) -> Vec<Record<'_>> {
    let (mut records, mut record) = (Records::new(text, dialect), Record::default());
    std::iter::from_fn(|| records.read(&mut record).ok()?.then(|| record.clone()))
        .take(SAMPLE)
        .collect()
}

fn likeliest(text: &str) -> u8 {
    let rows = |delimiter| sample(text, Dialect { hashtags: true, ..Dialect::new(delimiter) });
    let spaced = rows(b' ');
    let is_named = |row: &Record<'_>| {
        row.fields.len() > 1 && (names_edges(row).is_some() || names_nodes(row).is_some())
    };
    if let Some(named) =
        DELIMITERS.into_iter().find(|&delimiter| rows(delimiter).iter().take(20).any(is_named))
    {
        return named;
    }
    // Numbers between mixed blanks, a weight with a decimal comma, and networkx's dictionaries.
    let is_plainly_spaced = |row: &Record<'_>| {
        let has_clean_ids =
            row.fields.len() >= 2 && !row.fields[..2].iter().any(|id| id.contains([',', ';', '|']));
        let are_numbers = row.fields.iter().all(|field| looks_numeric(field));
        let has_weight = row.fields.len() == 3
            && (row.get(2).starts_with('{')
                || looks_numeric(row.get(2))
                    && !text[..text.floor_char_boundary(4096)].contains('\t'));
        has_clean_ids && (are_numbers || has_weight)
    };
    let agreeing = |delimiter| {
        let mut widths = BTreeMap::new();
        rows(delimiter)
            .iter()
            .filter(|row| row.fields.len() > 1)
            .for_each(|row| *widths.entry(row.fields.len()).or_insert(0) += 1);
        (widths.values().sum::<usize>(), widths.into_values().max())
    };
    let scores = DELIMITERS.map(|delimiter| (agreeing(delimiter), delimiter));
    let ((split, _), best) =
        scores.into_iter().rev().max_by_key(|&(score, _)| score).unwrap_or_default();
    let is_spaced = spaced.iter().filter(|row| is_plainly_spaced(row)).count() >= split
        || 2 * split < rows(best).len();
    let is_even =
        |rows: &[Record<'_>]| rows.iter().all(|row| row.fields.len() == rows[0].fields.len());
    let mixes_blanks = best == b'\t' && is_even(&spaced) && !is_even(&rows(best));
    if is_spaced || mixes_blanks { b' ' } else { best }
}

/// Rows that begin with `#` are data if other fields do so too, or under a spreadsheet's header.
fn has_hashtags(rows: &[Record<'_>], delimiter: u8) -> bool {
    let is_tag = |field: &str| {
        field.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
    };
    let has_header =
        rows.first().is_some_and(|row| names_edges(row).is_some() || names_nodes(row).is_some());
    delimiter != b' ' && has_header || rows.iter().any(|row| is_tag(row.get(1)))
}
