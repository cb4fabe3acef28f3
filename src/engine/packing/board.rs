//! A grid on which polyominoes are laid, each as near to the middle as it fits.

use std::collections::HashMap;
use std::ops::Range;

use glam::IVec2;

use super::outline::Outline;

/// A large piece is tried at about this many places along its own width.
const TRIES_PER_WIDTH: i32 = 24;
/// The search starts from the middle again once the pieces have shrunk by this factor. Until
/// then, the gaps that one piece did not fit are taken to be too small for the next.
const SHRINKAGE: f64 = 1.3;

/// The cells that a convex shape covers, counted from its centre.
pub struct Polyomino {
    bottom: i32,
    rows: Vec<Range<i32>>,
}

impl Polyomino {
    /// Covers an outline that is given in cells, and a `margin` round it.
    pub fn covering(outline: &Outline, margin: f64) -> Self {
        let (low, high) = outline.bounds();
        let cells =
            |from: f64, to: f64| (from - margin).floor() as i32..(to + margin).ceil() as i32;
        let heights = cells(low.y, high.y);
        let row = |y: i32| {
            let span = outline.span_between(f64::from(y) - margin, f64::from(y + 1) + margin);
            span.map_or(0..0, |(left, right)| cells(left, right))
        };
        Self { bottom: heights.start, rows: heights.map(row).collect() }
    }

    pub fn area(&self) -> usize {
        self.rows.iter().map(Range::len).sum()
    }

    fn reach(&self) -> i32 {
        let ends = self.rows.iter().flat_map(|row| [row.start, row.end]);
        let top = self.bottom + self.rows.len() as i32;
        ends.chain([self.bottom, top]).map(i32::abs).fold(0, i32::max)
    }
}

pub struct Board {
    /// The grid reaches this many cells to each side of the middle.
    reach: i32,
    taken: Vec<bool>,
    /// The rings within this one have no free cell.
    first_open_ring: i32,
    /// One for each sector.
    searches: Vec<Search>,
    /// By a ring's radius and stride, each sector's cells in it that were free when it was first reached.
    rings: HashMap<(i32, i32), Vec<Vec<IVec2>>>,
}

#[derive(Clone, Default)]
struct Search {
    /// The ring that it has reached, and its cells that are still to be tried.
    ring: i32,
    untried: Vec<IVec2>,
    /// The area of the piece for which it last started from the middle.
    started_for: Option<usize>,
}

impl Board {
    /// The board is cut into this many sectors, like a cake.
    pub fn new(sectors: usize) -> Self {
        Self {
            reach: 0,
            taken: Vec::new(),
            first_open_ring: 0,
            searches: vec![Search::default(); sectors],
            rings: HashMap::new(),
        }
    }

    /// Lays a piece in the innermost gap of a sector that it fits, and returns where its centre went.
    /// Pieces must come from the largest down, so that the board is searched only a few times in all.
    pub fn lay_in_gap(&mut self, piece: &Polyomino, sector: usize) -> IVec2 {
        let area = piece.area();
        let has_shrunk_from = |last: usize| SHRINKAGE * (area as f64) < last as f64;
        if self.searches[sector].started_for.is_none_or(has_shrunk_from) {
            let is_full = |board: &Self, radius| {
                radius + 1 < board.reach
                    && ring(radius, 1).into_iter().all(|cell| board.is_taken(cell))
            };
            while is_full(self, self.first_open_ring) {
                self.first_open_ring += 1;
            }
            let untried = self.open_cells(self.first_open_ring, 1, sector);
            self.searches[sector] =
                Search { ring: self.first_open_ring, untried, started_for: Some(area) };
        }
        self.lay_next(piece, sector, (piece.rows.len() as i32 / TRIES_PER_WIDTH).max(1))
    }

