//! The regions that a map was saved with, read back from its nodes' attributes.

use std::collections::BTreeMap;

use super::lineage::{Descent, Lineage, MAX_INHERITED};
use super::name::Source;
use super::provenance::{Record, inferred};
use super::{CHANCE, Level, Regions};
use crate::engine::Partition;
use crate::formats::network::reserved::{COMMUNITY_COLOR, COMMUNITY_GROUPS};
use crate::formats::network::{Network, parse_color};
use crate::regions::survey::{StoredTier, Survey};
use crate::{Graph, Model, Positions, Result};

#[derive(Debug)]
pub(crate) struct StoredLevel {
    /// That of each node's region. A row that the user added may have none.
    pub numbers: Vec<Option<u32>>,
    /// By their numbers.
    pub regions: BTreeMap<u32, StoredRegion>,
}

#[derive(Debug)]
pub(crate) struct StoredRegion {
    pub members: Vec<u32>,
    pub name: String,
    /// These are unknown in a file of format 3 or before.
    pub source: Option<Source>,
    pub firmness: Option<f32>,
    is_chance: bool,
    pub color: Option<[u8; 3]>,
}

impl StoredLevel {
    pub fn read(network: &Network, level: Level) -> Option<Self> {
        let columns = network.level_columns(level as usize)?;
        let value = |node: u32, column| network.node_values.get(node as usize, column);
        let number = |node: u32| {
            let number: f64 = value(node, columns.number)?.trim().parse().ok()?;
            let is_valid = number.fract() == 0.0 && (0.0..=MAX_INHERITED as f64).contains(&number);
            is_valid.then_some(number as u32)
        };
        let numbers = Vec::from_iter((0..network.node_count() as u32).map(number));
        let mut members = BTreeMap::<_, Vec<_>>::new();
        for (node, number) in (0..).zip(&numbers) {
            number.iter().for_each(|&number| members.entry(number).or_default().push(node));
        }
        let colors =
            network.node_values.find(COMMUNITY_COLOR).filter(|_| level == Level::Community);
        let region = |(number, members): (u32, Vec<u32>)| {
            let all = |column: Option<usize>| {
                members.iter().filter_map(move |&node| value(node, column?))
            };
            let (is_chance, firmness, record) = all(columns.record)
                .find_map(parse_record)
                .map_or((false, None, None), |own| (own.0, Some(own.1), Some(own.2)));
            // The user may have typed a new name into one row alone.
            let mut names = all(Some(columns.name)).filter(|name| !name.trim().is_empty());
            let first = names.next().unwrap_or_default();
            let is_typed = |name: &&str| record.as_ref().is_some_and(|own| own.is_edited(name));
            let other = || names.find(|name| *name != first).filter(is_typed);
            let name = Some(first).filter(is_typed).or_else(other).unwrap_or(first);
            let source = record.as_ref().map(|record| record.source_of(name));
            let color = all(colors).find_map(parse_color);
            (
                number,
                StoredRegion { name: name.into(), source, firmness, is_chance, color, members },
            )
        };
        let regions = BTreeMap::from_iter(members.into_iter().map(region));
        (!regions.is_empty()).then_some(Self { numbers, regions })
    }

    /// A region's source, as recorded or else as [`inferred`].
    pub fn source(
        &self,
        region: (Level, u32),
        network: &Network,
        named_by: Option<&str>,
    ) -> Source {
        let StoredRegion { name, members, source, .. } = &self.regions[&region.1];
        source.clone().unwrap_or_else(|| inferred(name, region.0, members, network, named_by))
    }

    /// The regions by falling size, in which a node without one is alone, and the number of each.
    fn ranked(&self) -> (Partition, Vec<u32>) {
        let mut labels = Vec::from_iter(0..self.numbers.len() as u32);
        for members in self.regions.values().map(|region| &region.members) {
            members.iter().for_each(|&node| labels[node as usize] = members[0]);
        }
        let regions = Partition::of_labels(labels, self.numbers.len()).by_falling_size();
        let mut unused = self.regions.keys().next_back().map_or(0, |last| last + 1)..;
        let number = |members: &[u32]| self.numbers[members[0] as usize].or_else(|| unused.next());
        let numbers = regions.members().iter().filter_map(number).collect();
        (regions, numbers)
    }
}

