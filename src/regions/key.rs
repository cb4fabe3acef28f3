//! The key by which a row of a table finds its region again, in a map of a slightly other graph too.

use std::fmt::Write;

use hashbrown::HashMap;

use super::provenance::{Record, recorded};
use super::{Level, Regions};
use crate::engine::support::fingerprint;
use crate::formats::network::Network;

/// This many members stand for a region.
const SAMPLE: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Key {
    /// The sum of the digests of the members' ids.
    pub sum: u32,
    /// The least of those digests, which are a fair sample. A table of format 3 has none.
    pub sample: Vec<u32>,
    pub record: Option<Record>,
}

impl Key {
    pub fn of(members: &[u32], network: &Network) -> Self {
        let mut sample =
            Vec::from_iter(members.iter().map(|&node| fingerprint(network.id(node as usize))));
        let sum = sample.iter().copied().fold(0, u32::wrapping_add);
        if sample.len() > SAMPLE {
            sample.select_nth_unstable(SAMPLE);
        }
        sample.truncate(SAMPLE);
        sample.sort_unstable();
        Self { sum, sample, record: None }
    }

    /// Undoes [`Regions::keys`].
    pub fn parse(text: &str) -> Option<Self> {
        let (digits, record) =
            text.split_once(' ').map_or((text, None), |parts| (parts.0, Record::parse(parts.1)));
        let number = |digits: &[u8]| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
        let mut numbers = digits.strip_prefix(['k', 'K'])?.as_bytes().chunks(8).map(number);
        Some(Self { sum: numbers.next()??, sample: numbers.collect::<Option<_>>()?, record })
    }
}

impl Regions {
    /// Each region's key. It begins with a letter, so that no spreadsheet takes it for a number.
    pub(crate) fn keys(&self, level: Level, network: &Network) -> Vec<String> {
        let Some(tier) = self.tier(level) else { return Vec::new() };
        let spelled = |(members, name)| {
            let (Key { sum, sample, .. }, mut text) =
                (Key::of(members, network), String::from("k"));
            [sum].iter().chain(&sample).for_each(|digest| _ = write!(text, "{digest:08x}"));
            text + " " + &recorded(&ToString::to_string(name), &self.stored_source(name))
        };
        tier.regions.members().iter().zip(self.names_at(level)).map(spelled).collect()
    }
}

/// The nodes by the digests of some text of theirs.
pub(crate) fn by_digest<'a>(texts: impl Iterator<Item = &'a str>) -> HashMap<u32, u32> {
    texts.map(fingerprint).zip(0..).collect()
}
