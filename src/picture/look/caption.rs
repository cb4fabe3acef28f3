//! A region's name as the lines that stand on a map.

use glam::Vec2;

use super::SECOND_LINE;
use crate::picture::text::wrap::wrap;
use crate::picture::text::{has_every_letter, width};
use crate::regions::name::{Name, Source, listed};
use crate::regions::topics::has_words;

/// In letters, the width of a line of the name's first part.
const WIDTH: f32 = 22.0;

/// The first part of the name is written large, and the rest below it.
pub(crate) struct Caption {
    pub lines: Vec<String>,
    /// How many lines are large.
    pub leads: usize,
}

impl Caption {
    /// A region that has only its number gets none.
    pub fn of(name: &Name) -> Option<Self> {
        (name.source != Source::Number).then(|| Self::of_parts(&name.parts))
    }

    /// For our own fonts: letters that none has would be a row of boxes. Such a part is left out,
    /// and a member stands in if that leaves nothing.
    pub fn legible(name: &Name) -> Option<Self> {
        let mut parts = name.parts.clone();
        parts.retain(|part| has_every_letter(&part.replace(char::is_control, "")));
        if parts.is_empty() && !matches!(name.source, Source::User | Source::Attribute(_)) {
            let mut members = name.members.iter().filter(|label| has_words(label));
            parts.extend(members.find(|label| has_every_letter(label)).cloned());
        }
        match parts.is_empty() || name.source == Source::Number {
            true => Self::of(name),
            false => Some(Self::of_parts(&parts)),
        }
    }

    fn of_parts(parts: &[String]) -> Self {
        let mut lines = wrap(&parts[0], WIDTH as usize);
        let leads = lines.len();
        lines.extend(wrap(&listed(&parts[1..]), (WIDTH / SECOND_LINE) as usize));
        Self { lines, leads }
    }

    /// Its width and height, in the height of its first line.
    pub fn shape(&self) -> Vec2 {
        let stack = |above: Vec2, (line, height)| {
            Vec2::new(above.x.max(width(line, height)), above.y + height)
        };
        self.rows(1.0).fold(Vec2::ZERO, stack)
    }

    /// Each line with its height, if the first has this one.
    pub fn rows(&self, height: f32) -> impl Iterator<Item = (&str, f32)> {
        let height = move |row: usize| if row < self.leads { height } else { SECOND_LINE * height };
        self.lines.iter().enumerate().map(move |(row, line)| (line.as_str(), height(row)))
    }
}
