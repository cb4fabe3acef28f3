//! Finds room for labels.

use glam::Vec2;

const MAX_LETTERS: usize = 32;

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
        let corners =
            [-radius - size.y, radius].map(|down| centre + Vec2::new(-size.x / 2.0, down));
        self.take_first(corners, size)
    }

    /// Takes a box that is centred on a point or up to `slack` above or below it, if one is free.
    pub fn place_across(&mut self, centre: Vec2, slack: f32, size: Vec2) -> Option<Vec2> {
        let [low, high] = self.canvas;
        let corner =
            |share: f32| (centre + Vec2::Y * share * slack - size / 2.0).min(high - size).max(low);
        self.take_first([0.0, -0.33, 0.33, -0.67, 0.67, -1.0, 1.0].map(corner), size)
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
