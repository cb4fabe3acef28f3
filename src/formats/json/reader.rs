//! Reads JSON one node and one edge at a time.

use super::dialect::{self, Item, KUMU_EDGES, Lists};
use super::non_finite;
use super::records::Records;
use super::value::{self, Json, Members, sequence};
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::network::{Kind, Network};
use crate::formats::rows::Rows;
use crate::formats::table::{self, Table};
use crate::formats::{Format, ReadOptions};

/// This bounds the edges that a few bytes can stand for.
const MOST_AT_BOTH_ENDS: usize = 32;

/// Checks the text, and hands on where it keeps its graph, and whether that is directed.
fn with_lists(
    network: &mut Network,
    text: &str,
    options: &ReadOptions,
    read: impl FnOnce(&mut Network, Lists<'_>, bool) -> Parsed,
) -> Parsed {
    let quoted;
    let (text, values) = match value::check(text) {
        Ok(values) => (text, values),
        Err(_) => {
            quoted = non_finite::quote(text);
            (&quoted[..], value::check(&quoted)?)
        }
    };
    let found = dialect::find(network, text, values, options);
    let (lists, directed) = found.map_err(|fault| fault.at(1))?;
    read(network, lists, directed)
}

/// Says whether the text is a table, and if it is, has it read.
pub fn as_table(text: &str, read: impl FnOnce(&Table<'_>) -> Parsed) -> Parsed<bool> {
    let (mut is_table, options) = (false, &ReadOptions::default());
    with_lists(&mut Network::default(), text, options, |_, lists, _| {
        let Lists::Table(layout) = lists else { return Ok(()) };
        is_table = true;
        Records::new(layout)?.as_table(read)
    })?;
    Ok(is_table)
}

pub fn read(network: &mut Network, text: &str, options: &ReadOptions) -> Parsed {
    network.origin_mut().is_ours =
        text.lines().next().is_some_and(|line| line.ends_with(super::writer::OPENING));
    with_lists(network, text, options, |network, lists, directed| {
        network.numeric_ids = true;
        let mut reader = Reader { network, directed, listed: Vec::new(), goes_by_place: false };
        match lists {
            Lists::Table(layout) => {
                return Records::new(layout)?
                    .as_table(|own| table::read_graph(network, own, options));
            }
            _ if options.are_of_a_table() => return options.refuse_for(Format::Json),
            Lists::Apart { nodes, edges, edge_key } => reader.read_lists(nodes, edges, edge_key)?,
            Lists::Neighbors(root) => reader.read_neighbors(root)?,
            Lists::Mixed(items) => reader.read_mixed(items)?,
        }
        network.numeric_ids &= network.node_count() > 0;
        network.weigh_by(&["value", "strength"]);
        Ok(())
    })
}

struct Reader<'a> {
    network: &'a mut Network,
    directed: bool,
    /// The node at each place in the list of nodes.
    listed: Vec<u32>,
    /// Whether an edge gives those places for its ends, as in d3 before version 4.
    goes_by_place: bool,
}

/// Visits a list's items, and gives a fault its place.
fn each<'a>(
    items: impl Iterator<Item = Json<'a>>,
    list: &str,
    mut visit: impl FnMut(Json<'a>) -> Parsed,
) -> Parsed {
    items.enumerate().try_for_each(|(index, item)| {
        visit(item).map_err(|fault| fault.of(format_args!("{list}[{index}]")))
    })
}

impl Reader<'_> {
    fn read_lists(&mut self, nodes: Json<'_>, edges: Json<'_>, edge_key: &str) -> Parsed {
        self.network.origin_mut().has_links = edge_key == "links";
        let has_ids = nodes.items().any(|node| {
            Item::new(node).is_ok_and(|node| node.own.has("id") || node.own.has("key"))
        });
        each(nodes.items(), "nodes", |node| {
            let mut node = Item::new(node)?;
            // Kumu's projects name a node by its `_id`, and its blueprints by its label.
            if edge_key == KUMU_EDGES && !node.own.has("id") {
                let id =
                    if node.own.has("_id") { node.own.take("_id") } else { node.own.get("label") };
                node.own.0.insert(0, ("id".into(), id));
            }
            self.add_node(node, has_ids)
        })?;
        for (id, node) in nodes.entries() {
            self.network.numeric_ids = false;
            self.describe_node(&id, Item::new(node)?)
                .map_err(|fault| fault.of(format_args!("node {}", shown(&id))))?;
        }
        self.goes_by_place = self.ends_are_places(edges);
        if self.goes_by_place && has_ids {
            self.network.warn(
                "the ends of its edges were read as places in the list of nodes, and not as ids",
            );
        }
        let known = self.network.node_count();
        each(edges.items(), edge_key, |edge| self.add_edge(Item::new(edge)?))?;
        if known > 0 && self.network.node_count() > known {
            let count = self.network.node_count() - known;
            let first = shown(self.network.ids.get(known));
            self.network.warn(format!("its edges name {count} nodes that its list lacks, which were added; the first is {first}"));
        }
        Ok(())
    }

    fn read_neighbors(&mut self, root: Json<'_>) -> Parsed {
        self.network.numeric_ids = false;
        root.entries().try_for_each(|(id, _)| self.network.ids.intern(&id).map(drop))?;
        root.entries().try_for_each(|(id, neighbors)| {
            self.add_neighbors(&id, neighbors)
                .map_err(|fault| fault.of(format_args!("node {}", shown(&id))))
        })
    }

    fn add_neighbors(&mut self, id: &str, neighbors: Json<'_>) -> Parsed {
        let source = self.network.ids.intern(id)?;
        for neighbor in neighbors.items() {
            let target = self.end(neighbor)?;
            self.network.add_edge(source, target, true)?;
        }
        for (neighbor, value) in neighbors.entries() {
            let target = self.network.ids.intern(&neighbor)?;
            let edge = self.network.add_edge(source, target, true)?;
            let weight = || Members(vec![("weight".into(), value)]);
            let attributes = if value.is_object() { value.members() } else { weight() };
            Item { attributes, ..Item::default() }.each_value(|name, kind, value| {
                self.network.set_edge_value(edge, name, kind, value)
            })?;
        }
        Ok(())
    }

    /// Whether all ends are places in the list of nodes, and some are not ids.
    fn ends_are_places(&self, edges: Json<'_>) -> bool {
        let is_id = |end: &str| self.network.ids.find(end).is_some();
        // The usual ids 0, 1, 2, … settle it without a pass over the edges.
        if (0..self.listed.len()).all(|place| is_id(&place.to_string())) {
            return false;
        }
        let mut ends = edges.items().flat_map(|edge| {
            let edge = Item::new(edge).unwrap_or_default();
            edge.ends().unwrap_or_default().map(|name| edge.own.get(&name).0)
        });
        let is_place = |end: &str| end.parse().is_ok_and(|place: usize| place < self.listed.len());
        ends.clone().any(|end| !is_place(end) || !is_id(end)) && ends.all(is_place)
    }

    /// Takes two passes, so that listed nodes keep their order even if an edge names them earlier.
    fn read_mixed(&mut self, items: &str) -> Parsed {
        each(sequence(items), "", |item| match Item::new(item)? {
            item if item.ends().is_some() => Ok(()),
            item if item.own.has("id") && !item.own.has("source") && !item.own.has("target") => {
                self.add_node(item, true)
            }
            item => item.require_ends().map(drop),
        })?;
        each(sequence(items), "", |item| match Item::new(item)? {
            item if item.ends().is_some() => self.add_edge(item),
            _ => Ok(()),
        })
    }

    fn add_node(&mut self, mut item: Item<'_>, others_have_ids: bool) -> Parsed {
        if item.own.has("source") && item.own.has("target") && item.own.0.len() == 2 {
            refuse!("expected a node, but found an edge");
        }
        let key = if item.own.has("id") { "id" } else { "key" };
        // Without ids, names serve as long as they differ.
        let name =
            item.own.get("name").typed()?.filter(|(_, name)| self.network.ids.find(name).is_none());
        let place = self.listed.len();
        let made_up =
            || if others_have_ids { format!("nodes[{place}]") } else { place.to_string() };
        let given = item.own.take(key).typed()?.or(name);
        let (kind, id) = given.unwrap_or_else(|| (Kind::Text, made_up()));
        self.network.numeric_ids &= kind == Kind::Integer;
        self.describe_node(&id, item)
    }

    fn describe_node(&mut self, id: &str, mut item: Item<'_>) -> Parsed {
        let node = self.network.ids.declare(id)?;
        // A file of ours has its pins as `fixed`, and may carry older ones beside other positions.
        if !self.network.origin.is_ours {
            item.respell_pins();
        }
        self.listed.push(node);
        item.each_value(|name, kind, value| self.network.set_node_value(node, name, kind, value))
    }

    fn end(&mut self, mut end: Json<'_>) -> Parsed<u32> {
        // After a simulation, d3 has put the nodes themselves in place of their ids.
        if end.is_object() {
            let node = end.members();
            let key = ["id", "name", "index"].into_iter().find(|key| node.has(key));
            end = key.map_or(end, |key| node.get(key));
        }
        let place = end.0.parse::<usize>().ok().filter(|_| self.goes_by_place);
        if let Some(&node) = place.and_then(|place| self.listed.get(place)) {
            return Ok(node);
        }
        let Some((kind, id)) = end.typed()? else { refuse!("one of its ends is null") };
        self.network.numeric_ids &= kind == Kind::Integer;
        self.network.ids.intern(&id)
    }

    /// An end that is a list has an edge for each item, unless it is one node's id, as a point of a grid is.
    fn nodes_at(&mut self, end: Json<'_>) -> Parsed<Vec<u32>> {
        let is_id = |(_, id): (_, String)| self.network.ids.find(&id).is_some();
        let is_listed = |item: Json<'_>| Ok(item.typed()?.is_some_and(is_id));
        let is_list = end.is_array()
            && !is_listed(end)?
            && end.items().next().map_or(Parsed::Ok(true), is_listed)?;
        match is_list {
            true => end.items().map(|item| self.end(item)).collect(),
            false => Ok(vec![self.end(end)?]),
        }
    }

    fn add_edge(&mut self, mut item: Item<'_>) -> Parsed {
        let [source, target] = item.require_ends()?.map(|name| item.own.take(&name));
        let (sources, targets) = (self.nodes_at(source)?, self.nodes_at(target)?);
        if sources.len().min(targets.len()) > MOST_AT_BOTH_ENDS {
            refuse!("both its ends list more nodes than the limit of {MOST_AT_BOTH_ENDS}");
        }
        let directed = item.own.take("undirected").0 != "true" && self.directed;
        item.own.take("bends");
        let first = self.network.edges.len();
        for (source, &target) in
            sources.iter().flat_map(|&own| targets.iter().map(move |to| (own, to)))
        {
            self.network.add_edge(source, target, directed)?;
        }
        item.each_value(|name, kind, value| {
            let mut edges = first..self.network.edges.len();
            edges.try_for_each(|edge| self.network.set_edge_value(edge, name, kind, &value))
        })
    }
}
