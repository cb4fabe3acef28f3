//! Links the items that share a cell, such as the authors of a paper.

use std::collections::hash_map::{Entry, HashMap};

use super::Table;
use super::header::Opening;
use super::heading::Heading;
use super::lists::{self, BRACKETS, SEPARATORS};
use super::plain_edges::weight_of;
use super::profile;
use super::records::{Record, filled_in};
use crate::formats::ReadOptions;
use crate::formats::fault::{Fault, Parsed, mentioned, refuse, shown};
use crate::formats::network::long_lists::{
    Allowance, LONGEST_LIST, few_within, long_lists_warning,
};
use crate::formats::network::{Kind, Network};

/// The node attribute that counts the cells that hold an item.
const ATTRIBUTE: &str = "occurrences";

/// An edge weighs as much as the rows that have both its ends, each 1 unless a weight is named.
pub fn read(
    network: &mut Network,
    table: &Table<'_>,
    opening: &Opening,
    name: &str,
    options: &ReadOptions,
) -> Parsed {
    if options.names_ends() || options.two_mode {
        refuse!(
            "items that share a cell are linked to each other, so they have no sources, targets or two kinds"
        );
    }
    let heading = Heading::new(table, opening);
    let column = heading.find(name)?;
    let weight = options.weight.as_deref().filter(|_| !options.ignores_weights());
    let weight = weight.map(|name| heading.find(name)).transpose()?;
    let rows = &heading.sample;
    let Some(separator) = options.split.as_deref().or_else(|| separator_of(rows, column)) else {
        let name = shown(&heading.names[column]);
        let cause = format!("no cell of {name} holds a list that is parted by ; | or a comma");
        return Err(Fault::new(cause)
            .with_hint(crate::Hint::new("{split} names another separator"))
            .at(heading.line()));
    };

    let missing = lists::missing_ids(rows, &[column], Some(separator));
    let (mut edges, mut allowance) = (HashMap::<_, usize>::new(), Allowance::new());
    let (mut occurrences, mut long_rows) = (Vec::new(), Vec::new());
    table.each(opening.skipped, |row| {
        if heading.row.is_some() && row.fields.len() > heading.names.len() {
            refuse!(
                "the row has more fields than the header; quote a field that holds the delimiter"
            );
        }
        // Exports put no-break spaces into some mentions of a name, and not into others.
        let cell = row.get(column).replace('\u{a0}', " ");
        let items =
            lists::items(&cell, Some(separator)).into_iter().filter(|own| !missing.has(own));
        let mut nodes = items.map(|item| network.ids.intern(&item)).collect::<Parsed<Vec<_>>>()?;
        nodes.sort_unstable();
        nodes.dedup();
        occurrences.resize(network.node_count(), 0u64);
        nodes.iter().for_each(|&node| occurrences[node as usize] += 1);
        let weight = weight_of(network, table.decimal, weight.map_or("", |own| row.get(own)))?;
        let pairs = if nodes.len() > LONGEST_LIST {
            long_rows.push(row.line);
            network.origin_mut().long_lists.push(nodes.clone());
            few_within(&nodes, network)
        } else {
            let nodes = &nodes;
            (0..nodes.len())
                .flat_map(|a| nodes[a + 1..].iter().map(move |&b| (nodes[a], b)))
                .collect()
        };
        allowance.earn(row.get(column).len());
        for ends in pairs {
            match edges.entry(ends) {
                Entry::Occupied(edge) => network.weights[*edge.get()] += weight.unwrap_or(1.0),
                Entry::Vacant(place) => {
                    allowance.spend(0)?;
                    let edge = network.add_edge(ends.0, ends.1, false)?;
                    network.set_weight(*place.insert(edge), weight.unwrap_or(1.0));
                }
            }
        }
        Ok(())
    })?;

    if options.ignores_weights() {
        network.weights.clear();
    }
    let place = network.node_values.column(ATTRIBUTE)?;
    for (node, count) in occurrences.iter().enumerate() {
        network.node_values.set(node, place, Kind::Integer, count.to_string())?;
    }
    if let Some(&first) = long_rows.first() {
        network.warn(long_lists_warning(long_rows.len(), first));
    }
    let reading = &mut network.origin_mut().reading;
    reading.describe(format!(
        "between the items that share a cell of {}",
        mentioned(&heading.names[column])
    ));
    if separator != BRACKETS {
        reading.say(&format!("split at {}", shown(separator)));
    }
    if let Some(column) = weight {
        reading.say(&format!("weighed by {}", mentioned(&heading.names[column])));
    }
    Ok(())
}

/// The caller says that the column holds lists, so any usual separator in it will do.
fn separator_of(rows: &[Record<'_>], column: usize) -> Option<&'static str> {
    let is_used = |separator: &&str| filled_in(rows, column).any(|cell| cell.contains(separator));
    let plain = SEPARATORS[..2].iter().copied().find(is_used);
    match profile::separator_of(&Vec::from_iter(filled_in(rows, column))) {
        Some(found) if found != "," || plain.is_none() => Some(found),
        _ => SEPARATORS.into_iter().find(is_used),
    }
}
