//! The regions of a map at each level, with their names.

mod attributes;
pub mod given;
pub mod key;
mod level;
pub mod lineage;
pub mod name;
pub mod naming;
pub mod provenance;
mod ranking;
#[cfg(feature = "serde")]
mod serialization;
pub mod stored;
pub mod survey;
pub mod table;
pub mod topics;

use std::sync::Arc;

pub use self::level::Level;
use self::lineage::{Changes, Lineage};
use self::name::{Name, Source};
use self::naming::{Namer, Sources};
use self::survey::{FIRM, Survey, Tier};
use crate::engine::check_count;
use crate::formats::network::Network;
use crate::{Communities, Graph, Result, Warning};

/// This opens the stored record of each region, if the map's regions are chance.
const CHANCE: &str = "chance ";
/// In a community's record, this comes between its firmness and the map's [basis](Regions::basis).
const BASIS: char = '@';

/// The attribute whose values are the regions, and its value in each.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OwnGroups {
    pub attribute: String,
    pub names: Vec<String>,
}

/// A network's communities, with their names and firmness, and any continents and districts.
#[derive(Clone, Debug)]
pub struct Regions {
    pub(crate) survey: Arc<Survey>,
    /// The attribute whose values are the communities, if the user chose one.
    pub(crate) grouped_by: Option<String>,
    /// For each level and region.
    pub(crate) names: [Vec<Name>; 3],
    /// A digest of the labels that they were named from, unless that was another attribute.
    pub(crate) labels: Option<u64>,
    /// That other attribute, where it is known.
    pub(crate) named_by: Option<String>,
    /// How they go on from an earlier map's, if this is an update.
    pub(crate) lineage: Option<Arc<Lineage>>,
    /// A digest of the graph and the settings that they were found with, where that is known.
    pub(crate) basis: Option<u32>,
    /// What an update or a table of names could not keep.
    pub(crate) losses: Vec<Warning>,
}

impl Regions {
    /// Names the regions that `find` gives. The texts are read meanwhile, in its idle stretches, and in
    /// an `order` of the nodes that the input's has no say in.
    pub(crate) fn new(
        (network, graph): (&Network, &Graph),
        name_by: Option<&str>,
        order: &[u32],
        find: impl FnOnce() -> Result<(Arc<Survey>, Option<OwnGroups>)>,
    ) -> Result<Self> {
        check_count("nodes in the graph", graph.node_count(), network.node_count())?;
        let sources = Sources::new(network, name_by)?;
        let mut namer = None::<Namer<'_>>;
        let (survey, own_groups) = rayon::in_place_scope(|scope| {
            scope.spawn(|_| namer = Some(sources.read(order)));
            find()
        })?;
        check_count(
            "nodes in the communities",
            survey.found.membership().len(),
            network.node_count(),
        )?;
        let names = namer.map(|namer| namer.name(&graph.csr, &survey, own_groups.as_ref()));
        let labels = name_by.is_none().then(|| sources.digest(order));
        Ok(Self {
            survey,
            grouped_by: own_groups.map(|own| own.attribute),
            names: names.unwrap_or_default(),
            labels,
            named_by: name_by.map(str::to_owned),
            lineage: None,
            basis: None,
            losses: Vec::new(),
        })
    }

    /// The same regions in a network that may have other labels. The user's own names stay.
    pub(crate) fn renamed(
        &self,
        nodes: (&Network, &Graph),
        order: &[u32],
        name_by: Option<&str>,
    ) -> Result<Self> {
        check_count(
            "nodes in the communities",
            self.communities().membership().len(),
            nodes.0.node_count(),
        )?;
        let have_changed =
            |labels| Sources::new(nodes.0, None).is_ok_and(|new| new.digest(order) != labels);
        if name_by.is_none() && !self.labels.is_some_and(have_changed) {
            return Ok(self.clone());
        }
        let own_groups = self
            .grouped_by
            .clone()
            .map(|attribute| OwnGroups { attribute, names: self.names().collect() });
        let mut renamed =
            Self::new(nodes, name_by, order, || Ok((self.survey.clone(), own_groups)))?;
        renamed.basis = self.basis;
        if let Some(lineage) = &self.lineage {
            renamed.set_lineage(lineage.clone());
        }
        let pairs = renamed.names.iter_mut().flatten().zip(self.names.iter().flatten());
        for (new, old) in pairs.filter(|(_, old)| old.source == Source::User) {
            (new.parts, new.source) = (old.parts.clone(), Source::User);
        }
        Ok(renamed)
    }

