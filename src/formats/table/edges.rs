//! Reads a table as edges.

use super::columns::{Columns, is_directed};
use super::formula::unguard;
use super::header::Opening;
use super::lists::{self, BRACKETS};
use super::plain_edges::weight_of;
use super::records::{Record, Records};
use super::{Source, Table, two_mode};
use crate::formats::fault::{Parsed, mentioned, refuse, shown};
use crate::formats::network::long_lists::{Allowance, few_between, long_lists_warning};
use crate::formats::network::{Kind, Network};
use crate::formats::{ReadOptions, hints};
use crate::{Hint, Warning};

struct Reader<'a> {
    network: &'a mut Network,
    columns: Columns,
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
    let columns = Columns::new(table, &opening, options)?;
    let is_integer = |&end: &usize| table.kinds.get(end) == Some(&Some(Kind::Integer));
    network.numeric_ids = columns.ends.iter().all(is_integer);
    network.warnings.extend(opening.warnings);
    let mut reader = Reader {
        // In a log of many columns, some rows are of no link at all.
        skips_incomplete: options.skip_incomplete || opening.has_header && columns.has_others(),
        hint: (!opening.has_header && options.shape.is_none()).then_some(Hint::new(
            "if each row is a node and its neighbours, {shape=adjacency-list} says so",
        )),
        network,
        columns,
        node_rows: 0,
        incomplete: Vec::new(),
        long_lists: Vec::new(),
        allowance: Allowance::new(),
    };
    let comment = match table.source {
        Source::Text(text, dialect) if reader.is_row_for_edge() => {
            let mut records = Records::below(text, dialect, opening.skipped)?;
            reader.columns.read_plain(reader.network, &mut records);
            records.each(|row| reader.add(row))?
        }
        _ => table.each(opening.skipped, |row| reader.add(row))?,
    };
    reader.finish()?;
    if let Some(line) = comment {
        let advice = "quote an id that begins with # or %";
        network.warn(format!("line {line} was taken for a comment; {advice}"));
    }
    Ok(())
}

impl Reader<'_> {
    fn is_row_for_edge(&self) -> bool {
        self.columns.separators == [None, None] && self.columns.subject.is_none()
    }

    fn finish(self) -> Parsed {
        let is_row_for_edge = self.is_row_for_edge() && self.columns.kinds.is_none();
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
        network.warn_of_rows(&self.incomplete, "a source or a target");
        if let Some(&first) = self.long_lists.first() {
            network.warn(long_lists_warning(self.long_lists.len(), first));
        }
        let reading = &mut network.origin_mut().reading;
        (reading.ends, reading.weight) = (Some(*ends), columns.weight);
        reading.is_row_for_edge = is_row_for_edge;
        reading.has_other_columns = columns.has_others();
        reading.unused_weight.clone_from(&columns.unused_weight);
        reading.details.push(words);
        reading.say(&worded(mentioned));
        columns.kinds.map_or(Ok(()), |kinds| two_mode::separate(network, &kinds))
    }

    #[inline]
    fn add(&mut self, row: &Record<'_>) -> Parsed {
        let Columns { ref names, ends, ref missing, id, .. } = self.columns;
        let [source, target] = ends.map(|column| unguard(row.get(column)));
        if row.fields.len() > names.len() {
            let (fields, advice) = (row.fields.len(), "quote a field that holds the delimiter");
            refuse!(hint: self.hint.clone(), "the row has {fields} fields, more than the rows above; {advice}");
        } else if !self.is_row_for_edge() {
            return self.add_lists(row);
        } else if missing[0].has(source) || missing[1].has(target) {
            return match id.filter(|&id| source == target && !row.get(id).is_empty()) {
                Some(id) => self.add_node(row, id),
                None => self.lack_an_end(row),
            };
        }
        let edge = self.network.link(source, target, true)?;
        self.describe_edge(edge, row)
    }

    fn lack_an_end(&mut self, row: &Record<'_>) -> Parsed {
        // A row that is cut short may be damaged, but a mark such as `NA` is there on purpose.
        if self.skips_incomplete || self.columns.ends.iter().all(|&end| !row.get(end).is_empty()) {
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
        let Columns { ends, ref separators, ref missing, subject, weight, .. } = self.columns;
        let mut nodes = [Vec::new(), Vec::new()];
        let is_due = |end: usize| subject.map_or(separators[end].is_none(), |own| own == end);
        if (0..2).any(|end| is_due(end) && missing[end].has(row.get(ends[end]))) {
            return self.lack_an_end(row);
        }
        for (end, separator) in separators.iter().enumerate() {
            let items = lists::items(row.get(ends[end]), separator.as_deref());
            for item in items.iter().filter(|item| !missing[end].has(item)) {
                nodes[end].push(self.network.ids.intern(item)?);
            }
        }
        let others = || row.filled().filter(|(column, _)| !ends.contains(column));
        if let Some(end) = subject {
            let values = others().filter(|&(column, _)| Some(column) != weight);
            self.describe_node(nodes[end][0], values)?;
        }
        let copied = others().map(|(_, field)| field.len() + size_of::<usize>()).sum();
        self.allowance.earn(row.texts().map(str::len).sum());
        let pairs: Box<dyn Iterator<Item = _>> = match few_between(&mut nodes, self.network) {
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
        let Columns { ref names, ends, weight, direction, subject, decimal, .. } = self.columns;
        for (column, field) in row.filled().filter(|(column, _)| !ends.contains(column)) {
            if Some(column) == weight {
                if let Some(weight) = weight_of(self.network, decimal, field)? {
                    self.network.set_weight(edge, weight);
                }
            } else if Some(column) == direction
                && let Some(directed) = is_directed(field)
            {
                self.network.directed[edge] = directed;
            } else if subject.is_none()
                && let Some((kind, value)) = self.columns.typings[column].value(field)
            {
                let place = self.network.edge_values.column(&names[column])?;
                self.network.edge_values.set(edge, place, kind, &value)?;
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
            if let Some((kind, value)) = self.columns.typings[column].value(field) {
                self.network.set_node_value(node, &self.columns.names[column], kind, &value)?;
            }
        }
        Ok(())
    }
}
