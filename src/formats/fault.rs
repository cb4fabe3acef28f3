//! A reader's complaint before it is given the file's name, and the limits that all readers keep.

use std::fmt::Display;

use crate::{Error, Hint};

/// The deepest that elements, lists or subgraphs may nest.
const MAX_DEPTH: usize = 100;
/// The longest id or value, in bytes.
const MAX_FIELD: usize = 1 << 20;
/// The longest name of an attribute, which is looked up for every value.
pub const MAX_NAME: usize = 16 << 10;
/// The most attributes of the user's own that the nodes, or the edges, may have between them.
pub const MAX_ATTRIBUTES: usize = 4096;
/// A map adds some, and its table an id and the coordinates.
pub const MAX_WITH_MAP: usize = MAX_ATTRIBUTES + 100;
pub const MAX_COLUMNS: usize = MAX_WITH_MAP + 1 + crate::MAX_DIMENSIONS;

pub type Parsed<T = ()> = Result<T, Fault>;

#[derive(Clone, Debug)]
pub struct Fault {
    line: Option<usize>,
    cause: String,
    hint: Option<Hint>,
    /// The one that has the fault, if several files are read together.
    file: Option<Box<str>>,
}

impl Fault {
    pub fn new(cause: impl Display) -> Self {
        Self { line: None, cause: cause.to_string(), hint: None, file: None }
    }

    #[cfg(feature = "picture")]
    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub fn with_hint(self, hint: impl Into<Option<Hint>>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    /// Gives it a line, unless it has one.
    pub fn at(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    pub fn at_byte(self, text: &str, offset: usize) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        self.at(1 + before.iter().filter(|&&byte| byte == b'\n').count())
    }

    /// Names the place in a file whose lines say little.
    pub fn of(self, place: impl Display) -> Self {
        Self { cause: format!("{place}: {}", self.cause), ..self }
    }

    /// For a file that has rows and no lines.
    pub fn by_row(mut self) -> Self {
        match self.line.take() {
            Some(row @ 1..) => self.of(format_args!("row {row}")),
            _ => self,
        }
    }

    pub fn in_part(self, file: &str) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    pub fn in_file(self, file: &str) -> Error {
        let file = self.file.as_deref().unwrap_or(file).into();
        Error::Parse { file, line: self.line, cause: self.cause, hint: self.hint }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::new(error)
    }
}

/// Returns a [`Fault`] with a formatted cause, before which `hint: …,` may stand.
macro_rules! refuse {
    (hint: $hint:expr, $($cause:tt)*) => {
        return Err($crate::formats::fault::Fault::new(format_args!($($cause)*)).with_hint($hint))
    };
    ($($cause:tt)*) => {
        return Err($crate::formats::fault::Fault::new(format_args!($($cause)*)))
    };
}
pub(crate) use refuse;

/// A user's text, short and without control characters, for a message.
pub fn shown(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// The same for a name, which needs no quotes unless it is odd.
pub fn mentioned(name: &str) -> String {
    let is_plain = name.chars().count() <= 40 && !name.contains(char::is_control);
    if is_plain { name.to_owned() } else { shown(name) }
}

pub fn check_field(text: &str) -> Parsed {
    if text.len() > MAX_FIELD {
        refuse!("the field {} is longer than the limit of 1 MiB", shown(text));
    }
    Ok(())
}

pub fn check_depth(depth: usize) -> Parsed {
    if depth > MAX_DEPTH {
        refuse!("the nesting is deeper than the limit of {MAX_DEPTH}");
    }
    Ok(())
}
