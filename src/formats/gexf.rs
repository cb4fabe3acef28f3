//! Gephi's GEXF. A dynamic graph is read as its union over time.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use super::attributes::{Attributes, Kind};
use super::drawing::edge_key;
use super::fault::{Parsed, refuse};
use super::roles::parse_color;
use super::xml::{self, Element, Escaped, Visitor};
use super::{Drawing, Format, Network};
use crate::positions::padded;

struct Reader<'a> {
    network: &'a mut Network,
    directed: bool,
    /// The title and kind of each attribute id, for nodes and for edges.
    declared: [HashMap<String, (String, Kind)>; 2],
    declares_edges: bool,
    last_declared: Option<(String, Kind)>,
    default_weight: Option<String>,
    /// The open nodes, which may nest.
    nodes: Vec<u32>,
    edge: Option<usize>,
    /// The sum of the open edge's weights over time.
    weight_over_time: f64,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let (declared, nodes) = Default::default();
    let mut reader = Reader {
        network,
        directed: false,
        declared,
        declares_edges: false,
        last_declared: None,
        default_weight: None,
        nodes,
        edge: None,
        weight_over_time: 0.0,
    };
    xml::visit(text, "gexf", &mut reader)
}

impl Visitor for Reader<'_> {
    fn open(&mut self, element: &Element<'_>) -> Parsed {
        let is_timed = ["start", "end", "timestamp"].iter().any(|name| element.get(name).is_some());
        if is_timed {
            self.network.dropped.insert("changes over time");
        }
        match element.name {
            "graph" => self.directed = element.get("defaultedgetype") == Some("directed"),
            "attributes" => self.declares_edges = element.get("class") == Some("edge"),
            "attribute" => {
                let id = element.require("id")?;
                let column = (
                    element.get("title").unwrap_or(id).to_owned(),
                    Kind::named(element.get("type").unwrap_or_default()),
                );
                self.declared[usize::from(self.declares_edges)]
                    .insert(id.to_owned(), column.clone());
                self.last_declared = Some(column);
            }
            "node" => self.open_node(element)?,
            "edge" => self.open_edge(element)?,
            "attvalue" => self.add_value(element, is_timed)?,
            "parent" => _ = self.network.dropped.insert("hierarchy of nodes"),
            "position" | "size" | "color" | "shape" | "thickness" => self.add_visual(element)?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Parsed {
        match (name, &self.last_declared) {
            ("node", _) => _ = self.nodes.pop(),
            ("edge", _) => self.edge = None,
            ("default", Some((title, _)))
                if self.declares_edges && self.network.is_weight(title) =>
            {
                self.default_weight = Some(text.to_owned())
            }
            ("default", Some((title, kind))) => {
                let values = if self.declares_edges {
                    &mut self.network.edge_values
                } else {
                    &mut self.network.node_values
                };
                let column = values.column(title)?;
                values.set_default(column, *kind, text)?;
            }
            _ => {}
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn open_node(&mut self, element: &Element<'_>) -> Parsed {
        let node = self.network.ids.intern(element.require("id")?)?;
        if !self.nodes.is_empty() || element.get("pid").is_some_and(|parent| parent != "0") {
            self.network.dropped.insert("hierarchy of nodes");
        }
        self.nodes.push(node);
        element.get("label").map_or(Ok(()), |label| self.network.set_visual(node, "label", label))
    }

    fn open_edge(&mut self, element: &Element<'_>) -> Parsed {
        let directed = element.get("type").map_or(self.directed, |kind| kind.starts_with("dir"));
        let edge =
            self.network.link(element.require("source")?, element.require("target")?, directed)?;
        (self.edge, self.weight_over_time) = (Some(edge), 0.0);
        if let Some(weight) = self.default_weight.as_deref() {
            self.network.set_edge_value(
                edge,
                &self.network.weight_name.clone(),
                Kind::Real,
                weight,
            )?;
        }
        let own = [
            ("id", "id", Kind::Text),
            ("label", "label", Kind::Text),
            ("kind", "kind", Kind::Text),
            ("cardinal", "weight", Kind::Real),
            ("weight", "weight", Kind::Real),
        ];
        for (key, name, kind) in own {
            // An id that only counts the edges is made anew by every writer.
            if let Some(value) =
                element.get(key).filter(|&value| key != "id" || value != edge.to_string())
            {
                self.network.set_edge_value(edge, name, kind, value)?;
            }
        }
        Ok(())
    }

    fn add_value(&mut self, element: &Element<'_>, is_timed: bool) -> Parsed {
        let (Some(id), value) =
            (element.get("for").or(element.get("id")), element.get("value").unwrap_or_default())
        else {
            refuse!("<attvalue> has no for");
        };
        let declared = self.declared[usize::from(self.edge.is_some())].get(id);
        let (title, kind) = declared.map_or((id, Kind::Text), |(title, kind)| (title, *kind));
        match (self.edge, self.nodes.last()) {
            (Some(edge), _) if is_timed && self.network.is_weight(title) => {
                self.network.set_edge_value(edge, title, kind, value)?;
                self.weight_over_time += self.network.weight(edge);
                self.network.set_weight(edge, value, Some(self.weight_over_time))
            }
            (Some(edge), _) => self.network.set_edge_value(edge, title, kind, value),
            (None, Some(&node)) => self.network.set_node_value(node, title, kind, value),
            (None, None) => Ok(()),
        }
    }

    fn add_visual(&mut self, element: &Element<'_>) -> Parsed {
        let channels = ["r", "g", "b"].map(|channel| element.get(channel).unwrap_or("0")).join(",");
        let color = parse_color(element.get("hex").unwrap_or(&channels))
            .map(|[r, g, b]| format!("#{r:02x}{g:02x}{b:02x}"));
        let value = if element.name == "color" { color.as_deref() } else { element.get("value") }
            .unwrap_or_default();
        match (self.edge, self.nodes.last(), element.name) {
            (Some(edge), _, name) => {
                self.network.set_edge_value(edge, name, Kind::of(value), value)
            }
            (None, Some(&node), "position") => ["x", "y", "z"].into_iter().try_for_each(|axis| {
                self.network.set_visual(node, axis, element.get(axis).unwrap_or_default())
            }),
            (None, Some(&node), "size" | "color") => {
                self.network.set_visual(node, element.name, value)
            }
            (None, Some(&node), name) => self.network.set_node_value(node, name, Kind::Text, value),
            (None, None, _) => Ok(()),
        }
    }
}

/// Takes the column `name` out of those to write as attributes, if GEXF's own place can hold it.
fn claim(
    values: &Attributes,
    columns: &mut Vec<usize>,
    rows: usize,
    name: &str,
    mut fits: impl FnMut(Option<&str>) -> bool,
) -> Option<usize> {
    let at = columns.iter().position(|&column| values.columns[column].name == name)?;
    (0..rows).all(|row| fits(values.get(row, columns[at]))).then(|| columns.remove(at))
}

fn is_hex_color(value: Option<&str>) -> bool {
    value.is_none_or(|value| parse_color(value).is_some())
}

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let (nodes, edges) = (&network.node_values, &network.edge_values);
    let (mut node_columns, mut edge_columns) =
        (drawing.node_columns(), edges.used().collect::<Vec<_>>());
    let mut of_nodes = |name, fits: fn(Option<&str>) -> bool| {
        claim(nodes, &mut node_columns, network.node_count(), name, fits)
    };
    let own = [
        of_nodes("label", |_| true),
        of_nodes("size", |size| size.is_none_or(|size| size.parse::<f32>().is_ok())),
        of_nodes("color", is_hex_color),
    ];
    let mut seen = HashSet::new();
    let edge_id = claim(edges, &mut edge_columns, network.edges.len(), "id", |id| {
        id.is_some_and(|id| seen.insert(id.to_owned()))
    });
    let edge_label = claim(edges, &mut edge_columns, network.edges.len(), "label", |_| true);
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
    declare(out, "node", nodes, &node_columns, &axes)?;
    declare(out, "edge", edges, &edge_columns, &[])?;

    writeln!(out, "<nodes>")?;
    for (node, (id, point)) in network.ids().zip(drawing.positions.iter()).enumerate() {
        let [label, size, color] = own.map(|column| nodes.get(node, column?));
        write!(out, r#"<node id="{}""#, Escaped(id))?;
        label.map_or(Ok(()), |label| write!(out, r#" label="{}""#, Escaped(label)))?;
        write!(out, ">")?;
        write_values(out, nodes, node, &node_columns, axes.iter().zip(point))?;
        let [x, y, z] = padded(point);
        write!(out, r#"<viz:position x="{x}" y="{y}" z="{z}"/>"#)?;
        size.map_or(Ok(()), |size| write!(out, r#"<viz:size value="{size}"/>"#))?;
        color
            .and_then(parse_color)
            .map_or(Ok(()), |[r, g, b]| write!(out, r#"<viz:color r="{r}" g="{g}" b="{b}"/>"#))?;
        writeln!(out, "</node>")?;
    }
    writeln!(out, "</nodes>\n<edges>")?;
    for (edge, &(source, target)) in network.edges.iter().enumerate() {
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
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "</edges>\n</graph>\n</gexf>")
}

fn declare(
    out: &mut dyn Write,
    class: &str,
    values: &Attributes,
    columns: &[usize],
    axes: &[String],
) -> io::Result<()> {
    if columns.is_empty() && axes.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"<attributes class="{class}">"#)?;
    for &index in columns {
        let column = &values.columns[index];
        let title = if class == "edge" {
            edge_key(Format::Gexf, &column.name)
        } else {
            column.name.clone()
        };
        writeln!(
            out,
            r#"<attribute id="{index}" title="{}" type="{}"/>"#,
            Escaped(&title),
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
