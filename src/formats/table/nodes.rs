//! Reads a table as node attributes.

use super::Table;
use super::formula::unguard;
use super::heading::Heading;
use super::lists::missing_ids;
use super::node_key::{NodeKey, find_opening};
use super::records::{filled_in, width};
use super::typing::Typing;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::missing::{Missing, may_be_missing};
use crate::formats::network::{Kind, Network, Role};

/// `key` names the column of ids, if the caller knows it.
pub fn read_nodes(network: &mut Network, table: &Table<'_>, key: Option<&str>) -> Parsed {
    let heading = Heading::new(table, &find_opening(network, table, key));
    let (key, rows) = (NodeKey::find(network, table, &heading, key)?, &heading.sample);
    let (names, mut roles): (Vec<_>, Vec<_>) = match &heading.row {
        Some(header) => header.texts().map(name_and_role).unzip(),
        // Any row may leave its last cells empty, so the first does not settle the width.
        None => (1..=width(rows)).map(|number| (format!("column {number}"), None)).unzip(),
    };
    let axes = ["x", "y"].map(|axis| names.iter().position(|name| name == axis));
    // A table of positions has every id and text just as its map had them.
    let is_map = matches!(&names[..], [_, x, ..] if x == "x" || x == "x1");
    let mut typings = Vec::from_iter((0..names.len()).map(|own| Typing::new(table, rows, own)));
    for (column, (name, role)) in names.iter().zip(&mut roles).enumerate() {
        let holds_words = filled_in(rows, column).map(is_word).min() == Some(true);
        if !name.is_empty() && names[..column].contains(name) {
            let cause = format!("two columns are called {}", shown(name));
            return Err(Fault::new(cause).at(heading.line()));
        } else if matches!(role, Some(Role::Number(_))) && holds_words {
            *role = None;
            network.warn_of_no_role(name);
        } else if name == "label" {
            typings[column].kind = Some(Kind::Text);
        }
        if is_map {
            typings[column].missing = Missing::only_if_empty();
        }
    }
    let (known, missing) = (network.node_count(), missing_ids(rows, &[key.column], None));
    // The line on which each node was listed, or 0, and the lines without an id.
    let (mut listed_on, mut unkeyed) = (Vec::new(), Vec::new());
    // Each column's place among the attributes, once it has had a value.
    let mut places = vec![None; names.len()];
    if heading.line() > 1 {
        network.note_unread("lines above the header");
    }
    network.origin_mut().has_node_table = true;
    table.each(heading.skipped, |row| {
        let id = &*key.id(row);
        if row.fields.len() > names.len() {
            let (fields, columns) = (row.fields.len(), names.len());
            let advice = "quote a field that holds the delimiter";
            refuse!("the row has {fields} fields and the header {columns}; {advice}");
        } else if !is_map && missing.has(row.get(key.column)) && network.find(id).is_none() {
            network.note_unread("rows without an id");
            unkeyed.push(row.line);
            return Ok(());
        } else if id.is_empty() && known > 0 && network.find(id).is_none() {
            refuse!("the row has no id");
        } else if let [Some(x), Some(y)] = axes
            && may_be_missing(row.get(x)) != may_be_missing(row.get(y))
        {
            refuse!("node {} has only one of x and y", shown(id));
        }
        let node =
            if known == 0 { network.ids.declare(id) } else { network.ids.intern(id) }? as usize;
        listed_on.resize(network.node_count(), 0);
        if network.ids.is_spelled(node, id)
            && let earlier @ 1.. = std::mem::replace(&mut listed_on[node], row.line)
        {
            refuse!("node {} was already listed on line {earlier}", shown(id));
        }
        // A first column without a name is the index of pandas or R.
        if row.filled().any(|(column, _)| column > 0 && names[column].is_empty()) {
            network.note_unread("columns without names");
        }
        let is_attribute = |column: usize| column != key.column && !names[column].is_empty();
        for (column, field) in row.filled().filter(|&(column, _)| is_attribute(column)) {
            let (name, role) = (&names[column], roles[column]);
            let typed = match role {
                Some(Role::Number(_)) if may_be_missing(field) => None,
                Some(Role::Number(_)) => {
                    Some(table.decimal.normalize(field).map(|own| (Kind::of(&own), own))?)
                }
                _ => typings[column].value(field),
            };
            let Some((kind, value)) = typed else { continue };
            role.map_or(Ok(()), |role| role.check(name, &value))?;
            let place = places[column].map_or_else(|| network.node_values.column(name), Ok)?;
            places[column] = Some(place);
            network.node_values.set(node, place, kind, value)?;
        }
        Ok(())
    })?;
    network.warn_of_rows(&unkeyed, "an id");
    // They may be meant as isolated nodes, or be spelled otherwise than in the edges.
    if known > 0 && network.node_count() > known {
        let (count, first) = (network.node_count() - known, shown(network.ids.get(known)));
        network.warn(format!("{count} of its ids are not in the graph, and were added without edges; the first is {first}"));
    }
    Ok(())
}

fn is_word(field: &str) -> bool {
    !field.contains(|letter: char| letter.is_ascii_digit()) && field.parse::<f64>().is_err()
}

fn name_and_role(field: &str) -> (String, Option<Role>) {
    let name = unguard(field);
    let (usual_name, role) = Role::of(name).unzip();
    (usual_name.unwrap_or(name).to_owned(), role)
}
