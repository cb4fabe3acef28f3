//! Finds room for labels.

use glam::{IVec2, Vec2};

pub const MAX_LETTERS: usize = 32;
/// The places that are tried on each side of the best one.
const SHIFTS: i32 = 4;

/// A label on one line, cut short if it is long.
pub(crate) fn shorten(text: &str) -> String {
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let mut short: String = letters.by_ref().take(MAX_LETTERS).collect();
    short.extend(letters.next().map(|_| '…'));
    short
}

/// A canvas, and the boxes on it that are taken.
pub(crate) struct LabelSpace {
    canvas: [Vec2; 2],
    taken: Vec<[Vec2; 2]>,
}

impl LabelSpace {
    pub fn new(low: Vec2, high: Vec2) -> Self {
        Self { canvas: [low, high], taken: Vec::new() }
    }

    pub fn reserve(&mut self, corner: Vec2, size: Vec2) {
        self.taken.push([corner, corner + size]);
    }

    /// Takes a box above or below a disc, if one is free, and returns its top left corner.
    pub fn place(&mut self, centre: Vec2, radius: f32, size: Vec2) -> Option<Vec2> {
        let corner = |down| centre + Vec2::new(-size.x / 2.0, down);
        self.take_first([corner(-radius - size.y), corner(radius)], size)
    }

    /// Takes a free box whose centre is within `slack` of a point: the one whose corner has the
    /// least `harm`, and of those the nearest.
    pub fn place_across<H: Ord>(
        &mut self,
        centre: Vec2,
        slack: f32,
        size: Vec2,
        harm: impl Fn(Vec2) -> H,
    ) -> Option<Vec2> {
        let [low, high] = self.canvas;
        let steps = || -SHIFTS..=SHIFTS;
        let square = steps().flat_map(|x| steps().map(move |y| IVec2::new(x, y)));
        let corner = |shift: IVec2| {
            let centre = centre + shift.as_vec2() * slack / SHIFTS as f32;
            (centre - size / 2.0).min(high - size).max(low)
        };
        let is_near = |shift: &IVec2| shift.length_squared() <= SHIFTS * SHIFTS;
        let mut shifts: Vec<_> = square.filter(is_near).collect();
        shifts.sort_by_cached_key(|&shift| (harm(corner(shift)), shift.length_squared()));
        self.take_first(shifts.into_iter().map(corner), size)
    }

    fn take_first(&mut self, corners: impl IntoIterator<Item = Vec2>, size: Vec2) -> Option<Vec2> {
        let is_free = |&corner: &Vec2| {
            let (low, high) = (corner - 0.2 * size.y, corner + size + 0.2 * size.y);
            let is_apart = |[other_low, other_high]: &[Vec2; 2]| {
                low.cmpge(*other_high).any() || high.cmple(*other_low).any()
            };
            corner.cmpge(self.canvas[0]).all()
                && (corner + size).cmple(self.canvas[1]).all()
                && self.taken.iter().all(is_apart)
        };
        let corner = corners.into_iter().find(is_free)?;
        self.reserve(corner, size);
        Some(corner)
    }
}
