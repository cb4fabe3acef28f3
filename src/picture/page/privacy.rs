//! Keeps out of a page what it does not hold, also from the labels and the regions.

use std::sync::Arc;

use super::contents::Contents;
use crate::formats::fault::shown;
use crate::formats::network::Network;
use crate::picture::Painter;
use crate::regions::name::{Name, Source, bearer_of};
use crate::regions::{Level, Regions};
use crate::{Graph, Hint, Result, Warning};

/// The texts that a page may hold.
pub struct Public<'a> {
    pub contents: Contents<'a>,
    pub labels: Vec<&'a str>,
    pub regions: Option<Arc<Regions>>,
    /// What it lacks of the regions, in words.
    withheld: Option<String>,
    /// The attribute that the regions give away, though the page does not hold it.
    disclosed: Option<String>,
    /// What is missing from the page, or in it, that its author may not expect.
    pub notes: Vec<Warning>,
}

impl<'a> Public<'a> {
    pub fn new(painter: &Painter, network: &'a Network) -> Result<Self> {
        let regions = painter.appearance.regions.as_ref();
        let mut public = Self {
            contents: Contents::new(&painter.style, network, regions.map(Arc::as_ref))?,
            labels: (0..network.node_count()).map(network.labels()).collect(),
            regions: None,
            withheld: None,
            disclosed: None,
            notes: Vec::new(),
        };
        if !public.contents.has_ids {
            public.withhold_ids(painter.style.page_attributes.is_some());
        }
        let Some(regions) = regions else { return Ok(public) };
        let hidden = regions.grouped_by.as_deref().filter(|name| !public.allows(regions, name));
        match hidden {
            Some(name) if regions.are_stored() => {
                let groups = format!("the regions, which are the groups of {}", shown(name));
                public.note(format_args!(
                    "the page leaves out {groups}, since it does not hold that"
                ));
                public.withheld = Some("the regions".into());
            }
            _ => {
                public.disclosed = hidden.map(str::to_owned);
                public.regions = Some(public.screened(regions, painter)?);
            }
        }
        if let Some(name) = public.disclosed.as_deref().map(shown) {
            public.note(format_args!(
                "the page holds which nodes share a value of {name}, since those are its regions"
            ));
        }
        Ok(public)
    }

    pub fn summary(&self) -> Warning {
        let regions = self.regions.as_ref().map(|own| {
            match own.grouped_by.as_ref().or(self.disclosed.as_ref()) {
                Some(name) => format!("the groups of {} as regions", shown(name)),
                None => "the regions".into(),
            }
        });
        self.contents.summary(regions, self.withheld.as_deref())
    }

    fn note(&mut self, cause: impl std::fmt::Display) {
        self.notes.push(Warning::new(cause, None));
    }

    fn allows(&self, regions: &Regions, attribute: &str) -> bool {
        let is_asked = [&regions.grouped_by, &regions.named_by]
            .iter()
            .any(|own| own.as_deref() == Some(attribute));
        self.contents.allows(attribute) || is_asked && self.contents.follows_options_of(regions)
    }

    /// `is_chosen` says that the author has listed the attributes, and so may expect no ids at all.
    fn withhold_ids(&mut self, is_chosen: bool) {
        let network = self.contents.network;
        let Some(labels) = network.label_attribute().and_then(|name| network.attribute(name))
        else {
            let cause = "the nodes have no labels, so the page shows their ids";
            return self.notes.extend(is_chosen.then(|| {
                Warning::new(
                    cause,
                    Hint::new("{label} names an attribute to show in their place, or none"),
                )
            }));
        };
        self.labels = labels.map(Option::unwrap_or_default).collect();
        let blank = self.labels.iter().filter(|label| label.is_empty()).count();
        if blank > 0 && blank < self.labels.len() {
            let nodes =
                if blank == 1 { "1 node has".into() } else { format!("{blank} nodes have") };
            self.note(format_args!(
                "{nodes} no label, and the page shows none, since id is not among its attributes"
            ));
        }
    }

