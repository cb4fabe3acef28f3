//! Communities as the countries of an atlas: their colours and their tinted land.

pub mod territory;

use std::collections::BTreeMap;

use glam::Vec2;

use self::territory::Territory;
use super::Color;
use super::look::{LAND_TINT, palette};
use super::text::labels::offsets_within;
use crate::Positions;
use crate::engine::support::quantile;
use crate::regions::{Level, Regions};

/// Two regions are neighbours if their land comes within this many cells. Nearer counts for more.
const NEIGHBOURLY: [usize; 4] = [3, 6, 12, 24];

/// Grey needs more than a colour to be seen.
const GREY_TINT: f32 = 1.6 * LAND_TINT;

/// Where a region could bear its name.
#[derive(Clone, Copy)]
pub struct Land {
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

impl Regions {
    /// Each community's colour: the one that it came with, or else the one that it has in an atlas or
    /// in a plain picture. A community that is grey there gets one too, for when it has grown.
    pub(crate) fn colors(&self, positions: &Positions, is_atlas: bool) -> Vec<[u8; 3]> {
        if let Some(lineage) = &self.lineage {
            return lineage.colors.clone();
        } else if is_atlas {
            return self.padded(&self.colors_by_place(Level::Community, positions));
        }
        let mut firm = 0..;
        let color = |rank: usize| {
            let among_firm = self.is_firm_at(self.typical(rank)).then(|| firm.next()).flatten();
            palette::category(among_firm.unwrap_or(rank)).0
        };
        (0..self.communities().count()).map(color).collect()
    }

    /// These colours of the largest communities, and some for the others.
    pub(crate) fn padded(&self, colors: &[Color]) -> Vec<[u8; 3]> {
        let spare = |rank: usize| palette::category(rank % palette::DISTINCT);
        let color = |rank: usize| colors.get(rank).copied().unwrap_or_else(|| spare(rank)).0;
        (0..self.communities().count()).map(color).collect()
    }

    /// Those of a level's regions of more than one node.
    pub(crate) fn colors_by_place(&self, level: Level, positions: &Positions) -> Vec<Color> {
        let (count, membership) =
            (self.count_of_several(level), self.membership(level).unwrap_or_default());
        let region_of = |node: usize| Some(membership[node]).filter(|&own| (own as usize) < count);
        colors_by_place(positions, count, region_of)
    }
}

/// The colours of this many regions, from nothing but their nodes' positions. So all pictures of a map
/// agree, and a file that has no colours gives them too.
pub fn colors_by_place(
    positions: &Positions,
    regions: usize,
    region_of: impl Fn(usize) -> Option<u32>,
) -> Vec<Color> {
    /// This share of the nodes may lie beyond each side of the land.
    const OUTLIERS: f64 = 0.002;
    const SIDE: f32 = 1000.0;
    let bound = |axis: usize, share| {
        quantile(positions.iter().map(|point| point[axis].into()), share).unwrap_or(0.0) as f32
    };
    let [low, high] =
        [OUTLIERS, 1.0 - OUTLIERS].map(|share| Vec2::new(bound(0, share), bound(1, share)));
    let scale = 0.9 * SIDE / (high - low).max_element().max(1e-20);
    let place = |point| (Vec2::from_slice(point) - (low + high) / 2.0) * scale + SIDE / 2.0;
    let member = |(node, point)| Some((place(point), region_of(node)?));
    let members = positions.iter().enumerate().filter_map(member);
    let spacing = 0.8 * SIDE / (positions.len() as f32).sqrt().max(1.0);
    Territory::new(Vec2::splat(SIDE), spacing, regions, members).colors()
}

impl Territory {
    /// From the largest down, each community takes the colour least like those of its neighbours.
    /// No two share one while there are enough.
    pub fn colors(&self) -> Vec<Color> {
        let mut contacts = vec![BTreeMap::<usize, f32>::new(); self.regions];
        for ([x, y], own) in self.held() {
            for gap in NEIGHBOURLY {
                let (left, right, below) = (x.wrapping_sub(gap), x + gap, y + gap);
                let cells = [[right, y], [x, below], [right, below], [left, below]];
                let holders = cells.into_iter().filter_map(|cell| self.holder(cell));
                for other in holders.filter(|&other| other != own) {
                    let (earlier, later) = (own.min(other) as usize, own.max(other) as usize);
                    let contact = contacts[later].entry(earlier).or_default();
                    *contact = contact.max(1.0 / (gap * gap) as f32);
                }
            }
        }
        let (mut colors, mut uses) = (Vec::<Color>::new(), [0u32; palette::DISTINCT]);
        for neighbours in contacts {
            let clash = |rank: usize| -> f32 {
                let color = palette::category(rank);
                let likeness = |other: usize| palette::likeness(color, colors[other]);
                neighbours.iter().map(|(&other, contact)| contact * likeness(other)).sum()
            };
            // Among colours that hardly clash, the least used keeps the map varied.
            let least = uses.iter().copied().min().unwrap_or(0);
            let cost = |rank: usize| clash(rank) + 0.0005 * (uses[rank] - least) as f32;
            let are_enough = self.regions <= palette::DISTINCT;
            let free = (0..palette::DISTINCT).filter(|&rank| !are_enough || uses[rank] == 0);
            let best = free.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
            uses[best] += 1;
            colors.push(palette::category(best));
        }
        colors
    }

