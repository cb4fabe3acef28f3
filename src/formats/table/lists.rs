//! Cells that hold lists.

use std::borrow::Cow;

use super::formula::unguard;
use super::records::Record;
use crate::formats::missing::Missing;

/// The separator of a list that stands in brackets, as JSON and Python write it and as we spell
/// Parquet's.
pub const BRACKETS: &str = "";
/// The usual separators. The comma comes last, since names such as `Curie, M` hold one.
pub const SEPARATORS: [&str; 4] = [";", "|", "\n", ","];

pub fn is_bracketed(cell: &str) -> bool {
    cell.starts_with('[') && cell.ends_with(']')
}

/// A cell's items, without the empty ones. Without a separator, it is one item.
pub fn items<'a>(cell: &'a str, separator: Option<&str>) -> Vec<Cow<'a, str>> {
    let cell = unguard(cell);
    let mut items = match separator {
        Some(BRACKETS | ",") if is_bracketed(cell) => bracketed(&cell[1..cell.len() - 1]),
        Some(BRACKETS) | None => vec![cell.into()],
        Some(by) => cell.split(by).map(|item| item.trim().into()).collect(),
    };
    items.retain(|item| !item.is_empty());
    items
}

/// What is missing among the ids that these columns hold or list.
pub fn missing_ids(rows: &[Record<'_>], columns: &[usize], separator: Option<&str>) -> Missing {
    let cells = rows.iter().flat_map(|row| columns.iter().map(|&column| row.get(column)));
    Missing::among_ids(&Vec::from_iter(cells.flat_map(|cell| items(cell, separator))))
}

fn bracketed(mut rest: &str) -> Vec<Cow<'_, str>> {
    let mut items = Vec::new();
    loop {
        rest = rest.trim_start_matches([',', ' ', '\n']);
        let length = match rest.chars().next() {
            None => return items,
            Some(quote @ ('"' | '\'')) => {
                let mut is_escaped = false;
                let closes = |letter| {
                    let was_escaped = is_escaped;
                    is_escaped = letter == '\\' && !was_escaped;
                    letter == quote && !was_escaped
                };
                let Some(inner) = rest[1..].find(closes) else {
                    items.push(rest.into());
                    return items;
                };
                items.push(unescaped(&rest[..inner + 2]));
                inner + 2
            }
            Some(_) => {
                let length = rest.find(',').unwrap_or(rest.len());
                let item = rest[..length].trim();
                items.extend((!["null", "None", "nan"].contains(&item)).then_some(item.into()));
                length
            }
        };
        rest = &rest[length..];
    }
}

fn unescaped(quoted: &str) -> Cow<'_, str> {
    let inner = &quoted[1..quoted.len() - 1];
    if !inner.contains('\\') {
        return inner.into();
    }
    let as_python = || inner.replace("\\'", "'").replace("\\\\", "\\");
    serde_json::from_str(quoted).unwrap_or_else(|_| as_python()).into()
}
