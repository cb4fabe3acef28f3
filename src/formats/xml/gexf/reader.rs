//! Reads GEXF of any version. A dynamic graph is read as its union over time.

use std::collections::HashMap;

use super::writer::{HAS_LOOKS, MADE_LABELS, ROOT};
use crate::formats::fault::{Parsed, refuse};
use crate::formats::network::{Kind, Network, parse_color, spell_color};
use crate::formats::xml::{self, Element, OURS, Visitor};

const TIMES: [&str; 7] =
    ["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"];

struct Reader<'a> {
    network: &'a mut Network,
    directed: bool,
    /// The title and kind of each attribute id.
    of_nodes: HashMap<String, (String, Kind)>,
    of_edges: HashMap<String, (String, Kind)>,
    declares_edges: bool,
    last_declared: Option<(String, Kind)>,
    /// The open nodes, which may nest.
    nodes: Vec<u32>,
    edge: Option<usize>,
    /// The sum of the open edge's weights over time.
    weight_over_time: f64,
    creator: String,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut reader = Reader {
        network,
        directed: false,
        of_nodes: HashMap::new(),
        of_edges: HashMap::new(),
        declares_edges: false,
        last_declared: None,
        nodes: Vec::new(),
        edge: None,
        weight_over_time: 0.0,
        creator: String::new(),
    };
    xml::visit(text, "gexf", &mut reader)?;
    let mut opening = text.lines().skip(1);
    let is_next =
        |line: &str| line.starts_with("<graph mode=") || line.starts_with("<meta><creator>");
    network.origin_mut().is_ours =
        opening.next() == Some(ROOT) && opening.next().is_some_and(is_next);
    if network.origin.settings[HAS_LOOKS] == true {
        network.take_visuals_as_looks();
    }
    if network.origin.settings[MADE_LABELS] == true {
        network.forget_visual("label");
    }
    Ok(())
}

