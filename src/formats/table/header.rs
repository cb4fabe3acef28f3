//! Tells a title and a header from the first edge.

use std::borrow::Cow;

use super::Table;
use super::numbers::looks_numeric;
use super::records::{Record, width};
use crate::diagnostics::{Fault, Parsed, shown};
use crate::formats::ReadOptions;
use crate::{Hint, Warning};

/// A header is looked for among so many first rows.
pub const TITLE_ROWS: usize = 20;

const ENDS: [(&str, &str); 14] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("origin", "destination"),
    ("start", "end"),
    ("head", "tail"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("subject", "object"),
];
/// The first three can mean nothing else, while the rest are weights only beside two ends.
pub const WEIGHTS: [&str; 7] =
    ["weight", "weights", "edgeweight", "w", "value", "strength", "count"];
const IDS: [&str; 7] = ["id", "nodeid", "node", "key", "name", "vertex", "label"];
/// Words that name what a column holds, and are hardly ever a node's id.
const GENERIC: [&str; 35] = [
    "source",
    "target",
    "weight",
    "actor",
    "alter",
    "author",
    "character",
    "cited",
    "citing",
    "coauthor",
    "ego",
    "employee",
    "entity",
    "followed",
    "followee",
    "follower",
    "friend",
    "gene",
    "id",
    "item",
    "manager",
    "movie",
    "name",
    "neighbor",
    "neighbour",
    "node",
    "object",
    "page",
    "paper",
    "person",
    "product",
    "protein",
    "subject",
    "user",
    "vertex",
];

/// A column's name without case, spaces and punctuation.
pub fn plain_name(field: &str) -> String {
    let letters = field.chars().take(64).filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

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
    ENDS.into_iter().find_map(|(source, target)| Some([find(source)?, find(target)?]))
}

/// The id column, if the row names it.
pub fn names_nodes(row: &Record<'_>) -> Option<usize> {
    IDS.into_iter().find_map(|word| row.texts().position(|field| plain_name(field) == word))
}

/// The names that pandas, R, polars and Spark give a column that had none.
pub fn is_placeholder(name: &str) -> bool {
    let name = plain_name(name);
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let digits = name.len() - stem.len();
    (1..=2).contains(&digits) && ["", "v", "x", "c", "f", "column"].contains(&stem)
}

pub fn names_weight(header: &Record<'_>) -> bool {
    header.texts().any(|field| WEIGHTS[..3].contains(&plain_name(field).as_str()))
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

pub fn has_edge_header(table: &Table<'_>) -> bool {
    table.sample.iter().take(TITLE_ROWS).any(|row| names_edges(row).is_some())
}

pub fn has_node_header(table: &Table<'_>) -> bool {
    !has_edge_header(table) && table.sample.first().and_then(names_nodes).is_some()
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
    let (rows, mut warnings) = (&table.sample, Vec::new());
    if table.has_header {
        return Ok(Opening { skipped: 1, has_header: true, warnings });
    }
    let chosen = [&options.source, &options.target].into_iter().flatten();
    let chosen: Vec<_> = chosen.filter(|name| name.parse::<usize>().is_err()).collect();
    let is_named = |row: &Record<'_>| match chosen.is_empty() {
        true => names_edges(row).is_some(),
        false => chosen.iter().all(|name| row.has(name)),
    };
    let top = &rows[..rows.len().min(TITLE_ROWS)];
    // Above a header with known names, any text is a title.
    let named = top.iter().position(is_named).filter(|&at| rows[..at].iter().all(has_text));
    let untitled = || (0..top.len()).find(|&at| !is_title(&rows[at], &rows[at + 1..]));
    let first = named.or_else(untitled).unwrap_or(0);
    let has_header = match options.header {
        Some(false) => return Ok(Opening::default()),
        _ if rows.is_empty() => false,
        Some(true) => true,
        None if !chosen.is_empty() => true,
        None => is_header(table, first, named.is_some(), &mut warnings)?,
    };
    if let Some(title) = rows[..first].iter().find(|row| row.fields.len() > 1) {
        let cause = format!("line {} was taken for a title", title.line);
        warnings.push(Warning::new(cause, Hint::NoHeader));
    }
    Ok(Opening { skipped: first + usize::from(has_header), has_header, warnings })
}

fn has_text(row: &Record<'_>) -> bool {
    !row.texts().all(looks_numeric)
}

