//! The stored form of a network. It holds all that outputs show, but not how its file was read.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::engine::stored_as;
use crate::engine::{check_count, check_node};
use crate::formats::fault::Parsed;
use crate::formats::network::{Attributes, Kind, Network};

stored_as!(Network, NetworkForm);

/// An attribute's name and kind, and the rows that have a value.
type ColumnForm = (String, Kind, Vec<(usize, String)>);

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Network", default, deny_unknown_fields)]
pub struct NetworkForm {
    name: String,
    ids: Vec<String>,
    numeric_ids: bool,
    /// Each has its source, its target, and whether it is directed.
    edges: Vec<(u32, u32, bool)>,
    weights: Vec<f64>,
    node_attributes: Vec<ColumnForm>,
    edge_attributes: Vec<ColumnForm>,
    node_spellings: Vec<ColumnForm>,
    edge_spellings: Vec<ColumnForm>,
    has_links: bool,
    has_own_communities: bool,
    dropped: Vec<String>,
}

impl NetworkForm {
    pub fn of(network: &Network) -> Self {
        let (nodes, edges) = (network.node_count(), network.edges.len());
        let origin = &network.origin;
        let records = network.edges.iter().zip(&network.directed);
        Self {
            name: network.name.clone(),
            ids: network.ids().map(String::from).collect(),
            numeric_ids: network.numeric_ids,
            edges: records
                .map(|(&(source, target), &directed)| (source, target, directed))
                .collect(),
            weights: network.weights.clone(),
            node_attributes: forms_of(&network.node_values, nodes),
            edge_attributes: forms_of(&network.edge_values, edges),
            node_spellings: forms_of(&origin.node_spellings, nodes),
            edge_spellings: forms_of(&origin.edge_spellings, edges),
            has_links: origin.has_links,
            has_own_communities: network.has_own_communities,
            dropped: network.dropped.iter().map(ToString::to_string).collect(),
        }
    }

    pub fn build(self) -> Result<Network> {
        self.fill().map_err(|fault| fault.in_file("the stored network"))
    }

    fn fill(self) -> Parsed<Network> {
        let mut network = Network::default();
        self.ids.iter().try_for_each(|id| network.ids.declare(id).map(drop))?;
        check_count("different ids", network.node_count(), self.ids.len())?;
        for (source, target, directed) in self.edges {
            check_node(source.max(target), self.ids.len())?;
            network.add_edge(source, target, directed)?;
        }
        for weight in self.weights.into_iter().take(network.edges.len()) {
            network.weights.push(network.check_weight(&weight.to_string(), Some(weight))?);
        }
        network.name = self.name;
        network.numeric_ids = self.numeric_ids;
        network.node_values = attributes_of(self.node_attributes)?;
        network.edge_values = attributes_of(self.edge_attributes)?;
        network.origin_mut().node_spellings = attributes_of(self.node_spellings)?;
        network.origin_mut().edge_spellings = attributes_of(self.edge_spellings)?;
        network.origin_mut().has_links = self.has_links;
        network.has_own_communities = self.has_own_communities;
        network.dropped = self.dropped.into_iter().map(Into::into).collect();
        Ok(network)
    }
}

fn forms_of(attributes: &Attributes, rows: usize) -> Vec<ColumnForm> {
    let forms = attributes.columns.iter().enumerate().map(|(index, column)| {
        let values = (0..rows).filter_map(|row| Some((row, attributes.get(row, index)?.into())));
        (column.name.clone(), column.kind(), values.collect())
    });
    forms.collect()
}

fn attributes_of(forms: Vec<ColumnForm>) -> Parsed<Attributes> {
    let mut attributes = Attributes::default();
    for (name, kind, values) in forms {
        let column = attributes.column(&name)?;
        values.iter().try_for_each(|(row, value)| attributes.set(*row, column, kind, value))?;
    }
    Ok(attributes)
}