impl Visitor for Reader<'_> {
    fn open(&mut self, element: &Element<'_>) -> Parsed {
        let is_timed = TIMES.iter().any(|name| element.get(name).is_some());
        if is_timed {
            self.network.note_dropped("changes over time");
        }
        match element.name {
            "graph" => {
                self.directed = element.get("defaultedgetype") == Some("directed");
                if element.get("name").is_some_and(|name| !name.is_empty()) {
                    self.network.note_unread("name");
                }
            }
            "attributes" => self.declares_edges = element.get("class") == Some("edge"),
            "attribute" => {
                let id = element.require("id")?;
                let title = element.get("title").unwrap_or(id).to_owned();
                let kind = Kind::named(element.get("type").unwrap_or_default());
                let declared =
                    if self.declares_edges { &mut self.of_edges } else { &mut self.of_nodes };
                declared.insert(id.to_owned(), (title.clone(), kind));
                self.last_declared = Some((title, kind));
            }
            "node" => self.open_node(element)?,
            "edge" => self.open_edge(element)?,
            "attvalue" => self.add_value(element, is_timed)?,
            "parent" => self.network.note_dropped("hierarchy of nodes"),
            "position" | "size" | "color" | "shape" | "thickness" => self.add_visual(element)?,
            "gexf" | "meta" | "creator" | "description" | "keywords" | "title" | "default"
            | "nodes" | "edges" | "attvalues" => {}
            _ => self.network.note_unread("other elements"),
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Parsed {
        match (name, &self.last_declared) {
            ("node", _) => _ = self.nodes.pop(),
            ("edge", _) => self.edge = None,
            ("creator", _) => self.creator = text.into(),
            ("description" | "keywords" | "title", _) if !text.trim().is_empty() => {
                match serde_json::from_str::<serde_json::Value>(text) {
                    Ok(settings) if self.creator == OURS => {
                        self.network.origin_mut().settings = settings
                    }
                    // Another program has saved our file again.
                    Ok(settings) if settings[HAS_LOOKS] == true => {}
                    _ => self.network.note_unread("description"),
                }
            }
            ("default", Some((title, kind))) if self.declares_edges => {
                self.network.set_edge_default(title, *kind, text)?
            }
            ("default", Some((title, kind))) => {
                self.network.node_values.set_default(title, *kind, text)?
            }
            _ => {}
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn open_node(&mut self, element: &Element<'_>) -> Parsed {
        let node = self.network.ids.declare(element.require("id")?)?;
        if !self.nodes.is_empty() || element.get("pid").is_some_and(|parent| parent != "0") {
            self.network.note_dropped("hierarchy of nodes");
        }
        self.nodes.push(node);
        element.get("label").map_or(Ok(()), |label| self.network.set_visual(node, "label", label))
    }

    fn open_edge(&mut self, element: &Element<'_>) -> Parsed {
        let directed = element.get("type").map_or(self.directed, |kind| kind.starts_with("dir"));
        let edge =
            self.network.link(element.require("source")?, element.require("target")?, directed)?;
        (self.edge, self.weight_over_time) = (Some(edge), 0.0);
        let own = [
            ("id", "id", Kind::Text),
            ("label", "label", Kind::Text),
            ("kind", "kind", Kind::Text),
            ("cardinal", "weight", Kind::Real),
            ("weight", "weight", Kind::Real),
        ];
        for (key, name, kind) in own {
            // An id that only counts the edges is made anew by every writer.
            if let Some(value) = element.get(key)
                && (key != "id" || value != edge.to_string())
            {
                self.network.set_edge_value(edge, name, kind, value)?;
            }
        }
        Ok(())
    }

    fn add_value(&mut self, element: &Element<'_>, is_timed: bool) -> Parsed {
        let Some(id) = element.get("for").or(element.get("id")) else {
            refuse!("<attvalue> has no for")
        };
        let value = element.get("value").unwrap_or_default();
        let declared =
            if self.edge.is_some() { self.of_edges.get(id) } else { self.of_nodes.get(id) };
        let (title, kind) = declared.map_or((id, Kind::Text), |(title, kind)| (title, *kind));
        let adds_weight = is_timed && self.network.is_weight(title) && !value.trim().is_empty();
        match (self.edge, self.nodes.last()) {
            (Some(edge), _) if adds_weight => {
                self.network.set_edge_value(edge, title, kind, value)?;
                self.weight_over_time += self.network.weight(edge);
                let sum = self.network.check_weight(value, Some(self.weight_over_time))?;
                self.network.set_weight(edge, sum);
                Ok(())
            }
            (Some(edge), _) => self.network.set_edge_value(edge, title, kind, value),
            (None, Some(&node)) => self.network.set_node_value(node, title, kind, value),
            (None, None) => Ok(()),
        }
    }

    fn add_visual(&mut self, element: &Element<'_>) -> Parsed {
        let channels = ["r", "g", "b"].map(|channel| element.get(channel).unwrap_or("0")).join(",");
        let color = parse_color(element.get("hex").unwrap_or(&channels)).map(spell_color);
        let name = element.name;
        let value = if name == "color" { color.as_deref() } else { element.get("value") };
        let value = value.unwrap_or_default();
        let alpha = element.get("a").filter(|alpha| alpha.parse().is_ok_and(|a: f32| a < 1.0));
        let network = &mut *self.network;
        if element.get("uri").is_some() {
            network.note_dropped("images of nodes");
        }
        if let Some(edge) = self.edge {
            if let Some(alpha) = alpha {
                network.set_edge_value(edge, "alpha", Kind::Real, alpha)?;
            }
            return network.set_edge_value(edge, name, Kind::of(value), value);
        }
        let Some(&node) = self.nodes.last() else { return Ok(()) };
        alpha.map_or(Ok(()), |alpha| network.set_visual(node, "alpha", alpha))?;
        match name {
            "position" => ["x", "y", "z"].into_iter().try_for_each(|axis| {
                network.set_visual(node, axis, element.get(axis).unwrap_or_default())
            }),
            "size" | "color" => network.set_visual(node, name, value),
            _ => network.set_node_value(node, name, Kind::Text, value),
        }
    }
}
