//! How long a label may be, and where to try it.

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

/// The points of a grid within a distance of the origin, the nearest first.
pub(crate) fn offsets_within(radius: f32, steps: i32) -> impl Iterator<Item = Vec2> {
    let square = (-steps..=steps).flat_map(|x| (-steps..=steps).map(move |y| IVec2::new(x, y)));
    let mut points: Vec<_> =
        square.filter(|point| point.length_squared() <= steps * steps).collect();
    points.sort_by_key(|point| point.length_squared());
    points.into_iter().map(move |point| point.as_vec2() * radius / steps as f32)
}
