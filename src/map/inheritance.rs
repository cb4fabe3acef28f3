//! Gives an updated map's regions the numbers, names and colours of those that they go on from.

use std::collections::{BTreeMap, HashSet};

use super::previous::Update;
use crate::graph::Csr;
use crate::network::{COMMUNITY_COLOR, Network, parse_color};
use crate::picture::Color;
use crate::picture::atlas::colors_by_place;
use crate::picture::look::palette;
use crate::regions::lineage::{Ancestor, Ancestors, Changes, Descent, Fate, Lineage};
use crate::regions::name::{Name, Source, listed};
use crate::regions::{Level, Regions};

/// A name still fits while its first part has this much of the share of the members that it had.
const STILL_FITS: f64 = 0.3;
/// If fewer members than this had that part, one who still has it is enough, until the region has
/// grown so many times as large.
const FEW_BEARERS: f64 = 2.5;
const OUTGROWN: f64 = 8.0;
/// It must fit anew if a region with so many nodes for each of the heir's has merged into it.
const EQUAL_PARTNER: f64 = 0.5;

impl Update {
    /// The counts that need no regions.
    pub fn changes(&self) -> Changes {
        let came = self.counterparts.len() - self.shared;
        let went = self.previous.positions.len() - self.shared;
        Changes { came, went, ..Changes::default() }
    }

    pub fn bequeath(&self, regions: &mut Regions, network: &Network, csr: &Csr, is_atlas: bool) {
        let ancestors = Level::ALL.map(|level| self.ancestors(level));
        let descents = Level::ALL.map(|level| {
            regions
                .tier(level)
                .map_or(Vec::new(), |tier| ancestors[level as usize].descents(&tier.regions))
        });
        let before = &ancestors[Level::Community as usize];
        let now = &descents[Level::Community as usize];
        let communities = &regions.survey.communities.regions;
        let fate = |(node, &community): (usize, &u32)| match before.of_nodes.get(node) {
            _ if self.counterparts[node].is_none() => Fate::New,
            Some(&Some(earlier)) if earlier != now[community as usize].number => Fate::Moved,
            _ => Fate::Same,
        };
        let fates: Vec<_> = communities.of_nodes.iter().enumerate().map(fate).collect();
        let moved = fates.iter().filter(|&&fate| fate == Fate::Moved).count();
        let mut changes = Changes { moved, ..self.changes() };
        if !before.regions.is_empty() {
            before.count(now, &communities.sizes(), &mut changes);
        }
        let colors =
            colors(&self.earlier_colors(before, is_atlas), now, &communities.contract(csr));
        regions.set_lineage(Lineage { descents, colors, fates, changes }.into());
        for level in Level::ALL {
            self.hand_down_names(regions, level, &ancestors[level as usize], network);
        }
    }

    /// An update stores its colours. Those of a first map follow from its positions, or if it is no
    /// atlas, from its numbers.
    fn earlier_colors(&self, ancestors: &Ancestors, is_atlas: bool) -> BTreeMap<u32, Color> {
        let earlier = &self.previous.network;
        if let Some(values) = earlier.attribute(COMMUNITY_COLOR) {
            let values: Vec<_> = values.collect();
            let stored = |(&number, ancestor): (&u32, &Ancestor)| {
                Some((number, Color(parse_color(values[ancestor.member]?)?)))
            };
            return ancestors.regions.iter().filter_map(stored).collect();
        }
        if !is_atlas {
            return ancestors
                .regions
                .keys()
                .map(|&number| (number, palette::category(number as usize)))
                .collect();
        }
        let Some((numbers, _)) = self.previous.regions(Level::Community) else {
            return BTreeMap::new();
        };
        let several = ancestors.regions.iter().filter(|(_, ancestor)| ancestor.size > 1);
        let several: Vec<_> = several.map(|(&number, _)| number).collect();
        let rank = |node: usize| Some(several.binary_search(&numbers[node]?).ok()? as u32);
        let colors = colors_by_place(&self.previous.positions, several.len(), rank);
        several.iter().copied().zip(colors).collect()
    }

