//! Whose a stored name is, or what it was made from: as a file records it, or as far as it can be told.

use super::Level;
use super::name::{Source, bearer_of, parts_of};
use crate::engine::support::fingerprint;
use crate::formats::network::Network;

const ATTRIBUTE: &str = "attribute:";
/// A shorter part is in some text or other by chance.
const LEAST_TELLING: usize = 3;

/// A digest of the name, and then its source. So a name that was edited in the file is known as typed.
pub(crate) fn recorded(name: &str, source: &Source) -> String {
    let source = match source {
        Source::User => "user",
        Source::Number => "number",
        Source::Attribute(name) => &format!("{ATTRIBUTE}{name}"),
        Source::Words | Source::Members | Source::Labels => "labels",
    };
    format!("{} {source}", digest(name))
}

#[derive(Clone, Debug)]
pub(crate) struct Record {
    digest: String,
    source: Source,
}

impl Record {
    /// Undoes [`recorded`].
    pub fn parse(text: &str) -> Option<Self> {
        let (digest, source) = text.split_once(' ')?;
        let source = match source {
            "user" => Source::User,
            "number" => Source::Number,
            "labels" => Source::Labels,
            _ => Source::Attribute(source.strip_prefix(ATTRIBUTE)?.into()),
        };
        Some(Self { digest: digest.to_ascii_lowercase(), source })
    }

    pub fn is_edited(&self, name: &str) -> bool {
        !name.trim().is_empty() && digest(name) != self.digest
    }

    pub fn source_of(&self, name: &str) -> Source {
        if self.is_edited(name) { Source::User } else { self.source.clone() }
    }
}

/// It passes over what XML and spreadsheets change: control characters, and how a value is spelled.
fn digest(name: &str) -> String {
    let is_kept =
        |letter: &char| !letter.is_control() && !('\u{2400}'..='\u{2426}').contains(letter);
    let text: String = name.chars().filter(is_kept).collect();
    let plain = match text.trim().to_lowercase().as_str() {
        flag @ ("true" | "false") => flag.into(),
        other => {
            other.parse::<f64>().map_or_else(|_| text.trim().into(), |number| number.to_string())
        }
    };
    format!("{:06x}", fingerprint(&plain) >> 8)
}

/// For a file that records nothing: the texts of the members that support a name, if any do. Those of
/// `named_by` come first. A name that none supports is the user's.
pub(crate) fn inferred(
    name: &str,
    level: Level,
    members: &[u32],
    network: &Network,
    named_by: Option<&str>,
) -> Source {
    let parts = parts_of(name);
    let is_in = |column: usize, part: &String| {
        let mut texts =
            members.iter().filter_map(|&node| network.node_values.get(node as usize, column));
        let bears = bearer_of(part);
        texts.any(bears)
    };
    let (label, has_lead) = (network.labels(), bearer_of(&parts[0]));
    let column = |name: &str| network.node_values.find(name);
    let has_all = |attribute: &&str| {
        column(attribute).is_some_and(|column| {
            name.chars().count() >= LEAST_TELLING && parts.iter().all(|part| is_in(column, part))
        })
    };
    let ours = network.map_columns();
    let is_users = |name: &&str| column(name).is_some_and(|own| !ours.contains(&own));
    if level.is_bare_name(name) {
        Source::Number
    } else if let Some(attribute) =
        named_by.filter(|name| column(name).is_some_and(|own| is_in(own, &parts[0])))
    {
        Source::Attribute(attribute.into())
    } else if members.iter().any(|&node| has_lead(label(node as usize))) {
        Source::Labels
    } else {
        let mut others = network.attribute_names().filter(is_users);
        others.find(has_all).map_or(Source::User, |name| Source::Attribute(name.into()))
    }
}
