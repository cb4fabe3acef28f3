//! How each type of field reads an option's value from text, and spells it again.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use crate::formats::{Format, NegativeWeights, Shape};
use crate::map::{Previous, RegionNames};
use crate::picture::{Color, ColorBy, ColorScale, SizeBy};
use crate::{Backend, Error, Init, Result};

#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub values: &'a [OsString],
    pub value_name: &'static str,
}

impl<'a> Given<'a> {
    fn path(self) -> PathBuf {
        self.values.last().cloned().unwrap_or_default().into()
    }

    fn text(self) -> Cow<'a, str> {
        self.values.last().map(|value| value.to_string_lossy()).unwrap_or_default()
    }

    fn expect<T>(self, parsed: Option<T>, expected: &str) -> Result<T> {
        parsed.ok_or_else(|| Error::invalid("", format_args!("{:?}", self.text()), expected))
    }
}

pub trait Field: Sized {
    fn parse(given: Given<'_>) -> Result<Self>;

    fn spell(&self, _value_name: &str) -> Option<String> {
        None
    }
}

/// For types whose `Display` writes what this expression reads.
macro_rules! spelled_fields {
    ($($($kind:ty),+ => |$given:ident| $parse:expr;)+) => {$($(
        impl Field for $kind {
            fn parse($given: Given<'_>) -> Result<Self> {
                $parse
            }

            fn spell(&self, _: &str) -> Option<String> {
                Some(self.to_string())
            }
        }
    )+)+};
}

spelled_fields! {
    Backend, Color, ColorScale, Format, Init, NegativeWeights, Shape => |given| given.text().parse();
    ColorBy, SizeBy, String => |given| Ok(given.text().as_ref().into());
    u32, u64, usize => |given| given.expect(given.text().parse().ok(), "a whole number");
    f32, f64 => |given| given.expect(given.text().parse().ok(), "a number");
    char => |given| given.expect(given.text().parse().ok(), "one character, tab or space");
}

impl<T: Field> Field for Option<T> {
    fn parse(given: Given<'_>) -> Result<Self> {
        T::parse(given).map(Some)
    }

    fn spell(&self, value_name: &str) -> Option<String> {
        self.as_ref()?.spell(value_name)
    }
}

/// The words for off and on.
fn words(value_name: &str) -> (&str, &str) {
    value_name.split_once('|').unwrap_or(("false", "true"))
}

impl Field for bool {
    fn parse(given: Given<'_>) -> Result<Self> {
        let ((off, on), text) = (words(given.value_name), given.text().to_lowercase());
        given.expect((text == off || text == on).then_some(text == on), &format!("{off} or {on}"))
    }

    fn spell(&self, value_name: &str) -> Option<String> {
        let (off, on) = words(value_name);
        Some(if *self { on } else { off }.into())
    }
}

impl Field for Duration {
    fn parse(given: Given<'_>) -> Result<Self> {
        let text = given.text();
        let seconds = text.strip_suffix('s').unwrap_or(&text).parse().ok();
        let seconds =
            given.expect(seconds.filter(|&own: &f64| own >= 0.0), "a number of seconds")?;
        Ok(Self::try_from_secs_f64(seconds).unwrap_or(Self::MAX))
    }
}

/// The least and the greatest radius.
impl Field for (f32, f32) {
    fn parse(given: Given<'_>) -> Result<Self> {
        let text = given.text();
        let (least, most) = text.split_once("..").unwrap_or((&text, &text));
        let radii = least.parse().ok().zip(most.parse().ok());
        let radii = radii.filter(|&(least, most)| 0.0 <= least && least <= most && most <= 1e12);
        given.expect(radii, "a radius, or two in rising order such as 2..20")
    }

    fn spell(&self, _: &str) -> Option<String> {
        Some(format!("{}..{}", self.0, self.1))
    }
}

impl Field for Vec<String> {
    fn parse(given: Given<'_>) -> Result<Self> {
        Ok(given.values.iter().map(|value| value.to_string_lossy().into()).collect())
    }

    fn spell(&self, _: &str) -> Option<String> {
        Some(self.join(","))
    }
}

impl Field for PathBuf {
    fn parse(given: Given<'_>) -> Result<Self> {
        Ok(given.path())
    }
}

impl Field for Previous {
    fn parse(given: Given<'_>) -> Result<Self> {
        Self::read(given.path())
    }
}

impl Field for RegionNames {
    fn parse(given: Given<'_>) -> Result<Self> {
        Self::read(given.path())
    }
}

/// Reads the names of the characters that are hard to type.
pub fn blanks(values: &[OsString]) -> Result<Vec<OsString>> {
    let read = |value: &OsString| match value.to_str() {
        Some("") => Err(Error::invalid("", "empty", "some text, or space, tab or newline")),
        Some("tab" | "\\t") => Ok("\t".into()),
        Some("newline" | "\\n") => Ok("\n".into()),
        Some("space") => Ok(" ".into()),
        _ => Ok(value.clone()),
    };
    values.iter().map(read).collect()
}
