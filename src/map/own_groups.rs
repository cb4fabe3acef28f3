//! Regions from the values of an attribute.

use std::collections::HashMap;

use crate::engine::Partition;
use crate::engine::support::OnProgress;
use crate::formats::network::Network;
use crate::regions::OwnGroups;
use crate::regions::survey::Survey;
use crate::{Error, Graph, Model, Result};

impl OwnGroups {
    /// The nodes that have no value form one more group.
    pub(crate) fn survey(
        network: &Network,
        graph: &Graph,
        attribute: &str,
        model: &Model,
        seed: u64,
        on_progress: OnProgress<'_>,
    ) -> Result<(Survey, Self)> {
        let cells = network
            .values(attribute)?
            .map(|value| value.map(str::trim).filter(|text| !text.is_empty()));
        let cells = Vec::from_iter(cells);
        let mut numbers = HashMap::new();
        let number = |&cell| {
            let next = numbers.len() as u32;
            *numbers.entry(cell).or_insert(next)
        };
        let groups =
            Partition { of_nodes: cells.iter().map(number).collect(), count: numbers.len() };
        if groups.count < 2 || groups.count == cells.len() {
            let sharers = if groups.count < 2 { "all nodes" } else { "no two nodes" };
            let cause = format!("cannot give regions, since {sharers} have the same value");
            return Err(Error::Unsupported(format!("the attribute {attribute:?} {cause}")));
        }
        let were_found = network.holds_regions(attribute);
        let survey = Survey::of_groups(graph, model, groups, were_found, seed, on_progress)?;
        let name = |members: &Vec<u32>| {
            cells[members[0] as usize].map_or_else(|| format!("no {attribute}"), str::to_owned)
        };
        let names = survey.communities.typical.iter().map(name).collect();
        Ok((survey, Self { attribute: attribute.into(), names }))
    }
}
