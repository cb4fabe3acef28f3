//! A graph as a file holds it: with ids, attributes, and every edge record as it was listed.

mod attributes;
mod cells;
#[cfg(feature = "picture")]
mod for_pictures;
mod ids;
mod labels;
pub(super) mod long_lists;
mod map_columns;
mod origin;
pub(crate) mod reserved;
mod roles;
#[cfg(feature = "serde")]
mod serialization;
mod weights;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

pub use self::attributes::{Attributes, Column, Kind, numbers, parse_boolean};
pub(crate) use self::ids::{Ids, normal_form};
use self::origin::Origin;
pub(crate) use self::reserved::SHOWN;
pub(crate) use self::roles::{Role, axis_names, parse_color, spell_color};
use crate::engine::{check_count, check_graph_size};
use crate::formats::NegativeWeights;
use crate::formats::fault::{Parsed, refuse};
use crate::formats::missing::may_be_missing;
use crate::{Error, Graph, Result, Warning};

/// Readers put this before the names of what a format keeps apart from attributes.
const VISUAL: &str = "\0";

/// A graph with its ids and attributes. Its nodes are numbered in the order of first mention.
///
/// The node attributes `label`, `color`, `x`, `y`, `z`, `size`, `mass` and `fixed` have the
/// meanings that their names suggest.
#[derive(Clone, Default)]
pub struct Network {
    /// The file's name, for messages.
    pub(crate) name: String,
    pub(crate) ids: Ids,
    /// Whether the ids were numbers, in a format that tells those from text.
    pub(crate) numeric_ids: bool,
    pub(crate) edges: Vec<(u32, u32)>,
    pub(crate) directed: Vec<bool>,
    /// May be shorter than the edges. The rest weigh 1.
    pub(crate) weights: Vec<f64>,
    /// The attribute that holds the weights.
    pub(crate) weight_name: String,
    /// The weight that the file declared for the edges from here on.
    pub(crate) default_weight: Option<f64>,
    pub(crate) negative_weights: Option<NegativeWeights>,
    pub(crate) origin: Arc<Origin>,
    /// Whether the attributes `community` and `community_name` were set here, and not read.
    pub(crate) has_own_communities: bool,
    pub(crate) node_values: Attributes,
    pub(crate) edge_values: Attributes,
    pub(crate) warnings: Vec<Warning>,
    /// What the file had that no writer can give back.
    pub(crate) dropped: BTreeSet<Cow<'static, str>>,
}

impl Network {
    /// A network whose ids are the graph's node numbers.
    pub fn from_graph(graph: &Graph) -> Self {
        let mut network = Self { numeric_ids: true, ..Self::of_edges(graph) };
        // A graph is within the limits, and its weights are valid, so nothing here can fail.
        (0..graph.node_count()).for_each(|node| _ = network.ids.intern(&node.to_string()));
        network
    }

    /// A network whose nodes have these ids, one for each node of the graph.
    ///
    /// # Errors
    ///
    /// If there are not that many different ids.
    pub fn from_graph_with_ids(
        graph: &Graph,
        ids: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let mut network = Self::of_edges(graph);
        for id in ids {
            network.ids.declare(id.as_ref()).map_err(|fault| fault.in_file("the ids"))?;
        }
        check_count("different ids", network.node_count(), graph.node_count())?;
        Ok(network)
    }

    fn of_edges(graph: &Graph) -> Self {
        let mut network = Self::default();
        network.edges = graph.edges().map(|edge| (edge.source, edge.target)).collect();
        network.directed = vec![!graph.undirected; network.edges.len()];
        if graph.csr.weights.is_some() {
            network.weights = graph.edges().map(|edge| edge.weight.into()).collect();
        }
        network
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// The nodes' ids, as the input spelled them.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ids.len()).map(|node| self.ids.get(node))
    }

    /// The number of the node with this id.
    pub fn find(&self, id: &str) -> Option<u32> {
        self.ids.find(id)
    }

    /// Whether reading a table surely leaves an id as it is. It may take `NA` for a missing value, and two
    /// spellings of a mail address for one node.
    pub fn is_plain_id(id: &str) -> bool {
        !may_be_missing(id) && matches!(normal_form(id), Cow::Borrowed(_))
    }

    /// The names of the node attributes.
    pub fn attribute_names(&self) -> impl Iterator<Item = &str> {
        self.node_values.used().map(|column| self.node_values.name(column))
    }

