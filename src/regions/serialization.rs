//! The stored form of a map's regions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::engine::Partition;
use crate::engine::stored_as;
use crate::regions::Regions;
use crate::regions::lineage::{Descent, Lineage, MAX_INHERITED};
use crate::regions::name::{Name, Source};
use crate::regions::survey::{Survey, Tier};
use crate::{Communities, Error, MAX_NODES, Result};

stored_as!(Regions, RegionsForm);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Regions", deny_unknown_fields)]
pub struct RegionsForm {
    communities: Communities,
    firmness: f32,
    are_chance: bool,
    /// The attribute whose values are the communities.
    attribute: Option<String>,
    /// A digest of the labels that the names came from.
    labels: Option<u64>,
    /// Continents, communities and districts.
    levels: [Option<LevelForm>; 3],
    #[serde(default)]
    lineage: Option<Lineage>,
    #[serde(default)]
    are_branches: bool,
    #[serde(default)]
    basis: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Level", deny_unknown_fields)]
struct LevelForm {
    membership: Vec<u32>,
    firmness: Vec<f32>,
    typical_members: Vec<Vec<u32>>,
    names: Vec<Name>,
}

impl RegionsForm {
    pub fn of(regions: &Regions) -> Self {
        let Survey { continents, communities, districts, .. } = &*regions.survey;
        let tiers = [continents.as_ref(), Some(communities), districts.as_ref()];
        let level = |index: usize| {
            let Tier { regions: partition, firmness, typical } = tiers[index]?.clone();
            let names = regions.names[index].clone();
            Some(LevelForm {
                membership: partition.of_nodes,
                firmness,
                typical_members: typical,
                names,
            })
        };
        Self {
            communities: regions.communities().clone(),
            firmness: regions.firmness(),
            are_chance: regions.are_chance(),
            attribute: regions.grouped_by.clone(),
            labels: regions.labels,
            levels: [0, 1, 2].map(level),
            lineage: regions.lineage.as_deref().cloned(),
            are_branches: regions.survey.are_branches,
            basis: regions.basis,
        }
    }

    pub fn build(self) -> Result<Regions> {
        let damage = || Error::Unsupported("the regions' levels do not fit them".into());
        let Self { communities: found, firmness, are_chance: is_chance, are_branches, .. } = self;
        let nodes = found.membership().len();
        let mut names = self
            .levels
            .each_ref()
            .map(|level| level.iter().flat_map(|level| level.names.clone()).collect::<Vec<_>>());
        // Format 3 called the values of groups the user's.
        let groups = &mut names[1];
        if let Some(attribute) = &self.attribute
            && self.lineage.is_none()
            && groups.iter().all(|name| name.source == Source::User)
        {
            groups.iter_mut().for_each(|name| name.source = Source::Attribute(attribute.clone()));
        }
        // It said so too of the names that a table had left as they were made from an attribute.
        let is_untouched =
            |name: &&mut Name| name.source == Source::User && name.words.starts_with(&name.parts);
        let of_attribute = names.iter_mut().flatten().filter(|_| self.labels.is_none());
        of_attribute.filter(is_untouched).for_each(|name| name.source = Source::Words);
        // New regions are numbered on from the highest that was inherited.
        let is_possible = |descent: &Descent| descent.number as usize <= MAX_INHERITED + MAX_NODES;
        let is_of_these = |lineage: &Lineage| {
            lineage.descents.iter().map(Vec::len).eq(names.iter().map(Vec::len))
                && lineage.descents.iter().flatten().all(is_possible)
                && lineage.colors.len() == found.count()
                && [0, nodes].contains(&lineage.node_changes.len())
        };
        let all_fit = self.levels.iter().flatten().all(|level| level.fits(nodes))
            && self.lineage.as_ref().is_none_or(is_of_these)
            && (0.0..=1.0).contains(&firmness);
        let [continents, communities, districts] =
            self.levels.map(|level| level.map(LevelForm::into_tier));
        let agrees = |tier: &Tier| tier.regions.of_nodes == found.membership();
        let communities = communities.filter(|tier| all_fit && agrees(tier)).ok_or_else(damage)?;
        let survey = Arc::new(Survey {
            found,
            continents,
            communities,
            districts,
            firmness,
            is_chance,
            are_branches,
            has_all_levels: false,
        });
        Ok(Regions {
            survey,
            grouped_by: self.attribute,
            names,
            labels: self.labels,
            named_by: None,
            lineage: self.lineage.map(Arc::new),
            basis: self.basis,
            losses: Vec::new(),
        })
    }
}

impl LevelForm {
    fn fits(&self, nodes: usize) -> bool {
        let count = self.firmness.len();
        let has_own_members = |(region, members): (u32, &Vec<u32>)| {
            !members.is_empty()
                && members.iter().all(|&node| self.membership.get(node as usize) == Some(&region))
        };
        self.membership.len() == nodes
            && [self.typical_members.len(), self.names.len()] == [count; 2]
            && self.membership.iter().all(|&region| (region as usize) < count)
            && (0..).zip(&self.typical_members).all(has_own_members)
            && self.typical_members.is_sorted_by(|a, b| a.len() >= b.len())
            && self.names.iter().all(|name| !name.parts.is_empty())
            && self.firmness.iter().all(|firmness| (0.0..=1.0).contains(firmness))
    }

    fn into_tier(self) -> Tier {
        let regions = Partition { of_nodes: self.membership, count: self.firmness.len() };
        Tier { regions, firmness: self.firmness, typical: self.typical_members }
    }
}