    fn hand_down_names(
        &self,
        regions: &mut Regions,
        level: Level,
        ancestors: &Ancestors,
        network: &Network,
    ) {
        let (Some((numbers, attribute)), Some(tier), Some(lineage)) =
            (self.previous.regions(level), regions.tier(level), regions.lineage.clone())
        else {
            return;
        };
        let earlier = &*self.previous.network;
        let earlier_names = Vec::from_iter(earlier.attribute(&attribute).into_iter().flatten());
        let [then, now] = [earlier, network].map(|own| texts(own, regions.named_by.as_deref()));
        let members = tier.regions.members();
        let mut earlier_members = BTreeMap::<_, Vec<_>>::new();
        for (node, number) in (0..).zip(numbers) {
            earlier_members.entry(number).or_default().push(node);
        }
        let are_given = level == Level::Community && regions.grouped_by.is_some();

        // The parts and the source of the earlier name, if that stays.
        let lasting = |region: usize, name: &Name, descent: &Descent| {
            if are_given || descent.earlier_size.is_none() {
                return None;
            }
            let old = earlier_names[ancestors.regions[&descent.number].member]?;
            if old.trim().is_empty() || old == level.bare_name(descent.number as usize) {
                return None;
            }
            let parts = parts_of(old);
            let lead = parts[0].trim_end_matches('…').to_lowercase();
            if name.words.iter().chain(&name.members).any(|own| own.to_lowercase() == lead) {
                return Some((parts, Source::Words));
            }
            let before = earlier_members.get(&Some(descent.number))?;
            let had = share_with(&lead, before, &then);
            // A name that no member ever bore out is the user's own.
            if had == 0.0 {
                return Some((parts, Source::User));
            }
            let size = before.len() as f64;
            let is_equal =
                |other: &u32| ancestors.regions[other].size as f64 >= EQUAL_PARTNER * size;
            if descent.sources.iter().any(is_equal) {
                return None;
            }
            let has = share_with(&lead, members.of(region), &now);
            let is_outgrown = members.of(region).len() as f64 >= OUTGROWN * size;
            let one_is_enough = had * size <= FEW_BEARERS && !is_outgrown;
            let fits = has > 0.0 && (has >= STILL_FITS * had || one_is_enough);
            fits.then_some((parts, Source::Words))
        };
        let names = &mut regions.names[level as usize];
        let mut is_kept = Vec::new();
        for (region, (name, descent)) in names.iter_mut().zip(lineage.at(level)).enumerate() {
            let kept = lasting(region, name, descent);
            is_kept.push(kept.is_some());
            if let Some(kept) = kept {
                (name.parts, name.source) = kept;
            }
        }
        tell_apart(names, &is_kept, level, lineage.at(level));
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

/// The texts that a network's regions are named from.
fn texts<'a>(network: &'a Network, attribute: Option<&str>) -> Vec<&'a str> {
    match attribute.and_then(|name| network.attribute(name)) {
        Some(values) => values.map(Option::unwrap_or_default).collect(),
        None => (0..network.node_count()).map(network.labels()).collect(),
    }
}

/// The share of some nodes whose text has all words of a phrase.
fn share_with(phrase: &str, nodes: &[u32], texts: &[&str]) -> f64 {
    let has_it = |&&node: &&u32| {
        let text = texts[node as usize].to_lowercase();
        phrase.split_whitespace().all(|word| text.contains(word))
    };
    nodes.iter().filter(has_it).count() as f64 / nodes.len() as f64
}

/// Undoes [`listed`].
fn parts_of(name: &str) -> Vec<String> {
    let split = |separator| Vec::from_iter(name.split(separator).map(str::to_owned));
    let fits = |parts: &Vec<String>| {
        parts.len() > 1 && listed(parts) == name && !parts[0].trim().is_empty()
    };
    ["; ", ", "].map(split).into_iter().find(fits).unwrap_or_else(|| vec![name.into()])
}
