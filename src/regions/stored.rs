//! The regions that a map was saved with, read back from its nodes' attributes.

use std::collections::BTreeMap;

use super::lineage::{Descent, Lineage, MAX_INHERITED};
use super::name::Source;
use super::provenance::{Record, inferred};
use super::{BASIS, CHANCE, Level, Regions};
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
    basis: Option<u32>,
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
            let (verdict, record) = all(columns.record).find_map(parse_record).unzip();
            let (is_chance, basis) =
                verdict.map_or((false, None), |own| (own.is_chance, own.basis));
            let firmness = verdict.map(|own| own.firmness);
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
                StoredRegion {
                    name: name.into(),
                    source,
                    firmness,
                    is_chance,
                    basis,
                    color,
                    members,
                },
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

    /// The digest of what the map was made from, if all its regions agree on one.
    pub fn basis(&self) -> Option<u32> {
        let first = self.regions.values().next()?.basis;
        first.filter(|_| {
            !self.numbers.contains(&None) && self.regions.values().all(|own| own.basis == first)
        })
    }

    /// The regions of some of its nodes by falling size, and the number of each. A node without one is alone.
    fn ranked(&self, nodes: &[u32]) -> (Partition, Vec<u32>) {
        let mut unused = self.regions.keys().next_back().map_or(0, |last| last + 1)..;
        let own = Vec::from_iter(
            nodes.iter().filter_map(|&node| self.numbers[node as usize].or_else(|| unused.next())),
        );
        let mut numbers = own.clone();
        numbers.sort_unstable();
        numbers.dedup();
        let of_nodes = own
            .iter()
            .map(|number| numbers.partition_point(|other| other < number) as u32)
            .collect();
        // Regions of one size go by their first nodes. In format 3 or before, their numbers tell that order.
        let regions = match self.regions.values().any(|own| own.firmness.is_some()) {
            true => Partition::of_labels(of_nodes, numbers.len()),
            false => Partition { of_nodes, count: numbers.len() },
        };
        let regions = regions.by_falling_size();
        let numbers = regions.members().iter().map(|members| own[members[0] as usize]).collect();
        (regions, numbers)
    }
}

#[derive(Clone, Copy)]
struct Verdict {
    is_chance: bool,
    firmness: f32,
    basis: Option<u32>,
}

fn parse_record(text: &str) -> Option<(Verdict, Record)> {
    let rest = text.strip_prefix(CHANCE);
    let (verdict, name) = rest.unwrap_or(text).split_once(' ')?;
    let (firmness, basis) = verdict.split_once(BASIS).unwrap_or((verdict, ""));
    let firmness = firmness.parse().ok().filter(|firmness| (0.0..=1.0).contains(firmness))?;
    let basis = u32::from_str_radix(basis, 16).ok();
    Some((Verdict { is_chance: rest.is_some(), firmness, basis }, Record::parse(name)?))
}

/// The survey that some stored levels hold, and at each level that nests the number of each region.
/// `nodes` has the stored node of each of the graph's, in their `order`.
pub(crate) fn stored_survey(
    levels: &[Option<StoredLevel>; 3],
    nodes: &[u32],
    (graph, order): (&Graph, &[u32]),
    model: &Model,
) -> Option<(Survey, [Vec<u32>; 3])> {
    let is_chance =
        levels[Level::Community as usize].as_ref()?.regions.values().any(|own| own.is_chance);
    let [mut continents, communities, mut districts] = levels.each_ref().map(|level| {
        let stored = level.as_ref()?;
        let (regions, numbers) = stored.ranked(nodes);
        let firmness = |number| stored.regions.get(number).map_or(Some(0.0), |own| own.firmness);
        Some((StoredTier { regions, firmness: numbers.iter().map(firmness).collect() }, numbers))
    });
    let (communities, numbers) = communities?;
    // Whoever moves nodes to other communities by hand may break the levels round them.
    let is_nested =
        |finer: &Partition, coarser: &Partition| finer.joined(&finer.within(coarser)) == *coarser;
    continents.take_if(|(own, _)| !is_nested(&communities.regions, &own.regions));
    districts.take_if(|(own, _)| !is_nested(&own.regions, &communities.regions));
    let ((continents, above), (districts, below)) = (continents.unzip(), districts.unzip());
    let survey = Survey::stored(
        (graph, &graph.part(order)),
        model,
        communities,
        [continents, districts],
        is_chance,
    );
    Some((survey, [above.unwrap_or_default(), numbers, below.unwrap_or_default()]))
}

impl Regions {
    /// Those that the network's attributes hold, if any. `model` reads the weights.
    pub(crate) fn stored(
        (network, graph): (&Network, &Graph),
        order: &[u32],
        positions: &Positions,
        model: &Model,
    ) -> Result<Option<Self>> {
        let levels = Level::ALL.map(|level| StoredLevel::read(network, level));
        let Some((survey, numbers)) = stored_survey(&levels, order, (graph, order), model) else {
            return Ok(None);
        };
        let grouped_by = network.attribute(COMMUNITY_GROUPS).into_iter().flatten().flatten().next();
        let mut sources = levels.iter().flatten().flat_map(|stored| stored.regions.values());
        let named_by = sources.find_map(|region| match &region.source {
            Some(Source::Attribute(name)) if Some(name.as_str()) != grouped_by => {
                network.attribute_name(name)
            }
            _ => None,
        });
        let mut regions =
            Self::new((network, graph), named_by, order, || Ok((survey.into(), None)))?;
        regions.grouped_by = grouped_by.map(str::to_owned);
        let communities = &levels[Level::Community as usize];
        regions.basis = communities.as_ref().and_then(StoredLevel::basis);
        let stored_color = |number| communities.as_ref()?.regions.get(number)?.color;
        let by_place =
            regions.colors(positions, true).into_iter().zip(&numbers[Level::Community as usize]);
        let colors =
            by_place.map(|(color, number)| stored_color(number).unwrap_or(color)).collect();
        let descents =
            numbers.each_ref().map(|own| own.iter().copied().map(Descent::new).collect());
        regions.set_lineage(Lineage::of_stored(descents, colors).into());
        for ((level, stored), numbers) in Level::ALL.into_iter().zip(&levels).zip(&numbers) {
            let Some(stored) = stored else { continue };
            for (name, number) in regions.names[level as usize].iter_mut().zip(numbers) {
                if let Some(region) = stored.regions.get(number) {
                    name.take(&region.name, stored.source((level, *number), network, named_by));
                }
            }
        }
        Ok(Some(regions))
    }
}