/// A title is text of another width than the rows below it.
fn is_title(row: &Record<'_>, below: &[Record<'_>]) -> bool {
    let is_odd =
        below.len() > 1 && below.iter().all(|other| other.fields.len() != row.fields.len());
    let cannot_be_edge = row.fields.len() < 2
        || row.fields.len() > 2 && !looks_numeric(row.get(2)) && row.fields.len() > width(below);
    has_text(row) && is_odd && cannot_be_edge
}

fn is_header(
    table: &Table<'_>,
    at: usize,
    is_named: bool,
    warnings: &mut Vec<Warning>,
) -> Parsed<bool> {
    let (row, below) = (&table.sample[at], &table.sample[at + 1..]);
    let columns = names_edges(row).unwrap_or([0, 1]);
    let is_text = !row.texts().any(looks_numeric);
    // No edge has an empty source, and R's names for columns without one are no nodes.
    let has_corner = row.get(0).is_empty() && row.fields.len() > 2;
    let is_from_r = row.texts().all(is_placeholder) && lacks_corner(row, below);
    // `a,b,weight`, or `no,a,b` above rows 1, 2, 3.
    let names_a_third = row.fields.len() > 2 && (names_weight(row) || are_numbered(below));
    if has_corner || is_text && (is_from_r || names_a_third) {
        return Ok(true);
    }
    let ends = columns.map(|column| row.get(column));
    if ends.iter().any(|end| looks_numeric(end)) {
        return Ok(false);
    }
    let is_numeric =
        |column| !below.is_empty() && below.iter().all(|row| looks_numeric(row.get(column)));
    // `a,b,score` above `c,d,3`.
    let heads_numbers = |column| !looks_numeric(row.get(column)) && is_numeric(column);
    if (2..row.fields.len()).any(heads_numbers) && (is_named || !looks_numeric(row.get(2))) {
        let is_bad_weight =
            ["nan", "inf", "infinity", "na", "null"].contains(&plain_name(row.get(2)).as_str());
        return Ok(!is_bad_weight);
    }
    if !is_named && looks_numeric(row.get(2)) {
        return Ok(false);
    }
    let names = ends.map(plain_name);
    let stem = numbered_stem(&names);
    let (mut recurs, mut stem_recurs) = (false, false);
    let starts_with = |id: &str, stem: &str| {
        id.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem))
    };
    table.each(at + 1, |other| {
        if other.fields != row.fields {
            for id in columns.map(|column| other.get(column)) {
                recurs |= ends.contains(&id);
                stem_recurs |= stem.is_some_and(|stem| starts_with(id, stem));
            }
        }
        Ok(())
    })?;

    let doubt =
        format!("{} and {} may be column names or the first edge", shown(ends[0]), shown(ends[1]));
    // `gene1,gene2` where no id begins with "gene", or `user,movie`.
    let sound_like_names =
        stem.is_some() && !stem_recurs || names.iter().all(|name| is_generic(name));
    let above_numbers = columns.into_iter().all(is_numeric);
    match (is_named, recurs) {
        (true, true) => Err(Fault::new(doubt).with_hint(Hint::SettleHeader).at(row.line)),
        (true, false) => Ok(true),
        (false, true) => Ok(false),
        _ if sound_like_names || above_numbers && below.len() > 2 => Ok(true),
        _ if above_numbers => Err(Fault::new(doubt).with_hint(Hint::SettleHeader).at(row.line)),
        _ => {
            if !stem_recurs && below.len() > 2 {
                let cause = format!("line {} was read as an edge: {doubt}", row.line);
                warnings.push(Warning::new(cause, Hint::SettleHeader));
            }
            Ok(false)
        }
    }
}

pub fn is_generic(name: &str) -> bool {
    GENERIC.contains(&name.strip_suffix("id").filter(|rest| !rest.is_empty()).unwrap_or(name))
}

/// The shared start of names like `id1` and `id2`, or `nodea` and `nodeb`.
pub fn numbered_stem([first, second]: &[String; 2]) -> Option<&str> {
    let stem = |(one, two): (char, char)| {
        first.strip_suffix(one).filter(|&stem| second.strip_suffix(two) == Some(stem))
    };
    [('1', '2'), ('0', '1'), ('a', 'b')].into_iter().find_map(stem).filter(|stem| stem.len() >= 2)
}
