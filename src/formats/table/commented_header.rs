//! Finds a header that stands behind `#`, as STRING, BioGRID, SNAP and numpy write it.

use super::header::{TITLE_ROWS, is_all_text, names_a_pair, names_edges, names_nodes};
use super::records::{Dialect, Record, Records, width};
use crate::formats::ReadOptions;

/// Where its first name begins in the text.
pub fn find(text: &str, dialect: Dialect, options: &ReadOptions) -> Option<usize> {
    let rows = Records::new(text, dialect).take(TITLE_ROWS).ok()?;
    let first = rows.first()?;
    let is_named = |row: &Record<'_>| {
        names_edges(row).is_some() || names_a_pair(row) || names_nodes(row) == Some(0)
    };
    if options.header == Some(false) || is_named(first) && is_all_text(first) {
        return None;
    }
    let width = width(&rows);
    let chosen = [&options.source, &options.target, &options.weight];
    let (mut end, mut found) = (0, None);
    for line in text.split_inclusive('\n').take(first.line - 1) {
        end += line.len();
        let names = line.trim_start().trim_start_matches(['#', '%']);
        let is_tight = !names.starts_with(' ');
        let names = names.trim_start_matches(' ');
        let parsed = Records::new(names, dialect).take(1).unwrap_or_default();
        let Some(header) = parsed.first() else { continue };
        let is_chosen = chosen.into_iter().flatten().any(|name| header.has(name));
        // Prose has a space after its mark, and is not cut by the table's delimiter.
        let is_tabular =
            is_tight && dialect.delimiter != b' ' && (width > 2 || options.header == Some(true));
        let fits = header.fields.len() == width && is_all_text(header);
        if fits && (is_named(header) || is_tabular || is_chosen) {
            found = Some(end - names.len());
        }
    }
    found
}
