//! Pictures and web pages of a drawing, made without a GPU or a display, in the style that the window shares.
//!
//! A [`Map`](crate::map::Map) saves them in its recipe's [`Style`].

pub(crate) mod atlas;
pub(crate) mod look;
pub(crate) mod output;
mod page;
mod painter;
pub(crate) mod scene;
pub(crate) mod text;

pub use look::style::{Color, ColorBy, ColorScale, SizeBy, Style};
pub(crate) use output::animation::Animation;
pub use painter::Painter;
