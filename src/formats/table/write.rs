//! Writes positions and edges as tables.

use std::io::{self, Write};

use super::formula::needs_guard;
use crate::formats::bytes::blocks::write_blocks;
use crate::formats::drawing::end_ids;
use crate::formats::network::Network;
use crate::formats::{Drawing, Format};

/// A text as a field that reads back the same, whichever delimiter the reader guesses.
pub struct Field<'a>(pub &'a str, pub char);

impl Field<'_> {
    fn append_to(&self, out: &mut Vec<u8>) {
        let Self(text, delimiter) = *self;
        let is_trimmed = |letter: char| letter.is_whitespace() || letter == '\u{feff}';
        let has_odd_ends = text.starts_with(is_trimmed)
            || text.ends_with(is_trimmed)
            || text.starts_with(['#', '%', '/', '{', '\x1a']);
        // A list with spaces has no header to show that `|` is not its delimiter.
        let parts = |byte: u8| {
            matches!(byte, b'"' | b',' | b';' | b'\t' | b'\n' | b'\r')
                | (delimiter == ' ') & matches!(byte, b' ' | b'|')
        };
        // Without an early end, this loop runs in vector lanes.
        let is_quoted = text.bytes().fold(has_odd_ends, |found, byte| found | parts(byte));
        out.extend(is_quoted.then_some(b'"'));
        out.extend(needs_guard(text).then_some(b'\''));
        match is_quoted && text.contains('"') {
            true => out.extend(text.replace('"', "\"\"").as_bytes()),
            false => out.extend(text.as_bytes()),
        }
        out.extend(is_quoted.then_some(b'"'));
    }
}

impl std::fmt::Display for Field<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut bytes = Vec::new();
        self.append_to(&mut bytes);
        formatter.write_str(&String::from_utf8_lossy(&bytes))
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
    let (network, parting) = (drawing.network, delimiter as u8);
    // A region's name is spelled once, and not for each of its nodes.
    let spelled = Vec::from_iter(columns.iter().map(|&column| {
        let (texts, of_rows) = values.columns[column].dictionary()?;
        Some((Vec::from_iter(texts.map(|text| Field(text, delimiter).to_string())), of_rows))
    }));
    write_blocks(out, drawing.positions.len(), |out, nodes| {
        // Cells lie in the order of their file. In a loop of their own, their cache misses overlap.
        let cell = |at: usize, node: usize| match &spelled[at] {
            Some((texts, of_rows)) => of_rows.get(node).map_or("", |&own| &texts[own as usize]),
            None => values.get(node, columns[at]).unwrap_or_default(),
        };
        let gather = |at| Vec::from_iter(nodes.clone().map(|node| cell(at, node)));
        let cells = Vec::from_iter((0..columns.len()).map(gather));
        for (row, node) in nodes.enumerate() {
            out.push(b'\n');
            Field(network.ids.get(node), delimiter).append_to(out);
            for &x in &drawing.positions[node] {
                out.push(parting);
                write_number(out, x)?;
            }
            for (column, spelled) in cells.iter().zip(&spelled) {
                out.push(parting);
                match spelled {
                    Some(_) => out.extend(column[row].as_bytes()),
                    None => Field(column[row], delimiter).append_to(out),
                }
            }
        }
        Ok(())
    })?;
    writeln!(out)
}

/// The fewest digits that read back to the same bits, without an exponent.
fn write_number(out: &mut Vec<u8>, x: f32) -> io::Result<()> {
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
    write_blocks(out, network.edges.len(), |out, mut edges| {
        edges.try_for_each(|edge| {
            let [source, target] = end_ids(network, edge);
            Field(source, delimiter).append_to(out);
            out.push(delimiter as u8);
            Field(target, delimiter).append_to(out);
            if is_weighted {
                writeln!(out, "{delimiter}{}", network.weight(edge))
            } else {
                writeln!(out)
            }
        })
    })
}
