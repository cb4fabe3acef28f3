//! Names every region after its words, or where those tell too little, after its members.

use std::borrow::Cow;
use std::sync::OnceLock;

use hashbrown::HashSet;
use rayon::prelude::*;

use super::name::{Name, Source, listed};
use super::ranking::Ranking;
use super::{Level, OwnGroups};
use crate::Result;
use crate::engine::support::{fingerprint, places_in};
use crate::engine::{Csr, Partition};
use crate::formats::network::Network;
use crate::regions::survey::{Survey, Tier};
use crate::regions::topics::{Topic, Topics, has_words};

/// An attribute of such a name says whose each text is.
const AUTHORS: [&str; 3] = ["author", "authors", "owner"];

/// Words must be at least so [telling](Topic::tellingness). Among people's names they must be far
/// more so, since every country has its common ones.
const TELLING: f64 = 0.025;
const TELLING_OF_PEOPLE: f64 = 0.5;
/// They must also have this share of the best-known member's [reach](Ranking::reach). A hub that
/// half of a region links to says more of it than a word that a fifth of it uses.
const AGAINST_REACH: f64 = 0.5;
/// A name has this many members.
const NAMESAKES: usize = 2;
/// That of a continent has up to this many communities.
const LEADING: usize = 3;
/// In letters. A name takes no further part that would make it longer than the first, and one
/// label is cut at the second.
const USUAL_LENGTH: usize = 40;
const LONGEST_LABEL: usize = 80;

/// The texts that regions are named from.
pub(crate) struct Sources<'a> {
    network: &'a Network,
    /// The columns of the texts, unless those are the labels, and of their authors.
    column: Option<usize>,
    authors: Option<usize>,
    /// The texts end to end in the order in which they are read, so that no pass waits for memory.
    joined: OnceLock<String>,
    ordered: OnceLock<Vec<&'a str>>,
}

impl<'a> Sources<'a> {
    /// The values of an attribute, or else the labels.
    pub fn new(network: &'a Network, name_by: Option<&str>) -> Result<Self> {
        name_by.map(|name| network.values(name)).transpose()?;
        let find = |name: &str| network.node_values.find(name);
        let is_other =
            |name: &&&str| name_by.is_none_or(|chosen| !chosen.eq_ignore_ascii_case(name));
        let (column, authors) =
            (name_by.and_then(find), AUTHORS.iter().filter(is_other).find_map(|name| find(name)));
        Ok(Self { network, column, authors, joined: OnceLock::new(), ordered: OnceLock::new() })
    }

    /// Those of a column for some nodes, or else their labels.
    fn texts(&self, column: Option<usize>, nodes: &[u32]) -> Vec<&'a str> {
        let (values, label) = (&self.network.node_values, self.network.labels());
        let text = |&node: &u32| match column {
            Some(column) => values.get(node as usize, column).unwrap_or_default(),
            None => label(node as usize),
        };
        nodes.par_iter().map(text).collect()
    }

    /// A number that changes with the texts. `order` has all nodes, and is that in which they were read.
    pub fn digest(&self, order: &[u32]) -> u64 {
        let digest = |(&node, text): (&u32, &&str)| {
            u64::from(fingerprint(text)).wrapping_mul(2 * u64::from(node) + 1)
        };
        let read = self.ordered.get().filter(|texts| !texts.is_empty());
        let texts = read.map_or_else(|| self.texts(self.column, order).into(), Cow::from);
        order.par_iter().zip(&*texts).map(digest).reduce(|| 0, u64::wrapping_add)
    }

    /// The longer half of the work, which needs no regions yet. Between equals, the first in `order` wins.
    pub fn read(&'a self, order: &[u32]) -> Namer<'a> {
        let are_ids = self.column.is_none() && self.network.label_column().is_none();
        let is_number = |node: usize| self.network.id(node).bytes().all(|own| own.is_ascii_digit());
        let are_mute = are_ids && (0..order.len()).into_par_iter().all(is_number);
        let mut texts = self.texts(self.column, if are_mute { &[] } else { order });
        let mut rest = self.joined.get_or_init(|| texts.concat()).as_str();
        texts.iter_mut().for_each(|text| (*text, rest) = rest.split_at(text.len()));
        let texts = self.ordered.get_or_init(|| texts);
        let authors = self.authors.map_or(Vec::new(), |column| self.texts(Some(column), order));
        let topics = Topics::new(texts, &authors);
        let is_wary = topics.are_personal && self.column.is_none();
        let least_telling = if is_wary { TELLING_OF_PEOPLE } else { TELLING };
        Namer {
            sources: self,
            topics,
            least_telling,
            places: places_in(order),
            order: order.into(),
        }
    }
}

