//! Writes GraphML, with the positions as attributes and as shapes for yEd.

use std::io::{self, Write};

use super::yed;
use crate::formats::bytes::blocks::write_rows;
use crate::formats::drawing::{edge_key, end_ids};
use crate::formats::network::Kind;
use crate::formats::xml::{Escaped, OURS};
use crate::formats::{Drawing, Format};

const NAMESPACE: &str = "http://graphml.graphdrawing.org/xmlns";

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let (nodes, edges) = (&network.node_values, &network.edge_values);
    let (node_columns, edge_columns) = (drawing.node_columns(), drawing.edge_columns());
    let axes = drawing.axis_names();
    let label = network.labels();
    let shapes = yed::Shapes::of(drawing);
    let settings = drawing.settings.map(ToString::to_string);
    let is_weighted = !network.weights.is_empty();

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="{NAMESPACE}" xmlns:y="{}">"#, yed::NAMESPACE)?;
    writeln!(out, r#"<key id="{}" for="node" yfiles.type="nodegraphics"/>"#, yed::KEY)?;
    let mut declare = |id: &str, domain: &str, name: &str, kind: Kind| {
        let (name, kind) = (Escaped(name), kind.xml_name());
        writeln!(out, r#"<key id="{id}" for="{domain}" attr.name="{name}" attr.type="{kind}"/>"#)
    };
    axes.iter().try_for_each(|axis| declare(axis, "node", axis, Kind::Real))?;
    for &index in &node_columns {
        let name = drawing.node_key(Format::GraphMl, nodes.name(index));
        declare(&format!("n{index}"), "node", &name, nodes.columns[index].kind())?;
    }
    if is_weighted {
        declare("weight", "edge", "weight", Kind::Real)?;
    }
    for &index in &edge_columns {
        let name = edge_key(Format::GraphMl, edges.name(index));
        declare(&format!("e{index}"), "edge", &name, edges.columns[index].kind())?;
    }
    if settings.is_some() {
        declare(OURS, "graph", OURS, Kind::Text)?;
    }

    let direction = if network.is_undirected() { "undirected" } else { "directed" };
    writeln!(out, r#"<graph edgedefault="{direction}">"#)?;
    if let Some(settings) = &settings {
        writeln!(out, r#"<data key="{OURS}">{}</data>"#, Escaped(settings))?;
    }
    write_rows(out, network.node_count(), |out, node| {
        let (id, point) = (network.ids.get(node), &drawing.positions[node]);
        write!(out, r#"<node id="{}">"#, Escaped(id))?;
        // networkx reads these too, and lets the exact attributes that follow replace them.
        shapes.write(out, node, label(node))?;
        axes.iter()
            .zip(point)
            .try_for_each(|(axis, x)| write!(out, r#"<data key="{axis}">{x}</data>"#))?;
        nodes.values(node, &node_columns).try_for_each(|(index, _, value)| {
            write!(out, r#"<data key="n{index}">{}</data>"#, Escaped(value))
        })?;
        writeln!(out, "</node>")
    })?;
    write_rows(out, network.edges.len(), |out, edge| {
        let [source, target] = end_ids(network, edge).map(Escaped);
        write!(out, r#"<edge source="{source}" target="{target}">"#)?;
        if is_weighted {
            write!(out, r#"<data key="weight">{:?}</data>"#, network.weight(edge))?;
        }
        edges.values(edge, &edge_columns).try_for_each(|(index, _, value)| {
            write!(out, r#"<data key="e{index}">{}</data>"#, Escaped(value))
        })?;
        writeln!(out, "</edge>")
    })?;
    writeln!(out, "</graph>\n</graphml>")
}