    /// The communities that hold land, from the largest down.
    pub fn lands(&self) -> Vec<Land> {
        let mut lands = vec![Vec::new(); self.regions];
        for ([x, y], community) in self.held() {
            lands[community as usize].push((Vec2::new(x as f32, y as f32) + 0.5) * self.cell);
        }
        let region = |(community, land): (usize, Vec<Vec2>)| {
            let middle = land.iter().sum::<Vec2>() / land.len() as f32;
            let heart =
                *land.iter().min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))?;
            Some(Land { community, heart, side: (land.len() as f32).sqrt() * self.cell })
        };
        lands.into_iter().enumerate().filter_map(region).collect()
    }

    /// The points of a grid on a region's own land, within a share of its side from its heart. The
    /// nearest come first.
    pub fn spots_on(&self, land: Land, share: f32, steps: i32) -> impl Iterator<Item = Vec2> {
        let spots = offsets_within(share * land.side, steps).map(move |offset| land.heart + offset);
        spots.filter(move |&spot| self.holder_at(spot) == Some(land.community as u32))
    }
}

impl Backdrop {
    /// Countries without colours are grey, so that their names still have something to stand on.
    pub fn new(territory: &Territory, colors: Option<&[Color]>, background: Color) -> Self {
        let tints = territory.claims.iter().map(|claim| {
            let own = colors.and_then(|colors| colors.get(claim.community as usize));
            let (color, tint) =
                own.map_or((palette::NEUTRAL, GREY_TINT), |&color| (color, LAND_TINT));
            background.mix(color, tint * claim.strength).0
        });
        Self { size: territory.size, cell: territory.cell, colors: tints.collect() }
    }

    /// The colour of a pixel, between those of the four cells round it.
    #[cfg(feature = "viewer")]
    pub fn at(&self, x: usize, y: usize) -> Color {
        let y = self.place(y);
        self.in_row(y as usize, x).mix(self.in_row(y as usize + 1, x), y.fract())
    }

    /// Where a pixel lies among the cells, along either axis.
    fn place(&self, pixel: usize) -> f32 {
        ((pixel as f32 + 0.5) / self.cell - 0.5).max(0.0)
    }

    fn in_row(&self, row: usize, x: usize) -> Color {
        let ([width, height], x) = (self.size, self.place(x));
        let cell =
            |column: usize| Color(self.colors[row.min(height - 1) * width + column.min(width - 1)]);
        cell(x as usize).mix(cell(x as usize + 1), x.fract())
    }

    /// Fills rows of pixels from `top` on. Those between the same rows of cells share their work.
    pub fn paint(&self, pixels: &mut [[u8; 3]], width: usize, top: usize) {
        let stretched = |row: usize| Vec::from_iter((0..width).map(|x| self.in_row(row, x)));
        let (mut row, mut rows) = (None, Default::default());
        for (y, pixels) in (top..).map(|y| self.place(y)).zip(pixels.chunks_mut(width)) {
            if row.replace(y as usize) != Some(y as usize) {
                rows = [y as usize, y as usize + 1].map(stretched);
            }
            let [above, below] = &rows;
            for (pixel, (above, &below)) in pixels.iter_mut().zip(above.iter().zip(below)) {
                *pixel = above.mix(below, y.fract()).0;
            }
        }
    }
}
