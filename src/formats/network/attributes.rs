//! The attributes of nodes or of edges: typed columns, with each value kept as it was spelled.

use std::collections::HashMap;

use super::cells::Cells;
use super::reserved::is_reserved;
use crate::formats::fault::{
    MAX_ATTRIBUTES, MAX_NAME, MAX_WITH_MAP, Parsed, check_field, refuse, shown,
};
use crate::formats::missing::may_be_missing;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Kind {
    Boolean,
    Integer,
    Real,
    Text,
    /// A list or an object, as JSON text.
    Json,
}

impl Kind {
    /// The kind of a value from a format without types. `007` and `+1` are text.
    pub fn of(value: &str) -> Self {
        let digits = value.strip_prefix('-').unwrap_or(value).as_bytes();
        let is_boolean = value.eq_ignore_ascii_case("true") || value.eq_ignore_ascii_case("false");
        let is_finite = || value.parse::<f64>().is_ok_and(f64::is_finite);
        match digits {
            _ if is_boolean => Self::Boolean,
            [b'0', b'0'..=b'9', ..] => Self::Text,
            [b'0'..=b'9', ..] if value.parse::<i64>().is_ok() => Self::Integer,
            _ if digits.iter().all(u8::is_ascii_digit) => Self::Text,
            [b'0'..=b'9' | b'.', ..] if is_finite() => Self::Real,
            _ => Self::Text,
        }
    }

    /// The kind that GEXF, GraphML or GDF means by a type's name.
    pub fn named(name: &str) -> Self {
        match name.to_ascii_lowercase().as_str() {
            "boolean" | "bool" => Self::Boolean,
            "int" | "integer" | "long" | "short" | "byte" | "tinyint" | "bigint" => Self::Integer,
            "float" | "double" | "real" | "bigdecimal" => Self::Real,
            _ => Self::Text,
        }
    }

    /// The name of the type in GEXF and GraphML.
    pub fn xml_name(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Integer => "long",
            Self::Real => "double",
            Self::Text | Self::Json => "string",
        }
    }

    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer, Self::Real) | (Self::Real, Self::Integer) => Self::Real,
            _ => Self::Text,
        }
    }

    /// This kind if the value is of it, and otherwise the nearest that holds the value.
    fn fitted(self, value: &str) -> Self {
        match self {
            Self::Boolean if parse_boolean(value).is_none() => Self::Text,
            Self::Integer if value.parse::<i64>().is_err() => Self::Real.fitted(value),
            Self::Real if value.parse::<f64>().is_err() => Self::Text,
            _ => self,
        }
    }
}

/// A column as numbers, if all its values that are not missing are. Pictures, pages and the window go by this.
pub fn numbers<'a>(values: impl Iterator<Item = Option<&'a str>>) -> Option<Vec<Option<f64>>> {
    let number = |value: Option<&str>| match value.unwrap_or_default().trim() {
        text if may_be_missing(text) => Some(None),
        text => text.parse().ok().map(|x: f64| x.is_finite().then_some(x)),
    };
    values.map(number).collect()
}

pub fn parse_boolean(value: &str) -> Option<bool> {
    match value.to_ascii_lowercase().as_str() {
        "true" | "1" | "1.0" | "yes" => Some(true),
        "false" | "0" | "0.0" | "no" => Some(false),
        _ => None,
    }
}

#[derive(Clone, Default)]
pub struct Column {
    pub name: String,
    /// `None` until it has a value.
    kind: Option<Kind>,
    /// The value of the rows that have none.
    default: Option<String>,
    cells: Cells,
    /// Whether it holds the colours or the sizes of one of our pictures, and not the user's.
    pub is_look: bool,
}

impl Column {
    pub fn kind(&self) -> Kind {
        self.kind.unwrap_or(Kind::Text)
    }

    /// See [`Cells::dictionary`].
    pub fn dictionary(&self) -> Option<(impl Iterator<Item = &str>, &[u32])> {
        self.cells.dictionary().filter(|_| self.default.is_none())
    }

    pub fn keep_as_text(&mut self) {
        self.kind = self.kind.and(Some(Kind::Text));
    }

    /// A value in the spelling that all formats agree on.
    fn canonical<'a>(&self, value: &'a str) -> &'a str {
        if self.kind() != Kind::Boolean {
            return value;
        }
        parse_boolean(value).map_or(value, |flag| if flag { "true" } else { "false" })
    }
}

#[derive(Clone, Default)]
pub struct Attributes {
    pub columns: Vec<Column>,
    by_name: HashMap<String, usize>,
    /// While a file is read, how many more bytes its values may take. Defaults multiply them.
    pub allowance: Option<usize>,
}

