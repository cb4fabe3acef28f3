//! Writes DOT that `neato -n` draws as it stands.

use std::collections::HashSet;
use std::io::{self, Write};

use super::spelling::{plain, quoted};
use crate::NodeProperty;
use crate::engine::support::{median, padded};
use crate::formats::drawing::{edge_key, end_ids};
use crate::formats::network::{Attributes, Column, Kind, Network};
use crate::formats::{Drawing, Format};

/// The second line in every release, by which the reader knows our files.
pub(super) const GRAPH_ATTRIBUTES: &str = "graph [notranslate=true];";

/// The graph's attribute that says by how much its positions were enlarged. The reader undoes that.
pub(super) const ZOOM: &str = "points_per_unit";
/// In points, the width of a node of Graphviz's with a short name.
const NODE_WIDTH: f64 = 72.0;
/// The distances that may be taken to find how near the nodes lie.
const MOST_DISTANCES: usize = 20_000_000;

/// Graphviz takes positions in points, and would draw a layout's as one pile. This factor gives a typical
/// node room beside its nearest. It is a power of two, so no digit is lost. Fixed nodes keep their units.
fn zoom(drawing: &Drawing<'_>) -> f32 {
    let (positions, nodes) = (drawing.positions, drawing.positions.len());
    let nearest = |node: usize| {
        (0..nodes)
            .map(|other| positions.distance(node, other))
            .filter(|&gap| gap > 0.0)
            .reduce(f64::min)
    };
    let sample = (0..nodes).step_by(nodes / (MOST_DISTANCES / nodes.max(1)).clamp(5, 500) + 1);
    let is_free = !drawing.network.flags(NodeProperty::Fixed).any(|is_fixed| is_fixed);
    let gap = median(sample.filter_map(nearest)).filter(|_| is_free);
    gap.map_or(1, |gap| ((NODE_WIDTH / gap).ceil().min(1e9) as u32).next_power_of_two()) as f32
}

/// DOT's numerals have no exponent. Being bare, they read back as numbers.
fn numeral(number: f64) -> String {
    if number.fract() == 0.0 { format!("{number:.1}") } else { number.to_string() }
}

/// `spellings` and `row` say how the value was read, if it came from DOT.
fn value_of(
    column: &Column,
    text: &str,
    (spellings, row): (&Attributes, usize),
    id: Option<&str>,
) -> String {
    let spelling = spellings.find(&column.name).and_then(|index| spellings.get(row, index));
    if let Some(spelling) = spelling.filter(|spelling| plain(spelling, &column.name, id) == text) {
        return spelling.to_owned();
    }
    match (column.kind(), text.parse::<f64>()) {
        (Kind::Boolean, _) => text.to_owned(),
        (Kind::Integer, _) => text.trim_start_matches('+').to_owned(),
        (Kind::Real, Ok(number)) if number.is_finite() => numeral(number),
        _ => quoted(text),
    }
}

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let node_columns = drawing.node_columns();
    let edge_columns = drawing.edge_columns();
    let (keyword, arrow) =
        if network.is_undirected() { ("graph", "--") } else { ("digraph", "->") };
    let more_axes = drawing.axes_as_attributes();
    let mut fixed = network.flags(NodeProperty::Fixed);
    let origin = &network.origin;
    writeln!(out, "{keyword} {{\n{GRAPH_ATTRIBUTES}")?;
    let zoom = zoom(drawing);
    writeln!(out, "graph [{ZOOM}={zoom}];")?;
    for (node, (id, point)) in network.ids().zip(drawing.positions.iter()).enumerate() {
        let coordinates: Vec<_> = point.iter().take(3).map(|x| (zoom * x).to_string()).collect();
        let pin = if fixed.next() == Some(true) { "!" } else { "" };
        write!(out, "{} [pos=\"{}{pin}\"", quoted(id), coordinates.join(","))?;
        more_axes.iter().zip(point).try_for_each(|(axis, x)| write!(out, ", {axis}={x}"))?;
        for (_, column, value) in network.node_values.values(node, &node_columns) {
            let key = quoted(&drawing.node_key(Format::Dot, &column.name));
            let value = value_of(column, value, (&origin.node_spellings, node), Some(id));
            write!(out, ", {key}={value}")?;
        }
        writeln!(out, "];")?;
    }
    for (edge, &(source, target)) in network.edges.iter().enumerate() {
        let mut values = Vec::new();
        if !network.weights.is_empty() {
            values.push(format!("weight={}", numeral(network.weight(edge))));
        }
        if arrow == "->" && !network.directed[edge] {
            values.push("dir=none".to_owned());
        }
        if let Some(bends) = drawing.bends_of(edge) {
            let [start, end] =
                [source, target].map(|node| padded(&drawing.positions[node as usize]));
            let corners = [start, bends[0], bends[1], bends[2], end];
            values.push(format!("pos=\"{}\"", spline(corners, zoom)));
        }
        for (_, column, value) in network.edge_values.values(edge, &edge_columns) {
            let key = quoted(&edge_key(Format::Dot, &column.name));
            let value = value_of(column, value, (&origin.edge_spellings, edge), None);
            values.push(format!("{key}={value}"));
        }
        let list =
            if values.is_empty() { String::new() } else { format!(" [{}]", values.join(", ")) };
        let [source, target] = end_ids(network, edge).map(quoted);
        writeln!(out, "{source} {arrow} {target}{list};")?;
    }
    writeln!(out, "}}")
}

/// Whether two edges have the same ends and `key`, which to Graphviz makes them one.
pub fn repeats_a_key(network: &Network) -> bool {
    let values = &network.edge_values;
    let Some(keys) = values.columns.iter().position(|column| column.name == "key") else {
        return false;
    };
    let is_undirected = network.is_undirected();
    let mut seen = HashSet::new();
    network.edges.iter().enumerate().any(|(edge, &(source, target))| {
        let ends =
            if is_undirected && source > target { (target, source) } else { (source, target) };
        values.get(edge, keys).is_some_and(|key| !seen.insert((ends, key)))
    })
}

/// A polyline as cubic segments whose control points lie on their ends.
fn spline(corners: [[f32; 2]; 5], zoom: f32) -> String {
    let points = corners.windows(2).flat_map(|ends| [ends[0], ends[1], ends[1]]);
    let points = std::iter::once(corners[0]).chain(points);
    Vec::from_iter(points.map(|[x, y]| format!("{},{}", zoom * x, zoom * y))).join(" ")
}
