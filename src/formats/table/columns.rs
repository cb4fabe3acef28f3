//! Works out what each column of an edge table is for.

use std::collections::HashSet;

use super::Table;
use super::formula::unguard;
use super::header::{
    WEIGHTS, are_numbered, is_generic, is_placeholder, lacks_corner, names_edges, names_nodes,
    names_weight, numbered_stem, plain_name,
};
use super::matrix::is_cell;
use super::numbers::looks_numeric;
use super::records::{Record, filled_in};
use crate::Hint;
use crate::diagnostics::{Fault, Parsed, refuse, shown};
use crate::formats::ReadOptions;

/// Names of columns that say something of a row, and are no end of its edge.
const OF_THE_ROW: [&str; 14] = [
    "weight",
    "weights",
    "edgeweight",
    "date",
    "datetime",
    "time",
    "timestamp",
    "edgeid",
    "rowid",
    "index",
    "unnamed0",
    "indexlevel0",
    "rownr",
    "rownames",
];

pub struct Columns {
    pub names: Vec<String>,
    pub ends: [usize; 2],
    /// Whether the ends are not named, and either are not the first two columns or look like scores.
    pub are_guessed: bool,
    pub weight: Option<usize>,
    /// Gephi's `Type`, which says Directed or Undirected.
    pub direction: Option<usize>,
    /// The ids of the rows that are nodes.
    pub id: Option<usize>,
}