/// Whether the map is chance, the region's firmness, and what is known of its name.
fn parse_record(text: &str) -> Option<(bool, f32, Record)> {
    let rest = text.strip_prefix(CHANCE);
    let (firmness, name) = rest.unwrap_or(text).split_once(' ')?;
    let firmness = firmness.parse().ok().filter(|firmness| (0.0..=1.0).contains(firmness))?;
    Some((rest.is_some(), firmness, Record::parse(name)?))
}

impl Regions {
    /// Those that the network's attributes hold, if any. `model` reads the weights.
    pub(crate) fn stored(
        (network, graph): (&Network, &Graph),
        positions: &Positions,
        model: &Model,
    ) -> Result<Option<Self>> {
        let mut levels = Level::ALL
            .map(|level| StoredLevel::read(network, level).map(|stored| (stored.ranked(), stored)));
        let Some(((communities, _), stored)) = &levels[Level::Community as usize] else {
            return Ok(None);
        };
        let is_chance = stored.regions.values().any(|region| region.is_chance);
        // Whoever moves nodes to other communities by hand may break the levels round them.
        let communities = communities.clone();
        let is_nested = |finer: &Partition, coarser: &Partition| {
            finer.joined(&finer.within(coarser)) == *coarser
        };
        levels[Level::Continent as usize].take_if(|((own, _), _)| !is_nested(&communities, own));
        levels[Level::District as usize].take_if(|((own, _), _)| !is_nested(own, &communities));

        let [continents, Some(communities), districts] = levels.each_ref().map(|level| {
            let ((regions, numbers), stored) = level.as_ref()?;
            let firmness =
                |number| stored.regions.get(number).map_or(Some(1.0), |own| own.firmness);
            Some(StoredTier {
                regions: regions.clone(),
                firmness: numbers.iter().map(firmness).collect(),
            })
        }) else {
            return Ok(None);
        };
        let grouped_by = network.attribute(COMMUNITY_GROUPS).into_iter().flatten().flatten().next();
        let mut sources = levels.iter().flatten().flat_map(|(_, stored)| stored.regions.values());
        let named_by = sources.find_map(|region| match &region.source {
            Some(Source::Attribute(name)) if Some(name.as_str()) != grouped_by => {
                network.attribute_name(name)
            }
            _ => None,
        });
        let survey = Survey::stored(graph, model, communities, [continents, districts], is_chance)?;
        let mut regions = Self::new((network, graph), named_by, || Ok((survey.into(), None)))?;
        regions.grouped_by = grouped_by.map(str::to_owned);

        let mut colors = regions.colors(positions, true);
        let mut descents = <[Vec<Descent>; 3]>::default();
        for (level, own) in Level::ALL.into_iter().zip(&levels) {
            let Some(((_, numbers), stored)) = own else { continue };
            descents[level as usize] = numbers.iter().copied().map(Descent::new).collect();
            let of_ranks = colors.iter_mut().zip(numbers);
            of_ranks.for_each(|(color, number)| {
                *color = stored.regions.get(number).and_then(|own| own.color).unwrap_or(*color)
            });
        }
        regions.set_lineage(Lineage::of_stored(descents, colors).into());
        for (level, own) in Level::ALL.into_iter().zip(&levels) {
            let Some(((_, numbers), stored)) = own else { continue };
            for (name, number) in regions.names[level as usize].iter_mut().zip(numbers) {
                if let Some(region) = stored.regions.get(number) {
                    name.take(&region.name, stored.source((level, *number), network, named_by));
                }
            }
        }
        Ok(Some(regions))
    }
}
