//! Finds a node table's header, and the column by which the edges name its nodes.

use std::borrow::Cow;
use std::collections::HashSet;

use super::Table;
use super::formula::unguard;
use super::header::{Opening, TITLE_ROWS, names_nodes};
use super::heading::Heading;
use super::names::{id_space, plain_name};
use super::records::{Record, filled_in, width};
use crate::formats::fault::{Fault, Parsed, shown};
use crate::formats::network::Network;
use crate::{Hint, Warning};

pub struct NodeKey {
    pub column: usize,
    /// What stands before these ids in a network of two kinds of node.
    prefix: String,
}

/// Without a known name, the header is the first full row, unless a node has come by then.
pub fn find_opening(network: &Network, table: &Table<'_>, key: Option<&str>) -> Opening {
    let top = &table.sample[..table.sample.len().min(TITLE_ROWS)];
    let is_node = |field: &str| network.find(unguard(field)).is_some();
    let name = key.filter(|name| name.parse::<usize>().is_err());
    // Below a node, "ID" is a value, such as Idaho.
    let usual = find_header(top).filter(|&(at, own)| !filled_in(&top[..at], own).any(is_node));
    let named = name.and_then(|name| top.iter().position(|row| row.has(name)));
    let named = named.or(usual.map(|own| own.0)).or(table.has_header.then_some(0));
    let full = top.iter().position(|row| row.fields.len() == width(top));
    let first_node = top.iter().position(|row| row.texts().any(is_node));
    let header = named.or(full.filter(|&at| first_node.is_none_or(|node| at < node)));
    let skipped = header.map_or(first_node.unwrap_or(0), |at| at + 1);
    Opening { skipped, has_header: header.is_some(), warnings: Vec::new() }
}

impl NodeKey {
    pub fn find(
        network: &mut Network,
        table: &Table<'_>,
        heading: &Heading<'_>,
        chosen: Option<&str>,
    ) -> Parsed<Self> {
        let Heading { names, sample, skipped, .. } = heading;
        let key = |column: usize| Self { column, prefix: prefix(network, &names[column]) };
        if let Some(name) = chosen {
            return heading.find(name).map(key);
        }
        let usual = heading.row.as_ref().and_then(names_nodes);
        let keys = Vec::from_iter((0..names.len()).map(key));
        let is_known = |own: usize, row: &Record<'_>| network.find(&keys[own].id(row)).is_some();
        let (mut known, mut rows) = (vec![0; keys.len()], 0);
        // The edges may name so few of its nodes that a sample has none.
        if network.node_count() > 0
            && usual.is_none_or(|own| !sample.iter().any(|row| is_known(own, row)))
        {
            table.each(*skipped, |row| {
                (0..keys.len()).for_each(|own| known[own] += usize::from(is_known(own, row)));
                rows += 1;
                Ok(())
            })?;
        }
        // Small numbers, such as ages, are among the ids by chance, so their name must speak too.
        let fits = |&column: &usize| {
            let ids: Vec<_> = filled_in(sample, column).collect();
            let may_be_id = usual.is_none_or(|usual| plain_name(&names[usual]) != "id")
                && (plain_name(&names[column]).ends_with("id") || column == 0);
            2 * known[column] > network.node_count().min(rows)
                && usual.is_none_or(|usual| known[usual] == 0)
                && (may_be_id || ids.iter().any(|id| id.parse::<f64>().is_err()))
                && HashSet::<_>::from_iter(&ids).len() == ids.len()
        };
        let by_values = (0..keys.len()).rev().filter(fits).max_by_key(|&own| known[own]);
        let key = by_values.or(usual).map(key).ok_or_else(|| {
            let fault = Fault::new("a node table needs a header with a column called id");
            fault.at(heading.line()).with_hint(Hint::new("{node_key} names another"))
        })?;
        if let Some(both) = by_values.zip(usual) {
            let [taken, passed] = [both.0, both.1].map(|own| shown(&names[own]));
            let cause = format!(
                "the edges name its nodes by {taken}, and not by {passed}, so that was taken as the key"
            );
            let hint = Hint::choose([vec![("node_key", names[key.column].clone())]]);
            network.warnings.push(Warning::new(cause, hint));
        }
        Ok(key)
    }

    /// The id of a row's node.
    pub fn id<'a>(&self, row: &'a Record<'_>) -> Cow<'a, str> {
        let id = unguard(row.get(self.column));
        if self.prefix.is_empty() { id.into() } else { [&self.prefix, id].concat().into() }
    }
}

/// A column that is called as one of two kinds of node, or has it as its space of ids, is of that kind.
fn prefix(network: &Network, name: &str) -> String {
    let name = plain_name(id_space(name).unwrap_or(name));
    let kind = network.origin.id_prefixes.iter().find(|kind| plain_name(kind) == name);
    kind.map_or_else(String::new, |kind| format!("{kind}:"))
}

/// The header's place among the rows, and its column of ids.
fn find_header(rows: &[Record<'_>]) -> Option<(usize, usize)> {
    let mut candidates =
        rows.iter().enumerate().filter_map(|(at, row)| Some((at, names_nodes(row)?)));
    let is_id = |&(at, column): &(usize, usize)| rows[at].get(column).eq_ignore_ascii_case("id");
    let first = candidates.next()?;
    let upper = &rows[first.0];
    // A title may be the word "nodes", but under a true header "ID" is a value, such as Idaho.
    let is_alone = upper.filled().count() == 1;
    let lower = candidates.find(|found| {
        is_id(found) && (is_alone || upper.fields.len() < rows[found.0].fields.len())
    });
    Some(lower.filter(|_| !is_id(&first)).unwrap_or(first))
}
