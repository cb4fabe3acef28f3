//! Node-link JSON, as d3, networkx, graphology and Cytoscape write it.

use std::collections::HashSet;
use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::attributes::{Column, Kind};
use super::drawing::{edge_key, node_key};
use super::fault::{Fault, Parsed, refuse, shown};
use super::{Drawing, Format, Network};

type Object = Map<String, Value>;

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let root: Value =
        serde_json::from_str(text).map_err(|error| Fault::new(&error).at(error.line().max(1)))?;
    let is_on = |pointer: &str| root.pointer(pointer).and_then(Value::as_bool);
    let directed = is_on("/directed")
        .or(is_on("/graph/directed"))
        .unwrap_or(root.pointer("/options/type") != Some(&json!("undirected")));
    let mut holders = [&root, &root["elements"], &root["graph"]].into_iter();
    let Some(holder) =
        holders.find(|holder| ["nodes", "links", "edges"].iter().any(|key| holder[key].is_array()))
    else {
        return Err(Fault::new(
            "expected an object with a list of nodes and one of links or edges",
        )
        .at(1));
    };
    let list = |key: &str| holder[key].as_array().map_or(&[][..], Vec::as_slice);
    if ["graph", "attributes"]
        .iter()
        .any(|key| root[key].as_object().is_some_and(|object| !object.is_empty()))
    {
        network.dropped.insert("attributes of the whole graph");
    }

    let (nodes, edge_key) =
        (list("nodes"), if holder["links"].is_array() { "links" } else { "edges" });
    network.numeric_ids = !nodes.is_empty();
    let mut by_index = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        by_index.push(
            add_node(network, node, index)
                .map_err(|fault| fault.of(format_args!("nodes[{index}]")))?,
        );
    }
    // In d3's older form, a number is a place in the list of nodes, whatever ids they have.
    let ends = || list(edge_key).iter().flat_map(|edge| [&edge["source"], &edge["target"]]);
    let are_places = ends().all(|end| end.as_u64().is_some_and(|place| place < nodes.len() as u64));
    let places = (are_places
        && !network.numeric_ids
        && ends().any(|end| network.ids.find(&end.to_string()).is_none()))
    .then_some(&by_index[..]);
    for (index, edge) in list(edge_key).iter().enumerate() {
        add_edge(network, edge, directed, places)
            .map_err(|fault| fault.of(format_args!("{edge_key}[{index}]")))?;
    }
    network.weigh_by_value();
    Ok(())
}

/// An object's values, with those of graphology's `attributes` and Cytoscape's `data` and
/// `position` lifted into it.
fn flatten(item: &Value) -> Parsed<Object> {
    let Some(object) = item.as_object() else {
        refuse!("expected an object, but found {}", shown(&item.to_string()))
    };
    let is_wrapped = !object.contains_key("id")
        && (object.contains_key("key")
            || object.contains_key("data")
            || object.contains_key("attributes"));
    let mut flat = Object::new();
    for (key, value) in object {
        match value {
            Value::Object(inner)
                if is_wrapped && ["attributes", "data", "position"].contains(&key.as_str()) =>
            {
                inner
                    .iter()
                    .for_each(|(key, value)| _ = flat.entry(key).or_insert_with(|| value.clone()));
            }
            _ => _ = flat.insert(key.clone(), value.clone()),
        }
    }
    Ok(flat)
}

fn typed(value: &Value) -> Option<(Kind, String)> {
    let kind = match value {
        Value::Null => return None,
        Value::String(text) => return Some((Kind::Text, text.clone())),
        Value::Bool(_) => Kind::Boolean,
        Value::Number(number) if number.is_i64() => Kind::Integer,
        Value::Number(_) => Kind::Real,
        Value::Array(_) | Value::Object(_) => Kind::Json,
    };
    Some((kind, value.to_string()))
}

fn add_node(network: &mut Network, item: &Value, index: usize) -> Parsed<u32> {
    let mut values = if item.is_string() || item.is_number() {
        Object::from_iter([("id".into(), item.clone())])
    } else {
        flatten(item)?
    };
    let key = if item.get("key").is_some() && item.get("id").is_none() { "key" } else { "id" };
    let (kind, id) = values
        .shift_remove(key)
        .as_ref()
        .and_then(typed)
        .or_else(|| {
            // Without ids, names serve as long as they differ.
            values.get("name").and_then(typed).filter(|(_, name)| network.ids.find(name).is_none())
        })
        .unwrap_or((Kind::Text, index.to_string()));
    network.numeric_ids &= kind == Kind::Integer;
    let node = network.ids.intern(&id)?;
    let mut values = values.iter().filter_map(|(name, value)| Some((name, typed(value)?)));
    values.try_for_each(|(name, (kind, value))| network.set_node_value(node, name, kind, value))?;
    Ok(node)
}

