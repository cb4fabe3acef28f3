//! A region's name, and what it was chosen from.

use std::fmt::{self, Display};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub(crate) enum Source {
    Words,
    Members,
    /// The region has nothing but its number, which is not worth writing on a map.
    Number,
    User,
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
    /// Takes the user's name, unless it is empty. One that they left as it was keeps its parts.
    pub fn give(&mut self, name: &str) {
        if name.trim().is_empty() || self.source == Source::Number && name == self.to_string() {
            return;
        }
        if name != self.to_string() {
            self.parts = vec![name.into()];
        }
        self.source = Source::User;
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