    /// The same regions, named only by their author or from what the page holds.
    fn screened(&mut self, regions: &Arc<Regions>, painter: &Painter) -> Result<Arc<Regions>> {
        let telling = self.contents.network.telling_labels();
        let has_hidden_ids = !self.contents.has_ids
            && self.labels.iter().enumerate().any(|(node, &label)| telling(node) != label);
        let has_hidden_words = regions.labels.is_none()
            && !self.contents.follows_options_of(regions)
            && !self.contents.allows(regions.named_by.as_deref().unwrap_or_default());
        let is_plain = |name: &Name| {
            matches!(name.source, Source::User | Source::Number | Source::Words | Source::Members)
        };
        if !has_hidden_ids
            && !has_hidden_words
            && self.disclosed.is_none()
            && regions.names.iter().flatten().all(is_plain)
        {
            return Ok(regions.clone());
        }

        let mut public = Regions::clone(regions);
        public.grouped_by.take_if(|_| self.disclosed.is_some());
        let (mut unnamed, mut has_hidden_source) = (Vec::new(), false);
        for level in Level::ALL {
            let Some(tier) = regions.tier(level) else { continue };
            let (names, members) = (&mut public.names[level as usize], tier.regions.members());
            for (rank, (name, members)) in names.iter_mut().zip(members.iter()).enumerate() {
                let is_group = |attribute: &String| {
                    level == Level::Community && regions.grouped_by.as_ref() == Some(attribute)
                };
                let supported = |texts: &mut Vec<String>, attribute: Option<&str>| {
                    let lead = texts.first().cloned();
                    texts.retain(|text| {
                        level.is_bare_name(text) || self.supports(text, members, attribute)
                    });
                    texts.first() == lead.as_ref()
                };
                if has_hidden_words {
                    name.words.clear();
                } else if has_hidden_ids && regions.labels.is_some() {
                    supported(&mut name.words, None);
                }
                let is_hidden = match &name.source {
                    Source::Words => has_hidden_words,
                    Source::Attribute(attribute) => !self.allows(regions, attribute),
                    _ => false,
                };
                let stays = !is_hidden
                    && match &name.source {
                        Source::User | Source::Number => true,
                        Source::Words | Source::Members if !has_hidden_ids => true,
                        Source::Words | Source::Members => {
                            supported(&mut name.parts, regions.named_by.as_deref())
                        }
                        _ if self.contents.has_all => true,
                        Source::Labels => supported(&mut name.parts, None),
                        Source::Attribute(attribute) if is_group(attribute) => true,
                        Source::Attribute(attribute) => supported(&mut name.parts, Some(attribute)),
                    };
                has_hidden_source |= is_hidden;
                unnamed.extend((!stays).then_some((level as usize, rank)));
            }
        }
        if !unnamed.is_empty() {
            let mut fresh = self.named_after_labels(regions, painter)?;
            for (level, rank) in unnamed {
                std::mem::swap(&mut public.names[level][rank], &mut fresh.names[level][rank]);
            }
        }
        if has_hidden_source {
            self.withheld = Some("the names that were made from other attributes".into());
            self.note("the page names its regions after the labels, since it leaves out the attribute that named them");
        }
        Ok(public.into())
    }

    /// Whether a member's label has the words of a text, or its value of an attribute.
    fn supports(&self, text: &str, members: &[u32], attribute: Option<&str>) -> bool {
        let (values, bears) = (&self.contents.network.node_values, bearer_of(text));
        let column = attribute.and_then(|name| values.find(name));
        let value = |node: usize| values.get(node, column?);
        members.iter().any(|&node| {
            bears(self.labels[node as usize]) || value(node as usize).is_some_and(&bears)
        })
    }

    fn named_after_labels(&self, regions: &Regions, painter: &Painter) -> Result<Regions> {
        let pairs = painter.edges.pairs.iter().map(|&pair| pair.into());
        let graph = Graph::builder().nodes(self.labels.len()).edges(pairs).build()?;
        let mut shown = Network::from_graph(&graph);
        shown.set_attribute("label", self.labels.iter().map(Some))?;
        let order = Vec::from_iter(0..self.labels.len() as u32);
        let mut renamed =
            Regions::new((&shown, &graph), None, &order, || Ok((regions.survey.clone(), None)))?;
        regions.lineage.iter().for_each(|lineage| renamed.set_lineage(lineage.clone()));
        Ok(renamed)
    }
}
