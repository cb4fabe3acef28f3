//! What one cell holds, to judge by its spelling.

use super::numbers::Decimal;
use crate::formats::missing::may_be_missing;

const FLAGS: [&str; 4] = ["true", "false", "yes", "no"];
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/// No number or time is spelled with more bytes.
const LONGEST: usize = 48;

#[derive(Clone, Copy, PartialEq)]
pub enum Value {
    Missing,
    Flag,
    /// A number that could be an id.
    Whole(f64),
    /// A number with a fraction, a minus, a currency or a per cent sign.
    Amount,
    Time,
    Text,
}

impl Value {
    pub fn of(cell: &str) -> Self {
        if may_be_missing(cell) {
            return Self::Missing;
        } else if FLAGS.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
            return Self::Flag;
        } else if cell.len() > LONGEST || !cell.contains(|letter: char| letter.is_ascii_digit()) {
            return Self::Text;
        }
        match cell.parse::<f64>() {
            Ok(number) if number >= 0.0 && number.fract() == 0.0 => Self::Whole(number),
            _ if is_time(cell) => Self::Time,
            _ if is_amount(cell) => Self::Amount,
            _ => Self::Text,
        }
    }

    pub fn is_number_or_time(self) -> bool {
        matches!(self, Self::Whole(_) | Self::Amount | Self::Time)
    }
}

fn is_amount(cell: &str) -> bool {
    let bare = cell.replace(['$', '€', '£', '¥', '₹', '%', '(', ')'], "");
    Decimal::Point.is_number(bare.trim()) || Decimal::Comma.is_number(bare.trim())
}

fn is_time(cell: &str) -> bool {
    let first = cell.split([' ', 'T', ',']).next().unwrap_or_default();
    is_date(first) || is_clock(first) || names_a_month(cell)
}

/// The numbers between the marks, each with its count of digits, if there is nothing else.
fn groups(text: &str, mark: char) -> Vec<(u32, usize)> {
    let group = |digits: &str| Some((digits.parse().ok()?, digits.len()));
    text.split(mark).map(group).collect::<Option<_>>().unwrap_or_default()
}

/// `2024-01-31`, `31.01.2024`, `1/31/24` or `2024-01`, but not `1.2.3` or `555-12-3456`.
fn is_date(text: &str) -> bool {
    let is_day = |a: u32, b: u32| (1..=12).contains(&a.min(b)) && a.max(b) <= 31;
    ['-', '/', '.'].into_iter().any(|mark| match groups(text, mark)[..] {
        [(1000..3000, 4), (a, _), (b, _)] | [(a, _), (b, _), (1000..3000, 4)] => is_day(a, b),
        [(a, 2), (b, 2), (_, 2)] => is_day(a, b),
        [(a, _), (b, _), (_, 2)] => mark == '/' && is_day(a, b),
        [(1800..2100, 4), (1..=12, 2)] => mark != '.',
        _ => false,
    })
}

/// The seconds of a duration such as `1:05:30`.
pub fn seconds(text: &str) -> Option<f64> {
    let [(hours, _), (minutes @ ..60, 2), (seconds @ ..60, 2)] = groups(text, ':')[..] else {
        return None;
    };
    Some(3600.0 * f64::from(hours) + f64::from(60 * minutes + seconds))
}

/// `9:05` or `09:05:30.250`.
fn is_clock(text: &str) -> bool {
    let whole = text.split(['.', 'Z', '+']).next().unwrap_or_default();
    matches!(groups(whole, ':')[..], [(..25, _), (..60, 2)] | [(..100, _), (..60, 2), (..61, 2)])
}

/// `31 Jan 2024` or `Wed, January 31 10:00 UTC`.
fn names_a_month(cell: &str) -> bool {
    let words = || cell.split(|letter: char| !letter.is_alphabetic()).filter(|word| word.len() > 2);
    let begins = |word: &str, list: &[&str]| {
        word.get(..3).is_some_and(|start| list.iter().any(|own| start.eq_ignore_ascii_case(own)))
    };
    let is_month = |word: &str| begins(word, &MONTHS) && word.len() <= "september".len();
    let is_zone =
        |word: &str| word.len() <= 4 && word.bytes().all(|byte| byte.is_ascii_uppercase());
    cell.contains([' ', '-', '/'])
        && words().any(is_month)
        && words().all(|word| is_month(word) || begins(word, &WEEKDAYS) || is_zone(word))
}

/// Whether all whole numbers from `least` to `most` would be years, dates written as 20240131, or
/// Unix times since 1985 in seconds or finer units.
pub fn span_times(least: f64, most: f64) -> bool {
    let unix = [1.0, 1e3, 1e6, 1e9].map(|unit| (4.7e8 * unit, 2.2e9 * unit));
    let mut spans = [(1800.0, 2100.0), (18e6, 21e6)].into_iter().chain(unix);
    spans.any(|(first, last)| first <= least && most <= last)
}
