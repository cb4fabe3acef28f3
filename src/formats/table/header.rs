//! Tells a title and a header from the first edge.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Table;
use super::grid::is_cell;
use super::names::{is_generic, is_placeholder, plain_name};
use super::numbers::looks_numeric;
use super::records::{Record, filled_in, width};
use super::values::Value;
use super::vocabulary::{Name, Pairing};
use crate::formats::fault::{Fault, Parsed, shown};
use crate::formats::{ReadOptions, hints};
use crate::{Hint, Warning};

/// A header is looked for among this many first rows.
pub const TITLE_ROWS: usize = 20;

/// A first row is a header if an edge would stand out so much less often than this.
const SELDOM: f64 = 0.002;

/// The names of a source, each with those of its target.
const ENDS: [(&str, &[&str]); 10] = [
    ("source", &["target"]),
    ("from", &["to"]),
    ("src", &["dst", "dest", "tgt", "trg"]),
    ("source", &["destination"]),
    ("origin", &["destination"]),
    ("start", &["end"]),
    ("head", &["tail"]),
    ("parent", &["child"]),
    ("sender", &["receiver", "recipient"]),
    ("subject", &["object"]),
];
pub const WEIGHTS: [&str; 7] =
    ["weight", "weights", "edgeweight", "w", "value", "strength", "count"];
/// These can mean nothing else, while the rest are weights only beside two ends.
pub const SURE_WEIGHTS: &[&str] = WEIGHTS.split_at(3).0;
const IDS: [&str; 7] = ["id", "nodeid", "node", "key", "name", "vertex", "label"];

/// The source and target columns, if the row names them.
pub fn names_edges(row: &Record<'_>) -> Option<[usize; 2]> {
    named_ends(row.texts())
}

/// The places of the source and the target among some names.
pub fn named_ends<'a>(names: impl Iterator<Item = &'a str>) -> Option<[usize; 2]> {
    let names: Vec<_> = names.map(plain_name).collect();
    let find = |word: &str| {
        let suffixed = |name: &String| {
            name.strip_prefix(word)
                .is_some_and(|rest| ["id", "node", "nodeid", "name", "vertex"].contains(&rest))
        };
        names.iter().position(|name| name == word).or_else(|| names.iter().position(suffixed))
    };
    ENDS.into_iter().find_map(|(source, targets)| {
        Some([find(source)?, targets.iter().copied().find_map(find)?])
    })
}

/// The id column, if the row names it.
pub fn names_nodes(row: &Record<'_>) -> Option<usize> {
    IDS.into_iter().find_map(|word| row.texts().position(|field| plain_name(field) == word))
}

pub fn names_weight(header: &Record<'_>) -> bool {
    header.texts().any(|field| SURE_WEIGHTS.contains(&plain_name(field).as_str()))
}

/// pandas and R leave the corner above their row numbers empty.
pub fn has_empty_corner(header: &Record<'_>) -> bool {
    header.get(0).is_empty() && header.fields.len() > 2
}

/// Whether the rows are numbered, and the header has no field above the numbers.
pub fn lacks_corner(header: &Record<'_>, rows: &[Record<'_>]) -> bool {
    are_numbered(rows) && rows.iter().all(|row| row.fields.len() == header.fields.len() + 1)
}