impl Attributes {
    /// The column of this name, which is added if it is new.
    pub fn column(&mut self, name: &str) -> Parsed<usize> {
        if name.len() > MAX_NAME {
            refuse!("the attribute name {} is longer than the limit of 16 KiB", shown(name));
        } else if let Some(&column) = self.by_name.get(name) {
            return Ok(column);
        }
        let own = || self.columns.iter().filter(|column| !is_reserved(&column.name)).count();
        let is_past_own =
            self.columns.len() >= MAX_ATTRIBUTES && !is_reserved(name) && own() >= MAX_ATTRIBUTES;
        if is_past_own || self.columns.len() == MAX_WITH_MAP {
            refuse!("there are more attributes than the limit of {MAX_ATTRIBUTES}");
        }
        self.by_name.insert(name.to_owned(), self.columns.len());
        self.columns.push(Column { name: name.to_owned(), ..Column::default() });
        Ok(self.columns.len() - 1)
    }

    /// The column of this name, or failing that, of this name in another case.
    pub fn find(&self, name: &str) -> Option<usize> {
        let in_any_case =
            || self.columns.iter().position(|column| column.name.eq_ignore_ascii_case(name));
        self.by_name.get(name).copied().or_else(in_any_case)
    }

    pub fn name(&self, column: usize) -> &str {
        &self.columns[column].name
    }

    /// Gives a column a name. Another that had it is kept as "name (attribute)".
    pub fn rename(&mut self, column: usize, name: &str) {
        self.by_name.remove(&self.columns[column].name);
        name.clone_into(&mut self.columns[column].name);
        if let Some(other) = self.by_name.insert(name.to_owned(), column) {
            self.columns[other].name.clear();
            self.rename(other, &format!("{name} (attribute)"));
        }
    }

    /// The columns after it get lower numbers.
    pub fn remove(&mut self, column: usize) {
        let Column { name, .. } = self.columns.remove(column);
        self.by_name.remove(&name);
        self.by_name.values_mut().filter(|own| **own > column).for_each(|own| *own -= 1);
    }

    pub fn mark_as_look(&mut self, name: &str) {
        self.find(name).into_iter().for_each(|column| self.columns[column].is_look = true);
    }

    /// Notes a value's kind in its column. An empty value is missing, unless it is text.
    fn admit<'a>(&mut self, column: usize, kind: Kind, value: &'a str) -> Parsed<Option<&'a str>> {
        check_field(value)?;
        match self.allowance {
            Some(left) if left < value.len() => {
                refuse!("its defaults expand past the limit of 16 times its size, plus 64 MiB")
            }
            left => self.allowance = left.map(|left| left - value.len()),
        }
        let value = if kind == Kind::Text { value } else { value.trim() };
        if value.is_empty() && kind != Kind::Text {
            return Ok(None);
        }
        let (kind, column) = (kind.fitted(value), &mut self.columns[column]);
        column.kind = Some(column.kind.map_or(kind, |before| before.join(kind)));
        column.is_look = false;
        Ok(Some(value))
    }

    pub fn set(&mut self, row: usize, column: usize, kind: Kind, value: impl AsRef<str>) -> Parsed {
        if let Some(value) = self.admit(column, kind, value.as_ref())? {
            self.columns[column].cells.set(row, value);
        }
        Ok(())
    }

    /// Fills a column, in which each row has the one of the `values` that it names.
    pub fn set_shared(
        &mut self,
        column: usize,
        kind: Kind,
        values: &[String],
        of_rows: &[u32],
    ) -> Parsed {
        values.iter().try_for_each(|value| self.admit(column, kind, value).map(drop))?;
        let others = self.columns.iter().map(|own| &own.cells);
        self.columns[column].cells = Cells::of_shared(values, of_rows, others);
        Ok(())
    }

    pub fn set_default(&mut self, name: &str, kind: Kind, value: &str) -> Parsed {
        let column = self.column(name)?;
        self.columns[column].default = self.admit(column, kind, value)?.map(str::to_owned);
        Ok(())
    }

    pub fn get(&self, row: usize, column: usize) -> Option<&str> {
        let column = &self.columns[column];
        column.cells.get(row).or(column.default.as_deref())
    }

    pub fn clear(&mut self, row: usize, column: usize) {
        self.columns[column].default = None;
        self.columns[column].cells.clear(row);
    }

    /// Keeps these rows, which are in rising order, and numbers them anew.
    pub fn keep_rows(&mut self, rows: &[usize]) {
        self.columns.iter_mut().for_each(|column| column.cells.keep_rows(rows));
    }

    /// The columns that have a value anywhere.
    pub fn used(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(|&column| self.columns[column].kind.is_some())
    }

    /// A row's values in these columns.
    pub fn values<'a>(
        &'a self,
        row: usize,
        columns: &'a [usize],
    ) -> impl Iterator<Item = (usize, &'a Column, &'a str)> {
        columns.iter().filter_map(move |&index| {
            let column = &self.columns[index];
            Some((index, column, column.canonical(self.get(row, index)?)))
        })
    }
}
