//! Writes GraphML, with the positions as attributes and as shapes for yEd.

use std::io::{self, Write};

use super::yed;
use crate::formats::bytes::blocks::write_rows;
use crate::formats::drawing::edge_key;
use crate::formats::xml::Escaped;
use crate::formats::{Drawing, Format};
use crate::network::attributes::Kind;

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let (nodes, edges, axes) = (&network.node_values, &network.edge_values, drawing.axis_names());
    let (node_columns, edge_columns) = (drawing.node_columns(), edges.used().collect::<Vec<_>>());
    let (label, zoom) = (network.labels(), yed::zoom(drawing));
    let is_weighted = !network.weights.is_empty();

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="{}">"#,
        yed::NAMESPACE
    )?;
    writeln!(out, r#"<key id="{}" for="node" yfiles.type="nodegraphics"/>"#, yed::KEY)?;
    let mut declare = |id: &str, domain: &str, name: &str, kind: Kind| {
        writeln!(
            out,
            r#"<key id="{id}" for="{domain}" attr.name="{}" attr.type="{}"/>"#,
            Escaped(name),
            kind.xml_name()
        )
    };
    axes.iter().try_for_each(|axis| declare(axis, "node", axis, Kind::Real))?;
    for &index in &node_columns {
        declare(
            &format!("n{index}"),
            "node",
            &drawing.node_key(Format::GraphMl, &nodes.columns[index].name),
            nodes.columns[index].kind(),
        )?;
    }
    if is_weighted {
        declare("weight", "edge", "weight", Kind::Real)?;
    }
    for &index in &edge_columns {
        declare(
            &format!("e{index}"),
            "edge",
            &edge_key(Format::GraphMl, &edges.columns[index].name),
            edges.columns[index].kind(),
        )?;
    }

    writeln!(
        out,
        r#"<graph edgedefault="{}">"#,
        if network.is_undirected() { "undirected" } else { "directed" }
    )?;
    write_rows(out, network.node_count(), |out, node| {
        let (id, point) = (network.ids.get(node), &drawing.positions[node]);
        write!(out, r#"<node id="{}">"#, Escaped(id))?;
        // networkx reads these too, and lets the exact attributes that follow replace them.
        yed::write_node(out, drawing, node, label(node), zoom)?;
        axes.iter()
            .zip(point)
            .try_for_each(|(axis, x)| write!(out, r#"<data key="{axis}">{x}</data>"#))?;
        nodes.values(node, &node_columns).try_for_each(|(index, _, value)| {
            write!(out, r#"<data key="n{index}">{}</data>"#, Escaped(value))
        })?;
        writeln!(out, "</node>")
    })?;
    write_rows(out, network.edges.len(), |out, edge| {
        let (source, target) = network.edges[edge];
        let [source, target] = [source, target].map(|node| Escaped(network.ids.get(node as usize)));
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
