//! JSON that has been checked but not parsed, so that a large file needs no tree in memory.

use serde_json::value::RawValue;
use serde_json::{Deserializer, Value};

use super::non_finite;
use crate::formats::fault::{Fault, Parsed, check_field};
use crate::formats::network::Kind;

/// The text of one valid value.
#[derive(Clone, Copy)]
pub struct Json<'a>(pub &'a str);

/// An object's names and values, in their order.
#[derive(Default)]
pub struct Members<'a>(pub Vec<(String, Json<'a>)>);

/// Checks a text of one value, or of several as in JSON Lines, and counts them.
pub fn check(text: &str) -> Parsed<usize> {
    let mut values = Deserializer::from_str(text).into_iter::<&RawValue>();
    let count = values.try_fold(0, |count, value| value.map(|_| count + 1));
    count.map_err(|error| Fault::new(&error).at(error.line().max(1)))
}

/// The values in a text that has been checked, whether commas, colons or lines part them.
pub fn sequence(mut text: &str) -> impl Iterator<Item = Json<'_>> + Clone {
    std::iter::from_fn(move || {
        text = text.trim_start_matches([',', ':', ' ', '\t', '\n', '\r']);
        let value = Deserializer::from_str(text).into_iter::<&RawValue>().next()?.ok()?.get();
        text = &text[value.len()..];
        Some(Json(value))
    })
}

impl<'a> Json<'a> {
    pub const NULL: Self = Self("null");

    pub fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    /// What lies between the brackets, if it has these.
    fn within(self, bracket: char) -> &'a str {
        self.0.strip_prefix(bracket).map_or("", |rest| &rest[..rest.len() - 1])
    }

    /// Empty, unless it is an array.
    pub fn items(self) -> impl Iterator<Item = Self> + Clone {
        sequence(self.within('['))
    }

    /// Empty, unless it is an object.
    pub fn entries(self) -> impl Iterator<Item = (String, Self)> + Clone {
        let mut values = sequence(self.within('{'));
        std::iter::from_fn(move || Some((values.next()?.text()?, values.next()?)))
    }

    pub fn members(self) -> Members<'a> {
        Members(self.entries().collect())
    }

    fn text(self) -> Option<String> {
        let plain = self.0.strip_prefix('"')?.strip_suffix('"')?;
        // Half of a surrogate pair is valid JSON, but no text.
        let unescaped = if plain.contains('\\') { serde_json::from_str(self.0).ok() } else { None };
        Some(unescaped.unwrap_or_else(|| plain.into()))
    }

    /// Its kind, and its spelling as an attribute. Numbers stay as they were written.
    pub fn typed(self) -> Parsed<Option<(Kind, String)>> {
        let kind = match self.0.as_bytes()[0] {
            b'n' => return Ok(None),
            b'"' => {
                let text = self.text().unwrap_or_default();
                let word = non_finite::unquote(&text).map(|word| (Kind::Real, word.to_owned()));
                return Ok(word.or(Some((Kind::Text, text))));
            }
            b'[' | b'{' => {
                check_field(self.0)?;
                let value: Value = serde_json::from_str(self.0).map_err(Fault::new)?;
                return Ok(Some((Kind::Json, value.to_string())));
            }
            b't' | b'f' => Kind::Boolean,
            _ if self.0.parse::<i64>().is_ok() => Kind::Integer,
            _ => Kind::Real,
        };
        Ok(Some((kind, self.0.to_owned())))
    }
}

impl<'a> Members<'a> {
    /// Null if it is not there.
    pub fn get(&self, name: &str) -> Json<'a> {
        self.0.iter().find(|member| member.0 == name).map_or(Json::NULL, |member| member.1)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).0 != Json::NULL.0
    }

    pub fn set(&mut self, name: &str, value: Json<'a>) {
        self.take(name);
        self.0.push((name.into(), value));
    }

    pub fn take(&mut self, name: &str) -> Json<'a> {
        let at = self.0.iter().position(|member| member.0 == name);
        at.map_or(Json::NULL, |at| self.0.remove(at).1)
    }
}