/// Whether the fields are 0, 1, 2, …, as pandas calls columns without names.
pub fn counts_from_zero(fields: &[Cow<'_, str>]) -> bool {
    fields.iter().enumerate().all(|(number, field)| field.parse::<usize>() == Ok(number))
}

/// Whether the first column counts the rows, from 0 or from 1.
pub fn are_numbered(rows: &[Record<'_>]) -> bool {
    let counts_from =
        |first| (first..).zip(rows).all(|(number, row)| row.get(0).parse() == Ok(number));
    rows.len() >= 2 && (counts_from(0) || counts_from(1))
}

/// Whether the table begins with the header of a node table, perhaps under headings for groups of
/// its columns.
pub fn has_node_header(table: &Table<'_>) -> bool {
    let top = &table.sample[..table.sample.len().min(TITLE_ROWS)];
    let is_header = |at: usize| names_nodes(&top[at]).is_some() && is_under_groups(top, at);
    let names_ends = |at: usize| {
        // `In-Degree` and `Out-Degree` are a span.
        let is_of_ends = |pairing| matches!(pairing, Pairing::Directed | Pairing::Twins);
        names_edges(&top[at]).is_some()
            || is_under_groups(top, at) && pairings(&top[at]).any(is_of_ends)
    };
    (0..top.len()).any(is_header) && !(0..top.len()).any(names_ends)
}

/// Whether all rows above this one have gaps, as headings over several columns leave them.
fn is_under_groups(rows: &[Record<'_>], at: usize) -> bool {
    let has_gaps = |above: &Record<'_>| above.filled().count() < above.fields.len();
    rows[..at]
        .iter()
        .all(|above| has_gaps(above) && above.filled().count() < rows[at].filled().count())
}

/// Whether two of the first names go together, as `gene1` and `gene2` or `payer` and `payee` do.
pub fn names_a_pair(row: &Record<'_>) -> bool {
    pairings(row).any(|pairing| pairing != Pairing::Loose)
}

fn pairings(row: &Record<'_>) -> impl Iterator<Item = Pairing> {
    let names: Vec<_> = row.texts().take(64).map(Name::new).collect();
    let pairs = names.iter().flat_map(|source| names.iter().map(move |target| (source, target)));
    let others = pairs.filter(|(source, target)| !std::ptr::eq(*source, *target));
    Vec::from_iter(others.filter_map(|(source, target)| source.pairing(target, &names))).into_iter()
}

/// How an edge table begins.
#[derive(Clone, Default)]
pub struct Opening {
    /// The rows before the first edge.
    pub skipped: usize,
    /// Whether the last of them is a header.
    pub has_header: bool,
    /// What had to be guessed.
    pub warnings: Vec<Warning>,
}

pub fn find_opening(table: &Table<'_>, options: &ReadOptions) -> Parsed<Opening> {
    let rows = &table.sample;
    let mut warnings = Vec::new();
    if table.has_header {
        return Ok(Opening { skipped: 1, has_header: true, warnings });
    }
    let chosen = [&options.source, &options.target, &options.co_occurrence].into_iter().flatten();
    let chosen: Vec<_> = chosen.filter(|name| name.parse::<usize>().is_err()).collect();
    let is_named = |row: &Record<'_>| match chosen.is_empty() {
        true => names_edges(row).is_some(),
        false => chosen.iter().all(|name| row.has(name)),
    };
    let top = &rows[..rows.len().min(TITLE_ROWS)];
    // Above a header with known names, any text is a title.
    let named = top.iter().position(is_named).filter(|&at| rows[..at].iter().all(has_text));
    let untitled = || (0..top.len()).find(|&at| !is_title(&rows[at], &rows[at + 1..]));
    let heads_edges = |row| is_all_text(row) && names_a_pair(row);
    let grouped = || (1..top.len()).find(|&at| is_under_groups(top, at) && heads_edges(&top[at]));
    let first = named.or_else(grouped).or_else(untitled).unwrap_or(0);
    let has_header = match options.header {
        Some(false) => return Ok(Opening::default()),
        _ if rows.is_empty() => false,
        Some(true) => true,
        None if !chosen.is_empty() => true,
        None => is_header(table, first, named.is_some(), &mut warnings)?,
    };
    if let Some(title) = rows[..first].iter().find(|row| row.fields.len() > 1)
        && !is_under_groups(rows, first)
    {
        let cause = format!("line {} was taken for a title", title.line);
        warnings.push(Warning::new(cause, Hint::new("{header=false} makes it an edge")));
    }
    Ok(Opening { skipped: first + usize::from(has_header), has_header, warnings })
}

pub fn is_all_text(row: &Record<'_>) -> bool {
    !row.texts().any(looks_numeric)
}

fn has_text(row: &Record<'_>) -> bool {
    !row.texts().all(looks_numeric)
}

/// A title is text of another width than the rows below it.
fn is_title(row: &Record<'_>, below: &[Record<'_>]) -> bool {
    let differs = |other: &Record<'_>| other.fields.len() != row.fields.len();
    let is_odd = below.len() > 1 && below.iter().all(differs);
    // Above a wide table it is a header, whose last columns are empty so far.
    let is_prose = !looks_numeric(row.get(2)) && width(below) < row.fields.len().min(4);
    let cannot_be_edge = row.fields.len() < 2 || row.fields.len() > 2 && is_prose;
    has_text(row) && is_odd && cannot_be_edge
}

fn is_header(
    table: &Table<'_>,
    at: usize,
    is_named: bool,
    warnings: &mut Vec<Warning>,
) -> Parsed<bool> {
    let (row, rest) = (&table.sample[at], table.sample[at + 1..].iter());
    let below = &Vec::from_iter(rest.filter(|other| !other.repeats(&table.sample[..=at])).cloned());
    let columns = names_edges(row).unwrap_or([0, 1]);
    // R's names for columns without one are no nodes.
    let is_from_r = row.texts().all(is_placeholder) && lacks_corner(row, below);
    // `a,b,weight`, or `no,a,b` above rows 1, 2, 3.
    let names_a_third = row.fields.len() > 2 && (names_weight(row) || are_numbered(below));
    if has_empty_corner(row) || is_all_text(row) && (is_from_r || names_a_third) {
        return Ok(true);
    }
    let ends = columns.map(|column| row.get(column));
    if ends.iter().any(|end| looks_numeric(end)) {
        return Ok(false);
    }
    let is_wide = row.fields.len() > 2 && !is_named;
    if is_wide && row.texts().any(|field| Value::of(field) == Value::Time) {
        return Ok(false);
    }
    let chance = chance_of_edge(row, below, is_wide);
    let is_unlikely = chance.is_some_and(|chance| chance < SELDOM);
    if is_wide && is_unlikely {
        return Ok(true);
    }
    let is_numeric = |column| filled_in(below, column).map(looks_numeric).min() == Some(true);
    // `a,b,score` above `c,d,3`.
    let heads_numbers = |column| !is_cell(row.get(column)) && is_numeric(column);
    if (2..row.fields.len()).any(heads_numbers) && (is_named || !looks_numeric(row.get(2))) {
        return Ok(true);
    } else if !is_named && looks_numeric(row.get(2)) {
        return Ok(false);
    }
    let names = ends.map(plain_name);
    let stem = numbered_stem(&names);
    let (mut recurs, mut stem_recurs) = (false, false);
    let starts_with = |id: &str, stem: &str| {
        id.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem))
    };
    table.each(at + 1, |other| {
        for id in columns.map(|column| other.get(column)) {
            recurs |= ends.contains(&id);
            stem_recurs |= stem.is_some_and(|stem| starts_with(id, stem));
        }
        Ok(())
    })?;

    let doubt =
        format!("{} and {} may be column names or the first edge", shown(ends[0]), shown(ends[1]));
    // `gene1,gene2` where no id begins with "gene", or `user,movie`.
    let sound_like_names = stem.is_some() && !stem_recurs
        || names.iter().all(|name| is_generic(name))
        || pairings(row).any(|pairing| pairing == Pairing::Directed);
    let above_numbers = columns.into_iter().all(is_numeric);
    match (is_named, recurs) {
        (true, true) => Err(Fault::new(doubt).with_hint(hints::SETTLE_HEADER).at(row.line)),
        (true, false) => Ok(true),
        (false, true) => Ok(false),
        _ if sound_like_names || is_unlikely || above_numbers && below.len() > 2 => Ok(true),
        _ if above_numbers || is_wide && chance.is_some() && !stem_recurs && below.len() > 2 => {
            Err(Fault::new(doubt).with_hint(hints::SETTLE_HEADER).at(row.line))
        }
        _ => {
            if !stem_recurs && below.len() > 2 {
                let cause = format!("line {} was read as an edge: {doubt}", row.line);
                warnings.push(Warning::new(cause, hints::SETTLE_HEADER));
            }
            Ok(false)
        }
    }
}

