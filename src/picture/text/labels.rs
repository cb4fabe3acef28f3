//! Finds room for labels.

use glam::{IVec2, Vec2};

pub const MAX_LETTERS: usize = 32;

/// A label on one line, cut short if it is long.
pub(crate) fn shorten(text: &str) -> String {
    shorten_to(text, MAX_LETTERS)
}

pub(crate) fn shorten_to(text: &str, most: usize) -> String {
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let mut short: String = letters.by_ref().take(most).collect();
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
        let corners =
            [-radius - size.y, radius].map(|down| centre + Vec2::new(-size.x / 2.0, down));
        corners
            .into_iter()
            .find(|&corner| self.is_free(corner, size))
            .inspect(|&corner| self.reserve(corner, size))
    }

    /// Whether a box is on the canvas, and clear of all that are taken.
    pub fn is_free(&self, corner: Vec2, size: Vec2) -> bool {
        let margin = 0.2 * size.y.min(size.x);
        let (low, high) = (corner - margin, corner + size + margin);
        let is_apart = |[other_low, other_high]: &[Vec2; 2]| {
            low.cmpge(*other_high).any() || high.cmple(*other_low).any()
        };
        corner.cmpge(self.canvas[0]).all()
            && (corner + size).cmple(self.canvas[1]).all()
            && self.taken.iter().all(is_apart)
    }
}

/// The points of a grid within a distance of the origin, the nearest first.
pub(crate) fn offsets_within(radius: f32, steps: i32) -> impl Iterator<Item = Vec2> {
    let square = (-steps..=steps).flat_map(|x| (-steps..=steps).map(move |y| IVec2::new(x, y)));
    let mut points: Vec<_> =
        square.filter(|point| point.length_squared() <= steps * steps).collect();
    points.sort_by_key(|point| point.length_squared());
    points.into_iter().map(move |point| point.as_vec2() * radius / steps as f32)
}
