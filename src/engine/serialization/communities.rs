//! The stored form of communities.

use serde::{Deserialize, Serialize};

use crate::engine::graph::Partition;
use crate::engine::limits::{check_count, check_graph_size};
use crate::{Communities, Error, Result};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Communities", deny_unknown_fields)]
pub struct CommunitiesForm {
    nodes: usize,
    /// The first has each node's group, and each later one a group for each group before it.
    levels: Vec<Vec<u32>>,
    typical_members: Vec<Vec<u32>>,
    modularity: f64,
}

impl CommunitiesForm {
    pub fn of(communities: &Communities) -> Self {
        Self {
            nodes: communities.membership().len(),
            levels: communities.hierarchy.iter().map(|level| level.of_nodes.clone()).collect(),
            typical_members: communities.typical_members().map(Vec::from).collect(),
            modularity: communities.modularity(),
        }
    }

    pub fn build(self) -> Result<Communities> {
        let damage = |part| Error::Unsupported(format!("the communities' {part} do not fit them"));
        check_graph_size(self.nodes, 0)?;
        let (mut hierarchy, mut below) = (Vec::new(), self.nodes);
        for of_nodes in self.levels {
            check_count("entries in a level", of_nodes.len(), below)?;
            let count = of_nodes.iter().max().map_or(0, |&last| (last as usize).saturating_add(1));
            let level = Partition { of_nodes, count };
            if count > below || level.sizes().contains(&0) {
                return Err(damage("levels"));
            }
            hierarchy.push(level);
            below = count;
        }
        check_count("lists of typical members", self.typical_members.len(), below)?;
        Communities::restored(self.nodes, hierarchy, self.typical_members, self.modularity)
            .ok_or_else(|| damage("typical members"))
    }
}
