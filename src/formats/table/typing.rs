//! Decides once for each column of attributes how its cells become typed values.

use std::borrow::Cow;

use super::Table;
use super::formula::unguard;
use super::numbers::Decimal;
use super::records::{Record, filled_in};
use crate::formats::missing::Missing;
use crate::formats::network::Kind;

pub struct Typing {
    pub missing: Missing,
    /// The kind of every value, if their spelling has no say in it.
    pub kind: Option<Kind>,
    /// Set if a comma is part of a number here. Elsewhere `1,234` may be a list of two.
    commas: Option<Decimal>,
}

impl Typing {
    /// For a column of a table, by a sample of its rows.
    pub fn new(table: &Table<'_>, rows: &[Record<'_>], column: usize) -> Self {
        let (decimal, fields) = (table.decimal, filled_in(rows, column));
        let stored = table.kinds.get(column).copied().flatten();
        let kind = stored.filter(|kind| matches!(kind, Kind::Text | Kind::Json));
        let has_fractions = fields.clone().any(|field| field.contains('.'))
            && fields.clone().all(|field| decimal.is_number(field));
        let commas = (has_fractions || decimal == Decimal::Comma).then_some(decimal);
        Self { missing: Missing::among(fields), kind, commas }
    }

    /// Nothing if it is missing. A number that is ambiguous stays text.
    #[inline]
    pub fn value<'a>(&self, field: &'a str) -> Option<(Kind, Cow<'a, str>)> {
        let text = Some(unguard(field)).filter(|text| !self.missing.has(text))?;
        let commas = self.commas.filter(|_| self.kind.is_none() && text.contains(','));
        let value = commas.and_then(|own| own.normalize(text).ok()).unwrap_or(text.into());
        Some((self.kind.unwrap_or_else(|| Kind::of(&value)), value))
    }
}