pub(crate) struct Namer<'a> {
    sources: &'a Sources<'a>,
    topics: Topics<'a>,
    least_telling: f64,
    /// The nodes as the topics have them, and each node's place there.
    order: Vec<u32>,
    places: Vec<u32>,
}

impl Namer<'_> {
    /// The names at each level. The user's own groups are called by their values.
    pub fn name(&self, csr: &Csr, survey: &Survey, groups: Option<&OwnGroups>) -> [Vec<Name>; 3] {
        let in_order = |tier: &Tier| {
            let of_nodes = self.order.iter().map(|&node| tier.regions.of_nodes[node as usize]);
            Partition { of_nodes: of_nodes.collect(), count: tier.regions.count }
        };
        let mut topics = self.topics.of(&in_order(&survey.communities), |_| None);
        let mut communities =
            self.name_level(csr, Level::Community, &survey.communities, &topics, |_| &[]);
        if let Some(OwnGroups { attribute, names }) = groups {
            for (name, group) in communities.iter_mut().zip(names) {
                (name.parts, name.source) =
                    (vec![group.clone()], Source::Attribute(attribute.clone()));
            }
        }
        // The words that a community's name leaves unused are free for its districts.
        for (topic, name) in topics.iter_mut().zip(&communities) {
            topic.naming = topic.words.iter().zip(&name.parts).take_while(|(a, b)| a == b).count();
        }
        let districts = survey.districts.as_ref().map(|tier| {
            let parents = tier.regions.within(&survey.communities.regions).of_nodes;
            let own = self
                .topics
                .of(&in_order(tier), |district| Some(&topics[parents[district] as usize]));
            self.name_level(csr, Level::District, tier, &own, |district| {
                &communities[parents[district] as usize].parts
            })
        });
        let continents = survey.continents.as_ref().map(|tier| {
            let topics = self.topics.of(&in_order(tier), |_| None);
            let mut names = self.name_level(csr, Level::Continent, tier, &topics, |_| &[]);
            let within = survey.communities.regions.within(&tier.regions).members();
            for (name, within) in names.iter_mut().zip(within.iter()) {
                name.after_largest(
                    within.iter().map(|&community| &communities[community as usize]),
                );
            }
            names
        });
        [continents.unwrap_or_default(), communities, districts.unwrap_or_default()]
    }

    /// `inherited` gives the parts of the name of a region's parent, which its own avoids.
    fn name_level<'p>(
        &self,
        csr: &Csr,
        level: Level,
        tier: &Tier,
        topics: &[Topic],
        inherited: impl Fn(usize) -> &'p [String] + Sync,
    ) -> Vec<Name> {
        let members = tier.regions.members();
        let label = self.sources.network.telling_labels();
        let name = |(region, topic): (usize, &Topic)| {
            let ranking = Ranking::new(
                csr,
                &tier.regions,
                members.of(region),
                &tier.typical[region],
                &self.places,
            );
            let members = ranking.members.iter().map(|&node| label(node as usize).into()).collect();
            self.choose(topic, members, ranking.reach, inherited(region))
        };
        let (mut names, spares): (Vec<_>, Vec<_>) = topics.par_iter().enumerate().map(name).unzip();
        let mut taken = HashSet::new();
        for (number, (name, spares)) in names.iter_mut().zip(spares).enumerate() {
            let mut spares = spares.into_iter().take(NAMESAKES);
            while name.parts.is_empty() || !taken.insert(essence(&name.parts)) {
                name.parts.push(spares.next().unwrap_or_else(|| level.bare_name(number)));
            }
        }
        names
    }

    /// Also gives further parts, in case a larger region has the same name.
    fn choose(
        &self,
        topic: &Topic,
        members: Vec<String>,
        reach: f64,
        inherited: &[String],
    ) -> (Name, Vec<String>) {
        let is_in = |parts: &[String], part: &str| {
            parts.iter().any(|one| one.to_lowercase() == part.to_lowercase())
        };
        let mut labels = Vec::new();
        for label in
            members.iter().filter(|label| has_words(label)).map(|label| clipped(label.trim()))
        {
            labels.extend((!is_in(&labels, &label)).then_some(label));
        }
        // Titles are too long to be read as names, and true of one member alone.
        let are_titles =
            labels.iter().map(|label| length(label)).sum::<usize>() >= USUAL_LENGTH * labels.len();
        let is_rival = self.sources.column.is_none() && !are_titles;
        let least = self.least_telling.max(if is_rival { AGAINST_REACH * reach } else { 0.0 });
        let words = topic.words.clone();
        if labels.iter().any(|label| !is_in(inherited, label)) {
            labels.retain(|label| !is_in(inherited, label));
        } else {
            labels.truncate(1);
        }
        let by_words =
            !words.is_empty() && (topic.tellingness >= least || labels.is_empty() || are_titles);
        let (source, most, mut parts) = if by_words {
            labels.retain(|label| !is_in(&words, label));
            (Source::Words, topic.naming.min(words.len()), [words, labels].concat())
        } else {
            (if labels.is_empty() { Source::Number } else { Source::Members }, NAMESAKES, labels)
        };
        let fits = |&count: &usize| count == 1 || length(&listed(&parts[..count])) <= USUAL_LENGTH;
        let count = (1..=most.min(parts.len())).take_while(fits).count();
        let spares = parts.split_off(count);
        (Name { parts, source, words: topic.words.clone(), members }, spares)
    }
}

