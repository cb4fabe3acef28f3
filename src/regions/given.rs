//! The names that the user gives to regions.

use std::collections::BTreeMap;

use super::{Level, Regions};
use crate::diagnostics::{Fault, Parsed, refuse, shown};
use crate::network::Network;
use crate::support::fingerprint;
use crate::{Error, Result};

/// Names for some of a map's regions, which replace those that it would choose.
#[derive(Clone, Debug, Default)]
pub struct RegionNames {
    pub(crate) file: String,
    pub(crate) rows: Vec<Row>,
}

/// One region's name, with whatever is known of the region that it was meant for.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub level: Level,
    pub number: u32,
    pub name: String,
    pub nodes: Option<usize>,
    pub key: Option<String>,
    /// In its file, if it has one.
    pub line: Option<usize>,
}

impl RegionNames {
    /// Names a region. An empty name leaves it as it is.
    pub fn set(&mut self, level: Level, number: u32, name: impl Into<String>) {
        self.rows.push(Row {
            level,
            number,
            name: name.into(),
            nodes: None,
            key: None,
            line: None,
        });
    }

    fn refusal(&self, row: &Row, fault: Fault) -> Error {
        let Some(line) = row.line else { return Error::Unsupported(fault.cause().into()) };
        let cause = format!(
            "the table is of another map: {}; the graph, the seed, the resolution and the weights must be those that it was written with",
            fault.cause()
        );
        Fault::new(cause).at(line).in_file(&self.file)
    }
}

impl Regions {
    /// Fails if any row is not of these regions.
    pub(crate) fn give_names(&mut self, given: &RegionNames, network: &Network) -> Result<()> {
        let has_keys = given.rows.iter().any(|row| row.key.is_some());
        let keys =
            Level::ALL.map(|level| if has_keys { self.keys(level, network) } else { Vec::new() });
        let sizes = Level::ALL
            .map(|level| self.tier(level).map_or(Vec::new(), |tier| tier.regions.sizes()));
        let ranks =
            Level::ALL.map(|level| BTreeMap::from_iter(self.numbers(level).into_iter().zip(0..)));
        for row in &given.rows {
            let level = row.level as usize;
            let rank = row.check(&ranks[level], &sizes[level], &keys[level]);
            self.names[level][rank.map_err(|fault| given.refusal(row, fault))?].give(&row.name);
        }
        Ok(())
    }

    /// For each region, a text that depends on its members' ids alone. It begins with a letter, so
    /// that no spreadsheet takes it for a number.
    pub(crate) fn keys(&self, level: Level, network: &Network) -> Vec<String> {
        let mut sums = vec![0u32; self.names[level as usize].len()];
        for (id, &region) in network.ids().zip(self.membership(level).unwrap_or_default()) {
            sums[region as usize] = sums[region as usize].wrapping_add(fingerprint(id));
        }
        sums.into_iter().map(|sum| format!("k{sum:08x}")).collect()
    }
}

impl Row {
    /// Gives the rank of its region.
    fn check(&self, ranks: &BTreeMap<u32, usize>, sizes: &[u32], keys: &[String]) -> Parsed<usize> {
        let Self { level, number, .. } = *self;
        let Some(&rank) = ranks.get(&number) else {
            let Some(last) = ranks.keys().next_back() else { refuse!("this map has no {level}s") };
            refuse!(
                "this map has no {level} {number} to call {}, since its last is {last}",
                shown(&self.name)
            );
        };
        let size = sizes[rank];
        if let Some(nodes) = self.nodes.filter(|&nodes| nodes != size as usize) {
            refuse!("its {level} {number} has {nodes} nodes, and this map's has {size}");
        }
        if self.key.as_ref().is_some_and(|key| !key.eq_ignore_ascii_case(&keys[rank])) {
            refuse!("its {level} {number} has other members than this map's");
        }
        Ok(rank)
    }
}
