//! Warnings, and the hints that warnings and errors carry.
//!
//! The library does not know how its caller's users choose an option: by a flag, an argument or a
//! menu. So it says what is wrong in words, and what would help as a [`Hint`].

use std::fmt::{self, Display};

/// What would settle a [`Warning`] or an [`Error`](crate::Error): a sentence that names some options.
///
/// Its `Display` gives their plain names. A program with flags or arguments of its own spells them
/// with [`worded`](Self::worded).
#[derive(Clone, Debug, PartialEq)]
pub struct Hint {
    template: &'static str,
    choices: Vec<Choice>,
}

/// What a [`Hint`] says of an option.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mention<'a> {
    /// It only names it.
    Name,
    /// It is to have this value.
    Text(&'a str),
    /// It is to be on or off.
    Switch(bool),
}

/// Options that go together, with their values.
pub(crate) type Choice = Vec<(&'static str, String)>;

impl Hint {
    /// In the text, an option stands as `{name}` or `{name=value}`.
    pub(crate) const fn new(template: &'static str) -> Self {
        Self { template, choices: Vec::new() }
    }

    /// Advice to try one of these, of which the first is the likeliest.
    #[cfg(feature = "formats")]
    pub(crate) fn choose(choices: impl IntoIterator<Item = Choice>) -> Self {
        Self { template: "try ", choices: choices.into_iter().collect() }
    }

    /// The sentence, with its options as `spell` has them. `between` parts those that go together.
    pub fn worded(&self, between: &str, spell: impl Fn(&str, Mention<'_>) -> String) -> String {
        let piece = |(place, text): (usize, &str)| match text.split_once('=') {
            _ if place % 2 == 0 => text.to_owned(),
            Some((name, value)) => {
                spell(name, value.parse().map_or(Mention::Text(value), Mention::Switch))
            }
            None => spell(text, Mention::Name),
        };
        let choice = |options: &Choice| {
            let options = options.iter().map(|(name, value)| spell(name, Mention::Text(value)));
            Vec::from_iter(options).join(between)
        };
        let sentence: String = self.template.split(['{', '}']).enumerate().map(piece).collect();
        sentence + &Vec::from_iter(self.choices.iter().map(choice)).join("  or  ")
    }
}

impl Display for Hint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(", ", |name, mention| match mention {
            Mention::Name => format!("`{name}`"),
            Mention::Text(value) => format!("`{name}` = {value:?}"),
            Mention::Switch(is_on) => format!("`{name}` = {is_on}"),
        }))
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
