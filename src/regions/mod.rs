//! The regions of a map at each level, and every form of their names.

// Without pictures, only the attributes' form of a name is asked for.
#![cfg_attr(not(feature = "picture"), expect(dead_code))]

mod attributes;
#[cfg(feature = "picture")]
pub mod table;

use std::sync::Arc;

use crate::communities::{FIRM, Survey, Tier};
use crate::diagnostics::check_count;
use crate::network::Network;
use crate::support::named;
use crate::{Communities, Result, Warning};

/// A region is named after so many of its most typical members.
const NAMESAKES: usize = 2;

/// How large a region is. Each lies within one region of every level above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Communities that are linked more to each other than to the rest.
    Continent,
    /// The level that every map has.
    Community,
    /// A part of a large community.
    District,
}

named!(Level, "the level", { "continent" => Continent, "community" => Community, "district" => District });

impl Level {
    const ALL: [Self; 3] = [Self::Continent, Self::Community, Self::District];
}

/// The attribute whose values are the regions, and its value in each.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OwnGroups {
    pub attribute: String,
    pub names: Vec<String>,
}

/// A network's communities, with their names and firmness, and any continents and districts.
#[derive(Clone, Debug)]
pub struct Regions {
    pub(crate) survey: Arc<Survey>,
    pub(crate) own_groups: Option<OwnGroups>,
    /// For each level and region, the labels that name it.
    pub(crate) labels: [Vec<Vec<String>>; 3],
}

impl Regions {
    pub(crate) fn new(
        network: &Network,
        survey: Arc<Survey>,
        own_groups: Option<OwnGroups>,
    ) -> Result<Self> {
        check_count(
            "nodes in the communities",
            survey.found.membership().len(),
            network.node_count(),
        )?;
        let (label, mut regions) =
            (network.labels(), Self { survey, own_groups, labels: Default::default() });
        let labels =
            |members: &Vec<u32>| members.iter().map(|&node| label(node as usize).into()).collect();
        regions.labels = Level::ALL.map(|level| match (&regions.own_groups, regions.tier(level)) {
            (Some(own), _) if level == Level::Community => {
                own.names.iter().map(|name| vec![name.clone()]).collect()
            }
            (_, tier) => tier.iter().flat_map(|tier| &tier.typical).map(labels).collect(),
        });
        Ok(regions)
    }

    /// Which node lies in which community.
    pub fn communities(&self) -> &Communities {
        &self.survey.found
    }

    /// Each node's region at a level, unless the links do not bear that level out.
    pub fn membership(&self, level: Level) -> Option<&[u32]> {
        Some(&self.tier(level)?.regions.of_nodes)
    }

    /// How well the links bear the communities out as a whole: from 0, if as much weight crosses
    /// their borders as in a graph without structure, to 1, if none does.
    pub fn firmness(&self) -> f32 {
        self.survey.firmness
    }

    /// Whether the communities as a whole are no more than chance would give.
    pub fn are_chance(&self) -> bool {
        self.survey.is_chance
    }

    /// The same as a warning for the user, if they are.
    pub fn warning(&self) -> Option<Warning> {
        let reason = match self.own_groups {
            Some(_) => "groups drawn at random would hold as many",
            None => "the graph divides as well with its edges shuffled",
        };
        Some(Warning::new(format_args!("{}: {reason}", self.caveat()?), None))
    }

    /// Each community's name: the labels of its two most typical members, or the user's own.
    pub fn names(&self) -> impl ExactSizeIterator<Item = String> {
        self.names_at(Level::Community)
    }

    fn names_at(&self, level: Level) -> impl ExactSizeIterator<Item = String> {
        let labels = self.labels[level as usize].iter();
        labels.map(|labels| labels[..labels.len().min(NAMESAKES)].join(", "))
    }

    pub(crate) fn tier(&self, level: Level) -> Option<&Tier> {
        match level {
            Level::Continent => self.survey.continents.as_ref(),
            Level::Community => Some(&self.survey.communities),
            Level::District => self.survey.districts.as_ref(),
        }
    }

    /// What a run, a picture, a page and the window say if the regions are chance.
    pub(crate) fn caveat(&self) -> Option<String> {
        self.are_chance().then(|| match &self.own_groups {
            Some(own) => format!("the links follow {:?} no more than chance would", own.attribute),
            None => "the regions are no more than chance would give".into(),
        })
    }

    /// A community's name in a legend, whose rows have room for one label.
    pub(crate) fn short_name(&self, region: u32) -> String {
        let label = &self.labels[Level::Community as usize][region as usize][0];
        if self.own_groups.is_some() { label.clone() } else { format!("around {label}") }
    }

    /// The lines that are written across each region of more than one node. `written` gives a label
    /// as it would appear. One that is not `legible` makes way for the next member's.
    pub(crate) fn captions(
        &self,
        level: Level,
        written: fn(&str) -> String,
        legible: fn(&str) -> bool,
    ) -> Vec<Vec<String>> {
        let caption = |labels: &Vec<String>| {
            let mut lines: Vec<_> = labels.iter().map(|label| written(label)).collect();
            lines.sort_by_cached_key(|line| !legible(line));
            lines.truncate(NAMESAKES);
            lines
        };
        self.labels[level as usize][..self.count_of_several(level)].iter().map(caption).collect()
    }

    /// How many regions have more than one node. They come first.
    pub(crate) fn count_of_several(&self, level: Level) -> usize {
        self.tier(level).map_or(0, |tier| tier.typical.partition_point(|members| members.len() > 1))
    }

    /// Whether a node's community is firm.
    pub(crate) fn is_firm_at(&self, node: usize) -> bool {
        let communities = &self.survey.communities;
        communities.firmness[communities.regions.of_nodes[node] as usize] >= FIRM
    }

    /// A node's region, if that is drawn: it is firm, as its community is, and has other nodes.
    pub(crate) fn drawn_at(&self, level: Level, node: usize) -> Option<u32> {
        let tier = self.tier(level).filter(|_| self.is_firm_at(node))?;
        let region = tier.regions.of_nodes[node] as usize;
        (tier.firmness[region] >= FIRM && tier.typical[region].len() > 1).then_some(region as u32)
    }

    /// A community's most typical member.
    pub(crate) fn typical(&self, region: usize) -> usize {
        self.survey.communities.typical[region][0] as usize
    }
}
