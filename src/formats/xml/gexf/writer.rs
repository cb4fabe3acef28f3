//! Writes GEXF 1.2, which Gephi and networkx both read.

use std::collections::HashSet;
use std::io::{self, Write};

use super::viz::{Viz, claim, is_color, is_number};
use crate::formats::bytes::blocks::write_rows;
use crate::formats::drawing::edge_key;
use crate::formats::xml::Escaped;
use crate::formats::{Drawing, Format};
use crate::network::attributes::Attributes;
use crate::support::positions::padded;

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let (nodes, edges) = (&network.node_values, &network.edge_values);
    let mut node_columns = drawing.node_columns();
    let mut edge_columns = edges.used().collect::<Vec<_>>();
    let mut of_nodes = |name, fits: fn(Option<&str>) -> bool| {
        claim(nodes, &mut node_columns, network.node_count(), name, fits)
    };
    let own = [
        of_nodes("label", |_| true),
        // With looks, the nodes' own sizes and colours stay attributes.
        drawing.looks.is_none().then(|| of_nodes("size", is_number)).flatten(),
        drawing.looks.is_none().then(|| of_nodes("color", is_color)).flatten(),
    ];
    let mut seen = HashSet::new();
    let edge_id = claim(edges, &mut edge_columns, network.edges.len(), "id", |id| {
        id.is_some_and(|id| seen.insert(id.to_owned()))
    });
    let edge_label = claim(edges, &mut edge_columns, network.edges.len(), "label", |_| true);
    let is_spelled_as_read = |color: Option<&str>| {
        color.is_none_or(|color| color.len() == 7 && color.starts_with('#')) && is_color(color)
    };
    let edge_color =
        claim(edges, &mut edge_columns, network.edges.len(), "color", is_spelled_as_read);
    let node_viz =
        Viz::claim(nodes, &mut node_columns, network.node_count(), own[2], Viz::NODE_SHAPES);
    let edge_viz =
        Viz::claim(edges, &mut edge_columns, network.edges.len(), edge_color, Viz::EDGE_SHAPES);
    // viz:position has three axes, so more go into attributes.
    let axes = if drawing.positions.dimensions() > 3 { drawing.axis_names() } else { Vec::new() };

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">"#
    )?;
    let direction = |directed: bool| if directed { "directed" } else { "undirected" };
    let (is_directed, is_mixed) = (!network.is_undirected(), network.is_mixed());
    writeln!(out, r#"<graph mode="static" defaultedgetype="{}">"#, direction(is_directed))?;
    declare(out, "node", nodes, &node_columns, |name| drawing.node_key(Format::Gexf, name), &axes)?;
    declare(out, "edge", edges, &edge_columns, |name| edge_key(Format::Gexf, name), &[])?;

    let shown_as = network.labels();
    writeln!(out, "<nodes>")?;
    write_rows(out, network.node_count(), |out, node| {
        let (id, point) = (network.ids.get(node), &drawing.positions[node]);
        let [label, size, _] = own.map(|column| nodes.get(node, column?));
        write!(out, r#"<node id="{}""#, Escaped(id))?;
        let label = label.or(drawing.looks.map(|_| shown_as(node)));
        label.map_or(Ok(()), |label| write!(out, r#" label="{}""#, Escaped(label)))?;
        write!(out, ">")?;
        write_values(out, nodes, node, &node_columns, axes.iter().zip(point))?;
        let [x, y, z] = padded(point);
        write!(out, r#"<viz:position x="{x}" y="{y}" z="{z}"/>"#)?;
        let look = drawing.looks.map(|looks| looks[node]);
        let size = look.map(|look| look.radius.to_string()).or(size.map(str::to_owned));
        size.map_or(Ok(()), |size| write!(out, r#"<viz:size value="{size}"/>"#))?;
        node_viz.write(out, nodes, node, look.map(|look| look.color))?;
        writeln!(out, "</node>")
    })?;
    writeln!(out, "</nodes>\n<edges>")?;
    write_rows(out, network.edges.len(), |out, edge| {
        let (source, target) = network.edges[edge];
        let [source, target] = [source, target].map(|node| Escaped(network.ids.get(node as usize)));
        let id = edge_id
            .and_then(|column| edges.get(edge, column))
            .map_or_else(|| edge.to_string(), str::to_owned);
        write!(out, r#"<edge id="{}" source="{source}" target="{target}""#, Escaped(&id))?;
        if is_mixed {
            write!(out, r#" type="{}""#, direction(network.directed[edge]))?;
        }
        if !network.weights.is_empty() {
            write!(out, r#" weight="{:?}""#, network.weight(edge))?;
        }
        edge_label
            .and_then(|column| edges.get(edge, column))
            .map_or(Ok(()), |label| write!(out, r#" label="{}""#, Escaped(label)))?;
        write!(out, ">")?;
        write_values(out, edges, edge, &edge_columns, std::iter::empty())?;
        edge_viz.write(out, edges, edge, None)?;
        writeln!(out, "</edge>")
    })?;
    writeln!(out, "</edges>\n</graph>\n</gexf>")
}

fn declare(
    out: &mut dyn Write,
    class: &str,
    values: &Attributes,
    columns: &[usize],
    key: impl Fn(&str) -> String,
    axes: &[String],
) -> io::Result<()> {
    if columns.is_empty() && axes.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"<attributes class="{class}">"#)?;
    for &index in columns {
        let column = &values.columns[index];
        writeln!(
            out,
            r#"<attribute id="{index}" title="{}" type="{}"/>"#,
            Escaped(&key(&column.name)),
            column.kind().xml_name()
        )?;
    }
    axes.iter().try_for_each(|axis| {
        writeln!(out, r#"<attribute id="{axis}" title="{axis}" type="float"/>"#)
    })?;
    writeln!(out, "</attributes>")
}

fn write_values<'a>(
    out: &mut dyn Write,
    values: &Attributes,
    row: usize,
    columns: &[usize],
    axes: impl Iterator<Item = (&'a String, &'a f32)>,
) -> io::Result<()> {
    let given = values.values(row, columns).map(|(index, _, value)| {
        format!(r#"<attvalue for="{index}" value="{}"/>"#, Escaped(value))
    });
    let all: String = given
        .chain(axes.map(|(axis, x)| format!(r#"<attvalue for="{axis}" value="{x}"/>"#)))
        .collect();
    if all.is_empty() { Ok(()) } else { write!(out, "<attvalues>{all}</attvalues>") }
}
