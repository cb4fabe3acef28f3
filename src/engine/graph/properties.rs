//! The properties of nodes, each declared once.
//!
//! The builder, the file readers, serde and the Python binding all go through
//! [`NodeProperty::ALL`]. A new property needs a variant, an entry there, a declaration and a field
//! of [`NodeTraits`], and then only the solvers have to learn what it does.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::engine::limits::Quantity;
use crate::engine::support::choose;
use crate::{Error, Result};

/// The radius of a node that was given none.
const DEFAULT_SIZE: f32 = 1.0;

/// Something that can be said of each node, and that steers the layout.
///
/// Its values are numbers, with 0 and 1 for a flag. `None` stands for the default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum NodeProperty {
    /// The radius, for preventing overlap and routing edges.
    Size,
    /// How strongly the node repels. By default it is one more than the degree.
    Mass,
    /// The flag of a node that stays where it starts.
    Fixed,
}

/// What the user said of one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NodeTraits {
    pub mass: Option<f32>,
    pub size: f32,
    pub fixed: bool,
}

impl Default for NodeTraits {
    fn default() -> Self {
        Self { mass: None, size: DEFAULT_SIZE, fixed: false }
    }
}

struct Declaration {
    name: &'static str,
    /// For a message on how many there are.
    plural: &'static str,
    quantity: Quantity,
    is_flag: bool,
    read: fn(&NodeTraits) -> Option<f32>,
    write: fn(&mut NodeTraits, Option<f32>),
}

impl NodeProperty {
    /// Every property.
    pub const ALL: &[Self] = &[Self::Size, Self::Mass, Self::Fixed];

    const fn declaration(self) -> Declaration {
        match self {
            Self::Size => Declaration {
                name: "size",
                plural: "sizes",
                quantity: Quantity::new("size", 0.0, 1e12, "between 0 and 1e12"),
                is_flag: false,
                read: |traits| Some(traits.size),
                write: |traits, size| traits.size = size.unwrap_or(DEFAULT_SIZE),
            },
            Self::Mass => Declaration {
                name: "mass",
                plural: "masses",
                quantity: Quantity::new("mass", 1e-9, 1e12, "between 1e-9 and 1e12"),
                is_flag: false,
                read: |traits| traits.mass,
                write: |traits, mass| traits.mass = mass,
            },
            Self::Fixed => Declaration {
                name: "fixed",
                plural: "fixed flags",
                quantity: Quantity::new("fixed flag", 0.0, 1.0, "0 or 1"),
                is_flag: true,
                read: |traits| Some(traits.fixed.into()),
                write: |traits, flag| traits.fixed = flag == Some(1.0),
            },
        }
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    /// The values that it takes. A flag takes only the two ends.
    pub fn range(self) -> RangeInclusive<f32> {
        self.quantity().range()
    }

    /// Whether it is on or off, and not a number.
    pub fn is_flag(self) -> bool {
        self.declaration().is_flag
    }

    /// The value of a node that was given none, or `None` where the layout works one out.
    pub fn default_value(self) -> Option<f32> {
        self.read(&NodeTraits::default())
    }

    pub(crate) fn plural(self) -> &'static str {
        self.declaration().plural
    }

    pub(crate) const fn quantity(self) -> Quantity {
        self.declaration().quantity
    }

    pub(crate) fn check(self, node: usize, value: Option<f32>) -> Result<()> {
        let Some(value) = value else { return Ok(()) };
        let quantity = self.quantity();
        if self.is_flag() && value.fract() != 0.0 {
            return Err(quantity.refusal(value, format_args!("node {node}")));
        }
        quantity.check(value, format_args!("node {node}"))
    }

    pub(crate) fn read(self, traits: &NodeTraits) -> Option<f32> {
        (self.declaration().read)(traits)
    }

    /// `value` has passed [`check`](Self::check).
    pub(crate) fn write(self, traits: &mut NodeTraits, value: Option<f32>) {
        (self.declaration().write)(traits, value);
    }
}

impl Quantity {
    pub const SIZE: Self = NodeProperty::Size.quantity();
}

impl FromStr for NodeProperty {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("the property", name, Self::ALL.iter().map(|&property| (property.name(), property)))
    }
}

impl fmt::Display for NodeProperty {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
