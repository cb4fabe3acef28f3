//! Writes positions and edges as tables.

use std::io::{self, Write};

use super::formula::needs_guard;
use crate::formats::bytes::blocks::write_rows;
use crate::formats::drawing::end_ids;
use crate::formats::network::Network;
use crate::formats::{Drawing, Format};

/// A text as a field that reads back the same, whichever delimiter the reader guesses.
pub struct Field<'a>(pub &'a str, pub char);

impl Field<'_> {
    /// Most are, and are written without a second look.
    fn is_plain(&self) -> bool {
        let Self(text, delimiter) = *self;
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b' ' && delimiter != ' ';
        text.bytes().all(is_plain) && !text.starts_with(' ') && !text.ends_with(' ')
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.is_plain() { out.write_all(self.0.as_bytes()) } else { write!(out, "{self}") }
    }
}

impl std::fmt::Display for Field<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self(text, delimiter) = *self;
        if self.is_plain() {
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
    let parting = delimiter.to_string().into_bytes();
    write_rows(out, drawing.positions.len(), |out, node| {
        out.write_all(b"\n")?;
        Field(drawing.network.ids.get(node), delimiter).write(out)?;
        for &x in &drawing.positions[node] {
            out.write_all(&parting)?;
            write_number(out, x)?;
        }
        for &column in &columns {
            out.write_all(&parting)?;
            Field(values.get(node, column).unwrap_or_default(), delimiter).write(out)?;
        }
        Ok(())
    })?;
    writeln!(out)
}

/// The fewest digits that read back to the same bits, without an exponent.
fn write_number(out: &mut dyn Write, x: f32) -> io::Result<()> {
    match zmij::Buffer::new().format(x) {
        digits if digits.contains('e') => write!(out, "{x}"),
        digits => out.write_all(digits.strip_suffix(".0").unwrap_or(digits).as_bytes()),
    }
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
