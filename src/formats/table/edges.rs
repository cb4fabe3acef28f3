//! Reads a table as edges.

use std::borrow::Cow;

use super::columns::{Columns, is_directed};
use super::formula::unguard;
use super::header::Opening;
use super::lists::{self, Allowance, BRACKETS};
use super::numbers::{Decimal, looks_numeric};
use super::plain_edges::{PlainEdges, weight_of};
use super::records::Record;
use super::{Table, two_mode};
use crate::formats::fault::{Parsed, mentioned, refuse, shown};
use crate::formats::network::{Kind, Network};
use crate::formats::{ReadOptions, hints};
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
    skips_incomplete: bool,
    /// The lines of the rows that lack an end, and of those with very long lists at both.
    incomplete: Vec<usize>,
    long_lists: Vec<usize>,
    allowance: Allowance,
}

pub fn read_edges(
    network: &mut Network,
    table: &Table<'_>,
    opening: Opening,
    options: &ReadOptions,
) -> Parsed {
    let header = opening.has_header.then(|| &table.sample[opening.skipped - 1]);
    let rows = &table.sample[opening.skipped..];
    let columns = Columns::new(table, &opening, options)?;
    network.warnings.extend(opening.warnings);
    let mut reader = Reader {
        // In a log of many columns, some rows are of no link at all.
        skips_incomplete: options.skip_incomplete || header.is_some() && columns.has_others(),
        are_numbers: table.decimal.numeric_columns(rows),
        hint: (header.is_none() && options.shape.is_none()).then_some(Hint::new(
            "if each row is a node and its neighbours, {shape=adjacency-list} says so",
        )),
        decimal: table.decimal,
        network,
        columns,
        node_rows: 0,
        incomplete: Vec::new(),
        long_lists: Vec::new(),
        allowance: Allowance::new(),
    };
    // Files that were joined repeat their header.
    let repeated = header.filter(|header| !looks_numeric(header.get(0)));
    let mut rest = table.records(opening.skipped)?;
    if let Some(records) = rest.as_mut().filter(|_| !reader.has_lists()) {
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
    reader.finish()?;
    if let Some(line) = comment {
        let advice = "quote an id that begins with # or %";
        network.warn(format!("line {line} was taken for a comment; {advice}"));
    }
    Ok(())
}

impl Reader<'_> {
    fn has_lists(&self) -> bool {
        self.columns.separators != [None, None]
    }

    fn finish(self) -> Parsed {
        let Self { network, columns, .. } = self;
        let Columns { names, ends, separators, .. } = &columns;
        let weight = columns.weight.filter(|_| !network.weights.is_empty());
        let worded = |spell: fn(&str) -> String| {
            let [source, target] = ends.map(|column| spell(&names[column]));
            let mut words = format!("from {source} to {target}");
            let separator = separators.iter().flatten().find(|separator| *separator != BRACKETS);
            words.extend(separator.map(|separator| format!(", split at {}", shown(separator))));
            words.extend(weight.map(|column| format!(", weighed by {}", spell(&names[column]))));
            words
        };
        let mut words = format!("edges {}", worded(shown));
        if self.node_rows > 0 {
            words += &format!(", and {} rows of nodes", self.node_rows);
        }
        if columns.are_guessed || self.node_rows > 0 {
            let hint = columns.are_guessed.then_some(hints::NAME_ENDS);
            network.warnings.push(Warning::new(format_args!("it was read as {words}"), hint));
        }
        network.warnings.extend_from_slice(&columns.warnings);
        match self.incomplete[..] {
            [] => {}
            [row] => {
                network.warn(format!("row {row} lacks a source or a target, and was left out"))
            }
            [first, ..] => network.warn(format!(
                "{} rows lack a source or a target, and were left out; the first is row {first}",
                self.incomplete.len()
            )),
        }
        if let Some(&first) = self.long_lists.first() {
            network.warn(lists::long_lists_warning(self.long_lists.len(), first));
        }
        let reading = &mut network.origin_mut().reading;
        (reading.ends, reading.weight) = (Some(*ends), columns.weight);
        reading.is_row_for_edge = *separators == [None, None] && columns.kinds.is_none();
        reading.has_other_columns = columns.has_others();
        reading.unused_weight.clone_from(&columns.unused_weight);
        reading.details.push(words);
        reading.say(&worded(mentioned));
        columns.kinds.map_or(Ok(()), |kinds| two_mode::separate(network, &kinds))
    }

    fn misfit(&self, cause: std::fmt::Arguments<'_>) -> Parsed {
        match self.hint.clone() {
            Some(hint) => refuse!(hint: hint, "{cause}"),
            None => refuse!("{cause}"),
        }
    }

    #[inline]
    fn add(&mut self, row: &Record<'_>) -> Parsed {
        let Columns { ref names, ends, id, .. } = self.columns;
        let [source, target] = ends.map(|column| unguard(row.get(column)));
        if row.fields.len() > names.len() {
            let fields = row.fields.len();
            return self.misfit(format_args!("the row has {fields} fields, more than the rows above; quote a field that holds the delimiter"));
        } else if self.has_lists() {
            return self.add_lists(row);
        } else if source.is_empty() || target.is_empty() {
            return match id.filter(|&id| source == target && !row.get(id).is_empty()) {
                Some(id) => self.add_node(row, id),
                None => self.lack_an_end(row),
            };
        }
        let edge = self.network.link(source, target, true)?;
        self.describe_edge(edge, row)
    }

    fn lack_an_end(&mut self, row: &Record<'_>) -> Parsed {
        if self.skips_incomplete {
            self.incomplete.push(row.line);
            return Ok(());
        }
        let found = shown(&row.fields.join(" "));
        let skip = Hint::new("try {skip_incomplete=true}");
        let hint = self.hint.clone().filter(|_| row.fields.len() == 1).unwrap_or(skip);
        refuse!(hint: hint, "an edge needs a source and a target, but this row has only {found}")
    }

    /// Links each item at one end to each at the other. An empty list leaves the other end's nodes
    /// without edges.
    fn add_lists(&mut self, row: &Record<'_>) -> Parsed {
        let Columns { ends, subject, weight, .. } = self.columns;
        let mut nodes = [Vec::new(), Vec::new()];
        let lacks =
            |end: usize| self.columns.separators[end].is_none() && row.get(ends[end]).is_empty();
        if lacks(0) || lacks(1) {
            return self.lack_an_end(row);
        }
        for (end, separator) in self.columns.separators.iter().enumerate() {
            let cell = row.get(ends[end]);
            let whole = || vec![unguard(cell).into()];
            for item in separator.as_ref().map_or_else(whole, |by| lists::items(cell, by)) {
                nodes[end].push(self.network.ids.intern(&item)?);
            }
        }
        let others = || row.filled().filter(|(column, _)| !ends.contains(column));
        if let Some(end) = subject {
            let values = others().filter(|&(column, _)| Some(column) != weight);
            self.describe_node(nodes[end][0], values)?;
        }
        let copied = others().map(|(_, field)| field.len() + size_of::<usize>()).sum();
        self.allowance.earn(row.texts().map(str::len).sum());
        let pairs: Box<dyn Iterator<Item = _>> = match lists::few_between(&mut nodes, self.network)
        {
            Some(few) => {
                self.long_lists.push(row.line);
                self.network.origin_mut().long_lists.push(nodes.concat());
                Box::new(few.into_iter())
            }
            None => Box::new(nodes[0].iter().flat_map(|&a| nodes[1].iter().map(move |&b| (a, b)))),
        };
        for (source, target) in pairs {
            self.allowance.spend(if subject.is_some() { 0 } else { copied })?;
            let edge = self.network.add_edge(source, target, true)?;
            self.describe_edge(edge, row)?;
        }
        Ok(())
    }

    #[inline]
    fn describe_edge(&mut self, edge: usize, row: &Record<'_>) -> Parsed {
        let Columns { ref names, ends, weight, direction, subject, .. } = self.columns;
        for (column, field) in row.filled().filter(|(column, _)| !ends.contains(column)) {
            if Some(column) == weight {
                if let Some(weight) = weight_of(self.network, self.decimal, field)? {
                    self.network.set_weight(edge, weight);
                }
            } else if Some(column) == direction
                && let Some(directed) = is_directed(field)
            {
                self.network.directed[edge] = directed;
            } else if subject.is_none() {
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
        self.describe_node(node, row.filled().filter(|&(column, _)| column != id))
    }

    fn describe_node<'f>(
        &mut self,
        node: u32,
        fields: impl Iterator<Item = (usize, &'f str)>,
    ) -> Parsed {
        for (column, field) in fields {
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
