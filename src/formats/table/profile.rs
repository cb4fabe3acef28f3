//! What each column of a sample holds, and what two columns have in common.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::lists::{self, BRACKETS, SEPARATORS, is_bracketed};
use super::records::Record;
use super::values::{Value, span_times};

/// A column is of a kind if this share of its values are, since real ones have a few strays.
const MOSTLY: f32 = 0.9;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Empty,
    Flags,
    Times,
    /// Whole numbers that are all years or Unix times, or else ids that happen to look so.
    NumericTimes,
    Amounts,
    Wholes,
    /// Both ends of an edge, as in Cytoscape's `A (binds) B`.
    Links,
    /// Lists of fractions that are all as long.
    Vectors,
    /// Sentences.
    Prose,
    Texts,
}

pub struct Profile {
    pub content: Content,
    /// What parts its items, if it holds lists.
    pub separator: Option<String>,
    /// Each row's value, by a number that all columns agree on.
    cells: Vec<Option<u32>>,
    /// How often each value occurs, or each item of its lists.
    counts: HashMap<u32, usize>,
    /// The number of items in each row's list.
    pub lengths: Vec<usize>,
    /// The first item of each different list of several, and the items that come later in any.
    leading: Vec<u32>,
    later: HashSet<u32>,
    /// The different whole numbers, in rising order.
    numbers: Vec<f64>,
    /// The rows that have a value.
    pub filled: usize,
    /// Whether its numbers mostly rise from row to row.
    pub is_rising: bool,
    pub has_digits: bool,
    /// The letters that nearly all values begin with before a digit, and the bytes that they have.
    prefix: Option<String>,
    length: Option<usize>,
    are_addresses: bool,
}

type Dictionary<'a> = HashMap<Cow<'a, str>, u32>;

/// `split` is the separator of lists, where the caller knows it.
pub fn profiles(rows: &[Record<'_>], width: usize, split: Option<&str>) -> Vec<Profile> {
    let mut dictionary = Dictionary::new();
    let profile = |column| {
        Profile::new(
            &Vec::from_iter(rows.iter().map(|row| row.get(column))),
            split,
            &mut dictionary,
        )
    };
    (0..width).map(profile).collect()
}

fn share(part: usize, whole: usize) -> f32 {
    part as f32 / whole.max(1) as f32
}

/// What nearly all values agree in.
fn usual<'a, T: PartialEq>(values: &[&'a str], of: impl Fn(&'a str) -> T) -> Option<T> {
    let middle = of(values.get(values.len() / 2)?);
    let agreeing = values.iter().filter(|value| of(value) == middle).count();
    (share(agreeing, values.len()) >= MOSTLY).then_some(middle)
}