fn add_edge(network: &mut Network, item: &Value, directed: bool, places: Option<&[u32]>) -> Parsed {
    let mut values = flatten(item)?;
    let mut end = |key: &str, other: &str| {
        let value =
            values.shift_remove(key).or_else(|| values.shift_remove(other)).unwrap_or_default();
        // After a simulation, d3 has put the nodes themselves in place of their ids.
        let value =
            ["id", "name", "index"].into_iter().find_map(|key| value.get(key)).unwrap_or(&value);
        if let Some(&node) =
            places.zip(value.as_u64()).and_then(|(places, place)| places.get(place as usize))
        {
            return Ok(node);
        }
        let Some((kind, id)) = typed(value) else { refuse!("it has no {key}") };
        network.numeric_ids &= kind == Kind::Integer;
        network.ids.intern(&id)
    };
    let (source, target) = (end("source", "from")?, end("target", "to")?);
    let is_undirected = values.shift_remove("undirected").is_some_and(|flag| flag == true);
    let edge = network.add_edge(source, target, directed && !is_undirected)?;
    values.shift_remove("bends");
    let mut values = values.iter().filter_map(|(name, value)| Some((name, typed(value)?)));
    values.try_for_each(|(name, (kind, value))| network.set_edge_value(edge, name, kind, value))
}

fn value_of(column: &Column, text: &str) -> Value {
    match column.kind() {
        Kind::Text => text.into(),
        Kind::Boolean => (text == "true").into(),
        Kind::Integer => text.parse::<i64>().ok().into(),
        Kind::Real => text.parse::<f64>().ok().into(),
        Kind::Json => serde_json::from_str(text).unwrap_or_default(),
    }
}

/// JSON with `<` escaped, so that it stays data within a page's `<script>`.
fn safe(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

pub fn write(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let network = drawing.network;
    let (node_columns, edge_columns, axes) = (
        drawing.node_columns(),
        network.edge_values.used().collect::<Vec<_>>(),
        drawing.axis_names(),
    );
    let are_numbers = network.numeric_ids && network.ids().all(|id| Kind::of(id) == Kind::Integer);
    let id = |node: usize| {
        let id = network.ids.get(node);
        if are_numbers { id.to_owned() } else { safe(&id.into()) }
    };
    let (is_directed, is_mixed, mut seen) =
        (!network.is_undirected(), network.is_mixed(), HashSet::new());
    let has_repeats = !network
        .edges
        .iter()
        .all(|&(a, b)| seen.insert(if is_directed { (a, b) } else { (a.min(b), a.max(b)) }));

    write!(
        out,
        r#"{{"directed": {is_directed}, "multigraph": {has_repeats}, "graph": {{}}, "nodes": ["#
    )?;
    for (node, point) in drawing.positions.iter().enumerate() {
        write!(out, "{}\n{{\"id\": {}", if node > 0 { "," } else { "" }, id(node))?;
        axes.iter().zip(point).try_for_each(|(axis, x)| write!(out, r#", "{axis}": {x:?}"#))?;
        for (_, column, value) in network.node_values.values(node, &node_columns) {
            write!(
                out,
                ", {}: {}",
                safe(&node_key(Format::Json, &column.name).into()),
                safe(&value_of(column, value))
            )?;
        }
        write!(out, "}}")?;
    }
    write!(out, "\n], \"links\": [")?;
    for (edge, &(source, target)) in network.edges.iter().enumerate() {
        write!(
            out,
            "{}\n{{\"source\": {}, \"target\": {}",
            if edge > 0 { "," } else { "" },
            id(source as usize),
            id(target as usize)
        )?;
        if !network.weights.is_empty() {
            write!(out, r#", "weight": {:?}"#, network.weight(edge))?;
        }
        if is_mixed && !network.directed[edge] {
            write!(out, r#", "undirected": true"#)?;
        }
        drawing.bends_of(edge).map_or(Ok(()), |bends| write!(out, r#", "bends": {bends:?}"#))?;
        for (_, column, value) in network.edge_values.values(edge, &edge_columns) {
            write!(
                out,
                ", {}: {}",
                safe(&edge_key(Format::Json, &column.name).into()),
                safe(&value_of(column, value))
            )?;
        }
        write!(out, "}}")?;
    }
    writeln!(out, "\n]}}")
}
