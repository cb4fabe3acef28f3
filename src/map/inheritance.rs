//! Gives an updated map's regions the numbers, names and colours of those that they go on from.

use std::collections::{BTreeMap, HashSet};

use super::previous::Update;
use crate::engine::Csr;
use crate::formats::network::Network;
use crate::picture::Color;
use crate::picture::atlas::colors_by_place;
use crate::picture::look::palette;
use crate::regions::lineage::{Changes, Descent, Lineage, NodeChange};
use crate::regions::name::{Name, Source, bearer_of, parts_of};
use crate::regions::{Level, Regions};

/// A name still fits while its first part has this much of the share of the members that it had.
const STILL_FITS: f64 = 0.3;
/// If fewer members than this had that part, one who still has it is enough, until the region has
/// grown this many times as large.
const FEW_BEARERS: f64 = 2.5;
const OUTGROWN: f64 = 8.0;
/// It must fit anew if a region with this many nodes for each of the heir's has merged into it.
const EQUAL_PARTNER: f64 = 0.5;

impl Update {
    /// The counts that need no regions.
    pub fn changes(&self) -> Changes {
        let came = self.counterparts.len() - self.shared;
        let went = self.previous.positions.len() - self.shared;
        Changes { came, went, ..Changes::default() }
    }

    pub fn inherit_into(
        &self,
        regions: &mut Regions,
        network: &Network,
        csr: &Csr,
        is_atlas: bool,
    ) {
        let ancestors = Level::ALL.map(|level| self.ancestors(level));
        let descents = Level::ALL.map(|level| {
            regions
                .tier(level)
                .map_or(Vec::new(), |tier| ancestors[level as usize].descents(&tier.regions))
        });
        let before = &ancestors[Level::Community as usize];
        let now = &descents[Level::Community as usize];
        let communities = &regions.survey.communities.regions;
        let change = |(node, &community): (usize, &u32)| match before.of_nodes.get(node) {
            _ if self.counterparts[node].is_none() => NodeChange::New,
            Some(&Some(earlier)) if earlier != now[community as usize].number => NodeChange::Moved,
            _ => NodeChange::Same,
        };
        let node_changes: Vec<_> = communities.of_nodes.iter().enumerate().map(change).collect();
        let moved = node_changes.iter().filter(|&&change| change == NodeChange::Moved).count();
        let mut changes = Changes { moved, ..self.changes() };
        if !before.sizes.is_empty() {
            before.count(now, &communities.sizes(), &mut changes);
        }
        let colors = colors(&self.earlier_colors(is_atlas), now, &communities.contract(csr));
        regions.set_lineage(Lineage { descents, colors, node_changes, changes }.into());
        for level in Level::ALL {
            self.hand_down_names(regions, level, network);
        }
    }

    /// Before format 4, a first map stored no colours. They follow from its positions, or if it is no
    /// atlas, from its numbers.
    fn earlier_colors(&self, is_atlas: bool) -> BTreeMap<u32, Color> {
        let Some(level) = &self.previous.levels[Level::Community as usize] else {
            return BTreeMap::new();
        };
        let regions = || level.regions.iter().map(|(&number, region)| (number, region));
        let stored = BTreeMap::from_iter(
            regions().filter_map(|(number, own)| Some((number, Color(own.color?)))),
        );
        if !stored.is_empty() {
            return stored;
        } else if !is_atlas {
            return regions()
                .map(|(number, _)| (number, palette::category(number as usize)))
                .collect();
        }
        let several = regions().filter(|(_, region)| region.members.len() > 1);
        let several: Vec<_> = several.map(|(number, _)| number).collect();
        let rank = |node: usize| Some(several.binary_search(&level.numbers[node]?).ok()? as u32);
        let colors = colors_by_place(&self.previous.positions, several.len(), rank);
        several.iter().copied().zip(colors).collect()
    }

