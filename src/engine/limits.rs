//! The sizes and number ranges that the solvers are built for.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::{Error, Result};

/// The most nodes a graph may have. The GPU's sort keys keep 24 bits for the node number.
pub const MAX_NODES: usize = 16_000_000;

/// The most edges a graph may have, repeats included.
pub const MAX_EDGES: usize = 250_000_000;

/// The most dimensions a layout may have. The GPU solver takes 2 or 3.
pub const MAX_DIMENSIONS: usize = 16;

/// Squared distances between coordinates of this size still fit an `f32`.
pub(crate) const MAX_COORDINATE: f32 = 1e15;

/// Added to a squared distance before dividing by it, so that a node exerts nothing on itself.
pub(crate) const SOFTENING: f32 = 1e-20;

/// A kind of number that users give, with the range it must lie in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantity {
    pub name: &'static str,
    lowest: f32,
    highest: f32,
    pub expected: &'static str,
}

impl Quantity {
    pub const WEIGHT: Self = Self::new("weight", 0.0, f32::MAX, "finite and not negative");
    pub const COORDINATE: Self =
        Self::new("position", -MAX_COORDINATE, MAX_COORDINATE, "between -1e15 and 1e15");

    pub const fn new(
        name: &'static str,
        lowest: f32,
        highest: f32,
        expected: &'static str,
    ) -> Self {
        Self { name, lowest, highest, expected }
    }

    pub fn range(self) -> RangeInclusive<f32> {
        self.lowest..=self.highest
    }

    pub fn admits(self, value: f32) -> bool {
        self.range().contains(&value)
    }

    pub fn check(self, value: f32, owner: impl Display) -> Result<()> {
        if self.admits(value) { Ok(()) } else { Err(self.refusal(value, owner)) }
    }

    pub fn refusal(self, value: f32, owner: impl Display) -> Error {
        let place = format!("the {} of {owner}", self.name);
        Error::invalid(place, format_args!("{value:?}"), self.expected)
    }

    /// Checks one value for each node or edge, as `owner` calls them.
    pub fn check_each(self, values: &[f32], owner: &str) -> Result<()> {
        let mut indexed = values.iter().enumerate();
        indexed.try_for_each(|(index, &value)| self.check(value, format_args!("{owner} {index}")))
    }
}

pub(crate) fn check_graph_size(nodes: usize, edges: usize) -> Result<()> {
    for (what, count, limit) in [("nodes", nodes, MAX_NODES), ("edges", edges, MAX_EDGES)] {
        if count > limit {
            return Err(Error::TooLarge { what, limit });
        }
    }
    Ok(())
}

pub(crate) fn check_dimensions(dimensions: usize) -> Result<()> {
    if (2..=MAX_DIMENSIONS).contains(&dimensions) {
        return Ok(());
    }
    let expected = format!("from 2 to {MAX_DIMENSIONS}");
    Err(Error::invalid("the number of dimensions", dimensions, expected))
}

pub(crate) fn check_count(what: &str, found: usize, expected: usize) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    Err(Error::invalid(format_args!("the number of {what}"), found, expected))
}