impl Columns {
    pub fn new(
        table: &Table<'_>,
        header: Option<&Record<'_>>,
        rows: &[Record<'_>],
        options: &ReadOptions,
    ) -> Parsed<Self> {
        let header = header.map(|header| aligned(header, rows));
        let header = header.as_ref();
        let names = names_of(header, rows);
        let chosen = |choice: &Option<String>| {
            choice.as_deref().map(|choice| find(&names, choice)).transpose()
        };
        let called = |words: &[&str]| {
            words.iter().find_map(|word| names.iter().position(|name| plain_name(name) == *word))
        };

        let named = header.and_then(ends_in_header);
        // `id,label,x,y`
        let describes_nodes = |header| {
            names_nodes(header).is_some()
                && called(&["x", "label", "size"]).is_some()
                && !names_a_pair(header)
        };
        if named.is_none() && options.source.is_none() && header.is_some_and(describes_nodes) {
            refuse!(hint: Hint::ReadAsNodes, "this looks like a node table");
        }
        let [source, target] = match (named, header) {
            (Some(named), _) => named,
            _ if options.source.is_some() && options.target.is_some() => [0, 1],
            (None, Some(header)) => ends_by_name(header, options)?,
            (None, None) => ends_by_content(rows)
                .filter(|_| options.weight.is_none() && options.shape.is_none())
                .unwrap_or([0, 1]),
        };
        let source = chosen(&options.source)?.unwrap_or(source);
        let ends = [source, chosen(&options.target)?.unwrap_or(target)];
        if ends[0] == ends[1] {
            refuse!("the source and the target are the same column, {}", shown(&names[ends[0]]));
        }
        // Where no column has a name that counts, the weights follow the ends.
        let next = if ends == [1, 2] && !options.names_ends() { 3 } else { 2 };
        let after_the_ends =
            Some(next).filter(|&next| next < names.len() && may_hold_weights(rows, next));
        let is_unnamed = |column: &usize| {
            table.has_commented_header
                || header.is_some_and(|header| is_placeholder(header.get(*column)))
        };
        let weight = match header {
            _ if options.ignores_weights() => None,
            _ if options.weight.is_some() => chosen(&options.weight)?,
            Some(_) => called(&WEIGHTS)
                .filter(|column| !ends.contains(column))
                .or(after_the_ends.filter(is_unnamed).filter(|_| ends[0] < 2)),
            None => after_the_ends,
        };
        let direction = called(&["type"])
            .filter(|&column| filled_in(rows, column).all(|field| is_directed(field).is_some()));
        let are_doubtful = ends != [0, 1] || ends.iter().any(|&end| holds_scores(rows, end));
        Ok(Self {
            are_guessed: named.is_none() && !options.names_ends() && are_doubtful,
            weight: weight.filter(|column| !ends.contains(column)),
            id: named.and(called(&["id", "nodeid"])).filter(|column| !ends.contains(column)),
            names,
            ends,
            direction,
        })
    }
}

/// Whether a column is empty so far, or has a field like `2.5`, `1.234,5` or `{'weight': 2}`.
fn may_hold_weights(rows: &[Record<'_>], column: usize) -> bool {
    let is_grouped =
        |field: &str| field.contains([',', '.']) && looks_numeric(&field.replace(['.', ','], ""));
    let is_weight = |field| is_cell(field) || field.starts_with('{') || is_grouped(field);
    filled_in(rows, column).next().is_none() || filled_in(rows, column).any(is_weight)
}

/// Whether a column has numbers with fractions, while the rows have enough others to be the ends.
fn holds_scores(rows: &[Record<'_>], column: usize) -> bool {
    let has_fraction = |field: &str| {
        field.split_once(['.', ',']).is_some_and(|(_, digits)| !digits.trim_matches('0').is_empty())
    };
    rows.iter().all(|row| row.fields.len() > 2 && looks_numeric(row.get(column)))
        && rows.iter().any(|row| has_fraction(row.get(column)))
}

/// R writes no name above its row numbers, not even an empty one.
fn aligned<'a>(header: &Record<'a>, rows: &[Record<'_>]) -> Record<'a> {
    let mut header = header.clone();
    if lacks_corner(&header, rows) {
        header.fields.insert(0, "".into());
    }
    header
}

/// A different name for each column.
fn names_of(header: Option<&Record<'_>>, rows: &[Record<'_>]) -> Vec<String> {
    let usual = rows.first().map_or(0, |row| row.fields.len()).max(3);
    let width = header.map_or(usual, |header| header.fields.len().max(2));
    let mut taken = HashSet::new();
    let name = |column: usize| {
        let given =
            header.map(|header| unguard(header.get(column))).filter(|name| !name.is_empty());
        let mut name = given.map_or_else(|| format!("column {}", column + 1), str::to_owned);
        while !taken.insert(name.clone()) {
            name = format!("{name} (column {})", column + 1);
        }
        name
    };
    (0..width).map(name).collect()
}

/// The first of each two neighbouring columns that are called like `gene1` and `gene2`, or `u` and `v`.
fn pairs(header: &Record<'_>) -> Vec<usize> {
    let names: Vec<_> = header.texts().map(plain_name).collect();
    let is_pair = |&at: &usize| {
        let pair = [names[at].clone(), names[at + 1].clone()];
        // `gene1,gene2,gene3` is a series.
        let is_third = |name: &String| name.ends_with(['3', 'c']) && name.len() == pair[0].len();
        let goes_on = names.get(at + 2).is_some_and(is_third);
        numbered_stem(&pair).is_some() && !goes_on || pair == ["u", "v"] || pair == ["i", "j"]
    };
    (0..names.len().saturating_sub(1)).filter(is_pair).collect()
}

pub fn names_a_pair(header: &Record<'_>) -> bool {
    !pairs(header).is_empty()
}

/// The columns that are named as ends. Beside a pair such as `u` and `v`, `start` and `end` are
/// times instead.
fn ends_in_header(header: &Record<'_>) -> Option<[usize; 2]> {
    names_edges(header)
        .filter(|ends| plain_name(header.get(ends[0])) != "start" || !names_a_pair(header))
}

/// The first two columns that may be nodes, unless a later pair is more likely.
fn ends_by_name(header: &Record<'_>, options: &ReadOptions) -> Parsed<[usize; 2]> {
    let name = |column: usize| plain_name(header.get(column));
    let is_row_number =
        |column: usize| column == 0 && header.get(0).is_empty() && header.fields.len() > 2;
    let is_of_the_row = |column| OF_THE_ROW.contains(&name(column).as_str());
    let free: Vec<_> = (0..header.fields.len().max(2))
        .filter(|&column| !is_row_number(column) && !is_of_the_row(column))
        .collect();
    let [first, second, ..] = free[..] else {
        if options.target.is_some() || !names_weight(header) {
            return Ok([0, 1]);
        }
        refuse!(hint: Hint::NameEndColumns, "the columns of sources and targets are not both there")
    };
    // In `time,place,count` the times are nodes after all.
    if is_of_the_row(0) && !names_weight(header) && WEIGHTS[3..].contains(&name(second).as_str()) {
        return Ok([0, 1]);
    }
    let later = pairs(header);
    // `id,from_user,to_user`, or `tweet_id,user1,user2,text,likes`.
    let has_own_id = name(first) == "id"
        || name(first).ends_with("id") && later.first() == Some(&second) && header.fields.len() > 4;
    let are_people =
        free.get(2).is_some_and(|&third| is_generic(&name(second)) && is_generic(&name(third)));
    let names_nodes =
        |&at: &usize| numbered_stem(&[name(at), name(at + 1)]).is_some_and(is_generic);
    match later[..] {
        [pair, ..] if names_nodes(&pair) && !is_generic(&name(first)) => Ok([pair, pair + 1]),
        _ if !has_own_id => Ok([first, second]),
        [only] => Ok([only, only + 1]),
        [] if !are_people => Ok([first, second]),
        _ => {
            refuse!(hint: Hint::NameEndColumns, "the column {} may hold the sources, or only the ids of the rows", shown(header.get(first)))
        }
    }
}

/// For three columns without names, of which the last holds text: the ends, if the first column
/// only numbers the rows, or the second only says how the others are linked.
pub fn ends_by_content(rows: &[Record<'_>]) -> Option<[usize; 2]> {
    let ends_in_text = |row: &Record<'_>| !is_cell(row.get(2)) && !row.get(2).starts_with('{');
    if !rows.iter().all(|row| row.fields.len() == 3 && ends_in_text(row)) {
        return None;
    }
    let [first, second, third] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row.get(column)).collect::<HashSet<_>>());
    // `1 ann bob / 2 bob cat`
    if are_numbered(rows) && !second.is_disjoint(&third) && first.is_disjoint(&second) {
        return Some([1, 2]);
    }
    // `ann knows bob / bob knows cat`
    let has_few_kinds = 2 * second.len() <= rows.len();
    let stands_apart = first.is_disjoint(&second) && third.is_disjoint(&second);
    (has_few_kinds && stands_apart && !first.is_disjoint(&third)).then_some([0, 2])
}

pub fn is_directed(field: &str) -> Option<bool> {
    let words = [("directed", true), ("undirected", false), ("mutual", false)];
    words
        .into_iter()
        .find_map(|(word, directed)| field.eq_ignore_ascii_case(word).then_some(directed))
}

/// A column by its name, or by its number from 1.
fn find(names: &[String], choice: &str) -> Parsed<usize> {
    let numbered =
        || choice.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < names.len());
    let is_called = |name: &String| {
        name.trim_start_matches('#').eq_ignore_ascii_case(choice.trim_start_matches('#'))
    };
    names.iter().position(is_called).or_else(numbered).ok_or_else(|| {
        let names = Vec::from_iter(names.iter().map(|name| shown(name))).join(", ");
        Fault::new(format_args!("there is no column {}; the columns are {names}", shown(choice)))
    })
}
