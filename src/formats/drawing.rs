//! A network with positions, ready to be written.

use super::Format;
use crate::engine::check_count;
use crate::formats::network::{Network, axis_names};
use crate::{Bends, MAX_DIMENSIONS, Positions, Result};

/// A network, where its nodes are, and how its edges bend.
#[derive(Clone, Copy, Debug)]
pub struct Drawing<'a> {
    pub(crate) network: &'a Network,
    pub(crate) positions: &'a Positions,
    pub(crate) bends: Option<&'a Bends>,
    pub(crate) looks: Option<&'a [Look]>,
    /// An object with the model and the look, which GEXF and GraphML keep for the window.
    pub(crate) settings: Option<&'a serde_json::Value>,
}

/// How a node looks in a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Look {
    /// Red, green and blue.
    pub color: [u8; 3],
    /// In the drawing's units.
    pub radius: f32,
}

impl<'a> Drawing<'a> {
    /// Needs one position for each node.
    pub fn new(network: &'a Network, positions: &'a Positions) -> Result<Self> {
        check_count("positions", positions.len(), network.node_count())?;
        Ok(Self { network, positions, bends: None, looks: None, settings: None })
    }

    /// Adds the bends of routed edges.
    #[must_use]
    pub fn bends(self, bends: &'a Bends) -> Self {
        Self { bends: Some(bends), ..self }
    }

    /// Adds the nodes' looks in a picture, which GEXF and GraphML then carry. It needs one for each
    /// node. A painter's `looks` gives them.
    pub fn looks(self, looks: &'a [Look]) -> Result<Self> {
        check_count("looks", looks.len(), self.network.node_count())?;
        Ok(Self { looks: Some(looks), ..self })
    }

    /// The node attributes to write: all but the old coordinates, and old looks that new ones replace.
    pub(super) fn node_columns(&self) -> Vec<usize> {
        let (values, old) = (&self.network.node_values, self.network.coordinate_columns().concat());
        let is_replaced = |column: usize| self.looks.is_some() && values.columns[column].is_look;
        values.used().filter(|&column| !old.contains(&column) && !is_replaced(column)).collect()
    }

    pub(super) fn edge_columns(&self) -> Vec<usize> {
        self.network.edge_values.used().collect()
    }

    /// The name under which a node attribute is written, so that it is not taken for the format's
    /// own or for a coordinate.
    pub(super) fn node_key(&self, format: Format, name: &str) -> String {
        let own: &[&str] = match format {
            Format::Table | Format::Parquet | Format::Json => &["id", "x", "y", "z"],
            Format::Dot => &["pos", "x", "y", "z"],
            _ => &["x", "y", "z"],
        };
        let numbered =
            if self.positions.dimensions() > 3 { axis_names(MAX_DIMENSIONS) } else { Vec::new() };
        key(name, own.iter().copied().chain(numbered.iter().map(String::as_str)))
    }

    pub(super) fn axis_names(&self) -> Vec<String> {
        axis_names(self.positions.dimensions())
    }

    /// The axes to write as attributes, in a format whose own positions have at most three.
    pub(super) fn axes_as_attributes(&self) -> Vec<String> {
        if self.positions.dimensions() > 3 { self.axis_names() } else { Vec::new() }
    }

    /// The bends of an edge record, from its source on.
    pub(super) fn bends_of(&self, edge: usize) -> Option<[[f32; 2]; 3]> {
        let (source, target) = self.network.edges[edge];
        self.bends?.get(source, target)
    }
}

/// The ids of an edge's source and target.
pub(super) fn end_ids(network: &Network, edge: usize) -> [&str; 2] {
    let (source, target) = network.edges[edge];
    [source, target].map(|node| network.ids.get(node as usize))
}

/// The name under which an edge attribute is written.
pub(super) fn edge_key(format: Format, name: &str) -> String {
    let own: &[&str] = match format {
        Format::Table | Format::Parquet => &[],
        // networkx takes it for the key of an edge in a multigraph.
        Format::Gexf => &["weight", "key"],
        Format::Json => &["source", "target", "weight", "bends", "undirected"],
        Format::Dot => &["pos", "weight"],
        _ => &["weight"],
    };
    key(name, own.iter().copied())
}

fn key<'a>(name: &str, mut reserved: impl Iterator<Item = &'a str>) -> String {
    match reserved.any(|word| word.eq_ignore_ascii_case(name)) {
        true => format!("{name} (attribute)"),
        false => name.to_owned(),
    }
}
