//! One option, and the macro that declares a group of them.

use std::ffi::OsString;

use crate::map::{Input, Recipe};
use crate::{Error, Result};

/// All that options change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// How the files are read.
    pub input: Input,
    /// What is made of them.
    pub recipe: Recipe,
}

/// The options of one task.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Group {
    /// Its heading in a manual.
    pub heading: &'static str,
    /// In the order of that manual.
    pub options: &'static [JobOption],
}

/// An option of the job, described for a user interface.
#[derive(Debug)]
pub struct JobOption {
    /// In snake case.
    pub name: &'static str,
    /// What a manual calls its value: `BOOL` for a switch, `FILE` for a path, `a|b` for a choice, and
    /// with `,…` at the end for a list.
    pub value_name: &'static str,
    /// A line of help.
    pub help: &'static str,
    pub(super) parse: fn(&mut Job, &[OsString]) -> Result<()>,
    pub(super) spell: fn(&Job) -> Option<String>,
}

impl JobOption {
    /// Its value in a job, as text. There is none if it is left open, or was read from a file.
    pub fn value_in(&self, job: &Job) -> Option<String> {
        (self.spell)(job)
    }

    pub(super) fn set(&self, job: &mut Job, values: &[OsString]) -> Result<()> {
        (self.parse)(job, values).map_err(|error| match error {
            Error::InvalidValue { value, expected, .. } => {
                Error::invalid(self.name, value, expected)
            }
            other => other,
        })
    }
}

/// Declares groups of options. Each option has its help, its name, the name of its value, and the field
/// of a [`Job`] that takes it. The field's type reads the value, after any function that follows `with`.
macro_rules! options {
    ($($group:ident, $heading:literal {
        $($(#[doc = $help:literal])+ $name:ident $value:literal => $($field:ident).+ $(, with $prepare:path)?;)+
    })+) => {
        $(
            #[doc = concat!($heading, ":", $(" `", stringify!($name), "`",)+ ".")]
            pub const $group: Group = Group {
                heading: $heading,
                options: &[$(JobOption {
                    name: stringify!($name),
                    value_name: $value,
                    help: concat!($($help),+).trim_ascii(),
                    parse: |job, values| {
                        $(let values = &$prepare(values)?;)?
                        Field::parse(Given { values, value_name: $value }).map(|own| job.$($field).+ = own)
                    },
                    spell: |job| job.$($field).+.spell($value),
                }),+],
            };
        )+

        /// Every option is in one of these.
        pub const GROUPS: [Group; [$($heading),+].len()] = [$($group),+];
    };
}
pub(super) use options;