    /// Each node's value of an attribute, or `None` if there is no such attribute.
    pub fn attribute(
        &self,
        name: &str,
    ) -> Option<impl ExactSizeIterator<Item = Option<&str>> + Clone + use<'_>> {
        let column = self.node_values.find(name)?;
        Some((0..self.node_count()).map(move |node| self.node_values.get(node, column)))
    }

    /// Sets a node attribute, with one value or none for each node from the first on.
    pub fn set_attribute<S: AsRef<str>>(
        &mut self,
        name: &str,
        values: impl IntoIterator<Item = Option<S>>,
    ) -> Result<()> {
        let table = &mut self.node_values;
        let set_all = || -> Parsed {
            let column = table.find(name).map_or_else(|| table.column(name), Ok)?;
            (0..self.ids.len()).zip(values).try_for_each(|(node, value)| {
                table.clear(node, column);
                let Some(value) = value else { return Ok(()) };
                table.set(node, column, Kind::of(value.as_ref()), value)
            })
        };
        set_all().map_err(|fault| fault.in_file(&self.name))
    }

    /// Has an attribute's values written as text, even those that look like numbers.
    pub fn keep_as_text(&mut self, name: &str) {
        if let Some(column) = self.node_values.find(name) {
            self.node_values.columns[column].keep_as_text();
        }
    }

    /// Says whether ids that are all whole numbers are written as numbers, where a format tells
    /// those from text.
    pub fn set_numeric_ids(&mut self, are_numeric: bool) {
        self.numeric_ids = are_numeric;
    }

    /// What reading had to assume or pass over, for the user to see.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// An attribute's values, or an error that lists the attributes.
    pub(crate) fn values<'a>(
        &'a self,
        name: &str,
    ) -> Result<impl Iterator<Item = Option<&'a str>> + Clone + use<'a>> {
        self.attribute(name).ok_or_else(|| {
            let names: Vec<_> = self.attribute_names().map(|name| format!("{name:?}")).collect();
            let known = if names.is_empty() { "none".into() } else { names.join(", ") };
            Error::Unsupported(format!("the nodes have no attribute {name:?}; they have {known}"))
        })
    }

    pub(crate) fn warn(&mut self, cause: impl std::fmt::Display) {
        self.warnings.push(Warning::new(cause, None));
    }

    pub(crate) fn note_dropped(&mut self, what: &'static str) {
        self.dropped.insert(what.into());
    }

    pub(crate) fn has_integer_ids(&self) -> bool {
        self.numeric_ids && self.ids().all(|id| Kind::of(id) == Kind::Integer)
    }

    pub(crate) fn is_undirected(&self) -> bool {
        !self.directed.contains(&true)
    }

    pub(crate) fn is_mixed(&self) -> bool {
        self.directed.contains(&true) && self.directed.contains(&false)
    }

    pub(crate) fn add_edge(&mut self, source: u32, target: u32, directed: bool) -> Parsed<usize> {
        check_graph_size(0, self.edges.len() + 1)?;
        self.edges.push((source, target));
        self.directed.push(directed);
        let edge = self.edges.len() - 1;
        if let Some(weight) = self.default_weight {
            self.set_weight(edge, weight);
        }
        Ok(edge)
    }

    pub(crate) fn link(&mut self, source: &str, target: &str, directed: bool) -> Parsed<usize> {
        let (source, target) = (self.ids.intern(source)?, self.ids.intern(target)?);
        self.add_edge(source, target, directed)
    }

    /// Adds the nodes 1 to `count`, as a header declares them. A tiny file may not declare
    /// millions.
    pub(crate) fn declare_nodes(&mut self, count: usize, file_bytes: usize) -> Parsed {
        check_graph_size(count, 0)?;
        let limit = file_bytes.max(1_000_000);
        if count > limit {
            refuse!("it declares {count} nodes, and the limit for a file of its size is {limit}");
        }
        (1..=count).try_for_each(|number| self.ids.intern(&number.to_string()).map(drop))
    }

    pub(crate) fn set_node_value(
        &mut self,
        node: u32,
        name: &str,
        kind: Kind,
        value: impl AsRef<str>,
    ) -> Parsed {
        let column = self.node_values.column(name)?;
        self.node_values.set(node as usize, column, kind, value)
    }

    /// Sets a position, size, colour or label that the format keeps apart from the attributes.
    pub(crate) fn set_visual(&mut self, node: u32, name: &str, value: &str) -> Parsed {
        let kind = if matches!(name, "color" | "label") { Kind::Text } else { Kind::Real };
        self.set_node_value(node, &format!("{VISUAL}{name}"), kind, value)
    }

    pub(crate) fn set_edge_value(
        &mut self,
        edge: usize,
        name: &str,
        kind: Kind,
        value: impl AsRef<str>,
    ) -> Parsed {
        let value = value.as_ref();
        if !self.is_weight(name) {
            let column = self.edge_values.column(name)?;
            return self.edge_values.set(edge, column, kind, value);
        }
        if let Some(weight) = self.parse_weight(value)? {
            self.set_weight(edge, weight);
        }
        Ok(())
    }

    /// Sets the value of the edges that give none for an attribute.
    pub(crate) fn set_edge_default(&mut self, name: &str, kind: Kind, value: &str) -> Parsed {
        if !self.is_weight(name) {
            return self.edge_values.set_default(name, kind, value);
        }
        self.default_weight = self.parse_weight(value)?;
        Ok(())
    }
}

impl std::fmt::Debug for Network {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Network");
        fields.field("nodes", &self.node_count()).field("edges", &self.edges.len());
        fields.finish_non_exhaustive()
    }
}
