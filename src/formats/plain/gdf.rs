//! GUESS's GDF: a table of nodes and a table of edges, each under a line of typed column names.

use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::network::{Kind, Network, parse_boolean};
use crate::formats::table::records::{Dialect, Record, Records};

struct Column {
    name: String,
    kind: Option<Kind>,
    default: String,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let dialect = Dialect { single_quotes: true, hashtags: true, ..Dialect::new(b',') };
    let mut records = Records::new(text, dialect);
    let mut row = Record::default();
    let mut columns = Vec::new();
    let mut in_edges = false;
    while records.read(&mut row)? {
        if let Some((word, first)) = row.get(0).split_once('>')
            && let section @ ("nodedef" | "edgedef") = word.trim().to_ascii_lowercase().as_str()
        {
            columns = [first].into_iter().chain(row.texts().skip(1)).map(Column::new).collect();
            in_edges = section == "edgedef";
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
            Some(at) => (&definition[..at], &definition[at + " default ".len()..]),
            None => (definition, ""),
        };
        let is_type = |word: &str| {
            Kind::named(word) != Kind::Text || word.to_ascii_lowercase().starts_with("varchar")
        };
        let typed = head.trim().rsplit_once(' ').filter(|(_, word)| is_type(word));
        let (name, kind) =
            typed.map_or((head, None), |(name, word)| (name, Some(Kind::named(word))));
        let unquoted = |text: &str| text.trim().trim_matches(['\'', '"']).to_owned();
        Self { name: unquoted(name), kind, default: unquoted(default) }
    }
}

fn add(network: &mut Network, columns: &[Column], row: &Record<'_>, in_edges: bool) -> Parsed {
    let keys = if in_edges { 2 } else { 1 };
    if columns.is_empty() {
        refuse!("expected nodedef>, but found {}", shown(row.get(0)));
    } else if row.fields.len() > columns.len() {
        let (fields, defined) = (row.fields.len(), columns.len());
        refuse!("the row has {fields} fields, but {defined} columns are defined");
    } else if (0..keys).any(|column| row.get(column).is_empty()) {
        refuse!("a node's name is missing");
    }
    let mut values = columns.iter().enumerate().skip(keys).filter_map(|(at, column)| {
        let value = [row.get(at), &column.default].into_iter().find(|value| !value.is_empty())?;
        Some((column.name.as_str(), column.kind.unwrap_or_else(|| Kind::of(value)), value))
    });
    if !in_edges {
        let node = network.ids.intern(row.get(0))?;
        return values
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
