//! What the user chooses about a picture.

use std::fmt;
use std::str::FromStr;

use crate::engine::support::named;
use crate::formats::network::parse_color;
use crate::{Error, Result};

const SIDES: std::ops::RangeInclusive<u32> = 16..=16_384;

/// How a drawing is shown.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// What the nodes' colours show. An edge takes the mean of its ends'.
    pub color_by: ColorBy,
    /// How an attribute's values become colours. By default it is guessed from them and from its name.
    pub color_scale: Option<ColorScale>,
    /// What the nodes' sizes show.
    pub size_by: SizeBy,
    /// The default is white.
    pub background: Color,
    /// In pixels, from 16 to 16,384. The default is 2,048.
    pub width: u32,
    /// In pixels, as the width is.
    pub height: u32,
    /// The most labels, which go to the largest nodes that have room. The default is 40, or none on
    /// an atlas of more than 2,000 nodes.
    pub labels: Option<usize>,
    /// Whether to explain the colours. The default is true.
    pub legend: bool,
    /// Whether to take in stray islands even if that shrinks the main body. The default is false.
    pub frame_all: bool,
    /// Whether to draw the communities as the countries of an atlas: tinted, named, in other colours
    /// than their neighbours, and with long edges faded. The default is false.
    pub atlas: bool,
    /// Whether directed edges end in arrowheads. The default is false.
    pub arrows: bool,
    /// Whether heavier edges are wider. The default is false.
    pub edge_widths: bool,
    /// A web page's title. The default is the name of the graph's file.
    pub title: Option<String>,
    /// The node attributes that a web page holds, among which `id` names the ids, and `all` stands for
    /// both. The labels, and what colour and size show, are always held. By default, so are the
    /// attributes that the job's regions were told to go by, and no others.
    pub page_attributes: Option<Vec<String>>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            color_by: ColorBy::Community,
            size_by: SizeBy::Degree,
            background: Color::LIGHT,
            width: 2048,
            height: 2048,
            labels: None,
            legend: true,
            frame_all: false,
            atlas: false,
            color_scale: None,
            arrows: false,
            edge_widths: false,
            title: None,
            page_attributes: None,
        }
    }
}

impl Style {
    pub(crate) fn shows_regions(&self) -> bool {
        self.atlas || self.color_by == ColorBy::Community
    }

    pub(crate) fn most_labels(&self) -> usize {
        self.labels.unwrap_or(40)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let unfit = [self.width, self.height].into_iter().find(|side| !SIDES.contains(side));
        let Some(side) = unfit else { return Ok(()) };
        Err(Error::invalid("a side of the picture", side, "from 16 to 16384 pixels"))
    }
}

/// What colour shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColorBy {
    /// Communities found by the [Leiden](crate::Leiden) algorithm.
    Community,
    /// The number of edges.
    Degree,
    /// A node attribute: categories, a range of numbers, or colours to use as they are.
    Attribute(String),
    /// Nothing.
    None,
}

/// How the values of an attribute become colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColorScale {
    /// Each value has a colour of its own.
    Categories,
    /// Numbers run through a gradient.
    Range,
}

named!(ColorScale, "the colour scale", { "categories" => Categories, "range" => Range });

/// What size shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SizeBy {
    /// The number of edges.
    Degree,
    /// A numeric node attribute.
    Attribute(String),
    /// The radii that preventing overlap and routing use, at the drawing's scale.
    Layout,
    /// Nothing.
    None,
}

/// Reads `community`, `degree`, `none`, or an attribute's name, before which `attribute:` may stand.
impl From<&str> for ColorBy {
    fn from(name: &str) -> Self {
        match name {
            "community" => Self::Community,
            "degree" => Self::Degree,
            "none" => Self::None,
            _ => Self::Attribute(name.strip_prefix("attribute:").unwrap_or(name).to_owned()),
        }
    }
}

/// Reads `degree`, `layout`, `none`, or an attribute's name, before which `attribute:` may stand.
impl From<&str> for SizeBy {
    fn from(name: &str) -> Self {
        match name {
            "degree" => Self::Degree,
            "layout" => Self::Layout,
            "none" => Self::None,
            _ => Self::Attribute(name.strip_prefix("attribute:").unwrap_or(name).to_owned()),
        }
    }
}

/// Writes what [`From<&str>`] reads.
impl fmt::Display for ColorBy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Community => formatter.write_str("community"),
            Self::Degree => formatter.write_str("degree"),
            Self::None => formatter.write_str("none"),
            Self::Attribute(name) => write_attribute(formatter, name),
        }
    }
}

/// Writes what [`From<&str>`] reads.
impl fmt::Display for SizeBy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Degree => formatter.write_str("degree"),
            Self::Layout => formatter.write_str("layout"),
            Self::None => formatter.write_str("none"),
            Self::Attribute(name) => write_attribute(formatter, name),
        }
    }
}

/// An attribute needs its prefix only where its name would mean something else.
fn write_attribute(formatter: &mut fmt::Formatter<'_>, name: &str) -> fmt::Result {
    let is_taken =
        ["community", "degree", "layout", "none"].contains(&name) || name.starts_with("attribute:");
    write!(formatter, "{}{name}", if is_taken { "attribute:" } else { "" })
}

/// Red, green and blue in sRGB. It parses from `light`, `dark`, `white`, `black` or `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub [u8; 3]);

impl Color {
    /// White.
    pub const LIGHT: Self = Self([255, 255, 255]);
    /// A near-black blue.
    pub const DARK: Self = Self([14, 17, 23]);

    pub(crate) fn is_dark(self) -> bool {
        let [r, g, b] = self.0.map(u32::from);
        2 * r + 7 * g + b < 1280
    }

    /// The colour of text on this background.
    pub(crate) fn ink(self) -> Self {
        Self(if self.is_dark() { [236, 239, 244] } else { [24, 28, 36] })
    }

    pub(crate) fn mix(self, other: Self, share: f32) -> Self {
        // In whole numbers, which spares each channel a saturating cast.
        let share = ((share * 65536.0) as u32).min(1 << 16);
        let mix = |a: u8, b: u8| {
            ((u32::from(a) * (65536 - share) + u32::from(b) * share + 32768) >> 16) as u8
        };
        Self(std::array::from_fn(|channel| mix(self.0[channel], other.0[channel])))
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "light" | "white" => Ok(Self::LIGHT),
            "dark" => Ok(Self::DARK),
            "black" => Ok(Self([0; 3])),
            _ => parse_color(name).map(Self).ok_or_else(|| {
                let expected = "light, dark, white, black or #rrggbb";
                Error::invalid("the colour", format_args!("{name:?}"), expected)
            }),
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(formatter, "#{r:02x}{g:02x}{b:02x}")
    }
}
