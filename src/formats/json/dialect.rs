//! Finds the nodes and the edges in the JSON of many tools.

use std::collections::HashSet;

use super::records::Layout;
use super::value::{Json, Members, sequence};
use crate::formats::ReadOptions;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::network::{Kind, Network};
use crate::formats::table::{SAMPLE, named_ends};

/// Kumu has this list beside that of its `elements`.
pub const KUMU_EDGES: &str = "connections";

/// The members that our writer gives a document.
const WRITTEN: [&str; 6] = ["directed", "multigraph", "graph", "nodes", "edges", "links"];
const OTHER_MEMBERS: &str = "members beside the nodes and the edges";

/// Where a document keeps its graph.
pub enum Lists<'a> {
    /// Nodes, as a list or by their ids, and a list of edges.
    Apart { nodes: Json<'a>, edges: Json<'a>, edge_key: &'static str },
    /// Rows that are read as any table's are.
    Table(Layout<'a>),
    /// A sequence of pairs, or of nodes and edges, such as Cytoscape.js's elements.
    Mixed(&'a str),
    /// An object from each node to its neighbours: a list of them, or an object with their weights.
    Neighbors(Json<'a>),
}

impl<'a> Lists<'a> {
    /// A sequence is a table, unless it is a graph's own: a tool has wrapped its items, some are nodes and
    /// others edges, or they are plain pairs.
    fn of_sequence(text: &'a str, options: &ReadOptions) -> Self {
        let items = sequence(text);
        let members = items.clone().map(Json::members);
        let is_edge = |item: &Members<'_>| named_ends(item.0.iter().map(|own| &*own.0)).is_some();
        let is_wrapped = |item: Members<'_>| {
            let is_element = item.get("data").members().has("id") || item.has("group");
            item.get("data").is_object() && (is_element || is_edge(&item.get("data").members()))
                || ["\"node\"", "\"relationship\""].contains(&item.get("type").0)
                || is_edge(&item) && (item.has("undirected") || item.get("attributes").is_object())
        };
        let is_node = |item: Members<'_>| {
            item.has("id") && item.0.iter().all(|own| !["source", "from"].contains(&&*own.0))
        };
        let is_mixed = || {
            let has_edges = members.clone().any(|item| is_edge(&item));
            has_edges && members.clone().any(|item| !is_edge(&item) && is_node(item))
        };
        let is_graph = || members.clone().take(SAMPLE).any(is_wrapped) || is_mixed();
        let layout =
            (options.are_of_a_table() || !is_graph()).then(|| Layout::of_rows(items, Json::NULL));
        layout.flatten().map_or(Self::Mixed(text), Self::Table)
    }
}

/// Returns the lists, and whether the edges are directed. `values` counts those at the top level.
pub fn find<'a>(
    network: &mut Network,
    text: &'a str,
    values: usize,
    options: &ReadOptions,
) -> Parsed<(Lists<'a>, bool)> {
    let within = |list: Json<'a>| &list.0[1..list.0.len() - 1];
    let root = match sequence(text).next() {
        _ if values > 1 => return Ok((Lists::of_sequence(text, options), true)),
        Some(root) if root.is_array() => {
            let first = root.items().next().unwrap_or(Json::NULL).members();
            if first.has("CXVersion") || first.has("numberVerification") {
                refuse!(
                    "this is Cytoscape's CX, which forcemap does not read; export the network as GraphML"
                );
            }
            return Ok((Lists::of_sequence(within(root), options), true));
        }
        root => root.unwrap_or(Json::NULL).members(),
    };
    if root.0.iter().any(|(key, _)| !WRITTEN.contains(&key.as_str())) {
        network.note_unread(OTHER_MEMBERS);
    }
    if root.get("adjacency").is_array() {
        refuse!("this is networkx's adjacency form; write it with node_link_data");
    } else if root.get("elements").is_array() && root.get(KUMU_EDGES).is_array() {
        let (nodes, edges) = (root.get("elements"), root.get(KUMU_EDGES));
        return Ok((Lists::Apart { nodes, edges, edge_key: KUMU_EDGES }, true));
    } else if root.get("elements").is_array() {
        return Ok((Lists::Mixed(within(root.get("elements"))), root.get("directed").0 != "false"));
    }
    let mut graphs = root.get("graphs").items();
    let first_graph = graphs.next().unwrap_or(Json::NULL);
    if graphs.next().is_some() {
        network.warn("only its first graph was read");
    }
    let has_lists = |holder: &Members<'_>| {
        ["nodes", "links", "edges", "items"].iter().any(|key| holder.get(key).is_array())
            || holder.get("nodes").is_object()
    };
    let holders = [root.get("elements"), root.get("graph"), root.get("network"), first_graph];
    let inner =
        holders.into_iter().map(Json::members).find(has_lists).filter(|_| !has_lists(&root));
    let holder = inner.as_ref().unwrap_or(&root);
    if inner.is_some() {
        network.note_unread(OTHER_MEMBERS);
    }
    if !has_lists(holder) {
        let names_ends = named_ends(root.0.iter().map(|member| member.0.as_str())).is_some();
        if !names_ends && !options.are_of_a_table() && lists_neighbors(&root) {
            return Ok((Lists::Neighbors(Json(text.trim())), true));
        } else if let Some(layout) = Layout::of_object(&root) {
            return Ok((Lists::Table(layout), true));
        } else if names_ends || options.are_of_a_table() {
            // JSON Lines of one record.
            return Ok((Lists::of_sequence(text, options), true));
        }
        refuse!(
            "expected a list of edges, or an object with a list of nodes and one of links or edges"
        );
    } else if holder.has("hyperedges") {
        refuse!("it has hyperedges, which forcemap does not read");
    }
    let has_entries = |key| root.get(key).entries().next().is_some();
    if inner.is_none() && (has_entries("graph") || has_entries("attributes")) {
        network.note_dropped("attributes of the whole graph");
    }

    let edge_key = if holder.get("links").is_array() { "links" } else { "edges" };
    // `{"items": […]}` or `{"edges": […]}` alone may be any records.
    let is_unknown = |edge| Item::new(edge).is_ok_and(|edge| edge.ends().is_none());
    let are_records =
        options.are_of_a_table() || holder.get(edge_key).items().next().is_none_or(is_unknown);
    if let Some(layout) = (are_records && !holder.has("nodes") && !root.has("network"))
        .then(|| Layout::of_object(holder))
        .flatten()
    {
        return Ok((Lists::Table(layout), true));
    } else if !holder.get(edge_key).is_array() {
        network.warn("it has no list called links or edges");
    }
    let is_vosviewer = root.has("network") && !holder.has("nodes");
    let stated =
        [root.get("directed"), root.get("graph").members().get("directed"), holder.get("directed")];
    let directed = stated.iter().find_map(|flag| flag.0.parse().ok());
    let usually = !is_vosviewer && root.get("options").members().get("type").0 != "\"undirected\"";
    let nodes = if holder.has("nodes") { holder.get("nodes") } else { holder.get("items") };
    Ok((Lists::Apart { nodes, edges: holder.get(edge_key), edge_key }, directed.unwrap_or(usually)))
}

