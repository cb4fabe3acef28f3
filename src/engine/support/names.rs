//! Choosing among named options.

use crate::{Error, Result};

/// Finds the option called `name`, in any case and with `_` for `-`, or lists those there are.
pub(crate) fn choose<T>(
    place: &str,
    name: &str,
    options: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T> {
    let wanted = name.replace('_', "-");
    let mut known = Vec::new();
    for (option, value) in options {
        if option.eq_ignore_ascii_case(&wanted) {
            return Ok(value);
        }
        known.push(option);
    }
    let expected = format!("one of {}", known.join(", "));
    Err(Error::invalid(place, format_args!("{name:?}"), expected))
}

/// Gives a plain enum its `FromStr` and `Display` from one list of names.
macro_rules! named {
    ($kind:ty, $place:literal, { $($name:literal => $variant:ident),* $(,)? }) => {
        impl std::str::FromStr for $kind {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                $crate::engine::support::choose($place, name, [$(($name, Self::$variant)),*])
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(match self { $(Self::$variant => $name),* })
            }
        }
    };
}
pub(crate) use named;
