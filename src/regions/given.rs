//! The names that the user gives to regions, and how each finds its region.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use super::key::{Key, by_digest};
use super::name::{Source, parts_of};
use super::provenance::{Record, inferred};
use super::stored::StoredLevel;
use super::{Level, Regions};
use crate::engine::support::fingerprint;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::network::Network;
use crate::{Error, Result, Warning};

/// A typed row is of a region if the two share this much of all their members. One that was left as
/// it was must share more, since the region has a name of its own.
const LEAST_LIKENESS: f64 = 0.2;
const LEAST_IF_UNTOUCHED: f64 = 0.5;
/// If its rows are on average less alike than this, a table is of another graph.
const OF_ANOTHER_MAP: f64 = 0.25;

/// Names for some of a map's regions, which replace those that it would choose.
#[derive(Clone, Debug, Default)]
pub struct RegionNames {
    pub(crate) file: String,
    /// That of its file, which holds in any working folder.
    pub(crate) path: Option<PathBuf>,
    /// The names of the columns that the user has added.
    pub(crate) further_columns: Vec<String>,
    pub(crate) rows: Vec<Row>,
}

/// One region's name, with whatever is known of the region that it was meant for.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub level: Level,
    pub number: u32,
    pub name: String,
    pub nodes: Option<usize>,
    pub key: Option<Key>,
    /// What the table lists as the region's words, and as its members.
    pub words: Vec<String>,
    pub members: Vec<String>,
    /// Its cells in the user's columns.
    pub further: Vec<String>,
    /// In its file, if it has one.
    pub line: Option<usize>,
}

impl Row {
    pub fn new(level: Level, number: u32, name: String) -> Self {
        let [words, members, further] = Default::default();
        Self { level, number, name, nodes: None, key: None, words, members, further, line: None }
    }

    /// Whether the name is the user's. Where the table does not say, it is unless it is made of the
    /// row's own words and members.
    pub fn is_typed(&self) -> bool {
        let is_listed = |part: &String| {
            let mut listed = self.words.iter().chain(&self.members);
            self.level.is_bare_name(part)
                || listed.any(|own| own.starts_with(part.trim_end_matches('…')))
        };
        match self.record() {
            _ if self.name.trim().is_empty() => false,
            Some(record) => record.source_of(&self.name) == Source::User,
            None => !is_listed(&self.name) && !parts_of(&self.name).iter().all(is_listed),
        }
    }

    /// Whether the name is still the one that we wrote there.
    pub fn is_as_written(&self) -> bool {
        self.record().is_some_and(|record| !record.is_edited(&self.name))
    }

    fn record(&self) -> Option<&Record> {
        self.key.as_ref()?.record.as_ref()
    }

    pub fn has_further_cells(&self) -> bool {
        self.further.iter().any(|cell| !cell.trim().is_empty())
    }

    fn source(&self, members: &[u32], network: &Network) -> Source {
        let inferred = || inferred(&self.name, self.level, members, network, None);
        match self.record() {
            Some(record) => record.source_of(&self.name),
            None if self.line.is_none() => Source::User,
            None => match (inferred(), self.is_typed()) {
                // A table does not list the values of groups, nor anything once its columns are gone.
                (source @ Source::Attribute(_), _) => source,
                (_, true) => Source::User,
                // It was made from an attribute that this network lacks.
                (Source::User, false) => Source::Attribute(String::new()),
                (source, false) => source,
            },
        }
    }

    /// The rank of the region with its number.
    fn by_number(&self, ranks: &BTreeMap<u32, usize>, sizes: &[u32]) -> Parsed<usize> {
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
        Ok(rank)
    }
}

/// A row's region, and the share of all their members that the two have in common.
#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub rank: usize,
    likeness: f64,
}

impl RegionNames {
    /// Names a region. An empty name leaves it as it is.
    pub fn set(&mut self, level: Level, number: u32, name: impl Into<String>) {
        self.rows.push(Row::new(level, number, name.into()));
    }

    /// The names that a map in the network's attributes records as the user's.
    pub(crate) fn of_stored_map(network: &Network) -> Self {
        let mut rows = Vec::new();
        for level in Level::ALL {
            let regions = StoredLevel::read(network, level).into_iter().flat_map(|own| own.regions);
            for (number, region) in regions.filter(|(_, own)| own.source == Some(Source::User)) {
                let (nodes, key) = (region.members.len(), Key::of(&region.members, network));
                rows.push(Row {
                    nodes: Some(nodes),
                    key: Some(key),
                    ..Row::new(level, number, region.name)
                });
            }
        }
        Self { rows, ..Self::default() }
    }

    fn refusal(&self, row: &Row, fault: Fault) -> Error {
        let Some(line) = row.line else { return Error::Unsupported(fault.cause().into()) };
        fault.of("the table is of another map").at(line).in_file(&self.file)
    }

