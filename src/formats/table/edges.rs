//! Reads a table as edges.

use std::borrow::Cow;

use super::Table;
use super::columns::{Columns, is_directed};
use super::formula::unguard;
use super::header::Opening;
use super::numbers::{Decimal, looks_numeric};
use super::plain_edges::{PlainEdges, weight_of};
use super::records::Record;
use crate::diagnostics::{Parsed, refuse, shown};
use crate::formats::ReadOptions;
use crate::network::{Kind, Network};
use crate::{Hint, Warning};

struct Reader<'a> {
    network: &'a mut Network,
    columns: Columns,
    decimal: Decimal,
    /// For each column, whether it is known to hold numbers.
    are_numbers: Vec<bool>,
    /// What may explain a row that does not fit.
    hint: Option<Hint>,
    node_rows: usize,
}

pub fn read_edges(
    network: &mut Network,
    table: &Table<'_>,
    opening: Opening,
    options: &ReadOptions,
) -> Parsed {
    network.warnings.extend(opening.warnings);
    let header = opening.has_header.then(|| &table.sample[opening.skipped - 1]);
    let rows = &table.sample[opening.skipped..];
    let columns = Columns::new(table, header, rows, options);
    let columns = columns.map_err(|fault| fault.at(header.map_or(1, |header| header.line)))?;
    let mut reader = Reader {
        are_numbers: table.decimal.numeric_columns(rows),
        hint: (header.is_none() && options.shape.is_none()).then_some(Hint::ReadAsAdjacencyList),
        decimal: table.decimal,
        network,
        columns,
        node_rows: 0,
    };
    // Files that were joined repeat their header.
    let repeated = header.filter(|header| !looks_numeric(header.get(0)));
    let mut rest = table.records(opening.skipped)?;
    if let Some(records) = &mut rest {
        let plain =
            PlainEdges { columns: &reader.columns, decimal: table.decimal, header: repeated };
        plain.read(reader.network, records);
    }
    let add = |row: &Record<'_>| match repeated {
        Some(header) if header.fields == row.fields => Ok(()),
        _ => reader.add(row),
    };
    let comment = match rest {
        Some(records) => records.each(add)?,
        None => table.each(opening.skipped, add)?,
    };
    reader.report();
    if let Some(line) = comment {
        let advice = "quote an id that begins with # or %";
        network.warn(format!("line {line} was taken for a comment; {advice}"));
    }
    Ok(())
}

impl Reader<'_> {
    fn report(self) {
        let Columns { names, ends, weight, .. } = &self.columns;
        let weight = weight.filter(|_| !self.network.weights.is_empty());
        let [source, target] = ends.map(|column| shown(&names[column]));
        let mut words = format!("edges from {source} to {target}");
        words.extend(weight.map(|column| format!(", weighed by {}", shown(&names[column]))));
        if self.node_rows > 0 {
            words += &format!(", and {} rows of nodes", self.node_rows);
        }
        if self.columns.are_guessed || self.node_rows > 0 {
            let hint = self.columns.are_guessed.then_some(Hint::NameEndColumns);
            self.network.warnings.push(Warning::new(format_args!("it was read as {words}"), hint));
        }
        let reading = &mut self.network.origin_mut().reading;
        (reading.ends, reading.weight) = (Some(*ends), self.columns.weight);
        reading.details.push(words);
    }

    fn misfit(&self, cause: std::fmt::Arguments<'_>) -> Parsed {
        match self.hint.clone() {
            Some(hint) => refuse!(hint: hint, "{cause}"),
            None => refuse!("{cause}"),
        }
    }

    #[inline]
    fn add(&mut self, row: &Record<'_>) -> Parsed {
        let Columns { ref names, ends, weight, direction, id, .. } = self.columns;
        let [source, target] = ends.map(|column| unguard(row.get(column)));
        if row.fields.len() > names.len() {
            let fields = row.fields.len();
            return self.misfit(format_args!("the row has {fields} fields, more than the rows above; quote a field that holds the delimiter"));
        } else if source.is_empty() || target.is_empty() {
            let found = shown(&row.fields.join(" "));
            return match id.filter(|&id| source == target && !row.get(id).is_empty()) {
                Some(id) => self.add_node(row, id),
                None => self.misfit(format_args!(
                    "an edge needs a source and a target, but this row has only {found}"
                )),
            };
        }
        let edge = self.network.link(source, target, true)?;
        for (column, field) in row.filled().filter(|(column, _)| !ends.contains(column)) {
            if Some(column) == weight {
                if let Some(weight) = weight_of(self.network, self.decimal, field)? {
                    self.network.set_weight(edge, weight);
                }
            } else if Some(column) == direction
                && let Some(directed) = is_directed(field)
            {
                self.network.directed[edge] = directed;
            } else {
                let value = self.value(column, field);
                let place = self.network.edge_values.column(&names[column])?;
                self.network.edge_values.set(edge, place, Kind::of(&value), &value)?;
            }
        }
        Ok(())
    }

    /// Neo4j exports nodes and edges in one table.
    fn add_node(&mut self, row: &Record<'_>, id: usize) -> Parsed {
        if row.filled().count() == 1 && !self.network.edges.is_empty() {
            refuse!("the row has only the id {}, and no source or target", shown(row.get(id)));
        }
        let node = self.network.ids.intern(unguard(row.get(id)))?;
        self.node_rows += 1;
        for (column, field) in row.filled().filter(|&(column, _)| column != id) {
            let (name, value) = (&self.columns.names[column], self.value(column, field));
            self.network.set_node_value(node, name, Kind::of(&value), &value)?;
        }
        Ok(())
    }

    fn value<'a>(&self, column: usize, field: &'a str) -> Cow<'a, str> {
        let is_numeric = self.are_numbers.get(column) == Some(&true);
        self.decimal.normalize_attribute(unguard(field), is_numeric)
    }
}
