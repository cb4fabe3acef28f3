//! Reads a table as node attributes.

use super::Table;
use super::formula::unguard;
use super::node_key::NodeKey;
use super::records::filled_in;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::network::{Kind, Network, Role};

/// `key` names the column of ids, if the caller knows it.
pub fn read_nodes(network: &mut Network, table: &Table<'_>, key: Option<&str>) -> Parsed {
    let NodeKey { header: at, column: id_column, prefix } = NodeKey::find(network, table, key)?;
    let header = &table.sample[at];
    let (names, mut roles): (Vec<_>, Vec<_>) = header.texts().map(name_and_role).unzip();
    let rows = &table.sample[at + 1..];
    for (column, name) in names.iter().enumerate() {
        if !name.is_empty() && names[..column].contains(name) {
            let cause = format!("two columns are called {}", shown(name));
            return Err(Fault::new(cause).at(header.line));
        }
    }
    for (column, role) in roles.iter_mut().enumerate() {
        let mut fields = filled_in(rows, column).peekable();
        if matches!(role, Some(Role::Number(_))) && fields.peek().is_some() && fields.all(is_word) {
            *role = None;
            network.warn_of_no_role(&names[column]);
        }
    }
    let are_numbers = table.decimal.numeric_columns(rows);
    let known = network.node_count();
    // The line on which each node was listed, or 0.
    let mut listed_on = Vec::new();
    let axes = ["x", "y"].map(|axis| names.iter().position(|name| name == axis));
    // Each column's place among the attributes, once it has had a value.
    let mut places = vec![None; names.len()];
    if header.line > 1 {
        network.note_unread("lines above the header");
    }
    // Some formats allow an empty id, and a table of positions then has it too.
    let allows_empty_id = network.find("").is_some() || known == 0 && axes == [Some(1), Some(2)];
    table.each(at + 1, |row| {
        let id = unguard(row.get(id_column));
        if row.fields == header.fields {
            return Ok(());
        } else if id.is_empty() && !allows_empty_id {
            refuse!("the row has no id");
        } else if row.fields.len() > names.len() {
            let (fields, columns) = (row.fields.len(), names.len());
            let advice = "quote a field that holds the delimiter";
            refuse!("the row has {fields} fields and the header {columns}; {advice}");
        } else if let [Some(x), Some(y)] = axes
            && row.get(x).is_empty() != row.get(y).is_empty()
        {
            refuse!("node {} has only one of x and y", shown(id));
        }
        let node = match prefix.is_empty() {
            true => network.ids.intern(id)?,
            false => network.ids.intern(&format!("{prefix}{id}"))?,
        };
        listed_on.resize(network.node_count(), 0);
        if let earlier @ 1.. = std::mem::replace(&mut listed_on[node as usize], row.line) {
            refuse!("node {} was already listed on line {earlier}", shown(id));
        }
        // A first column without a name is the index of pandas or R.
        if row.filled().any(|(column, _)| column > 0 && names[column].is_empty()) {
            network.note_unread("columns without names");
        }
        let is_attribute = |column: usize| column != id_column && !names[column].is_empty();
        for (column, field) in row.filled().filter(|&(column, _)| is_attribute(column)) {
            let name = &names[column];
            let is_numeric = are_numbers.get(column) == Some(&true);
            let value = match roles[column] {
                Some(Role::Number(_)) => table.decimal.normalize(field)?,
                _ if name == "label" => unguard(field).into(),
                _ => table.decimal.normalize_attribute(unguard(field), is_numeric),
            };
            roles[column].map_or(Ok(()), |role| role.check(name, &value))?;
            let place = places[column].map_or_else(|| network.node_values.column(name), Ok)?;
            places[column] = Some(place);
            let kind = if name == "label" { Kind::Text } else { Kind::of(&value) };
            network.node_values.set(node as usize, place, kind, value)?;
        }
        Ok(())
    })?;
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
