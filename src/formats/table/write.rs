//! Writes positions and edges as tables.

use std::io::{self, Write};

use super::formula::needs_guard;
use crate::formats::bytes::blocks::write_rows;
use crate::formats::drawing::end_ids;
use crate::formats::{Drawing, Format};
use crate::network::Network;

/// A text as a field that reads back the same, whichever delimiter the reader guesses.
pub struct Field<'a>(pub &'a str, pub char);

impl std::fmt::Display for Field<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self(text, delimiter) = *self;
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return formatter.write_str(text);
        }
        let guard = if needs_guard(text) { "'" } else { "" };
        let is_trimmed = |letter: char| letter.is_whitespace() || letter == '\u{feff}';
        let has_odd_ends = text.starts_with(is_trimmed)
            || text.ends_with(is_trimmed)
            || text.starts_with(['#', '%', '/', '{', '\x1a']);
        // A list with spaces has no header to show that `|` is not its delimiter.
        let has_bar = delimiter == ' ' && text.contains('|');
        if has_odd_ends || has_bar || text.contains(['"', ',', ';', '\t', '\n', '\r', delimiter]) {
            write!(formatter, "\"{guard}{}\"", text.replace('"', "\"\""))
        } else {
            write!(formatter, "{guard}{text}")
        }
    }
}

pub fn write_positions(
    out: &mut dyn Write,
    drawing: &Drawing<'_>,
    delimiter: char,
) -> io::Result<()> {
    let (values, columns) = (&drawing.network.node_values, drawing.node_columns());
    write!(out, "id")?;
    let attributes =
        columns.iter().map(|&column| drawing.node_key(Format::Table, &values.columns[column].name));
    for name in drawing.axis_names().into_iter().chain(attributes) {
        write!(out, "{delimiter}{}", Field(&name, delimiter))?;
    }
    write_rows(out, drawing.positions.len(), |out, node| {
        let (id, point) = (drawing.network.ids.get(node), &drawing.positions[node]);
        write!(out, "\n{}", Field(id, delimiter))?;
        point.iter().try_for_each(|x| write!(out, "{delimiter}{x}"))?;
        for &column in &columns {
            let value = values.get(node, column).unwrap_or_default();
            write!(out, "{delimiter}{}", Field(value, delimiter))?;
        }
        Ok(())
    })?;
    writeln!(out)
}

pub fn write_edges(out: &mut dyn Write, network: &Network, delimiter: char) -> io::Result<()> {
    let is_weighted = !network.weights.is_empty();
    // Tools that read plain edge lists expect no header, but pass over a comment.
    let mark = if delimiter == ' ' { "# " } else { "" };
    let weight = if is_weighted { format!("{delimiter}weight") } else { String::new() };
    writeln!(out, "{mark}source{delimiter}target{weight}")?;
    write_rows(out, network.edges.len(), |out, edge| {
        let [source, target] = end_ids(network, edge).map(|id| Field(id, delimiter));
        match is_weighted {
            true => writeln!(out, "{source}{delimiter}{target}{delimiter}{}", network.weight(edge)),
            false => writeln!(out, "{source}{delimiter}{target}"),
        }
    })
}
