//! From a graph to its named regions.

use std::sync::Arc;

use super::parts::Parts;
use super::previous::Update;
use super::{Level, Recipe, RegionNames, Regions};
use crate::engine::Part;
use crate::engine::support::{OnProgress, fingerprint, places_in};
use crate::formats::Network;
use crate::regions::OwnGroups;
use crate::regions::stored::stored_survey;
use crate::regions::survey::{Origin, Search, Survey};
use crate::{Graph, Leiden, Result, Warning};

/// Revised communities must have this share of the nodes that new ones would have in firm regions, and
/// a modularity within the other of theirs.
const LEAST_FIRM: f64 = 0.92;
const MOST_MODULARITY_LOST: f64 = 0.03;
/// The modularity that any further search may gain in the same graph: the first, plus the second over the
/// root of the number of edges.
const NO_GAIN: [f64; 2] = [0.005, 2.0];

pub struct Finder<'a> {
    pub network: &'a Network,
    pub graph: &'a Graph,
    pub parts: &'a Parts,
    pub recipe: &'a Recipe,
}

impl Finder<'_> {
    /// The user's groups, the previous map's regions revised, or new ones.
    pub fn find(
        &self,
        update: Option<&Update>,
        on_progress: OnProgress<'_>,
    ) -> Result<Arc<Regions>> {
        let Self { network, graph, recipe, parts } = *self;
        let mut loss = None;
        let survey = || {
            let earlier =
                update.filter(|own| own.previous.levels[Level::Community as usize].is_some());
            let (survey, groups) = match (&recipe.regions_by, earlier) {
                (Some(attribute), _) => OwnGroups::survey(self, attribute, on_progress)
                    .map(|(survey, own)| (survey, Some(own)))?,
                (None, Some(update)) => (self.revise(update, &mut loss, on_progress)?, None),
                (None, None) => (self.survey(None, on_progress)?, None),
            };
            Ok((survey.into(), groups))
        };
        let mut regions =
            Regions::new((network, graph), recipe.name_by.as_deref(), &parts.order, survey)?;
        regions.basis = Some(self.basis());
        regions.losses.extend(loss);
        match update {
            Some(update) => {
                update.inherit_into(&mut regions, network, &graph.csr, recipe.style.atlas)
            }
            None => regions.give_names(&RegionNames::of_stored_map(network), network)?,
        }
        with_given_names(regions, network, recipe)
    }

    /// A digest of all that decides the regions and the drawing. An update with the same one changes nothing.
    pub fn basis(&self) -> u32 {
        let Recipe { model, resolution, regions_by, .. } = self.recipe;
        let settings = Vec::from_iter(model.settings().into_iter().map(|setting| setting.value));
        fingerprint(&format!(
            "{} {settings:?} {resolution} {regions_by:?} {}",
            model.name(),
            self.parts.digest
        ))
    }

    /// Finds communities from the links, keeping the nodes' `earlier` ones where those allow.
    pub fn survey(
        &self,
        earlier: Option<&[Option<u32>]>,
        on_progress: OnProgress<'_>,
    ) -> Result<Survey> {
        let Self { graph, parts, recipe: Recipe { model, resolution, seed, .. }, .. } = *self;
        let mut found = Vec::new();
        for part in &parts.all {
            // Islands are divided as finely as they would be within the main body.
            let share =
                part.graph.edge_count() as f64 / parts.body().graph.edge_count().max(1) as f64;
            let settings = Leiden { resolution: resolution * share, seed: *seed };
            let search = Search {
                csr: &model.weigh(&part.graph.csr),
                settings,
                cliques: self.cliques_in(part),
            };
            let own = earlier
                .map(|all| Vec::from_iter(part.nodes.iter().map(|&node| all[node as usize])));
            found.push((
                part,
                match own {
                    Some(earlier) => search.revising(&earlier, on_progress)?,
                    None => search.afresh(on_progress)?,
                },
            ));
        }
        Ok(Survey::of_parts(graph, model, *resolution, &found, Origin::Found))
    }

    /// The earlier regions as they were or revised, unless new ones are clearly truer.
    fn revise(
        &self,
        update: &Update,
        loss: &mut Option<Warning>,
        on_progress: OnProgress<'_>,
    ) -> Result<Survey> {
        let (Update { previous, counterparts, .. }, basis) = (update, update.basis());
        let as_it_was = || {
            let nodes: Vec<_> = self
                .parts
                .order
                .iter()
                .map(|&node| counterparts[node as usize])
                .collect::<Option<_>>()?;
            let are_same = nodes.len() == previous.positions.len();
            are_same
                .then(|| {
                    stored_survey(
                        &previous.levels,
                        &nodes,
                        (self.graph, &self.parts.order),
                        &self.recipe.model,
                    )
                })?
                .map(|own| own.0)
        };
        if let Some(survey) = (basis == Some(self.basis())).then(as_it_was).flatten() {
            return Ok(survey);
        }
        let revised =
            self.survey(Some(&update.ancestors(Level::Community).of_nodes), on_progress)?;
        let fresh = self.survey(None, on_progress)?;
        // A file of format 3 or before does not say what it was made from.
        let no_gain = NO_GAIN[0] + NO_GAIN[1] / (self.graph.edge_count() as f64).sqrt();
        let is_as_good =
            |old: &Survey| old.found.modularity() > revised.found.modularity() - no_gain;
        let may_be_same = basis.is_none() && self.recipe.resolution == 1.0;
        let kept = may_be_same.then(as_it_was).flatten().filter(is_as_good).unwrap_or(revised);
        let is_untrue = (kept.nodes_in_firm_regions() as f64)
            < LEAST_FIRM * fresh.nodes_in_firm_regions() as f64
            || kept.found.modularity() < fresh.found.modularity() - MOST_MODULARITY_LOST;
        let cause = format_args!(
            "{}: its communities no longer fit the links, so they were found anew",
            previous.network.name
        );
        *loss = is_untrue.then(|| Warning::new(cause, None));
        Ok(if is_untrue { fresh } else { kept })
    }

    /// The lists that were too long to link all their pairs, by the numbers of a part.
    fn cliques_in(&self, part: &Part) -> Vec<Vec<u32>> {
        let lists = &self.network.origin.long_lists;
        let places = if lists.is_empty() { Vec::new() } else { places_in(&self.parts.order) };
        let first =
            places.get(part.nodes.first().map_or(0, |&node| node as usize)).copied().unwrap_or(0);
        let number = |&node: &u32| {
            places[node as usize]
                .checked_sub(first)
                .filter(|&own| (own as usize) < part.nodes.len())
        };
        let mut cliques =
            Vec::from_iter(lists.iter().map(|list| Vec::from_iter(list.iter().filter_map(number))));
        cliques.sort_unstable();
        cliques
    }
}

pub fn with_given_names(
    mut regions: Regions,
    network: &Network,
    recipe: &Recipe,
) -> Result<Arc<Regions>> {
    recipe.names.iter().try_for_each(|names| regions.give_names(names, network))?;
    Ok(regions.into())
}
