//! Writes GEXF 1.2, which Gephi and networkx both read.

use std::collections::HashSet;
use std::io::{self, Write};

use super::viz::{Columns, Viz, is_color, is_number};
use crate::engine::support::padded;
use crate::formats::bytes::blocks::write_rows;
use crate::formats::drawing::{edge_key, end_ids};
use crate::formats::xml::{Escaped, OURS};
use crate::formats::{Drawing, Format};

/// The second line in every release.
pub const ROOT: &str = r#"<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">"#;
/// Among the settings, these say that the sizes and colours, or the labels, are not the nodes' own.
pub const HAS_LOOKS: &str = "looks_are_drawn";
pub const MADE_LABELS: &str = "labels_are_drawn";

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let (node_values, edge_values) = (&network.node_values, &network.edge_values);
    let (rows, left) = (network.node_count(), drawing.node_columns());
    let axes = &drawing.axes_as_attributes();
    let mut nodes = Columns { class: "node", values: node_values, rows, left, axes };
    let node_label = nodes.claim("label", |_| true);
    let (node_size, node_color) = match drawing.looks {
        // With looks, the nodes' own sizes and colours stay attributes.
        Some(_) => (None, None),
        None => (nodes.claim("size", is_number), nodes.claim("color", is_color)),
    };
    let node_viz = Viz::claim(&mut nodes, node_color, Viz::NODE_SHAPES);

    let (rows, left) = (network.edges.len(), drawing.edge_columns());
    let mut edges = Columns { class: "edge", values: edge_values, rows, left, axes: &[] };
    let mut seen = HashSet::new();
    let edge_id = edges.claim("id", |id| id.is_some_and(|id| seen.insert(id.to_owned())));
    let edge_label = edges.claim("label", |_| true);
    let is_spelled_as_read = |color: Option<&str>| {
        color.is_none_or(|color| color.len() == 7 && color.starts_with('#')) && is_color(color)
    };
    let edge_color = edges.claim("color", is_spelled_as_read);
    let edge_viz = Viz::claim(&mut edges, edge_color, Viz::EDGE_SHAPES);

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, "{ROOT}")?;
    let makes_labels = drawing.looks.is_some() && node_label.is_none();
    let mut settings = drawing.settings.cloned().unwrap_or_default();
    if drawing.looks.is_some() {
        (settings[HAS_LOOKS], settings[MADE_LABELS]) = (true.into(), makes_labels.into());
    }
    if !settings.is_null() {
        let settings = Escaped(&settings.to_string());
        writeln!(
            out,
            "<meta><creator>{OURS}</creator><description>{settings}</description></meta>"
        )?;
    }
    let direction = |directed: bool| if directed { "directed" } else { "undirected" };
    let (is_directed, is_mixed) = (!network.is_undirected(), network.is_mixed());
    writeln!(out, r#"<graph mode="static" defaultedgetype="{}">"#, direction(is_directed))?;
    nodes.declare(out, |name| drawing.node_key(Format::Gexf, name))?;
    edges.declare(out, |name| edge_key(Format::Gexf, name))?;

    let shown_as = network.labels();
    writeln!(out, "<nodes>")?;
    write_rows(out, network.node_count(), |out, node| {
        let (id, point) = (network.ids.get(node), &drawing.positions[node]);
        let [label, size] = [node_label, node_size].map(|column| node_values.get(node, column?));
        write!(out, r#"<node id="{}""#, Escaped(id))?;
        let label = label.or(makes_labels.then(|| shown_as(node)));
        label.map_or(Ok(()), |label| write!(out, r#" label="{}""#, Escaped(label)))?;
        write!(out, ">")?;
        nodes.write_values(out, node, point)?;
        let [x, y, z] = padded(point);
        write!(out, r#"<viz:position x="{x}" y="{y}" z="{z}"/>"#)?;
        let look = drawing.looks.map(|looks| looks[node]);
        let size = look.map(|look| look.radius.to_string()).or(size.map(str::to_owned));
        size.map_or(Ok(()), |size| write!(out, r#"<viz:size value="{size}"/>"#))?;
        node_viz.write(out, node, look.map(|look| look.color))?;
        writeln!(out, "</node>")
    })?;
    writeln!(out, "</nodes>\n<edges>")?;
    write_rows(out, network.edges.len(), |out, edge| {
        let [source, target] = end_ids(network, edge).map(Escaped);
        let [id, label] = [edge_id, edge_label].map(|column| edge_values.get(edge, column?));
        let id = id.map_or_else(|| edge.to_string(), str::to_owned);
        write!(out, r#"<edge id="{}" source="{source}" target="{target}""#, Escaped(&id))?;
        if is_mixed {
            write!(out, r#" type="{}""#, direction(network.directed[edge]))?;
        }
        if !network.weights.is_empty() {
            write!(out, r#" weight="{:?}""#, network.weight(edge))?;
        }
        label.map_or(Ok(()), |label| write!(out, r#" label="{}""#, Escaped(label)))?;
        write!(out, ">")?;
        edges.write_values(out, edge, &[])?;
        edge_viz.write(out, edge, None)?;
        writeln!(out, "</edge>")
    })?;
    writeln!(out, "</edges>\n</graph>\n</gexf>")
}

impl Columns<'_> {
    fn declare(&self, out: &mut dyn Write, key: impl Fn(&str) -> String) -> io::Result<()> {
        if self.left.is_empty() && self.axes.is_empty() {
            return Ok(());
        }
        writeln!(out, r#"<attributes class="{}">"#, self.class)?;
        for &index in &self.left {
            let column = &self.values.columns[index];
            let (title, kind) = (Escaped(&key(&column.name)), column.kind().xml_name());
            writeln!(out, r#"<attribute id="{index}" title="{title}" type="{kind}"/>"#)?;
        }
        for axis in self.axes {
            writeln!(out, r#"<attribute id="{axis}" title="{axis}" type="float"/>"#)?;
        }
        writeln!(out, "</attributes>")
    }

    fn write_values(&self, out: &mut dyn Write, row: usize, point: &[f32]) -> io::Result<()> {
        let given = self.values.values(row, &self.left).map(|(index, _, value)| {
            format!(r#"<attvalue for="{index}" value="{}"/>"#, Escaped(value))
        });
        let axes = self.axes.iter().zip(point);
        let axes = axes.map(|(axis, x)| format!(r#"<attvalue for="{axis}" value="{x}"/>"#));
        let all: String = given.chain(axes).collect();
        if all.is_empty() { Ok(()) } else { write!(out, "<attvalues>{all}</attvalues>") }
    }
}
