//! Warnings, and the hints that warnings and errors carry.
//!
//! The library does not know how its caller's users choose an option: by a flag, an argument or a
//! menu. So it says what is wrong in words, and what would help as a [`Hint`].

use std::fmt::{self, Display};

/// What would settle a [`Warning`] or an [`Error`](crate::Error).
///
/// Its `Display` speaks to a Rust programmer. A program with options of its own passes other words
/// to [`Warning::worded`] and [`Error::worded`](crate::Error::worded).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Hint {
    /// Name the file's encoding.
    NameEncoding,
    /// Say whether the table's first row names its columns.
    SettleHeader,
    /// Say that the table has no header, so that its first row is an edge.
    NoHeader,
    /// Say whether the decimal mark is a comma or a point.
    SettleDecimalMark,
    /// Name the table's columns of sources and targets.
    NameEndColumns,
    /// Read the file as a table of nodes, or else name its columns of sources and targets.
    ReadAsNodes,
    /// Read the graph without its weights.
    IgnoreWeights,
    /// Say what becomes of negative weights, or read the graph without its weights.
    SettleNegativeWeights,
    /// Say what the table's rows stand for, or name its columns of sources and targets.
    SettleShape,
    /// If the table is an adjacency list, say so.
    ReadAsAdjacencyList,
    /// Frame all nodes, and not only the main body.
    FrameAll,
    /// Draw a picture, which needs no display.
    DrawPicture,
    /// Raise the model's setting of this name.
    Raise(&'static str),
    /// Lower the model's setting of this name.
    Lower(&'static str),
    /// Switch on the model's setting of this name.
    SwitchOn(&'static str),
    /// Switch off the model's setting of this name.
    SwitchOff(&'static str),
    /// Have the components packed.
    Pack,
    /// Read the file again with one of these choices, of which the first is the likeliest.
    Choose(Vec<Choice>),
    /// Label the nodes by an attribute, or not at all.
    ChooseLabels,
    /// Say what parts the items of the table's lists.
    NameSeparator,
    /// Name the node table's column of ids.
    NameNodeKey,
    /// If the table's rows are points, make a graph by linking each to its nearest neighbours.
    LinkNeighbors,
    /// Have the map take its names from this table of regions.
    TakeNames,
    /// Have the page hold every attribute, and the ids.
    HoldAll,
}

/// Options for reading a file that go together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// Each one's field in `ReadOptions`, and its value unless it is a switch.
    pub options: Vec<(&'static str, Option<String>)>,
}

#[cfg(feature = "formats")]
impl Choice {
    pub(crate) fn of(option: &'static str, value: &str) -> Self {
        Self { options: Vec::new() }.and(option, value)
    }

    pub(crate) fn switch(option: &'static str) -> Self {
        Self { options: vec![(option, None)] }
    }

    pub(crate) fn and(mut self, option: &'static str, value: &str) -> Self {
        self.options.push((option, Some(value.to_owned())));
        self
    }
}

impl Choice {
    /// Advice to try one of the choices. `spell` words an option, and `between` parts those of one choice.
    pub fn advice(
        choices: &[Self],
        between: &str,
        spell: fn(&str, Option<&str>) -> String,
    ) -> String {
        let worded = choices.iter().map(|choice| {
            let options = choice.options.iter().map(|(name, value)| spell(name, value.as_deref()));
            Vec::from_iter(options).join(between)
        });
        format!("try {}", Vec::from_iter(worded).join("  or  "))
    }
}

impl Display for Hint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NameEncoding => "`ReadOptions::encoding` names another",
            Self::SettleHeader => "`ReadOptions::header` settles it",
            Self::NoHeader => "setting `ReadOptions::header` to false makes it an edge",
            Self::SettleDecimalMark => "`ReadOptions::decimal_comma` settles it",
            Self::NameEndColumns => "`ReadOptions::source` and `target` name them",
            Self::ReadAsNodes => {
                "`Network::read_nodes` reads one; if it holds edges, `ReadOptions::source` and \
                 `target` name their columns"
            }
            Self::IgnoreWeights => "setting `ReadOptions::weight` to \"none\" ignores the weights",
            Self::SettleNegativeWeights => {
                "`ReadOptions::negative_weights` takes their absolute values, or drops their edges"
            }
            Self::SettleShape => {
                "`ReadOptions::shape` settles it, or `source` and `target` name two columns"
            }
            Self::ReadAsAdjacencyList => {
                "if each row is a node and its neighbours, `ReadOptions::shape` says so"
            }
            Self::FrameAll => "`Style::frame_all` takes them in",
            Self::Raise(name) => return write!(formatter, "a higher `{name}` helps"),
            Self::Lower(name) => return write!(formatter, "a lower `{name}` helps"),
            Self::SwitchOn(name) => return write!(formatter, "setting `{name}` helps"),
            Self::SwitchOff(name) => return write!(formatter, "unsetting `{name}` helps"),
            Self::Pack => "`LayoutBuilder::pack` brings the components together",
            Self::Choose(choices) => {
                let spell = |name: &str, value: Option<&str>| match value {
                    Some(value) => format!("`ReadOptions::{name}` = {value:?}"),
                    None => format!("`ReadOptions::{name}` = true"),
                };
                return formatter.write_str(&Choice::advice(choices, ", ", spell));
            }
            Self::ChooseLabels => {
                "`Network::label_by` takes an attribute in their place, or \"none\""
            }
            Self::NameSeparator => "`ReadOptions::split` names another separator",
            Self::NameNodeKey => "`ReadOptions::node_key` names another",
            Self::LinkNeighbors => {
                "if its rows are points, link each to its nearest neighbours first; if they are \
                 edges, `ReadOptions::source` and `target` name their ends"
            }
            Self::TakeNames => "giving it as `Recipe::names` too keeps them",
            Self::HoldAll => "\"all\" in `Style::page_attributes` adds that",
            Self::DrawPicture => "without a display, a `Painter` draws a picture",
        })
    }
}

/// Something that a call had to assume or leave out, though it succeeded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What happened.
    pub cause: String,
    /// What would change it, where that is known.
    pub hint: Option<Hint>,
}

impl Warning {
    pub(crate) fn new(cause: impl Display, hint: impl Into<Option<Hint>>) -> Self {
        Self { cause: cause.to_string(), hint: hint.into() }
    }

    /// The message, with its hint in the caller's words.
    pub fn worded(&self, words: impl FnOnce(&Hint) -> String) -> String {
        match &self.hint {
            Some(hint) => format!("{}; {}", self.cause, words(hint)),
            None => self.cause.clone(),
        }
    }
}

impl Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Hint::to_string))
    }
}