    /// Gives the regions their lasting numbers, also within their names.
    pub(crate) fn set_lineage(&mut self, lineage: Arc<Lineage>) {
        for level in Level::ALL {
            for (rank, (name, descent)) in
                self.names[level as usize].iter_mut().zip(lineage.at(level)).enumerate()
            {
                if let Some(last) = name.parts.last_mut()
                    && *last == level.bare_name(rank)
                {
                    *last = level.bare_name(descent.number as usize);
                }
            }
        }
        self.lineage = Some(lineage);
    }

    /// What has changed since the previous map, if these are an update's.
    pub fn changes(&self) -> Option<&Changes> {
        Some(&self.update()?.changes)
    }

    pub(crate) fn update(&self) -> Option<&Lineage> {
        self.lineage.as_deref().filter(|lineage| !lineage.node_changes.is_empty())
    }

    /// Whether they were read from a stored map, and so no option of this job made them.
    pub(crate) fn are_stored(&self) -> bool {
        self.lineage.is_some() && self.update().is_none()
    }

    /// A map's shape comes from the links, so the user's groups have no say in it, and a stored map
    /// lacks the finer levels.
    pub(crate) fn suit_placement(&self) -> bool {
        self.survey.has_all_levels && self.grouped_by.is_none()
    }

    pub(crate) fn stored_source(&self, name: &Name) -> Source {
        // A pickle does not say which attribute it was.
        let unknown = self.labels.is_none().then_some("");
        name.stored_source(self.named_by.as_deref().or(unknown))
    }

    /// For each region of a level, from the largest down, the number that outputs give it. That is
    /// its place in this list, unless it was kept from a [previous map](crate::map::Previous).
    pub fn numbers(&self, level: Level) -> Vec<u32> {
        match &self.lineage {
            Some(lineage) => lineage.at(level).iter().map(|descent| descent.number).collect(),
            None => (0..self.names_at(level).len() as u32).collect(),
        }
    }

    /// Each community's name at its [number](Self::numbers). A number that is not in use has none.
    pub fn names_by_number(&self) -> Vec<String> {
        let numbers = self.numbers(Level::Community);
        let mut names =
            vec![String::new(); numbers.iter().max().map_or(0, |&last| last as usize + 1)];
        for (number, name) in numbers.into_iter().zip(self.names()) {
            names[number as usize] = name;
        }
        names
    }

    /// As [`membership`](Self::membership), by the regions' [numbers](Self::numbers).
    pub fn numbered_membership(&self, level: Level) -> Option<Vec<u32>> {
        let numbers = self.numbers(level);
        Some(self.membership(level)?.iter().map(|&rank| numbers[rank as usize]).collect())
    }

    /// Which node lies in which community.
    pub fn communities(&self) -> &Communities {
        &self.survey.found
    }

    /// Each node's region at a level, unless the links do not support that level.
    pub fn membership(&self, level: Level) -> Option<&[u32]> {
        Some(&self.tier(level)?.regions.of_nodes)
    }

    /// How well the links support the communities as a whole: from 0, if as much weight crosses
    /// their borders as in a graph without structure, to 1, if none does.
    pub fn firmness(&self) -> f32 {
        self.survey.firmness
    }

    /// Whether no community stands out from those that chance would give.
    pub fn are_chance(&self) -> bool {
        self.survey.is_chance
    }

