//! Reads GraphML, with the labels, positions and colours that yEd puts in it.

use std::collections::HashMap;

use super::yed;
use crate::formats::Look;
use crate::formats::fault::{Parsed, refuse};
use crate::formats::network::{Kind, Network, parse_color};
use crate::formats::xml::{self, Element, OURS, Visitor};

#[derive(Clone, Default)]
struct Key {
    /// `None` for yEd's keys, whose data are elements.
    name: Option<String>,
    kind: Option<Kind>,
    domain: String,
}

#[derive(Clone, Copy)]
enum Owner {
    /// Whether its edges are directed.
    Graph(bool),
    Node(u32),
    Edge(usize),
}

struct Reader<'a> {
    network: &'a mut Network,
    keys: HashMap<String, Key>,
    /// The key being declared, or the one whose data are being read.
    key: Key,
    owners: Vec<Owner>,
    /// How many `<data>` are open. What is within them is not GraphML's.
    in_data: usize,
    /// Whether those are the shapes that we wrote for yEd.
    in_own_shapes: bool,
    /// What those show of each node.
    looks: Vec<Look>,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut reader = Reader {
        network,
        keys: HashMap::new(),
        key: Key::default(),
        owners: Vec::new(),
        in_data: 0,
        in_own_shapes: false,
        looks: Vec::new(),
    };
    xml::visit(text, "graphml", &mut reader)?;
    let (is_ours, looks) = (reader.keys.contains_key(yed::KEY), reader.looks);
    network.origin_mut().is_ours = is_ours;
    yed::take_looks(network, &looks)
}

impl Visitor for Reader<'_> {
    fn open(&mut self, element: &Element<'_>) -> Parsed {
        self.in_data += usize::from(element.name == "data");
        match element.name {
            "data" if self.in_data == 1 => {
                let id = element.require("key")?;
                self.in_own_shapes = id == yed::KEY;
                let undeclared = || Key { name: Some(id.to_owned()), ..Key::default() };
                self.key = self.keys.get(id).cloned().unwrap_or_else(undeclared);
            }
            _ if self.in_data > 0 && self.in_own_shapes => self.add_own_shape(element),
            _ if self.in_data > 0 => self.add_yed_graphics(element)?,
            "key" => {
                let id = element.require("id")?;
                let name = element.get("attr.name").unwrap_or(id);
                self.key = Key {
                    name: element.get("yfiles.type").is_none().then(|| name.to_owned()),
                    kind: element.get("attr.type").map(Kind::named),
                    domain: element.get("for").unwrap_or("all").to_owned(),
                };
                self.keys.insert(id.to_owned(), self.key.clone());
            }
            "graph" => {
                if !self.owners.is_empty() {
                    self.network.note_dropped("nesting of graphs");
                }
                self.owners.push(Owner::Graph(element.get("edgedefault") != Some("undirected")));
            }
            "node" => {
                self.owners.push(Owner::Node(self.network.ids.declare(element.require("id")?)?))
            }
            "edge" => self.open_edge(element)?,
            "hyperedge" => refuse!("hyperedges cannot be laid out"),
            "port" => self.network.note_dropped("ports"),
            "graphml" | "default" => {}
            _ => self.network.note_unread("descriptions"),
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Parsed {
        self.in_data -= usize::from(name == "data");
        let kind = self.key.kind.unwrap_or(Kind::Text);
        match (name, self.owners.last().copied(), self.key.name.as_deref()) {
            _ if self.in_data > 0 && self.in_own_shapes => {}
            ("NodeLabel", Some(Owner::Node(node)), _) if !text.trim().is_empty() => {
                self.network.set_visual(node, "label", text.trim())?
            }
            ("EdgeLabel", Some(Owner::Edge(edge)), _) if !text.trim().is_empty() => {
                self.network.set_edge_value(edge, "label", Kind::Text, text.trim())?
            }
            _ if self.in_data > 0 => {}
            ("graph" | "node" | "edge", ..) => _ = self.owners.pop(),
            ("data", Some(Owner::Node(node)), Some(key)) => {
                self.network.set_node_value(node, key, kind, text)?
            }
            ("data", Some(Owner::Edge(edge)), Some(key)) => {
                self.network.set_edge_value(edge, key, kind, text)?
            }
            ("data", _, Some(OURS)) => {
                self.network.origin_mut().settings = serde_json::from_str(text).unwrap_or_default()
            }
            ("data", _, Some(_)) if !text.trim().is_empty() => {
                self.network.note_dropped("attributes of the whole graph")
            }
            ("default", _, Some(key)) => {
                if matches!(self.key.domain.as_str(), "node" | "all") {
                    self.network.node_values.set_default(key, kind, text)?;
                }
                if matches!(self.key.domain.as_str(), "edge" | "all") {
                    self.network.set_edge_default(key, kind, text)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn open_edge(&mut self, element: &Element<'_>) -> Parsed {
        let by_default = !matches!(self.owners.last(), Some(Owner::Graph(false)));
        let directed = element.get("directed").map_or(by_default, |is| matches!(is, "true" | "1"));
        let edge =
            self.network.link(element.require("source")?, element.require("target")?, directed)?;
        self.owners.push(Owner::Edge(edge));
        let Some(id) = element.get("id") else { return Ok(()) };
        self.network.set_edge_value(edge, "id", Kind::Text, id)
    }

    fn add_own_shape(&mut self, element: &Element<'_>) {
        let Some(&Owner::Node(node)) = self.owners.last() else { return };
        self.looks.resize(self.network.node_count(), yed::PLAIN);
        let look = &mut self.looks[node as usize];
        let side = element.get("width").and_then(|side| side.parse::<f32>().ok());
        look.radius =
            side.filter(|side| (0.0..1e12).contains(side)).map_or(look.radius, |side| side / 2.0);
        look.color = element.get("color").and_then(parse_color).unwrap_or(look.color);
    }

    fn add_yed_graphics(&mut self, element: &Element<'_>) -> Parsed {
        self.key.name = None;
        self.network.note_dropped("shapes and line styles");
        let Some(&Owner::Node(node)) = self.owners.last() else { return Ok(()) };
        let numbers =
            ["x", "y", "width", "height"].map(|name| element.get(name)?.parse::<f32>().ok());
        match (element.name, numbers, element.get("color")) {
            ("Geometry", [Some(x), Some(y), Some(width), Some(height)], _) => {
                // yEd gives the top left corner, and its y grows downwards.
                self.network.set_visual(node, "x", &(x + width / 2.0).to_string())?;
                self.network.set_visual(node, "y", &(-y - height / 2.0).to_string())?;
                self.network.set_visual(node, "size", &(width.max(height) / 2.0).to_string())
            }
            ("Fill", _, Some(color)) => self.network.set_visual(node, "color", color),
            _ => Ok(()),
        }
    }
}
