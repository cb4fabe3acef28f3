//! Settings by name, so that a user interface needs no list of its own.

use std::fmt;
use std::ops::RangeInclusive;

use crate::{Error, Result};

/// The value of a [`Setting`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(f32),
    /// On or off.
    Switch(bool),
    /// Left to the layout, for the settings that allow it.
    Auto,
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Switch(on) => on.fmt(formatter),
            Self::Auto => formatter.write_str("auto"),
        }
    }
}

/// One setting of a [`Model`](crate::Model), described for a user interface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The name of its field.
    pub name: &'static str,
    /// A line of help.
    pub help: &'static str,
    /// Its current value.
    pub value: Value,
    /// Its default value.
    pub default: Value,
    /// The numbers it accepts, or `None` for a switch.
    pub range: Option<RangeInclusive<f32>>,
}

impl Setting {
    pub(super) fn check(&self, value: Value) -> Result<()> {
        let accepted = match (value, &self.range) {
            (Value::Number(number), Some(range)) => range.contains(&number),
            (Value::Switch(_), None) => true,
            (Value::Auto, _) => self.default == Value::Auto,
            _ => false,
        };
        if accepted {
            return Ok(());
        }
        let expected = match &self.range {
            Some(range) => format!("a number from {} to {}", range.start(), range.end()),
            None => "true or false".to_owned(),
        };
        Err(Error::invalid(format_args!("the setting {}", self.name), value, expected))
    }
}

/// A type that a setting's field may have.
pub(super) trait Field: Sized {
    fn to_value(self) -> Value;
    /// `value` has passed [`Setting::check`].
    fn from_value(value: Value) -> Self;
}

impl Field for f32 {
    fn to_value(self) -> Value {
        Value::Number(self)
    }

    fn from_value(value: Value) -> Self {
        if let Value::Number(number) = value { number } else { 0.0 }
    }
}

impl Field for bool {
    fn to_value(self) -> Value {
        Value::Switch(self)
    }

    fn from_value(value: Value) -> Self {
        value == Value::Switch(true)
    }
}

impl<T: Field> Field for Option<T> {
    fn to_value(self) -> Value {
        self.map_or(Value::Auto, T::to_value)
    }

    fn from_value(value: Value) -> Self {
        (value != Value::Auto).then(|| T::from_value(value))
    }
}

/// Declares a model's settings once: as a struct, as its defaults, and by name.
macro_rules! settings {
    (
        $(#[$attribute:meta])*
        $model:ident {
            $(#[doc = $help:literal] $name:ident: $kind:ty = $default:expr $(, $range:expr)?;)*
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $model {
            $(
                #[doc = $help]
                #[doc = concat!("\n\nThe default is `", stringify!($default), "`.")]
                pub $name: $kind,
            )*
        }

        impl Default for $model {
            fn default() -> Self {
                Self { $($name: $default),* }
            }
        }

        impl From<$model> for $crate::Model {
            fn from(settings: $model) -> Self {
                Self::$model(settings)
            }
        }

        impl $model {
            pub(super) fn settings(&self) -> Vec<$crate::Setting> {
                use super::setting::Field;
                vec![$($crate::Setting {
                    name: stringify!($name),
                    help: $help.trim(),
                    value: self.$name.to_value(),
                    default: Self::default().$name.to_value(),
                    range: None$(.or(Some($range)))?,
                }),*]
            }

            pub(super) fn assign(&mut self, name: &str, value: $crate::Value) {
                $(if name == stringify!($name) {
                    self.$name = super::setting::Field::from_value(value);
                })*
            }
        }
    };
}
pub(super) use settings;
