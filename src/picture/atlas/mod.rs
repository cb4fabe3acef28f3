//! Communities as the countries of an atlas: their colours, their tinted land and their names.

pub mod territory;

use std::collections::BTreeMap;

use glam::Vec2;

use self::territory::Territory;
use super::look::palette;
use super::text::labels::shorten;
use super::{Color, text};
use crate::Communities;
use crate::network::Network;
use crate::network::communities::NAMESAKES;

/// Two regions are neighbours if their land comes within so many cells. Nearer counts for more.
const NEIGHBOURLY: [usize; 4] = [3, 6, 12, 24];
/// How much of its community's colour the land takes.
const TINT: f32 = 0.16;

/// What an atlas needs that does not depend on the positions.
#[derive(Clone, Debug)]
pub struct Atlas {
    /// Each node's community, unless it is alone in one.
    pub of_nodes: Vec<Option<u32>>,
    /// For each community, the labels of the nodes that it is named after.
    pub namesakes: Vec<Vec<String>>,
    /// Each community's most typical member.
    pub typical: Vec<u32>,
}

/// A region that could bear its name.
pub struct Region {
    pub community: usize,
    /// The point of its land that is nearest to the middle of that land, in pixels.
    pub heart: Vec2,
    /// The side of a square as large as its land.
    pub side: f32,
}

/// Colours on a grid, to be stretched smoothly over the picture.
pub struct Backdrop {
    pub size: [usize; 2],
    pub cell: f32,
    pub colors: Vec<[u8; 3]>,
}

impl Atlas {
    pub fn new(network: &Network, communities: &Communities) -> Self {
        let label = network.labels();
        let name = |members: &[u32]| {
            let labels = members.iter().map(|&node| shorten(label(node as usize)));
            let mut labels: Vec<_> = labels.collect();
            // A name in letters that no font has would be a row of boxes.
            labels.sort_by_cached_key(|label| !text::has_every_letter(label));
            labels.truncate(NAMESAKES);
            labels
        };
        let typical = communities.typical_members().take_while(|members| members.len() > 1);
        let namesakes: Vec<_> = typical.map(name).collect();
        let of_nodes = communities
            .membership()
            .iter()
            .map(|&community| ((community as usize) < namesakes.len()).then_some(community));
        let typical = communities.typical_members().take(namesakes.len()).map(|members| members[0]);
        Self { of_nodes: of_nodes.collect(), typical: typical.collect(), namesakes }
    }

    /// From the largest down, each community takes the colour least like those of its neighbours.
    /// No two share one while there are enough.
    pub fn colors(&self, territory: &Territory) -> Vec<Color> {
        let mut contacts = vec![BTreeMap::<usize, f32>::new(); self.namesakes.len()];
        for ([x, y], own) in territory.land() {
            for gap in NEIGHBOURLY {
                let others = [
                    [x + gap, y],
                    [x, y + gap],
                    [x + gap, y + gap],
                    [x.wrapping_sub(gap), y + gap],
                ];
                for other in others
                    .into_iter()
                    .filter_map(|cell| territory.holder(cell))
                    .filter(|&other| other != own)
                {
                    let (earlier, later) = (own.min(other) as usize, own.max(other) as usize);
                    let contact = contacts[later].entry(earlier).or_default();
                    *contact = contact.max(1.0 / (gap * gap) as f32);
                }
            }
        }
        let (mut colors, mut uses) = (Vec::<Color>::new(), [0u32; palette::DISTINCT]);
        for neighbours in contacts {
            let clash = |rank: usize| -> f32 {
                let likeness =
                    |other: usize| palette::likeness(palette::category(rank), colors[other]);
                neighbours.iter().map(|(&other, contact)| contact * likeness(other)).sum()
            };
            // Among colours that hardly clash, the least used keeps the map varied.
            let least = uses.iter().copied().min().unwrap_or(0);
            let cost = |rank: usize| clash(rank) + 0.0005 * (uses[rank] - least) as f32;
            let are_enough = self.namesakes.len() <= palette::DISTINCT;
            let free = (0..palette::DISTINCT).filter(|&rank| !are_enough || uses[rank] == 0);
            let best = free.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
            uses[best] += 1;
            colors.push(palette::category(best));
        }
        colors
    }

    /// The communities that hold land, from the largest down.
    pub fn regions(&self, territory: &Territory) -> Vec<Region> {
        let mut lands = vec![Vec::new(); self.namesakes.len()];
        for ([x, y], community) in territory.land() {
            lands[community as usize].push((Vec2::new(x as f32, y as f32) + 0.5) * territory.cell);
        }
        let region = |(community, land): (usize, Vec<Vec2>)| {
            let middle = land.iter().sum::<Vec2>() / land.len() as f32;
            let heart =
                *land.iter().min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))?;
            Some(Region { community, heart, side: (land.len() as f32).sqrt() * territory.cell })
        };
        lands.into_iter().enumerate().filter_map(region).collect()
    }
}

impl Backdrop {
    pub fn new(territory: &Territory, colors: &[Color], background: Color) -> Self {
        let tints = territory.claims.iter().map(|claim| {
            colors
                .get(claim.community as usize)
                .map_or(background, |&color| background.mix(color, TINT * claim.firmness))
                .0
        });
        Self { size: territory.size, cell: territory.cell, colors: tints.collect() }
    }

    /// The colour of a pixel, between those of the four cells round it.
    pub fn at(&self, x: usize, y: usize) -> Color {
        let place = ((Vec2::new(x as f32, y as f32) + 0.5) / self.cell - 0.5).max(Vec2::ZERO);
        let cell = |right: usize, down: usize| {
            let [x, y] = [(place.x, right, 0), (place.y, down, 1)]
                .map(|(at, on, axis)| (at as usize + on).min(self.size[axis] - 1));
            Color(self.colors[y * self.size[0] + x])
        };
        let row = |down| cell(0, down).mix(cell(1, down), place.x.fract());
        row(0).mix(row(1), place.y.fract())
    }
}
