//! A region's name, and what it was chosen from.

use std::fmt::{self, Display};

/// Whose a name is, or what it was made from. Stored forms number these, so new ones go last.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub(crate) enum Source {
    /// The texts that this map's regions are named by.
    Words,
    Members,
    /// The region has nothing but its number, which is not worth writing on a map.
    Number,
    User,
    /// The labels that an earlier map had.
    Labels,
    /// This attribute: the value of a group, or the words that an earlier map found in it.
    Attribute(String),
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub(crate) struct Name {
    /// At least one, the weightiest first.
    pub parts: Vec<String>,
    pub source: Source,
    /// What sets the region apart, and the labels of its best-known members.
    pub words: Vec<String>,
    pub members: Vec<String>,
}

impl Name {
    /// Takes a name that was typed or stored, unless it is empty. The same one keeps its parts.
    pub fn take(&mut self, text: &str, source: Source) {
        let is_same = text == self.to_string();
        if text.trim().is_empty() || is_same && self.source == Source::Number {
            return;
        }
        if !is_same {
            self.parts = if source == Source::User { vec![text.into()] } else { parts_of(text) };
        }
        self.source = source;
    }

    /// What a stored map says of it. `named_by` is the attribute of its map's words, if they have one.
    pub fn stored_source(&self, named_by: Option<&str>) -> Source {
        match (&self.source, named_by) {
            (Source::Words, Some(attribute)) => Source::Attribute(attribute.into()),
            (Source::Words | Source::Members, _) => Source::Labels,
            (source, _) => source.clone(),
        }
    }
}

impl Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&listed(&self.parts))
    }
}

/// `Lovelace, A` and `Turing, A` must not read as four.
pub(crate) fn listed(parts: &[String]) -> String {
    parts.join(if parts.iter().any(|part| part.contains(',')) { "; " } else { ", " })
}

/// Undoes [`listed`].
pub(crate) fn parts_of(name: &str) -> Vec<String> {
    let split = |separator| Vec::from_iter(name.split(separator).map(str::to_owned));
    let fits = |parts: &Vec<String>| {
        parts.len() > 1 && listed(parts) == name && !parts[0].trim().is_empty()
    };
    ["; ", ", "].map(split).into_iter().find(fits).unwrap_or_else(|| vec![name.into()])
}

/// Says whether a text has all words of a name's part.
pub(crate) fn bearer_of(part: &str) -> impl Fn(&str) -> bool + use<> {
    let phrase = part.trim_end_matches('…').to_lowercase();
    move |text| {
        let text = text.to_lowercase();
        phrase.split_whitespace().all(|word| text.contains(word))
    }
}
