//! The table of a map's regions.

use super::{Level, Regions};
use crate::Positions;
use crate::engine::support::median;

/// One region of a map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// Its level.
    pub level: Level,
    /// Its number within that level, which counts from 0 by falling size, unless it was kept from a
    /// [previous map](crate::map::Previous).
    pub number: u32,
    /// The number of the region that holds it at the level above, if the map has one.
    pub parent: Option<u32>,
    /// Its name.
    pub name: String,
    /// How many nodes it has.
    pub nodes: usize,
    /// As [`Regions::firmness`], for this region among the others of its parent. A community is
    /// judged among all. Under 0.1 it is drawn pale.
    pub firmness: f32,
    /// The median of its nodes' positions.
    pub centre: Vec<f32>,
    /// Up to ten words and phrases that set it apart, the best first.
    pub words: Vec<String>,
    /// The labels of up to six members, the best known first.
    pub members: Vec<String>,
    /// In an update, how many more nodes it has than it had.
    pub growth: Option<i64>,
    /// In an update: `continued`, `merged with 5 8`, `split from 3` or `new`.
    pub origin: Option<String>,
}

impl Regions {
    /// Every region, from the highest level down.
    pub(crate) fn table(&self, positions: &Positions) -> Vec<Region> {
        let mut rows = Vec::new();
        let mut above = None::<Vec<u32>>;
        for level in Level::ALL {
            let Some(tier) = self.tier(level) else { continue };
            let (members, numbers) = (tier.regions.members(), self.numbers(level));
            for (rank, (members, name)) in members.iter().zip(self.names_at(level)).enumerate() {
                let along = |axis: usize| {
                    members.iter().map(move |&node| positions[node as usize][axis].into())
                };
                let middle = |axis| median(along(axis)).unwrap_or(0.0) as f32;
                let descent = self.update().map(|lineage| &lineage.at(level)[rank]);
                rows.push(Region {
                    level,
                    number: numbers[rank],
                    growth: descent
                        .map(|own| members.len() as i64 - own.earlier_size.unwrap_or(0) as i64),
                    origin: descent.map(|own| own.origin()),
                    parent: above.as_ref().map(|above| above[members[0] as usize]),
                    name: name.to_string(),
                    words: name.words.clone(),
                    members: name.members.clone(),
                    nodes: members.len(),
                    firmness: tier.firmness[rank],
                    centre: (0..positions.dimensions()).map(middle).collect(),
                });
            }
            above = self.numbered_membership(level);
        }
        rows
    }
}
