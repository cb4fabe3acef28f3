//! From a graph to its named regions.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::previous::Update;
use super::{Level, Recipe, RegionNames, Regions};
use crate::engine::support::OnProgress;
use crate::formats::Network;
use crate::regions::OwnGroups;
use crate::regions::survey::Survey;
use crate::{Communities, Graph, Leiden, Result};

/// The user's groups, the previous map's regions revised, or new ones.
pub fn find(
    (network, graph): (&Network, &Graph),
    update: Option<&Update>,
    recipe: &Recipe,
    on_progress: OnProgress<'_>,
) -> Result<Arc<Regions>> {
    let Recipe { model, resolution, seed, regions_by, name_by, .. } = recipe;
    let survey = || {
        if let Some(attribute) = regions_by {
            let (survey, groups) =
                OwnGroups::survey(network, graph, attribute, model, *seed, on_progress)?;
            return Ok((survey.into(), Some(groups)));
        }
        let search = Leiden { resolution: *resolution, seed: *seed };
        let earlier = update.map(|update| update.ancestors(Level::Community));
        let survey = match earlier.filter(|earlier| !earlier.sizes.is_empty()) {
            Some(earlier) => {
                Survey::revised(graph, model, &earlier.of_nodes, &search, on_progress)?
            }
            None => Survey::new(graph, model, &search, on_progress)?,
        };
        Ok((survey.into(), None))
    };
    let mut regions = Regions::new((network, graph), name_by.as_deref(), survey)?;
    match update {
        Some(update) => update.inherit_into(&mut regions, network, &graph.csr, recipe.style.atlas),
        None => regions.give_names(&RegionNames::of_stored_map(network), network)?,
    }
    with_given_names(regions, network, recipe)
}

pub fn with_given_names(
    mut regions: Regions,
    network: &Network,
    recipe: &Recipe,
) -> Result<Arc<Regions>> {
    recipe.names.iter().try_for_each(|names| regions.give_names(names, network))?;
    Ok(regions.into())
}

/// The placement opens communities by levels, which a stored map does not keep.
pub fn with_finer_levels(regions: &Regions, graph: &Graph, recipe: &Recipe) -> Communities {
    let (found, on_progress) = (regions.communities(), &mut || ControlFlow::Continue(()));
    let groups = || found.partition.clone();
    let divide =
        || Survey::of_groups(graph, &recipe.model, groups(), false, recipe.seed, on_progress).ok();
    regions.are_stored().then(divide).flatten().map_or_else(|| found.clone(), |survey| survey.found)
}
