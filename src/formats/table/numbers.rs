//! Numbers with decimal commas and thousands separators.

use std::borrow::Cow;

use super::records::Record;
use crate::Hint;
use crate::formats::fault::{Parsed, refuse, shown};

/// How a table writes its fractions.
#[derive(Clone, Copy, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
    /// Nothing shows whether `1,234` is a little over one or over a thousand.
    Unknown,
}

pub fn looks_numeric(field: &str) -> bool {
    field.contains(|letter: char| letter.is_ascii_digit())
        && field.replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// Whether `mark` could be separating thousands in this run of digits.
fn is_grouped(whole: &str, mark: char) -> bool {
    let mut groups = whole.strip_prefix('-').unwrap_or(whole).split(mark);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    whole.contains(mark)
        && (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

impl Decimal {
    pub fn detect(sample: &[Record<'_>], delimiter: u8, comma: Option<bool>) -> Self {
        let shows = |mark: char, other: char| {
            let mut fields = sample.iter().flat_map(|row| row.fields.iter().skip(1));
            fields.any(|field| {
                let is_last = field.rfind(mark) > field.rfind(other);
                is_last && looks_numeric(&field.replace(other, "")) && !is_grouped(field, mark)
            })
        };
        let has_commas =
            || sample.iter().flat_map(|row| &row.fields).any(|field| is_grouped(field, ','));
        match (comma, shows('.', ','), shows(',', '.')) {
            (Some(true), ..) | (None, false, true) => Self::Comma,
            (Some(false), ..) | (None, true, false) => Self::Point,
            (None, false, false) if delimiter == b';' && has_commas() => Self::Comma,
            _ => Self::Unknown,
        }
    }

    /// A field as Rust spells numbers, if it is one, and otherwise as it is.
    pub fn normalize(self, field: &str) -> Parsed<Cow<'_, str>> {
        if !field.contains([',', '\u{2212}', ' ', '\u{a0}', '\u{202f}']) && self != Self::Comma {
            return Ok(field.into());
        }
        let signed = field.replace('\u{2212}', "-");
        let (mark, separator) = match self {
            Self::Unknown if is_grouped(&signed, ',') && signed.matches(',').count() == 1 => {
                let doubt = "may have a decimal comma or a thousands separator";
                refuse!(hint: Hint::new("{decimal=comma} or {decimal=point} settles it"), "{} {doubt}", shown(field))
            }
            Self::Unknown if !signed.contains('.') && !is_grouped(&signed, ',') => (',', '.'),
            Self::Comma => (',', '.'),
            Self::Point | Self::Unknown => ('.', ','),
        };
        let (whole, fraction) = signed.split_at(signed.find(mark).unwrap_or(signed.len()));
        let separators = [separator, ' ', '\u{a0}', '\u{202f}'];
        let grouping = separators.into_iter().find(|&separator| is_grouped(whole, separator));
        let number =
            whole.replace(|letter| Some(letter) == grouping, "") + &fraction.replacen(mark, ".", 1);
        Ok(if number.parse::<f64>().is_ok() { number.into() } else { field.into() })
    }

    pub fn is_number(self, field: &str) -> bool {
        self.normalize(field).is_ok_and(|number| number.parse::<f64>().is_ok())
    }
}
