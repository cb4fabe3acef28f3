//! Keeps out of a page what its author left out, also from the labels and the regions' names.

use std::sync::Arc;

use crate::network::Network;
use crate::picture::{ColorBy, Painter, SizeBy, Style};
use crate::regions::name::Source;
use crate::regions::{Level, Regions};
use crate::{Graph, Result, Warning};

/// Among a page's attributes, this name stands for the nodes' ids.
pub const ID: &str = "id";

/// The texts that a page may hold.
pub struct Public<'a> {
    pub labels: Vec<&'a str>,
    pub holds_ids: bool,
    pub regions: Option<Arc<Regions>>,
    /// What is missing from the page, or in it, that its author may not expect.
    pub notes: Vec<Warning>,
}

impl<'a> Public<'a> {
    pub fn new(painter: &Painter, network: &'a Network) -> Result<Self> {
        let Painter { style, appearance, .. } = painter;
        let holds_ids =
            style.page_attributes.as_ref().is_none_or(|names| names.iter().any(|name| name == ID));
        let labels = (0..network.node_count()).map(network.labels()).collect();
        let regions = appearance.regions.clone();
        let mut public = Self { labels, holds_ids, regions, notes: Vec::new() };
        if !holds_ids {
            public.withhold_ids(network);
        }
        if let Some(regions) =
            appearance.regions.as_ref().filter(|_| style.page_attributes.is_some())
        {
            public.regions = Some(public.named_anew(regions, painter, network)?);
        }
        Ok(public)
    }

    fn note(&mut self, cause: impl std::fmt::Display) {
        self.notes.push(Warning::new(cause, None));
    }

    fn withhold_ids(&mut self, network: &'a Network) {
        let Some(labels) = network.label_attribute().and_then(|name| network.attribute(name))
        else {
            let cause = "the nodes have no labels, so the page shows their ids";
            return self.notes.push(Warning::new(cause, crate::Hint::ChooseLabels));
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

    /// The same regions, named only from what the page holds, or by their author.
    fn named_anew(
        &mut self,
        regions: &Arc<Regions>,
        painter: &Painter,
        network: &Network,
    ) -> Result<Arc<Regions>> {
        let is_held = |name: &&str| holds(&painter.style, network, name);
        let named_by = regions.named_by.as_deref().filter(is_held);
        let hidden_groups = regions.grouped_by.as_deref().filter(|name| !is_held(name));
        let has_hidden_words = regions.labels.is_none() && named_by.is_none();
        let telling = network.telling_labels();
        let has_hidden_ids = !self.holds_ids
            && self.labels.iter().enumerate().any(|(node, &label)| telling(node) != label);
        if !has_hidden_words && !has_hidden_ids && hidden_groups.is_none() {
            return Ok(regions.clone());
        }

        let pairs = painter.edges.pairs.iter().map(|&pair| pair.into());
        let graph = Graph::builder().nodes(self.labels.len()).edges(pairs).build()?;
        let mut shown = Network::from_graph(&graph);
        shown.set_attribute("label", self.labels.iter().map(Some))?;
        if let Some(name) = named_by {
            shown.set_attribute(name, network.values(name)?)?;
        }
        let mut renamed =
            Regions::new((&shown, &graph), named_by, || Ok((regions.survey.clone(), None)))?;
        regions.lineage.iter().for_each(|lineage| renamed.set_lineage(lineage.clone()));
        renamed.grouped_by = regions.grouped_by.clone().filter(|_| hidden_groups.is_none());
        let groups: Vec<_> =
            hidden_groups.and_then(|name| network.attribute(name)).into_iter().flatten().collect();
        for level in Level::ALL {
            for (region, own) in regions.names_at(level).iter().enumerate() {
                let value = || groups.get(regions.typical(region)).copied().flatten();
                let is_value = level == Level::Community
                    && value().is_some_and(|value| value.contains(&own.to_string()));
                // An update takes any name that the labels do not bear out for the user's.
                let may_be_hidden =
                    regions.lineage.is_some() && (has_hidden_words || has_hidden_ids);
                if own.source == Source::User && !is_value && !may_be_hidden {
                    renamed.names[level as usize][region].give(&own.to_string());
                }
            }
        }
        if has_hidden_words || hidden_groups.is_some() {
            self.note("the page names its regions after the labels, since it leaves out the attribute that named them");
        }
        Ok(renamed.into())
    }
}

fn holds(style: &Style, network: &Network, name: &str) -> bool {
    network.attribute_name(name).is_some_and(|name| {
        network.label_attribute() == Some(name)
            || held_attributes(style, network).is_ok_and(|held| held.contains(&name))
    })
}

/// The attributes that were chosen, or else all, and those that colour and size show.
pub fn held_attributes<'a>(style: &Style, network: &'a Network) -> Result<Vec<&'a str>> {
    let mut wanted: Vec<&str> = match &style.page_attributes {
        Some(chosen) => chosen.iter().map(String::as_str).collect(),
        None => network.descriptive_attributes().collect(),
    };
    wanted.retain(|&name| name != ID || network.attribute_name(ID).is_some());
    if let ColorBy::Attribute(name) = &style.color_by {
        wanted.push(name);
    }
    if let SizeBy::Attribute(name) = &style.size_by {
        wanted.push(name);
    }
    let mut held = Vec::new();
    for name in wanted {
        network.values(name).map(drop)?;
        held.extend(network.attribute_name(name).filter(|name| !held.contains(name)));
    }
    Ok(held)
}
