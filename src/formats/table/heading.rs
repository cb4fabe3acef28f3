//! The names of a table's columns, and how options refer to them.

use std::collections::HashSet;

use super::Table;
use super::formula::unguard;
use super::header::{Opening, has_empty_corner, lacks_corner};
use super::names::plain_name;
use super::records::{Record, width};
use crate::formats::fault::{Fault, Parsed, shown};

pub struct Heading<'a> {
    /// The header, with a field above each column.
    pub row: Option<Record<'a>>,
    /// A different name for each column.
    pub names: Vec<String>,
    /// The number of rows down to it, and a sample of those below.
    pub skipped: usize,
    pub sample: Vec<Record<'a>>,
}

impl<'a> Heading<'a> {
    pub fn new(table: &Table<'a>, opening: &Opening) -> Self {
        let (skipped, rows) = (opening.skipped, &table.sample[opening.skipped..]);
        let mut row = opening.has_header.then(|| table.sample[skipped - 1].clone());
        // R writes no name above its row numbers, not even an empty one.
        if let Some(header) = row.as_mut().filter(|header| lacks_corner(header, rows)) {
            header.fields.insert(0, "".into());
        }
        let usual = width(&rows[..rows.len().min(1)]).max(3);
        let width = row.as_ref().map_or(usual, |header| header.fields.len().max(2));
        let mut taken = HashSet::new();
        let name = |column: usize| {
            let given = row.as_ref().map(|header| unguard(header.get(column)));
            let given = given.filter(|name| !name.is_empty());
            let mut name = given.map_or_else(|| format!("column {}", column + 1), str::to_owned);
            while !taken.insert(name.clone()) {
                name = format!("{name} (column {})", column + 1);
            }
            name
        };
        Self { names: (0..width).map(name).collect(), row, skipped, sample: table.spread(skipped) }
    }

    pub fn line(&self) -> usize {
        self.row.as_ref().map_or(1, |header| header.line)
    }

    /// What stands above a column, which may be nothing.
    pub fn field(&self, column: usize) -> &str {
        self.row.as_ref().map_or("", |header| header.get(column))
    }

    /// Whether the column holds only the numbers of the rows.
    pub fn numbers_rows(&self, column: usize) -> bool {
        column == 0 && self.row.as_ref().is_some_and(has_empty_corner)
    }

    /// The column with the first of these plain names that any has.
    pub fn called(&self, words: &[&str]) -> Option<usize> {
        words.iter().find_map(|word| self.names.iter().position(|name| plain_name(name) == *word))
    }

    /// A column by its name, or by its number from 1.
    pub fn find(&self, choice: &str) -> Parsed<usize> {
        let names = &self.names;
        let numbered =
            || choice.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < names.len());
        let is_called = |name: &String| {
            name.trim_start_matches('#').eq_ignore_ascii_case(choice.trim_start_matches('#'))
        };
        let exactly = names.iter().position(|name| name == choice);
        let found = exactly.or_else(|| names.iter().position(is_called)).or_else(numbered);
        found.ok_or_else(|| {
            let all = Vec::from_iter(names.iter().map(|name| shown(name))).join(", ");
            Fault::new(format_args!("there is no column {}; the columns are {all}", shown(choice)))
                .at(self.line())
        })
    }

    /// What to pass to [`find`](Self::find) for each column: its name if that can be pasted.
    pub fn labels(&self) -> Vec<String> {
        let label = |(column, name): (usize, &String)| {
            let is_plain = name.len() <= 80
                && !name.starts_with('-')
                && !name.contains(char::is_control)
                && name != "none";
            if is_plain && self.field(column) == name {
                name.clone()
            } else {
                (column + 1).to_string()
            }
        };
        self.names.iter().enumerate().map(label).collect()
    }
}
