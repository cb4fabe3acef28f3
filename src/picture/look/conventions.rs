//! What a picture, a page and the window have in common, and why they differ where they do.

use serde_json::{Value, json};

use super::style::Color;
use crate::picture::text::labels::MAX_LETTERS;

/// How much of its region's colour the land takes.
pub const LAND_TINT: f32 = 0.16;
/// How much of a name's colour is its region's, the rest being that of plain text.
pub const NAME_TINT: f32 = 0.35;
/// A name's second line is this much smaller.
pub const SECOND_LINE: f32 = 0.75;
/// How many of the largest nodes are tried for each label.
pub const CANDIDATES: usize = 4;

/// The most regions that a picture names.
pub const MOST_NAMED: usize = 100;
/// The window holds more names, since zooming in makes room for them.
#[cfg(feature = "viewer")]
pub const MOST_HELD: usize = 4 * MOST_NAMED;
/// In pixels, the least side of a region with a name on a screen. A picture goes by its font
/// instead, which grows with its size.
pub const LEAST_NAMED_ON_SCREEN: f32 = 26.0;
/// While nodes are nearer than this on a screen, the names of regions have the map to themselves.
pub const CROWDED: f32 = 9.0;
/// On a map of up to this many nodes, no name hides any.
pub const ALL_IN_SIGHT: usize = 500;

/// An edge has faded by half at this many spacings of the nodes, or at this share of the view if that
/// is more. Long edges would otherwise grey the regions out. Only an atlas fades them.
pub struct Fading {
    pub spacings: f32,
    pub share: f32,
}

impl Fading {
    /// In a drawing of this many nodes, whose filled side is this long.
    pub fn length(&self, side: f32, nodes: usize) -> f32 {
        (self.spacings * (side / (nodes as f32).sqrt().max(1.0))).max(self.share * side)
    }
}

/// The share of the usual ink that an edge gets, from its squared length and that at which it has half.
pub fn edge_strength(square: f32, faded_at: f32) -> f32 {
    1.0 / (1.0 + square / (faded_at * faded_at))
}

/// The width at which lines of this whole length cover a twentieth of an area.
pub fn line_width(length: f32, area: f32) -> f32 {
    0.05 * area / length.max(1.0)
}

/// An atlas has this share of the usual ink in its edges, so that its names stand out.
pub const ATLAS_INK: f32 = 0.6;
pub const FADED_AT: Fading = Fading { spacings: 4.0, share: 0.025 };
/// A page shows edges only from near, where its reader wants to follow them further.
const FADED_FROM_NEAR: Fading = Fading { spacings: 7.0, share: 0.07 };

/// An arrowhead is `length` usual lines' widths long, and `growth` of its own line's more. Each
/// `wing` is a share of that.
pub struct Arrow {
    pub length: f32,
    pub growth: f32,
    pub wing: f32,
}

pub const ARROW: Arrow = Arrow { length: 5.0, growth: 2.5, wing: 0.38 };

/// The same for a page's script, whose `Conventions` names each.
pub fn conventions_for_page() -> Value {
    let theme = |background: Color| json!({"background": background.0, "ink": background.ink().0});
    json!({
        "landTint": LAND_TINT,
        "nameTint": NAME_TINT,
        "secondLine": SECOND_LINE,
        "mostLetters": MAX_LETTERS,
        "leastNamed": LEAST_NAMED_ON_SCREEN,
        "crowded": CROWDED,
        "fadedAt": {"spacings": FADED_FROM_NEAR.spacings, "share": FADED_FROM_NEAR.share},
        "arrow": {"length": ARROW.length, "growth": ARROW.growth, "wing": ARROW.wing},
        "light": theme(Color::LIGHT),
        "dark": theme(Color::DARK),
    })
}