    fn hand_down_names(&self, regions: &mut Regions, level: Level, network: &Network) {
        let Some(stored) = &self.previous.levels[level as usize] else { return };
        let (earlier, named_by) = (&*self.previous.network, regions.named_by.clone());
        let members = regions.tier(level).map(|tier| tier.regions.members());
        let descents = regions.lineage.as_ref().map_or(Vec::new(), |own| own.at(level).to_vec());
        let are_groups = level == Level::Community && regions.grouped_by.is_some();

        // The source of the earlier name, if that stays.
        let lasting = |rank: usize, name: &Name, descent: &Descent| {
            let old = descent.earlier_size.and(stored.regions.get(&descent.number))?;
            let source = stored.source((level, descent.number), earlier, named_by.as_deref());
            let attribute = match &source {
                _ if old.name.trim().is_empty() => return None,
                Source::User => return Some(source),
                Source::Number => return None,
                _ if are_groups => return None,
                Source::Attribute(own)
                    if named_by.as_ref().is_some_and(|now| !now.eq_ignore_ascii_case(own)) =>
                {
                    return None;
                }
                Source::Attribute(own) => Some(own.as_str()),
                // With an attribute to go by, only a name after members is made from the labels.
                _ if named_by.is_some() && name.source == Source::Words => return None,
                _ => None,
            };
            // A name after members ends with the stay of any of them.
            let has = |members: &[u32], network: &Network, part: &String| {
                let label = network.telling_labels();
                members.iter().any(|&node| label(node as usize).trim() == part)
            };
            let (parts, now) = (parts_of(&old.name), members.as_ref()?.of(rank));
            let has_left = |part: &String| {
                has(&old.members, earlier, part)
                    && !has(now, network, part)
                    && !name.words.contains(part)
            };
            if attribute.is_none() && parts.iter().any(has_left) {
                return None;
            }
            let lead = parts[0].clone();
            let is_lead =
                |own: &String| own.to_lowercase() == lead.trim_end_matches('…').to_lowercase();
            let shares = share_with(&lead, &old.members, earlier, attribute).zip(share_with(
                &lead,
                members.as_ref()?.of(rank),
                network,
                attribute,
            ));
            // Without the attribute that it was made from, nothing speaks against it.
            let Some((had, has)) =
                shares.filter(|_| !name.words.iter().chain(&name.members).any(is_lead))
            else {
                return Some(source);
            };
            let size = old.members.len() as f64;
            let is_equal =
                |other: &u32| stored.regions[other].members.len() as f64 >= EQUAL_PARTNER * size;
            let is_outgrown = members.as_ref()?.of(rank).len() as f64 >= OUTGROWN * size;
            let one_is_enough = had * size <= FEW_BEARERS && !is_outgrown;
            let fits = has > 0.0 && (has >= STILL_FITS * had || one_is_enough);
            (fits && !descent.sources.iter().any(is_equal)).then_some(source)
        };
        let (names, mut is_kept) = (&mut regions.names[level as usize], Vec::new());
        for (rank, (name, descent)) in names.iter_mut().zip(&descents).enumerate() {
            let kept = lasting(rank, name, descent);
            is_kept.push(kept.is_some());
            if let Some(source) = kept {
                name.take(&stored.regions[&descent.number].name, source);
            }
        }
        tell_apart(names, &is_kept, level, &descents);

        let living = HashSet::<_>::from_iter(
            descents.iter().filter(|own| own.earlier_size.is_some()).map(|own| own.number),
        );
        for (number, old) in &stored.regions {
            if old.source == Some(Source::User) && !living.contains(number) {
                regions.note_lost(&old.name, level);
            }
        }
    }
}

/// Gives one more part to each new name that is the same as a kept one.
fn tell_apart(names: &mut [Name], is_kept: &[bool], level: Level, descents: &[Descent]) {
    let kept = names.iter().zip(is_kept).filter(|(_, is_kept)| **is_kept);
    let taken: HashSet<_> = kept.map(|(name, _)| name.to_string()).collect();
    for ((name, descent), &is_kept) in names.iter_mut().zip(descents).zip(is_kept) {
        if !is_kept && taken.contains(&name.to_string()) {
            let Name { parts, words, members, .. } = name;
            let spare = words.iter().chain(&*members).find(|spare| !parts.contains(spare)).cloned();
            parts.push(spare.unwrap_or_else(|| level.bare_name(descent.number as usize)));
        }
    }
}

/// A new community takes a colour that is little used, and unlike those that it is linked to.
fn colors(earlier: &BTreeMap<u32, Color>, descents: &[Descent], between: &Csr) -> Vec<[u8; 3]> {
    let inherited =
        |descent: &Descent| descent.earlier_size.and(earlier.get(&descent.number).copied());
    let mut colors: Vec<_> = descents.iter().map(inherited).collect();
    let palette = Vec::from_iter((0..palette::DISTINCT).map(palette::category));
    let users = |color: &Color| colors.iter().filter(|&&own| own == Some(*color)).count() as f32;
    let mut uses: Vec<_> = palette.iter().map(users).collect();
    for community in (0..colors.len()).filter(|&own| inherited(&descents[own]).is_none()) {
        let clash = |rank: usize| -> f32 {
            let linked = between.neighbors(community).filter_map(|other| colors[other]);
            uses[rank] + linked.map(|other| palette::likeness(palette[rank], other)).sum::<f32>()
        };
        let best = (0..palette.len()).min_by(|&a, &b| clash(a).total_cmp(&clash(b))).unwrap_or(0);
        uses[best] += 1.0;
        colors[community] = Some(palette[best]);
    }
    colors.into_iter().flatten().map(|color| color.0).collect()
}

/// The share of some nodes whose label has a part of a name, or whose value of an attribute has. There
/// is none if the network lacks that attribute.
fn share_with(
    part: &str,
    nodes: &[u32],
    network: &Network,
    attribute: Option<&str>,
) -> Option<f64> {
    let column = match attribute {
        Some(name) => Some(network.node_values.find(name)?),
        None => network.label_column(),
    };
    let bears = bearer_of(part);
    let has_it = |&&node: &&u32| {
        let value = column.and_then(|column| network.node_values.get(node as usize, column));
        let id = attribute.is_none().then(|| network.id(node as usize));
        value.filter(|text| !text.is_empty()).or(id).is_some_and(&bears)
    };
    Some(nodes.iter().filter(has_it).count() as f64 / nodes.len() as f64)
}