/// How often a row like those below would be as unlike them as this row of words is, if each of its
/// words is new to its column. Where it is not wide, only their spelling counts.
fn chance_of_edge(row: &Record<'_>, below: &[Record<'_>], is_wide: bool) -> Option<f64> {
    let signs: [fn(&str) -> bool; 2] = [
        |value| value.contains(|letter: char| letter.is_ascii_digit() || letter == '@'),
        |value| value.starts_with(char::is_uppercase),
    ];
    let mut chance = 1.0;
    for (column, field) in row.filled() {
        let mut counts = HashMap::new();
        filled_in(below, column).for_each(|value| *counts.entry(value).or_insert(0) += 1);
        let is_weight = field.starts_with('{') || field.parse::<f64>().is_ok();
        if Value::of(field) != Value::Text || is_weight || counts.contains_key(field) {
            return None;
        }
        let filled: usize = counts.values().sum();
        // Good and Turing: a value is new about as often as one comes only once.
        let lone = counts.values().filter(|&&count| count == 1).count();
        let lacking =
            |has: &fn(&str) -> bool| filled_in(below, column).filter(|own| !has(own)).count();
        let alike = signs.iter().filter(|has| !has(field)).map(lacking);
        let like_it = match filled {
            3.. if counts.keys().all(|value| Value::of(value).is_number_or_time()) => 0,
            _ => 1 + alike.fold(if is_wide { lone } else { filled }, usize::min),
        };
        chance *= like_it as f64 / (filled + 1) as f64;
    }
    Some(chance)
}

/// The shared start of names like `id1` and `id2`, or `nodea` and `nodeb`.
fn numbered_stem([first, second]: &[String; 2]) -> Option<&str> {
    let stem = |(one, two): (char, char)| {
        first.strip_suffix(one).filter(|&stem| second.strip_suffix(two) == Some(stem))
    };
    [('1', '2'), ('0', '1'), ('a', 'b')].into_iter().find_map(stem).filter(|stem| stem.len() >= 2)
}
