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
/// The rows of cells that one task serves.
const BAND: usize = 16;

/// A node's community, and the row and column of its cell.
type Mark = (u32, u16, u16);

/// The densest community in a cell so far, its density, and the next greatest.
#[derive(Clone, Copy, Default)]
struct Leader {
    community: u32,
    first: f32,
    second: f32,
}

#[derive(Clone, Copy, Default)]
pub struct Claim {
    pub community: u32,
    /// From 0 in the sea and on a border, to 1 inland.
    pub strength: f32,
}

impl Claim {
    fn is_firm(self) -> bool {
        self.strength > 0.5
    }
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
        // One wide comparison is quicker than three.
        let key = |&(own, y, x): &Mark| u64::from(own) << 32 | u64::from(y) << 16 | u64::from(x);
        marks.par_sort_unstable_by_key(key);

        let reach = (REACH * spacing / cell).clamp(LEAST_REACH, CELLS / 10.0);
        let blur = Blur::new(reach);
        let mut leaders = vec![Leader::default(); width * height];
        leaders.par_chunks_mut((BAND * width).max(1)).enumerate().for_each(|(band, leaders)| {
            blur.find_leaders(&marks, band * BAND, width, leaders);
        });

        // The kernel's integral is π/3 times the square of its reach.
        let coast = COAST * (reach * cell / spacing).powi(2);
        let claim = |Leader { community, first, second }| {
            let lead = (first - second) / (BORDER * first).max(1e-9);
            Claim { community, strength: (first / coast).min(1.0) * lead.min(1.0) }
        };
        Self { regions, size, cell, claims: leaders.into_iter().map(claim).collect() }
    }

    /// The column and row of each cell that is firmly held, with its community.
    pub fn held(&self) -> impl Iterator<Item = ([usize; 2], u32)> {
        let held = self.claims.iter().enumerate().filter(|(_, claim)| claim.is_firm());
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
        claim.is_firm().then_some(claim.community)
    }
}

/// What one node adds to the density of the cells round its own, row by row.
struct Blur {
    reach: usize,
    rows: Vec<Vec<f32>>,
}

impl Blur {
    fn new(reach: f32) -> Self {
        let offsets = || (-(reach as i32)..=reach as i32).map(|offset| offset as f32);
        let at = |offset: Vec2| match 1.0 - offset.length_squared() / (reach * reach) {
            nearness if nearness > 0.01 => nearness * nearness,
            _ => 0.0,
        };
        let row = |y| offsets().map(|x| at(Vec2::new(x, y))).collect();
        Self { reach: reach as usize, rows: offsets().map(row).collect() }
    }

    /// Fills a band of rows from `top` on. The marks are sorted.
    fn find_leaders(&self, marks: &[Mark], top: usize, width: usize, leaders: &mut [Leader]) {
        let (reach, bottom) = (self.reach, top + leaders.len() / width);
        // A margin on each side spares the clipping.
        let stride = width + 2 * reach;
        let (mut density, mut rest) = (vec![0f32; stride * (bottom - top)], marks);
        while let Some(&(community, ..)) = rest.first() {
            let own = rest.split_off(..rest.partition_point(|mark| mark.0 == community));
            let own = own.unwrap_or_default();
            let from = |row: usize| own.partition_point(|mark| usize::from(mark.1) < row);
            let near = &own[from(top.saturating_sub(reach))..from(bottom + reach)];
            let mut columns = width..0;
            for pile in near.chunk_by(|a, b| a == b) {
                let (row, column) = (usize::from(pile[0].1), usize::from(pile[0].2).min(width - 1));
                columns = columns.start.min(column)..columns.end.max(column + 2 * reach + 1);
                for y in row.saturating_sub(reach).max(top)..bottom.min(row + reach + 1) {
                    let cells = density[(y - top) * stride + column..].iter_mut();
                    let shares = cells.zip(&self.rows[y + reach - row]);
                    shares.for_each(|(cell, share)| *cell += pile.len() as f32 * share);
                }
            }
            for (density, leaders) in density.chunks_mut(stride).zip(leaders.chunks_mut(width)) {
                for x in columns.clone() {
                    let own = std::mem::take(&mut density[x]);
                    let Some(leader) = leaders.get_mut(x.wrapping_sub(reach)) else { continue };
                    *leader = match own > leader.first {
                        true => Leader { community, first: own, second: leader.first },
                        false => Leader { second: own.max(leader.second), ..*leader },
                    };
                }
            }
        }
    }
}