    /// A warning for the user, if they [are chance](Self::are_chance) or only the branches of a tree.
    pub fn warning(&self) -> Option<Warning> {
        if self.survey.are_branches && self.firmness() < FIRM {
            let cause = "the graph is a tree, or nearly, so its regions are only its branches";
            return Some(Warning::new(cause, None));
        }
        let reason = match self.grouped_by {
            Some(_) => "groups drawn at random would hold as many",
            None => "a random graph with the same degrees divides as well",
        };
        Some(Warning::new(format_args!("{}: {reason}", self.caveat()?), None))
    }

    /// That, and what an update or a table of names could not keep.
    pub fn warnings(&self) -> Vec<Warning> {
        self.warning().into_iter().chain(self.losses.iter().cloned()).collect()
    }

    /// Each community's name: the words that set it apart, its best-known members, or the user's own.
    pub fn names(&self) -> impl ExactSizeIterator<Item = String> {
        self.names_at(Level::Community).iter().map(Name::to_string)
    }

    pub(crate) fn names_at(&self, level: Level) -> &[Name] {
        &self.names[level as usize]
    }

    pub(crate) fn tier(&self, level: Level) -> Option<&Tier> {
        match level {
            Level::Continent => self.survey.continents.as_ref(),
            Level::Community => Some(&self.survey.communities),
            Level::District => self.survey.districts.as_ref(),
        }
    }

    /// What a run, a picture, a page and the window say if the regions are chance.
    pub(crate) fn caveat(&self) -> Option<String> {
        self.are_chance().then(|| match &self.grouped_by {
            Some(attribute) => format!("the links follow {attribute:?} no more than chance would"),
            None => "the regions are no more than chance would give".into(),
        })
    }

    pub(crate) fn caveat_sentence(&self) -> Option<String> {
        self.caveat().map(|text| text[..1].to_uppercase() + &text[1..])
    }

    /// How many regions have more than one node. They come first.
    pub(crate) fn count_of_several(&self, level: Level) -> usize {
        self.tier(level).map_or(0, |tier| tier.typical.partition_point(|members| members.len() > 1))
    }

    /// For each district, whether it is less than its whole community.
    pub(crate) fn districts_with_siblings(&self) -> Vec<bool> {
        let Some(districts) = self.tier(Level::District) else { return Vec::new() };
        let parents = districts.regions.within(&self.survey.communities.regions);
        let counts = parents.sizes();
        parents.of_nodes.iter().map(|&parent| counts[parent as usize] > 1).collect()
    }

    /// Whether a node's community is firm, or a tree's branch.
    pub(crate) fn is_firm_at(&self, node: usize) -> bool {
        let Survey { communities, are_branches, .. } = &*self.survey;
        *are_branches || communities.firmness[communities.regions.of_nodes[node] as usize] >= FIRM
    }

    /// A node's region, if that has a colour: it is firm, as its community is, and has other nodes.
    pub(crate) fn colored_at(&self, level: Level, node: usize) -> Option<u32> {
        let tier = self.tier(level).filter(|_| self.is_firm_at(node))?;
        let region = tier.regions.of_nodes[node] as usize;
        let is_firm = level == Level::Community || tier.firmness[region] >= FIRM;
        (is_firm && tier.typical[region].len() > 1).then_some(region as u32)
    }

    /// A node's region, if that is drawn: in colour, or else pale, since the user has named it.
    pub(crate) fn drawn_at(&self, level: Level, node: usize) -> Option<u32> {
        self.colored_at(level, node).or_else(|| {
            let tier = self.tier(level)?;
            let region = tier.regions.of_nodes[node] as usize;
            let is_named = self.names_at(level)[region].source == Source::User;
            (is_named && tier.typical[region].len() > 1).then_some(region as u32)
        })
    }

    /// A community's most typical member.
    pub(crate) fn typical(&self, region: usize) -> usize {
        self.survey.communities.typical[region][0] as usize
    }
}