impl Profile {
    fn new<'a>(column: &[&'a str], split: Option<&str>, dictionary: &mut Dictionary<'a>) -> Self {
        let values: Vec<_> = column.iter().map(|cell| Value::of(cell)).collect();
        let is_given = |&row: &usize| values[row] != Value::Missing;
        let given: Vec<_> = (0..column.len()).filter(is_given).map(|row| column[row]).collect();
        let whole =
            |value: &Value| if let Value::Whole(number) = *value { Some(number) } else { None };
        let mut numbers: Vec<_> = values.iter().filter_map(whole).collect();
        let rises = numbers.windows(2).filter(|pair| pair[1] > pair[0]).count();
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();

        let mut content = content_of(&values, &given, &numbers);
        let separator = match split {
            _ if matches!(content, Content::Times | Content::Vectors) => None,
            Some(split) if given.iter().any(|cell| cell.contains(split)) => Some(split),
            _ => separator_of(&given).filter(|_| content != Content::Amounts),
        };
        if separator.is_some() {
            content = Content::Texts;
        }
        let mut code = |value: Cow<'a, str>| {
            let next = dictionary.len() as u32;
            *dictionary.entry(value).or_insert(next)
        };
        let (mut counts, mut lengths) = (HashMap::new(), Vec::new());
        let (mut leading, mut later) = (HashMap::new(), HashSet::new());
        let cells = (0..column.len()).map(|row| {
            // pandas turns a column of whole numbers into floats if one is missing.
            let cell = column[row].strip_suffix(".0").unwrap_or(column[row]);
            let items = Vec::from_iter(lists::items(cell, separator).into_iter().map(&mut code));
            lengths.push(items.len());
            later.extend(items.iter().skip(1));
            leading.extend((items.len() > 1).then(|| (cell, items[0])));
            is_given(&row).then(|| {
                items.into_iter().for_each(|item| *counts.entry(item).or_insert(0) += 1);
                code(cell.into())
            })
        });
        let before_digits = |value: &'a str| {
            value.find(|letter: char| letter.is_ascii_digit()).map(|at| &value[..at])
        };
        Self {
            content,
            separator: separator.map(str::to_owned),
            cells: cells.collect(),
            is_rising: share(rises + 1, given.len()) >= 0.8,
            leading: leading.into_values().collect(),
            later,
            counts,
            lengths,
            numbers,
            filled: given.len(),
            has_digits: usual(&given, |value| before_digits(value).is_some()) == Some(true),
            prefix: usual(&given, before_digits).flatten().map(str::to_owned),
            length: usual(&given, str::len),
            are_addresses: usual(&given, |value| value.contains('@')) == Some(true),
        }
    }

    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    /// Whether no value comes twice.
    pub fn is_unique(&self) -> bool {
        self.separator.is_none() && self.distinct() == self.filled
    }

    /// Whether it numbers the rows, perhaps with gaps.
    pub fn is_serial(&self) -> bool {
        self.is_rising && self.is_unique()
    }

    /// Whether its lists hold what the other has singly, as those of recipients hold senders.
    pub fn lists_values_of(&self, other: &Self) -> bool {
        let shared = self.later.iter().filter(|item| other.counts.contains_key(item)).count();
        other.separator.is_none()
            && shared > 2
            && 4 * shared >= self.later.len().min(other.distinct())
    }

    /// Whether first items recur but stay first, as in the names `Apple, raw` and `Apple, dried`.
    pub fn has_compound_names(&self) -> bool {
        let firsts = HashSet::from_iter(self.leading.iter().copied());
        4 * firsts.len() < 3 * self.leading.len()
            && 20 * firsts.intersection(&self.later).count() < firsts.len()
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.content, Content::Wholes | Content::NumericTimes)
    }

    pub fn is_numeric(&self) -> bool {
        self.is_whole() || self.content == Content::Amounts
    }

    pub fn is_timed(&self) -> bool {
        matches!(self.content, Content::Times | Content::NumericTimes)
    }

    pub fn is_far_from_zero(&self) -> bool {
        self.content == Content::Wholes
            && matches!(self.numbers[..], [least, .., most] if 2.0 * least > most)
    }

    /// Whether its values are codes of one length, such as arXiv's `1234.5678`.
    pub fn has_long_codes(&self) -> bool {
        self.length.is_some_and(|length| length >= 7)
    }

    /// The number of values that both have.
    pub fn shared(&self, other: &Self) -> usize {
        self.counts.keys().filter(|value| other.counts.contains_key(value)).count()
    }

    /// The share of its numbers that lie within the range of the other's, and how many of them the
    /// other would have by chance.
    pub fn within(&self, other: &Self) -> (f32, f32) {
        let (Some(least), Some(most)) = (other.numbers.first(), other.numbers.last()) else {
            return (0.0, 0.0);
        };
        let rank = |number: f64| other.numbers.partition_point(|&own| own < number);
        let inside = || self.numbers.iter().filter(|number| (least..=most).contains(number));
        // The chance of each is how densely the other's numbers lie around it.
        let density = |&number: &f64| {
            let around = &other.numbers
                [rank(number).saturating_sub(4)..other.numbers.len().min(rank(number) + 4)];
            around.len() as f64 / (around[around.len() - 1] - around[0] + 1.0)
        };
        (share(inside().count(), self.numbers.len()), inside().map(density).sum::<f64>() as f32)
    }

    /// Whether the values of both are made on one pattern, such as `acct17`, `JFK` or an address.
    pub fn is_spelled_like(&self, other: &Self) -> bool {
        let lengths = self.length.filter(|&length| length >= 3).zip(other.length);
        match (&self.prefix, &other.prefix) {
            _ if self.are_addresses && other.are_addresses => true,
            (Some(own), Some(theirs)) if !own.is_empty() || !theirs.is_empty() => own == theirs,
            _ => lengths.is_some_and(|(own, theirs)| own == theirs),
        }
    }

    fn rows_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (u32, u32)> + 'a {
        self.cells.iter().zip(&other.cells).filter_map(|(own, theirs)| own.zip(*theirs))
    }

    /// The rows in which both have the same value, and how many would if they were unrelated.
    pub fn loops(&self, other: &Self) -> (usize, f32) {
        let both = |(value, count): (&u32, &usize)| Some(count * other.counts.get(value)?);
        let by_chance = share(self.counts.iter().filter_map(both).sum(), self.cells.len());
        (self.rows_with(other).filter(|(own, theirs)| own == theirs).count(), by_chance)
    }

    /// Whether each of its values comes with one value of the other, as a person does with an age.
    pub fn determines(&self, other: &Self) -> bool {
        let pairs: HashSet<_> = self.rows_with(other).collect();
        let own: HashSet<_> = pairs.iter().map(|pair| pair.0).collect();
        let repeats = self.rows_with(other).count() - own.len();
        50 * (pairs.len() - own.len()) <= repeats
    }
}

