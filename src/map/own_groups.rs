//! Regions from the values of an attribute.

use std::collections::HashMap;

use super::Recipe;
use super::finding::Finder;
use crate::engine::support::OnProgress;
use crate::engine::{Part, Partition};
use crate::regions::OwnGroups;
use crate::regions::survey::{Origin, Search, Survey};
use crate::{Error, Leiden, Result};

impl OwnGroups {
    /// The nodes that have no value form one more group.
    pub(super) fn survey(
        finder: &Finder<'_>,
        attribute: &str,
        on_progress: OnProgress<'_>,
    ) -> Result<(Survey, Self)> {
        let Finder { network, graph, parts, recipe: Recipe { model, seed, .. } } = *finder;
        let cells = network
            .values(attribute)?
            .map(|value| value.map(str::trim).filter(|text| !text.is_empty()));
        let cells = Vec::from_iter(cells);
        let mut numbers = HashMap::new();
        let number = |&node: &u32| {
            let next = numbers.len() as u32;
            *numbers.entry(cells[node as usize]).or_insert(next)
        };
        let groups =
            Partition { of_nodes: parts.order.iter().map(number).collect(), count: numbers.len() };
        if groups.count < 2 || groups.count == cells.len() {
            let sharers = if groups.count < 2 { "all nodes" } else { "no two nodes" };
            let cause = format!("cannot give regions, since {sharers} have the same value");
            return Err(Error::Unsupported(format!("the attribute {attribute:?} {cause}")));
        }
        let (whole, settings) =
            (Part::joined(&parts.all), Leiden { seed: *seed, ..Leiden::default() });
        let search = Search { csr: &model.weigh(&whole.graph.csr), settings, cliques: Vec::new() };
        let found = search.within(groups, network.holds_regions(attribute), on_progress)?;
        let survey = Survey::of_parts(graph, model, 1.0, &[(&whole, found)], Origin::Given);
        let name = |members: &Vec<u32>| {
            cells[members[0] as usize].map_or_else(|| format!("no {attribute}"), str::to_owned)
        };
        let names = survey.communities.typical.iter().map(name).collect();
        Ok((survey, Self { attribute: attribute.into(), names }))
    }
}
