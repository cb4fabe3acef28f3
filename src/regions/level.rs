//! How large a region is.

use crate::engine::support::named;

/// How large a region is. Each lies within one region of every level above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Communities that are linked more to each other than to the rest.
    Continent,
    /// The level that every map has.
    Community,
    /// A part of a large community.
    District,
}

named!(Level, "the level", { "continent" => Continent, "community" => Community, "district" => District });

impl Level {
    pub(crate) const ALL: [Self; 3] = [Self::Continent, Self::Community, Self::District];

    /// What a region is called that has nothing but its number.
    pub(crate) fn bare_name(self, number: usize) -> String {
        format!("{self} {number}")
    }

    pub(crate) fn is_bare_name(self, name: &str) -> bool {
        let number = name.rsplit(' ').next().and_then(|last| last.parse().ok());
        number.is_some_and(|number| name == self.bare_name(number))
    }
}