    /// Lays a piece further out than the last, at a multiple of `stride` cells from the middle.
    pub fn lay_next(&mut self, piece: &Polyomino, sector: usize, stride: i32) -> IVec2 {
        let reach = piece.reach();
        loop {
            self.grow_to(self.searches[sector].ring + 1 + reach);
            while let Some(centre) = self.searches[sector].untried.pop() {
                let is_on_lattice = stride == 1 || centre % stride == IVec2::ZERO;
                let is_free = is_on_lattice && !self.is_taken(centre);
                if is_free && self.fits(piece, centre) {
                    self.rows_of(piece, centre).for_each(|cells| self.taken[cells].fill(true));
                    return centre;
                }
            }
            self.searches[sector].ring += 1;
            self.searches[sector].untried =
                self.open_cells(self.searches[sector].ring, stride, sector);
        }
    }

    fn open_cells(&mut self, radius: i32, stride: i32, sector: usize) -> Vec<IVec2> {
        if !self.rings.contains_key(&(radius, stride)) {
            self.grow_to(radius + 2);
            let mut sectors = vec![Vec::new(); self.searches.len()];
            for cell in ring(radius, stride).into_iter().filter(|&cell| !self.is_taken(cell)) {
                sectors[sector_of(cell, self.searches.len())].push(cell);
            }
            self.rings.insert((radius, stride), sectors);
        }
        self.rings[&(radius, stride)][sector].clone()
    }

    /// A piece covers its own centre, so this rules out most places with one look.
    fn is_taken(&self, cell: IVec2) -> bool {
        let cell = cell + self.reach;
        self.taken[cell.y as usize * 2 * self.reach as usize + cell.x as usize]
    }

    fn fits(&self, piece: &Polyomino, centre: IVec2) -> bool {
        // A look at the ends of the rows rules out most places at a fraction of the cost.
        let rows = || self.rows_of(piece, centre).map(|cells| &self.taken[cells]);
        rows().all(|row| row.first() != Some(&true) && row.last() != Some(&true))
            && rows().all(|row| !row.contains(&true))
    }

    fn rows_of<'a>(
        &self,
        piece: &'a Polyomino,
        centre: IVec2,
    ) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let (side, centre) = (2 * self.reach as usize, centre + self.reach);
        (centre.y + piece.bottom..).zip(&piece.rows).map(move |(y, row)| {
            let start = y as usize * side + (centre.x + row.start) as usize;
            start..start + row.len()
        })
    }

    fn grow_to(&mut self, wanted: i32) {
        if wanted <= self.reach {
            return;
        }
        let reach = wanted + wanted / 4;
        let (old_side, side) = (2 * self.reach as usize, 2 * reach as usize);
        let border = (reach - self.reach) as usize;
        let mut taken = vec![false; side * side];
        for (y, row) in self.taken.chunks(old_side.max(1)).enumerate() {
            taken[(y + border) * side + border..][..old_side].copy_from_slice(row);
        }
        (self.reach, self.taken) = (reach, taken);
    }
}

/// The middle lies in the first.
pub(super) fn sector_of(cell: IVec2, sectors: usize) -> usize {
    if sectors == 1 {
        return 0;
    }
    let turns = libm::atan2f(cell.y as f32, cell.x as f32) / std::f32::consts::TAU;
    ((turns + 1.0) * sectors as f32) as usize % sectors
}

/// The cells whose distance from the middle rounds down to `radius`, in every `stride`-th row.
fn ring(radius: i32, stride: i32) -> Vec<IVec2> {
    let mut cells = Vec::new();
    for y in (-radius / stride * stride..=radius).step_by(stride as usize) {
        // The first column that is at least `radius` away.
        let first = |radius: i32| match i64::from(radius).pow(2) - i64::from(y).pow(2) {
            ..=0 => 0,
            // Exact at these sizes, and several times as fast as `isqrt`.
            square => ((square - 1) as f64).sqrt() as i32 + 1,
        };
        for x in first(radius)..first(radius + 1) {
            cells.push(IVec2::new(x, y));
            cells.extend((x > 0).then_some(IVec2::new(-x, y)));
        }
    }
    cells
}
