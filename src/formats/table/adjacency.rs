//! Reads a table as an adjacency list.

use super::Table;
use super::formula::unguard;
use crate::formats::ReadOptions;
use crate::formats::fault::{Parsed, refuse};
use crate::formats::missing::Missing;
use crate::formats::network::Network;

pub fn read(network: &mut Network, table: &Table<'_>, options: &ReadOptions) -> Parsed {
    let skipped = usize::from(options.header.unwrap_or(table.has_header));
    let missing =
        Missing::among_ids(&Vec::from_iter(table.sample.iter().flat_map(|row| row.texts())));
    let rows = table.each(skipped, |row| {
        if row.get(0).is_empty() {
            refuse!("the row has neighbours, but no node before them");
        } else if row.get(1).starts_with('{') {
            refuse!("this is networkx's multiline adjacency list, which forcemap does not read; use write_edgelist");
        }
        let source = network.ids.intern(unguard(row.get(0)))?;
        row.filled().skip(1).filter(|(_, id)| !missing.has(id)).try_for_each(|(_, neighbor)| {
            let target = network.ids.intern(unguard(neighbor))?;
            network.add_edge(source, target, true).map(drop)
        })
    });
    rows.map(drop)
}
