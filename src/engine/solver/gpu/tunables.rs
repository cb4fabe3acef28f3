//! The numbers of `tuning` that a benchmark can set without a rebuild.

use std::ops::RangeInclusive;

use super::tuning::{NARROW, REDUCE_LANES, STRIDE, WIDE};
use crate::{Error, Result};

/// What is `None` follows from the graph and the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tunables {
    pub stride: u32,
    pub narrow: u32,
    pub wide: u32,
    pub tile: Option<u32>,
    pub list: Option<u32>,
    /// The traversals that a round starts out with.
    pub traversals: Option<u32>,
    /// Whether naga adds a counter of its own to every loop.
    pub loop_checks: bool,
}

impl Default for Tunables {
    fn default() -> Self {
        let (tile, list, traversals, loop_checks) = (None, None, None, false);
        Self { stride: STRIDE, narrow: NARROW, wide: WIDE, tile, list, traversals, loop_checks }
    }
}

impl Tunables {
    pub fn set(&mut self, name: &str, value: u32) -> Result<()> {
        let within = |range: RangeInclusive<u32>, multiple: u32| {
            let mut expected = format!("from {} to {}", range.start(), range.end());
            if multiple > 1 {
                expected += &format!(", and a multiple of {multiple}");
            }
            let is_allowed = range.contains(&value) && value.is_multiple_of(multiple);
            is_allowed.then_some(value).ok_or_else(|| Error::invalid(name, value, expected))
        };
        match name {
            "stride" => self.stride = within(4..=32, 1)?,
            "narrow" => self.narrow = within(32..=256, 32)?,
            "wide" => self.wide = within(64..=256, 64)?,
            "tile" => self.tile = Some(within(REDUCE_LANES..=8192, REDUCE_LANES)?),
            "list" => self.list = Some(within(8..=128, 1)?),
            "traversals" => self.traversals = Some(within(1..=16, 1)?),
            "loop_checks" => self.loop_checks = within(0..=1, 1)? == 1,
            _ => {
                let names = "stride, narrow, wide, tile, list, traversals or loop_checks";
                return Err(Error::invalid("the tunable", name, names));
            }
        }
        Ok(())
    }
}