/// Whether all values are lists of ids or objects of weights, and some neighbour has its own entry.
fn lists_neighbors(root: &Members<'_>) -> bool {
    let is_weight = |value: Json<'_>| value.is_object() || value.0.parse::<f64>().is_ok();
    let fits = |value: Json<'_>| {
        value.is_array() && value.items().all(|item| !item.is_array() && !item.is_object())
            || value.is_object() && value.entries().all(|entry| is_weight(entry.1))
    };
    let nodes: HashSet<_> = root.0.iter().map(|member| member.0.as_str()).collect();
    let names_a_node = |value: Json<'_>| {
        value.entries().any(|entry| nodes.contains(entry.0.as_str()))
            || value.items().any(|item| nodes.contains(item.0.trim_matches('"')))
    };
    root.0.iter().all(|member| fits(member.1)) && root.0.iter().any(|member| names_a_node(member.1))
}

/// A node or an edge.
#[derive(Default)]
pub struct Item<'a> {
    /// The members that may say what it is and what it links.
    pub own: Members<'a>,
    /// Those that a format keeps apart, which are attributes whatever they are called.
    pub attributes: Members<'a>,
}

impl<'a> Item<'a> {
    pub fn new(item: Json<'a>) -> Parsed<Self> {
        if item.is_array() {
            let (names, values) = (["source", "target", "weight"], item.items());
            if !(2..=3).contains(&values.clone().take(4).count()) {
                let found = shown(item.0);
                refuse!("an edge has a source, a target and perhaps a weight, but this is {found}");
            }
            let own = Members(names.into_iter().map(String::from).zip(values).collect());
            return Ok(Self { own, ..Self::default() });
        } else if !item.is_object() {
            return Ok(Self { own: Members(vec![("id".into(), item)]), ..Self::default() });
        }
        let (mut own, mut attributes) = (item.members(), Members::default());
        // Neo4j's APOC wraps the attributes of nodes and relationships.
        if ["\"node\"", "\"relationship\""].contains(&own.get("type").0)
            && own.get("properties").is_object()
        {
            attributes.0.extend(own.take("properties").entries());
        }
        // VOSviewer's are called as in its map files.
        for (group, each) in [("weights", "weight"), ("scores", "score")] {
            let is_number = |entry: (String, Json<'_>)| entry.1.0.parse::<f64>().is_ok();
            if own.has("label")
                && own.get(group).is_object()
                && own.get(group).entries().all(is_number)
            {
                let values = own.take(group).entries();
                attributes.0.extend(values.map(|(name, value)| (format!("{each}<{name}>"), value)));
            }
        }
        // graphology, Cytoscape and the JSON Graph Format wrap their attributes.
        if !own.has("id") {
            for wrapper in ["attributes", "metadata", "position"] {
                let is_wrapper = wrapper != "position" || own.has("data");
                if is_wrapper && own.get(wrapper).is_object() {
                    attributes.0.extend(own.take(wrapper).entries());
                }
            }
            if own.get("data").is_object() {
                let data = own.take("data");
                own.0.extend(data.entries());
            }
        }
        Ok(Self { own, attributes })
    }

    /// The names of the members that are its source and its target, if it is an edge.
    pub fn ends(&self) -> Option<[String; 2]> {
        if self.own.has("source") && self.own.has("target") {
            return Some(["source", "target"].map(String::from));
        }
        let names = self.own.0.iter().map(|member| member.0.as_str());
        named_ends(names).map(|ends| ends.map(|at| self.own.0[at].0.clone()))
    }

    pub fn require_ends(&self) -> Parsed<[String; 2]> {
        let missing = if self.own.has("source") { "target" } else { "source" };
        self.ends().ok_or_else(|| Fault::new(format_args!("it has no {missing}")))
    }

    /// d3 pins a node by `fx` and `fy`, and vis.js by an object of flags.
    pub fn respell_pins(&mut self) {
        let own = &mut self.own;
        let is_number = |name| own.get(name).0.parse::<f64>().is_ok();
        let flags = own.get("fixed").members();
        if is_number("fx") && is_number("fy") {
            for (axis, pin) in [("x", "fx"), ("y", "fy"), ("z", "fz")] {
                let place = if own.has(pin) { own.get(pin) } else { own.get(axis) };
                own.set(axis, place);
            }
            own.set("fixed", Json("true"));
        } else if flags.has("x") || flags.has("y") {
            let is_fixed = ["x", "y"].iter().all(|axis| flags.get(axis).0 == "true");
            own.set("fixed", Json(if is_fixed { "true" } else { "false" }));
        }
    }

    /// Visits the values that are not null.
    pub fn each_value(self, mut visit: impl FnMut(&str, Kind, String) -> Parsed) -> Parsed {
        self.own.0.into_iter().chain(self.attributes.0).try_for_each(|(name, value)| {
            value.typed()?.map_or(Ok(()), |(kind, value)| visit(&name, kind, value))
        })
    }
}
