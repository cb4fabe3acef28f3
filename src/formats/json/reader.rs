//! Reads node-link JSON, as d3, networkx, graphology and Cytoscape write it.

use serde_json::{Map, Value, json};

use super::non_finite;
use crate::formats::Network;
use crate::formats::attributes::Kind;
use crate::formats::fault::{Fault, Parsed, refuse, shown};

type Object = Map<String, Value>;

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut root: Value = serde_json::from_str(text)
        .or_else(|_| serde_json::from_str(&non_finite::quote(text)))
        .map_err(|error| Fault::new(&error).at(error.line().max(1)))?;
    if let Some(elements) = root.get_mut("elements") {
        sort_elements(elements);
    }
    let is_on = |pointer: &str| root.pointer(pointer).and_then(Value::as_bool);
    let directed = is_on("/directed")
        .or(is_on("/graph/directed"))
        .unwrap_or(root.pointer("/options/type") != Some(&json!("undirected")));
    let holder = holder_of(&root).map_err(|fault| fault.at(1))?;
    let list = |key: &str| holder[key].as_array().map_or(&[][..], Vec::as_slice);
    if ["graph", "attributes"]
        .iter()
        .any(|key| root[key].as_object().is_some_and(|object| !object.is_empty()))
    {
        network.dropped.insert("attributes of the whole graph");
    }

    network.has_links = holder["links"].is_array();
    let (nodes, edge_key) = (list("nodes"), if network.has_links { "links" } else { "edges" });
    if !holder[edge_key].is_array() {
        network.warn("it has no list called links or edges");
    }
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

/// Cytoscape.js may keep nodes and edges in one list.
fn sort_elements(elements: &mut Value) {
    if let Some(list) = elements.as_array_mut() {
        let is_edge =
            |item: &Value| ["source", "target"].iter().all(|end| !item["data"][end].is_null());
        let (edges, nodes): (Vec<_>, Vec<_>) = list.drain(..).partition(is_edge);
        *elements = json!({"nodes": nodes, "edges": edges});
    }
}

/// The object that has the lists of nodes and edges.
fn holder_of(root: &Value) -> Parsed<&Value> {
    if root["adjacency"].is_array() {
        refuse!("this is networkx's adjacency form; write it with node_link_data");
    }
    let has_lists =
        |holder: &&Value| ["nodes", "links", "edges"].iter().any(|key| holder[key].is_array());
    let holder = [root, &root["elements"], &root["graph"]].into_iter().find(has_lists);
    holder.ok_or_else(|| {
        Fault::new("expected an object with a list of nodes and one of links or edges")
    })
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
        Value::String(text) => {
            let word = non_finite::unquote(text).map(|word| (Kind::Real, word.to_owned()));
            return word.or_else(|| Some((Kind::Text, text.clone())));
        }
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
