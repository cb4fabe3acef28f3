//! Reads a table as edges.

use super::Table;
use super::formula::unguard;
use super::header::{find_opening, names_edges, names_nodes, plain_name};
use super::numbers::Decimal;
use super::records::Record;
use crate::Hint;
use crate::formats::attributes::Kind;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::network::check_weight;
use crate::formats::{Network, ReadOptions};

const WEIGHTS: [&str; 7] = ["weight", "weights", "edgeweight", "w", "value", "strength", "count"];

/// What each column is for.
struct Columns {
    names: Vec<String>,
    ends: [usize; 2],
    weight: Option<usize>,
    /// Gephi's `Type`, which says Directed or Undirected.
    direction: Option<usize>,
    decimal: Decimal,
}

pub fn read_edges(network: &mut Network, table: &Table<'_>, options: &ReadOptions) -> Parsed {
    let opening = find_opening(table, options, &mut network.warnings)?;
    let header = opening.has_header.then(|| &table.sample[opening.skipped - 1]);
    let columns = Columns::new(table, header, &table.sample[opening.skipped..], options);
    let columns = columns.map_err(|fault| fault.at(header.map_or(1, |header| header.line)))?;
    let comment = table.each(opening.skipped, |row| match header {
        // Files that were joined repeat their header.
        Some(header) if header.fields == row.fields => Ok(()),
        _ => columns.add(network, row),
    })?;
    if let Some(line) = comment {
        network.warn(format!(
            "line {line} was taken for a comment; quote an id that begins with # or %"
        ));
    }
    Ok(())
}

impl Columns {
    fn new(
        table: &Table<'_>,
        header: Option<&Record<'_>>,
        rows: &[Record<'_>],
        options: &ReadOptions,
    ) -> Parsed<Self> {
        let usual = rows.first().map_or(0, |row| row.fields.len()).max(3);
        let width = header.map_or(usual, |header| header.fields.len().max(2));
        let name = |column: usize| {
            header.map(|header| unguard(header.get(column))).filter(|name| !name.is_empty())
        };
        let names: Vec<_> = (0..width)
            .map(|column| {
                name(column).map_or_else(|| format!("column {}", column + 1), str::to_owned)
            })
            .collect();
        let chosen = |choice: &Option<String>| {
            choice.as_deref().map(|choice| find(&names, choice)).transpose()
        };
        let called = |words: &[&str]| {
            words.iter().find_map(|word| names.iter().position(|name| plain_name(name) == *word))
        };

        let named = header.and_then(names_edges);
        if named.is_none()
            && options.source.is_none()
            && header.and_then(names_nodes).is_some()
            && called(&["x", "label", "size"]).is_some()
        {
            refuse!(hint: Hint::ReadAsNodes, "this looks like a node table");
        }
        // pandas writes its row numbers first, under no name.
        let first = usize::from(header.is_some() && name(0).is_none() && width > 2);
        let [source, target] = named.unwrap_or([first, first + 1]);
        let ends = [
            chosen(&options.source)?.unwrap_or(source),
            chosen(&options.target)?.unwrap_or(target),
        ];
        if ends[0] == ends[1] {
            refuse!("the source and the target are the same column, {}", shown(&names[ends[0]]));
        }
        if header.is_some()
            && named.is_none()
            && options.target.is_none()
            && called(&["weight"]).is_some_and(|column| ends.contains(&column))
        {
            refuse!(
                hint: Hint::NameEndColumns,
                "the columns of sources and targets are not both there"
            );
        }
        let weight = match header {
            _ if options.ignores_weights() => None,
            _ if options.weight.is_some() => chosen(&options.weight)?,
            Some(_) => called(&WEIGHTS).filter(|column| !ends.contains(column)),
            None => Some(2).filter(|column| !ends.contains(column)),
        };
        let direction = called(&["type"]).filter(|&column| {
            rows.iter()
                .all(|row| row.get(column).is_empty() || is_directed(row.get(column)).is_some())
        });
        Ok(Self { names, ends, weight, direction, decimal: table.decimal })
    }

    fn add(&self, network: &mut Network, row: &Record<'_>) -> Parsed {
        let [source, target] = self.ends.map(|column| unguard(row.get(column)));
        if source.is_empty() || target.is_empty() {
            refuse!(
                "an edge needs a source and a target, but this row has only {}",
                shown(&row.fields.join(" "))
            );
        }
        if row.fields.len() > self.names.len() {
            refuse!(
                "the row has {} fields, more than the rows above; quote a field that holds the delimiter",
                row.fields.len()
            );
        }
        let edge = network.link(source, target, true)?;
        for (column, field) in row
            .fields
            .iter()
            .enumerate()
            .filter(|(column, field)| !self.ends.contains(column) && !field.is_empty())
        {
            if Some(column) == self.weight {
                let Some(weight) = weight_in(field) else { continue };
                let number = self.decimal.normalize(weight)?.parse().ok();
                network.set_weight(edge, check_weight(weight, number)?);
            } else if let Some(directed) =
                is_directed(field).filter(|_| Some(column) == self.direction)
            {
                network.directed[edge] = directed;
            } else {
                let (value, column) = (
                    self.decimal.normalize_attribute(unguard(field)),
                    network.edge_values.column(&self.names[column])?,
                );
                network.edge_values.set(edge, column, Kind::of(&value), value)?;
            }
        }
        Ok(())
    }
}

/// The field, or the weight in the dictionary that networkx writes in its place.
fn weight_in(field: &str) -> Option<&str> {
    match field.strip_prefix('{') {
        Some(dictionary) => {
            dictionary.split_once("'weight':")?.1.split([',', '}']).next().map(str::trim)
        }
        None => Some(field),
    }
}

fn is_directed(field: &str) -> Option<bool> {
    [("directed", true), ("undirected", false), ("mutual", false)]
        .into_iter()
        .find(|(word, _)| field.eq_ignore_ascii_case(word))
        .map(|found| found.1)
}

/// A column by its name, or by its number from 1.
fn find(names: &[String], choice: &str) -> Parsed<usize> {
    let numbered =
        || choice.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < names.len());
    names.iter().position(|name| name.eq_ignore_ascii_case(choice)).or_else(numbered).ok_or_else(
        || {
            let names: Vec<_> = names.iter().map(|name| shown(name)).collect();
            Fault::new(format_args!(
                "there is no column {}; the columns are {}",
                shown(choice),
                names.join(", ")
            ))
        },
    )
}
