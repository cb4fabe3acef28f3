//! Which community holds each part of a picture.
//!
//! Each community's nodes are blurred into a density on a coarse grid. A cell belongs to the
//! densest community there, and does so less firmly towards a border or a coast.

use glam::Vec2;
use rayon::prelude::*;

/// The cells along the longer side of the picture.
const CELLS: f32 = 400.0;
/// A node's claim reaches this many times the mean spacing of the nodes, and some cells at least.
const REACH: f32 = 3.0;
const LEAST_REACH: f32 = 5.0;
/// Land fades into sea below this share of the mean density.
const COAST: f32 = 0.25;
/// A border is drawn where the second community's density is within this share of the first's.
const BORDER: f32 = 0.35;

#[derive(Clone, Copy, Default)]
pub struct Claim {
    pub community: u32,
    /// From 0 in the sea and on a border, to 1 inland.
    pub strength: f32,
}

pub struct Territory {
    /// How many regions there are, with land or without.
    pub regions: usize,
    pub size: [usize; 2],
    /// The side of a cell, in pixels.
    pub cell: f32,
    /// Row by row.
    pub claims: Vec<Claim>,
}

impl Territory {
    /// `nodes` are places in pixels with their communities, and `spacing` their mean distance.
    pub fn new(
        canvas: Vec2,
        spacing: f32,
        regions: usize,
        nodes: impl Iterator<Item = (Vec2, u32)>,
    ) -> Self {
        let cell = canvas.max_element() / CELLS;
        let size @ [width, height] = (canvas / cell).ceil().to_array().map(|side| side as usize);
        let is_inside = |place: Vec2| place.cmpge(Vec2::ZERO).all() && place.cmplt(canvas).all();
        let mark =
            |(place, own): (Vec2, u32)| (own, (place.y / cell) as u16, (place.x / cell) as u16);
        let mut marks: Vec<_> = nodes.filter(|&(place, _)| is_inside(place)).map(mark).collect();
        marks.par_sort_unstable();

        let reach = (REACH * spacing / cell).clamp(LEAST_REACH, CELLS / 10.0);
        let around = |at: u16, side: usize| {
            let (at, reach) = (usize::from(at), reach as usize);
            at.saturating_sub(reach)..side.min(at + reach + 1)
        };
        // For each cell, the densest community so far, its density, and the next greatest.
        let mut leaders = vec![(0, 0.0, 0.0); width * height];
        let (mut density, mut touched) = (vec![0f32; width * height], Vec::new());
        for of_community in marks.chunk_by(|a, b| a.0 == b.0) {
            for pile in of_community.chunk_by(|a, b| a == b) {
                let (_, row, column) = pile[0];
                let centre = Vec2::new(column.into(), row.into());
                for y in around(row, height) {
                    for x in around(column, width) {
                        let offset = Vec2::new(x as f32, y as f32) - centre;
                        let nearness = 1.0 - offset.length_squared() / (reach * reach);
                        if nearness > 0.01 {
                            let at = y * width + x;
                            touched.extend((density[at] == 0.0).then_some(at));
                            density[at] += pile.len() as f32 * nearness * nearness;
                        }
                    }
                }
            }
            for at in touched.drain(..) {
                let (leader, first, second) = leaders[at];
                let own = std::mem::take(&mut density[at]);
                leaders[at] = match own > first {
                    true => (of_community[0].0, own, first),
                    false => (leader, first, own.max(second)),
                };
            }
        }

        // The kernel's integral is π/3 times the square of its reach.
        let coast = COAST * (reach * cell / spacing).powi(2);
        let claim = |(community, first, second): (u32, f32, f32)| {
            let lead = (first - second) / (BORDER * first).max(1e-9);
            Claim { community, strength: (first / coast).min(1.0) * lead.min(1.0) }
        };
        Self { regions, size, cell, claims: leaders.into_iter().map(claim).collect() }
    }

    /// The column and row of each cell that is firmly held, with its community.
    pub fn held(&self) -> impl Iterator<Item = ([usize; 2], u32)> + Clone {
        let held = self.claims.iter().enumerate().filter(|(_, claim)| claim.strength > 0.5);
        held.map(|(at, claim)| ([at % self.size[0], at / self.size[0]], claim.community))
    }

    /// The [holder](Self::holder) of the cell that a pixel lies in.
    pub fn holder_at(&self, pixel: Vec2) -> Option<u32> {
        self.holder((pixel / self.cell).to_array().map(|place| place as usize))
    }

    /// The community that firmly holds a cell, if there is such a cell.
    pub fn holder(&self, [x, y]: [usize; 2]) -> Option<u32> {
        let [width, height] = self.size;
        let claim = (x < width && y < height).then(|| self.claims[y * width + x])?;
        (claim.strength > 0.5).then_some(claim.community)
    }
}
