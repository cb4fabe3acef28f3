//! GUESS's GDF: a table of nodes and a table of edges, each under a line of typed column names.

use crate::diagnostics::fault::{Parsed, refuse, shown};
use crate::formats::table::records::{Dialect, Record, Records};
use crate::network::Network;
use crate::network::attributes::{Kind, parse_boolean};

struct Column {
    name: String,
    kind: Option<Kind>,
    default: String,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut records =
        Records::new(text, Dialect { single_quotes: true, hashtags: true, ..Dialect::new(b',') });
    let (mut row, mut columns, mut in_edges) = (Record::default(), Vec::new(), false);
    while records.read(&mut row)? {
        let section = row
            .get(0)
            .split_once('>')
            .map(|(word, first)| (word.trim().to_ascii_lowercase(), first));
        if let Some((word, first)) =
            section.filter(|(word, _)| word == "nodedef" || word == "edgedef")
        {
            columns = [first]
                .into_iter()
                .chain(row.fields[1..].iter().map(|field| &**field))
                .map(Column::new)
                .collect();
            in_edges = word == "edgedef";
        } else {
            add(network, &columns, &row, in_edges).map_err(|fault| fault.at(row.line))?;
        }
    }
    Ok(())
}

impl Column {
    /// Reads `name TYPE default value`, where all after the name is optional.
    fn new(definition: &str) -> Self {
        let (head, default) = match definition.to_ascii_lowercase().find(" default ") {
            Some(at) => (
                &definition[..at],
                definition[at + " default ".len()..].trim().trim_matches(['\'', '"']),
            ),
            None => (definition, ""),
        };
        let is_type = |word: &str| {
            Kind::named(word) != Kind::Text || word.to_ascii_lowercase().starts_with("varchar")
        };
        let typed = head.trim().rsplit_once(' ').filter(|(_, word)| is_type(word));
        let name = typed.map_or(head, |(name, _)| name).trim().trim_matches(['\'', '"']);
        Self {
            name: name.to_owned(),
            kind: typed.map(|(_, word)| Kind::named(word)),
            default: default.to_owned(),
        }
    }
}

fn add(network: &mut Network, columns: &[Column], row: &Record<'_>, in_edges: bool) -> Parsed {
    let keys = 1 + usize::from(in_edges);
    if columns.is_empty() {
        refuse!("expected nodedef>, but found {}", shown(row.get(0)));
    } else if row.fields.len() > columns.len() {
        refuse!(
            "the row has {} fields, but {} columns are defined",
            row.fields.len(),
            columns.len()
        );
    } else if (0..keys).any(|column| row.get(column).is_empty()) {
        refuse!("a node's name is missing");
    }
    let values = columns.iter().enumerate().skip(keys).filter_map(|(at, column)| {
        let value = Some(row.get(at)).filter(|value| !value.is_empty()).unwrap_or(&column.default);
        (!value.is_empty())
            .then(|| (column.name.as_str(), column.kind.unwrap_or_else(|| Kind::of(value)), value))
    });
    if !in_edges {
        let node = network.ids.intern(row.get(0))?;
        return values
            .into_iter()
            .try_for_each(|(name, kind, value)| network.set_node_value(node, name, kind, value));
    }
    let edge = network.link(row.get(0), row.get(1), false)?;
    for (name, kind, value) in values {
        match parse_boolean(value).filter(|_| name.eq_ignore_ascii_case("directed")) {
            Some(directed) => network.directed[edge] = directed,
            None => network.set_edge_value(edge, name, kind, value)?,
        }
    }
    Ok(())
}
