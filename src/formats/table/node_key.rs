//! Finds a node table's header, and the column by which the edges name its nodes.

use std::collections::HashSet;

use super::Table;
use super::formula::unguard;
use super::header::{TITLE_ROWS, names_nodes};
use super::heading::no_such_column;
use super::names::{id_space, plain_name};
use super::records::{Record, filled_in, width};
use crate::formats::fault::{Fault, Parsed, shown};
use crate::formats::network::Network;
use crate::{Hint, Warning};

pub struct NodeKey {
    /// The header's place among the rows.
    pub header: usize,
    pub column: usize,
    /// What stands before these ids in a network of two kinds of node.
    pub prefix: String,
}

impl NodeKey {
    pub fn find(network: &mut Network, table: &Table<'_>, chosen: Option<&str>) -> Parsed<Self> {
        let rows = &table.sample;
        let line = rows.first().map_or(1, |row| row.line);
        let top = || rows.iter().take(TITLE_ROWS).enumerate();
        let by_name = find_header(rows);
        let widest = || top().position(|(_, row)| row.fields.len() == width(rows));
        let header = by_name.map(|found| found.0).or_else(widest);
        let key = |network: &Network, header: usize, column| Self {
            header,
            column,
            prefix: prefix(network, rows[header].get(column)),
        };
        if let Some(name) = chosen {
            let called = top().find_map(|(at, row)| {
                Some((at, row.texts().position(|field| field.eq_ignore_ascii_case(name))?))
            });
            let numbered = header.zip(name.parse::<usize>().ok().and_then(|n| n.checked_sub(1)));
            let found = called.or(numbered.filter(|&(at, column)| column < rows[at].fields.len()));
            return found.map(|(at, column)| key(network, at, column)).ok_or_else(|| {
                let names = header.into_iter().flat_map(|at| rows[at].texts());
                no_such_column(name, names).at(line)
            });
        }

        let usual = by_name.map(|(at, column)| key(network, at, column));
        let refusal = || Fault::new("a node table needs a header with a column called id").at(line);
        let header = header.ok_or_else(refusal)?;
        let below = table.spread(header + 1);
        if let Some(usual) = usual.as_ref().filter(|usual| usual.known(network, &below) > 0) {
            return Ok(key(network, header, usual.column));
        }
        // Small numbers, such as ages, are among the ids by chance, so their name must speak too.
        let fits = |other: &Self| {
            let name = rows[header].get(other.column);
            let ids: Vec<_> = filled_in(&below, other.column).collect();
            let are_numbers = ids.iter().all(|id| id.parse::<f64>().is_ok());
            let may_be_id = usual
                .as_ref()
                .is_none_or(|usual| plain_name(rows[header].get(usual.column)) != "id")
                && (plain_name(name).ends_with("id") || other.column == 0);
            network.find(name).is_none()
                && (may_be_id || !are_numbers)
                && HashSet::<_>::from_iter(&ids).len() == below.len()
                && 2 * other.known(network, &below) > below.len().min(network.node_count())
        };
        let mut others = (0..rows[header].fields.len()).map(|column| key(network, header, column));
        match (others.find(fits), usual) {
            (Some(other), Some(usual)) => {
                let [taken, passed] = [&other, &usual].map(|key| rows[header].get(key.column));
                let cause = format!(
                    "the edges name its nodes by {}, and not by {}",
                    shown(taken),
                    shown(passed)
                );
                let hint = Hint::choose([vec![("node_key", taken.to_string())]]);
                network.warnings.push(Warning::new(cause + ", so that was taken as the key", hint));
                Ok(other)
            }
            (other, usual) => other
                .or(usual)
                .ok_or_else(|| refusal().with_hint(Hint::new("{node_key} names another"))),
        }
    }

    /// How many of these rows are of nodes that the network has.
    fn known(&self, network: &Network, rows: &[Record<'_>]) -> usize {
        let is_known =
            |id: &&str| network.find(&format!("{}{}", self.prefix, unguard(id))).is_some();
        filled_in(rows, self.column).filter(is_known).count()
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
    let top = rows.iter().take(TITLE_ROWS).enumerate();
    let mut candidates = top.filter_map(|(at, row)| Some((at, names_nodes(row)?)));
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