    /// Each row's region: by its members if it has a key, and otherwise by its number.
    pub(crate) fn find(&self, regions: &Regions, network: &Network) -> Result<Vec<Option<Match>>> {
        let by_id = LazyCell::new(|| by_digest(network.ids()));
        let by_label =
            LazyCell::new(|| by_digest((0..network.node_count()).map(network.telling_labels())));
        let mut found = vec![None; self.rows.len()];
        for level in Level::ALL {
            let membership = regions.membership(level).unwrap_or_default();
            let sizes = regions.tier(level).map_or(Vec::new(), |tier| tier.regions.sizes());
            let ranks = BTreeMap::from_iter(regions.numbers(level).into_iter().zip(0..));
            let by_sum = LazyCell::new(|| {
                let mut sums = vec![0u32; sizes.len()];
                for (id, &rank) in network.ids().zip(membership) {
                    sums[rank as usize] = sums[rank as usize].wrapping_add(fingerprint(id));
                }
                BTreeMap::from_iter(sums.into_iter().zip(0..))
            });
            let (mut candidates, mut taken) = (Vec::new(), HashSet::new());
            for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.level == level) {
                let Some(key) = &row.key else {
                    let rank =
                        row.by_number(&ranks, &sizes).map_err(|fault| self.refusal(row, fault))?;
                    found[index] = Some(Match { rank, likeness: 1.0 });
                    taken.insert(rank);
                    continue;
                };
                let sample: Vec<_> = match key.sample.is_empty() {
                    true => {
                        row.members.iter().map(|label| by_label.get(&fingerprint(label))).collect()
                    }
                    false => key.sample.iter().map(|digest| by_id.get(digest)).collect(),
                };
                let homes = sample.iter().map(|node| membership.get(*(*node)? as usize).copied());
                let same = by_sum.get(&key.sum).map(|&rank| Match { rank, likeness: 1.0 });
                let alike = likenesses(&Vec::from_iter(homes), row.nodes, &sizes);
                let is_touched = row.is_typed() || row.has_further_cells();
                let least = if is_touched { LEAST_LIKENESS } else { LEAST_IF_UNTOUCHED };
                let fitting = same.into_iter().chain(alike).filter(|own| own.likeness >= least);
                candidates.extend(fitting.map(|own| (is_touched, own, index)));
            }
            candidates.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.likeness.total_cmp(&a.1.likeness)));
            for (_, candidate, index) in candidates {
                if found[index].is_none() && taken.insert(candidate.rank) {
                    found[index] = Some(candidate);
                }
            }
        }
        Ok(found)
    }

    fn check_likeness(&self, found: &[Option<Match>]) -> Result<()> {
        let size = |row: &Row| row.nodes.unwrap_or(1) as f64;
        let pairs = || self.rows.iter().zip(found);
        let alike: f64 =
            pairs().map(|(row, own)| own.map_or(0.0, |own| own.likeness) * size(row)).sum();
        let is_foreign = alike < OF_ANOTHER_MAP * self.rows.iter().map(size).sum::<f64>();
        match pairs().find(|(row, own)| is_foreign && own.is_none() && row.line.is_some()) {
            Some((row @ Row { level, number, .. }, _)) => {
                let cause =
                    format!("no region of this map has the members of its {level} {number}");
                Err(self.refusal(row, Fault::new(cause)))
            }
            None => Ok(()),
        }
    }
}

/// The regions that a sample of a row's members lies in. The row had this many `nodes`.
fn likenesses(homes: &[Option<u32>], nodes: Option<usize>, sizes: &[u32]) -> Vec<Match> {
    let mut counts = BTreeMap::<usize, f64>::new();
    homes.iter().flatten().for_each(|&rank| *counts.entry(rank as usize).or_default() += 1.0);
    let estimate = |(rank, count): (usize, f64)| {
        let now = f64::from(sizes[rank]);
        let then = nodes.map_or(now, |nodes| nodes as f64);
        let shared = (then * count / homes.len() as f64).min(now);
        Match { rank, likeness: shared / (then + now - shared) }
    };
    counts.into_iter().map(estimate).collect()
}

impl Regions {
    /// Fails if the rows are not of these regions.
    pub(crate) fn give_names(&mut self, given: &RegionNames, network: &Network) -> Result<()> {
        if given.rows.is_empty() {
            return Ok(());
        }
        let found = given.find(self, network)?;
        given.check_likeness(&found)?;
        let members = Level::ALL.map(|level| self.tier(level).map(|tier| tier.regions.members()));
        for (row, found) in given.rows.iter().zip(found) {
            let level = row.level as usize;
            match found.zip(members[level].as_ref()) {
                Some((Match { rank, .. }, members)) => {
                    let source = row.source(members.of(rank), network);
                    let name = &mut self.names[level][rank];
                    // A row that was left as it was does not undo a name that the user gave elsewhere.
                    let gives_way = name.source == Source::User && !row.is_typed();
                    let is_news = source == Source::User || name.to_string() != row.name;
                    if is_news && !gives_way && source != Source::Number {
                        name.take(&row.name, source);
                    }
                }
                None if row.is_typed() => self.note_lost(&row.name, row.level),
                None => {}
            }
        }
        Ok(())
    }

    pub(crate) fn note_lost(&mut self, name: &str, level: Level) {
        let cause = format!("your name {} is left out, since its {level} is gone", shown(name));
        self.losses.push(Warning::new(cause, None));
    }
}