fn content_of(values: &[Value], given: &[&str], numbers: &[f64]) -> Content {
    let share_of =
        |is: fn(&Value) -> bool| share(values.iter().filter(|v| is(v)).count(), given.len());
    let amounts = share_of(|value| *value == Value::Amount);
    let is_link = |cell: &str| cell.split_once(" (").is_some_and(|(_, rest)| rest.contains(") "));
    let spaces: usize = given.iter().map(|cell| cell.matches(' ').count()).sum();
    match numbers {
        _ if given.is_empty() => Content::Empty,
        _ if share_of(|value| *value == Value::Flag) >= MOSTLY => Content::Flags,
        _ if share_of(|value| *value == Value::Time) >= MOSTLY => Content::Times,
        _ if share_of(|value| matches!(value, Value::Whole(_))) + amounts < MOSTLY => {
            match usual(given, is_link) {
                Some(true) => Content::Links,
                _ if usual(given, vector_length).flatten().is_some() => Content::Vectors,
                _ if spaces >= 7 * given.len() => Content::Prose,
                _ => Content::Texts,
            }
        }
        _ if amounts > 0.05 => Content::Amounts,
        &[least, .., most] | &[least @ most] if span_times(least, most) => Content::NumericTimes,
        _ => Content::Wholes,
    }
}

fn vector_length(cell: &str) -> Option<usize> {
    let items = cell.strip_prefix('[')?.strip_suffix(']')?.split([',', ' ', '\n']);
    let numbers = items.filter(|item| item.contains('.') && item.parse::<f64>().is_ok());
    Some(numbers.count()).filter(|&length| length > 3)
}

/// Lists differ in length, which tells them from names such as `Curie, M` and `db:1|x:2`.
pub fn separator_of(cells: &[&str]) -> Option<&'static str> {
    if usual(cells, is_bracketed) == Some(true) {
        let is_list = |cell: &&str| cell.contains([',', '"', '\'']) || *cell == "[]";
        return cells.iter().any(is_list).then_some(BRACKETS);
    }
    SEPARATORS.into_iter().find(|&separator| {
        let lengths = || cells.iter().map(|cell| 1 + cell.matches(separator).count());
        let lists = lengths().filter(|&length| length > 1).count();
        let is_common = lists >= 2 && 10 * lists >= cells.len();
        let are_telling = matches!(separator, ";" | "|")
            || lengths().max() >= Some(3) && items_recur(cells, separator);
        is_common && lengths().min() != lengths().max() && are_telling
    })
}

/// Whether different cells have many items in common, which the clauses of sentences do not.
fn items_recur(cells: &[&str], separator: &str) -> bool {
    let cells: HashSet<_> = cells.iter().collect();
    let items: Vec<_> = cells.iter().flat_map(|cell| lists::items(cell, Some(separator))).collect();
    4 * HashSet::<_>::from_iter(&items).len() <= 3 * items.len()
}

/// Whether some column is plainly of another kind than the rest: times, amounts, the numbers of the
/// rows, a few categories, or anything that is foreign to two first columns that share their values.
pub fn has_odd_column(rows: &[Record<'_>], width: usize) -> bool {
    let profiles = profiles(rows, width, None);
    let stands_apart = |column: usize| {
        (0..width).all(|other| other == column || profiles[column].shared(&profiles[other]) == 0)
    };
    let is_aside = |own: &Profile| {
        profiles[0].shared(&profiles[1]) >= 3
            && profiles[..2].iter().all(|end| end.shared(own) == 0)
    };
    profiles.iter().enumerate().any(|(column, own)| {
        let is_odd = matches!(own.content, Content::Times | Content::Amounts | Content::Flags)
            || column > 1 && is_aside(own)
            || (own.is_serial() || 2 * own.distinct() <= rows.len()) && stands_apart(column);
        own.filled == rows.len() && rows.len() > 1 && is_odd
    })
}
