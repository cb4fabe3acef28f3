//! The regions of a map, and every form of their names.

// Without pictures, only the attributes' form of a name is asked for.
#![cfg_attr(not(feature = "picture"), expect(dead_code))]

mod attributes;

use crate::diagnostics::check_count;
use crate::network::Network;
use crate::{Communities, Result};

/// A region is named after so many of its most typical members.
const NAMESAKES: usize = 2;

/// A network's communities, with their names.
#[derive(Clone, Debug)]
pub struct Regions {
    communities: Communities,
    /// For each community, the labels of its typical members.
    labels: Vec<Vec<String>>,
}

impl Regions {
    pub(crate) fn new(network: &Network, communities: Communities) -> Result<Self> {
        let nodes = communities.membership().len();
        check_count("nodes in the communities", nodes, network.node_count())?;
        let label = network.labels();
        let labels =
            |members: &[u32]| members.iter().map(|&node| label(node as usize).into()).collect();
        Ok(Self { labels: communities.typical_members().map(labels).collect(), communities })
    }

    /// Which node lies in which region.
    pub fn communities(&self) -> &Communities {
        &self.communities
    }

    /// Each community's name: the labels of its two most typical members.
    pub fn names(&self) -> impl ExactSizeIterator<Item = String> {
        self.labels.iter().map(|labels| labels[..labels.len().min(NAMESAKES)].join(", "))
    }

    /// The name in a legend, whose rows have room for one label.
    pub(crate) fn short_name(&self, region: u32) -> String {
        format!("around {}", self.labels[region as usize][0])
    }

    /// The lines that are written across each region of more than one node. `written` gives a label
    /// as it would appear. One that is not `legible` makes way for the next member's.
    pub(crate) fn captions(
        &self,
        written: fn(&str) -> String,
        legible: fn(&str) -> bool,
    ) -> Vec<Vec<String>> {
        let caption = |labels: &Vec<String>| {
            let mut lines: Vec<_> = labels.iter().map(|label| written(label)).collect();
            lines.sort_by_cached_key(|line| !legible(line));
            lines.truncate(NAMESAKES);
            lines
        };
        self.labels.iter().take_while(|labels| labels.len() > 1).map(caption).collect()
    }

    /// A node's region, unless it is alone in its community.
    pub(crate) fn of_node(&self, node: usize) -> Option<u32> {
        let region = self.communities.membership()[node];
        (self.labels[region as usize].len() > 1).then_some(region)
    }

    /// A region's most typical member.
    pub(crate) fn typical(&self, region: usize) -> usize {
        self.communities.typical_members().nth(region).map_or(0, |members| members[0] as usize)
    }
}