impl Name {
    /// Takes the first parts of the names of a continent's communities, which come from the largest down.
    /// One of a single community is called as that is.
    fn after_largest<'a>(&mut self, communities: impl Iterator<Item = &'a Self>) {
        let named = Vec::from_iter(
            communities.filter(|own| own.source != Source::Number).take(2 * LEADING),
        );
        let mut parts = Vec::<String>::new();
        for lead in named.iter().map(|own| &own.parts[0]) {
            let is_new = parts.iter().all(|part| part.to_lowercase() != lead.to_lowercase());
            let fits =
                parts.len() < NAMESAKES || length(&listed(&parts)) + length(lead) < USUAL_LENGTH;
            parts.extend((is_new && fits && parts.len() < LEADING).then(|| lead.clone()));
        }
        let has_words = named.iter().any(|own| own.source == Source::Words);
        match named[..] {
            [] => {}
            [only] => (self.parts, self.source) = (only.parts.clone(), only.source.clone()),
            _ => {
                (self.parts, self.source) =
                    (parts, if has_words { Source::Words } else { Source::Members })
            }
        }
    }
}

fn length(text: &str) -> usize {
    text.chars().count()
}

/// What two names have in common if a reader would take one for the other.
fn essence(parts: &[String]) -> Vec<String> {
    let mut parts: Vec<_> = parts.iter().map(|part| part.to_lowercase()).collect();
    parts.sort_unstable();
    parts
}

fn clipped(label: &str) -> String {
    let Some((end, _)) = label.char_indices().nth(LONGEST_LABEL) else { return label.into() };
    let end = label[..end].rfind(' ').filter(|&space| space > end / 2).unwrap_or(end);
    format!("{}…", &label[..end])
}
