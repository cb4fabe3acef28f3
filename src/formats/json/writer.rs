//! Writes node-link JSON as networkx does.

use std::collections::HashSet;
use std::io::{self, Write};

use serde_json::Value;

use crate::formats::bytes::blocks::write_rows;
use crate::formats::drawing::{edge_key, end_ids};
use crate::formats::network::{Column, Kind};
use crate::formats::{Drawing, Format};

/// How the first line ends in every release.
pub const OPENING: &str = r#""graph": {}, "nodes": ["#;

fn value_of(column: &Column, text: &str) -> Value {
    match column.kind() {
        Kind::Text => text.into(),
        Kind::Boolean => (text == "true").into(),
        Kind::Integer => text.parse::<i64>().ok().into(),
        Kind::Real => text.parse::<f64>().ok().into(),
        Kind::Json => serde_json::from_str(text).unwrap_or_default(),
    }
}

/// JSON with `<` escaped, so that it stays data within a page's `<script>`.
fn safe(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

fn write_member(out: &mut dyn Write, key: String, column: &Column, text: &str) -> io::Result<()> {
    write!(out, ", {}: {}", safe(&key.into()), safe(&value_of(column, text)))
}

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let node_columns = drawing.node_columns();
    let edge_columns = drawing.edge_columns();
    let axes = drawing.axis_names();
    let are_numbers = network.has_integer_ids();
    let spelled = |id: &str| if are_numbers { id.to_owned() } else { safe(&id.into()) };
    let comma_before = |row: usize| if row > 0 { "," } else { "" };
    let is_directed = !network.is_undirected();
    let is_mixed = network.is_mixed();
    let mut seen = HashSet::new();
    let pair = |&(a, b): &(u32, u32)| if is_directed { (a, b) } else { (a.min(b), a.max(b)) };
    let has_repeats = !network.edges.iter().all(|ends| seen.insert(pair(ends)));

    write!(out, r#"{{"directed": {is_directed}, "multigraph": {has_repeats}, "#)?;
    write!(out, "{OPENING}")?;
    write_rows(out, network.node_count(), |out, node| {
        let point = &drawing.positions[node];
        write!(out, "{}\n{{\"id\": {}", comma_before(node), spelled(network.ids.get(node)))?;
        axes.iter().zip(point).try_for_each(|(axis, x)| write!(out, r#", "{axis}": {x:?}"#))?;
        for (_, column, value) in network.node_values.values(node, &node_columns) {
            write_member(out, drawing.node_key(Format::Json, &column.name), column, value)?;
        }
        write!(out, "}}")
    })?;
    write!(out, "\n], \"{}\": [", if network.origin.has_links { "links" } else { "edges" })?;
    write_rows(out, network.edges.len(), |out, edge| {
        let [source, target] = end_ids(network, edge).map(spelled);
        write!(out, "{}\n{{\"source\": {source}, \"target\": {target}", comma_before(edge))?;
        if !network.weights.is_empty() {
            write!(out, r#", "weight": {:?}"#, network.weight(edge))?;
        }
        if is_mixed && !network.directed[edge] {
            write!(out, r#", "undirected": true"#)?;
        }
        drawing.bends_of(edge).map_or(Ok(()), |bends| write!(out, r#", "bends": {bends:?}"#))?;
        for (_, column, value) in network.edge_values.values(edge, &edge_columns) {
            write_member(out, edge_key(Format::Json, &column.name), column, value)?;
        }
        write!(out, "}}")
    })?;
    writeln!(out, "\n]}}")
}
