//! What a page holds: the labels, the regions, and the attributes that an option names.

use crate::formats::fault::shown;
use crate::formats::network::Network;
use crate::picture::{ColorBy, SizeBy, Style};
use crate::regions::Regions;
use crate::{Hint, Result, Warning};

/// Among a page's attributes, this name stands for the nodes' ids.
pub const ID: &str = "id";
/// A line names this many attributes.
const MOST_LISTED: usize = 8;

pub struct Contents<'a> {
    pub network: &'a Network,
    pub attributes: Vec<&'a str>,
    pub has_ids: bool,
    pub has_all: bool,
    /// Whether the user has listed no attributes, so that those of the regions' options count.
    is_usual: bool,
}

impl<'a> Contents<'a> {
    pub fn new(style: &Style, network: &'a Network, regions: Option<&Regions>) -> Result<Self> {
        let listed = style.page_attributes.iter().flatten().map(String::as_str);
        // An attribute of such a name is meant, and not the word.
        let is_word =
            |name: &str, word: &str| name == word && network.attribute_name(word).is_none();
        let has_all = listed.clone().any(|name| is_word(name, "all"));
        let has_ids = has_all || listed.clone().any(|name| name == ID);
        let is_attribute = |name: &&str| {
            !["", "none"].contains(name) && ![ID, "all"].iter().any(|word| is_word(name, word))
        };
        let mut wanted = Vec::from_iter(network.descriptive_attributes().filter(|_| has_all));
        wanted.extend(listed.filter(is_attribute));
        if let ColorBy::Attribute(name) = &style.color_by {
            wanted.push(name);
        }
        if let SizeBy::Attribute(name) = &style.size_by {
            wanted.push(name);
        }
        let mut contents = Self {
            network,
            attributes: Vec::new(),
            has_ids,
            has_all,
            is_usual: style.page_attributes.is_none(),
        };
        let asked = regions.filter(|regions| contents.follows_options_of(regions));
        let of_regions = asked.into_iter().flat_map(|own| [&own.grouped_by, &own.named_by]);
        let is_new = |name: &&str| network.label_attribute() != Some(name);
        wanted.extend(
            of_regions.filter_map(|name| network.attribute_name(name.as_deref()?)).filter(is_new),
        );
        for name in wanted {
            network.values(name).map(drop)?;
            let name =
                network.attribute_name(name).filter(|name| !contents.attributes.contains(name));
            contents.attributes.extend(name);
        }
        Ok(contents)
    }

    /// Whether what this job's options made of the regions counts as asked for.
    pub fn follows_options_of(&self, regions: &Regions) -> bool {
        self.is_usual && !regions.are_stored()
    }

    /// Whether the page may show what was made from an attribute.
    pub fn allows(&self, name: &str) -> bool {
        let is_held =
            |name| self.network.label_attribute() == Some(name) || self.attributes.contains(&name);
        self.has_all || self.network.attribute_name(name).is_some_and(is_held)
    }

    /// One line. `regions` says what the page has of those, and `withheld` what else it lacks.
    pub fn summary(&self, regions: Option<String>, withheld: Option<&str>) -> Warning {
        let network = self.network;
        let label = network.labels();
        let differs = |_: &&str| network.ids().enumerate().any(|(node, id)| label(node) != id);
        // The labels may be a copy of another attribute, which the page then holds too.
        let is_copied = |name: &&str| {
            let mut values = network.attribute(name).into_iter().flatten().enumerate();
            values.all(|(node, value)| value.is_none_or(|value| value == label(node)))
        };
        let copied = network.descriptive_attributes().find(is_copied);
        let attribute = network.label_attribute().filter(differs).map(|own| copied.unwrap_or(own));
        let labels = match attribute {
            None => "the ids as labels".into(),
            Some("label") => "the labels".into(),
            Some(name) => format!("{} as labels", shown(name)),
        };
        let ids = attribute.map(|_| "the ids".to_owned());
        let (held_ids, hidden_ids) = if self.has_ids { (ids, None) } else { (None, ids) };
        let held = ["the edges".into(), labels].into_iter().chain(held_ids).chain(regions);
        let is_held = |name: &&str| self.attributes.contains(name) || copied == Some(name);
        let others = network.descriptive_attributes().filter(|name| !is_held(name));
        let hidden = Vec::from_iter(
            hidden_ids.into_iter().chain(withheld.map(str::to_owned)).chain(listed(others)),
        );
        let held = joined(held.chain(listed(self.attributes.iter().copied())).collect());
        match hidden.is_empty() {
            true => {
                Warning::new(format_args!("the page holds {held}, and leaves nothing out"), None)
            }
            false => Warning::new(
                format_args!("the page holds {held}, and leaves out {}", joined(hidden)),
                Hint::new("{page_attributes=all} adds that"),
            ),
        }
    }
}

fn listed<'a>(mut names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut first = Vec::from_iter(names.by_ref().take(MOST_LISTED).map(shown));
    first.extend(Some(names.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    first
}

fn joined(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
