//! Which earlier region each region of an updated map goes on from, and what has changed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

use super::Level;
use crate::MAX_NODES;
use crate::engine::Partition;
use crate::formats::grouped;

/// An heir has this share of a region's remaining nodes, or half of that if they are most of its own
/// earlier ones.
const INHERITED: f64 = 0.5;
/// A new region has split from another if this share of its nodes were that one's.
const SPLIT_FROM: f64 = 0.3;
/// No higher number is taken from an earlier map, since a list by number has a place for each.
pub(crate) const MAX_INHERITED: usize = 4 * MAX_NODES;

/// What an update has changed. Regions are counted among the communities of more than one node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Changes {
    /// The nodes that are new.
    pub came: usize,
    /// The nodes that are gone.
    pub went: usize,
    /// The nodes that are in another community.
    pub moved: usize,
    /// The communities that are new.
    pub born: usize,
    /// The communities that have split from another.
    pub split: usize,
    /// The communities that have merged into another.
    pub merged: usize,
    /// The communities that have ended otherwise.
    pub ended: usize,
    /// The nodes that the largest of the merged communities had.
    #[cfg_attr(feature = "serde", serde(default))]
    pub largest_merged: usize,
}

impl Display for Changes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [came, went, moved] = [self.came, self.went, self.moved].map(grouped);
        let nodes = if self.came == 1 { "node" } else { "nodes" };
        write!(formatter, "{came} {nodes} came, {went} went and {moved} changed region")?;
        let which = if self.merged == 1 { "of" } else { "the largest of" };
        let merged = format!("merged ({which} {} nodes)", grouped(self.largest_merged));
        let of_regions = [
            (self.born, "new"),
            (self.split, "split off"),
            (self.merged, &merged),
            (self.ended, "ended"),
        ];
        let told = of_regions
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{} {what}", grouped(*count)));
        match Vec::from_iter(told).join(", ") {
            told if told.is_empty() => Ok(()),
            told => write!(formatter, "; communities: {told}"),
        }
    }
}

/// The regions of one level of the earlier map.
#[derive(Debug, Default)]
pub(crate) struct Ancestors {
    /// For each node of the present graph, the number of the region that it was in.
    pub of_nodes: Vec<Option<u32>>,
    /// By their numbers.
    pub sizes: BTreeMap<u32, usize>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Descent {
    pub number: u32,
    /// Its size in the earlier map, if it was there.
    pub earlier_size: Option<usize>,
    /// The regions that have merged into it, or the one that it has split from.
    pub sources: Vec<u32>,
}

impl Descent {
    pub fn new(number: u32) -> Self {
        Self { number, earlier_size: None, sources: Vec::new() }
    }

    pub fn origin(&self) -> String {
        let sources = Vec::from_iter(self.sources.iter().map(u32::to_string)).join(" ");
        match (self.earlier_size, self.sources.is_empty()) {
            (Some(_), true) => "continued".into(),
            (Some(_), false) => format!("merged with {sources}"),
            (None, false) => format!("split from {sources}"),
            (None, true) => "new".into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum NodeChange {
    Same,
    Moved,
    New,
}

/// How an updated map's regions go on from those of the earlier one. A stored map that was opened has
/// one too, for its numbers and colours, but without changes.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Lineage {
    /// For each level and region.
    pub descents: [Vec<Descent>; 3],
    /// Those of the communities.
    pub colors: Vec<[u8; 3]>,
    #[cfg_attr(feature = "serde", serde(rename = "fates"))]
    pub node_changes: Vec<NodeChange>,
    pub changes: Changes,
}

impl Lineage {
    pub fn of_stored(descents: [Vec<Descent>; 3], colors: Vec<[u8; 3]>) -> Self {
        Self { descents, colors, node_changes: Vec::new(), changes: Changes::default() }
    }

    pub fn at(&self, level: Level) -> &[Descent] {
        &self.descents[level as usize]
    }
}

impl Ancestors {
    /// Each region's descent. Those that have most nodes in common are matched first.
    pub fn descents(&self, regions: &Partition) -> Vec<Descent> {
        let mut overlaps = BTreeMap::<_, usize>::new();
        let mut remaining = BTreeMap::<_, usize>::new();
        let mut earlier_nodes = vec![0; regions.count];
        for (&region, earlier) in regions.of_nodes.iter().zip(&self.of_nodes) {
            let Some(earlier) = *earlier else { continue };
            *overlaps.entry((region as usize, earlier)).or_default() += 1;
            *remaining.entry(earlier).or_default() += 1;
            earlier_nodes[region as usize] += 1;
        }
        let mut overlaps = Vec::from_iter(overlaps);
        overlaps.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let share = |count: usize, whole: usize| count as f64 / whole as f64;

        // For each region, the earlier one whose heir it is.
        let mut heirs = vec![None; regions.count];
        let mut living = BTreeSet::new();
        for &((region, earlier), count) in &overlaps {
            let least = if 2 * count > earlier_nodes[region] { INHERITED / 2.0 } else { INHERITED };
            if heirs[region].is_none()
                && share(count, remaining[&earlier]) >= least
                && living.insert(earlier)
            {
                heirs[region] = Some(earlier);
            }
        }
        let mut unused = self.sizes.keys().next_back().map_or(0, |last| last + 1)..;
        let descent = |heir: &Option<u32>| Descent {
            number: heir.or_else(|| unused.next()).unwrap_or_default(),
            earlier_size: heir.map(|earlier| self.sizes[&earlier]),
            sources: Vec::new(),
        };
        let mut descents = Vec::from_iter(heirs.iter().map(descent));
        let sizes = regions.sizes();
        for ((region, earlier), count) in overlaps {
            let is_source = match heirs[region] {
                Some(_) => {
                    !living.contains(&earlier)
                        && 2 * count > remaining[&earlier]
                        && self.sizes[&earlier] > 1
                }
                None => {
                    descents[region].sources.is_empty()
                        && share(count, sizes[region] as usize) >= SPLIT_FROM
                }
            };
            descents[region].sources.extend(is_source.then_some(earlier));
        }
        descents
    }

    /// Adds what has become of these communities to the changes.
    pub fn count(&self, descents: &[Descent], sizes: &[u32], changes: &mut Changes) {
        let mut accounted = BTreeSet::<u32>::new();
        for (descent, &size) in descents.iter().zip(sizes) {
            match descent.earlier_size {
                Some(_) => {
                    changes.merged += descent.sources.len();
                    let sizes = descent.sources.iter().map(|source| self.sizes[source]);
                    changes.largest_merged = sizes.fold(changes.largest_merged, usize::max);
                    accounted.extend(descent.sources.iter().chain([&descent.number]));
                }
                None if size == 1 => {}
                None if descent.sources.is_empty() => changes.born += 1,
                None => changes.split += 1,
            }
        }
        let has_ended = |&(number, &size): &(&u32, &usize)| size > 1 && !accounted.contains(number);
        changes.ended = self.sizes.iter().filter(has_ended).count();
    }
}
