//! Finds the attribute that labels the nodes.

use std::collections::HashSet;

use super::Network;
use super::attributes::Kind;
use crate::Result;

/// What such an attribute is called, or how its name ends, best first.
const NAMES: [&str; 3] = ["label", "name", "title"];
/// A column is judged by this many nodes, since the window asks in every frame.
const SAMPLE: usize = 200;

impl Network {
    /// Makes an attribute's values the labels, or with `"id"` the ids. With `"none"` they are
    /// blank, so that a page without ids shows neither. Other labels are kept as
    /// `label (attribute)`.
    ///
    /// # Errors
    ///
    /// If the nodes have no such attribute.
    pub fn label_by(&mut self, attribute: &str) -> Result<()> {
        let labels: Vec<_> = match self.values(attribute) {
            Ok(values) => values.map(|value| value.map(str::to_owned)).collect(),
            Err(_) if attribute == "id" => self.ids().map(|id| Some(id.to_owned())).collect(),
            Err(_) if attribute == "none" => vec![Some(String::new()); self.node_count()],
            Err(error) => return Err(error),
        };
        let earlier = self.node_values.find("label");
        if earlier.is_some() && earlier == self.node_values.find(attribute) {
            return Ok(());
        } else if let Some(column) = earlier {
            self.node_values.rename(column, "label (attribute)");
        }
        self.set_attribute("label", labels).map(|()| self.keep_as_text("label"))
    }

    /// The attribute that labels the nodes, unless their ids do.
    pub fn label_attribute(&self) -> Option<&str> {
        self.label_column().map(|column| self.node_values.name(column))
    }

    /// Gives a node's label, or else its id.
    pub(crate) fn labels<'a>(&'a self) -> impl Fn(usize) -> &'a str {
        let column = self.label_column();
        move |node| {
            let label = column.and_then(|column| self.node_values.get(node, column));
            label.filter(|label| !label.is_empty()).unwrap_or_else(|| self.ids.get(node))
        }
    }

    /// As [`labels`](Self::labels), but the ids if the labels mostly repeat.
    pub(crate) fn telling_labels<'a>(&'a self) -> impl Fn(usize) -> &'a str {
        let are_alike = self.label_column().is_some_and(|column| self.mostly_repeats(column));
        let label = self.labels();
        move |node| if are_alike { self.ids.get(node) } else { label(node) }
    }

    /// Whether a label stands for over ten nodes, in a sample from all over.
    fn mostly_repeats(&self, column: usize) -> bool {
        let nodes = (0..self.node_count()).step_by(self.node_count() / SAMPLE + 1);
        let labels = nodes.filter_map(|node| self.node_values.get(node, column));
        let labels: Vec<_> = labels.filter(|label| !label.trim().is_empty()).collect();
        10 * HashSet::<_>::from_iter(&labels).len() < labels.len()
    }

    pub(crate) fn label_column(&self) -> Option<usize> {
        let values = &self.node_values;
        let ending_in = |ending| {
            values.used().find(|&index| {
                let column = &values.columns[index];
                column.kind() == Kind::Text
                    && !self.names_regions(index)
                    && column.name.to_ascii_lowercase().ends_with(ending)
                    && self.tells_nodes_apart(index)
            })
        };
        let called_so = NAMES.into_iter().find_map(|name| values.find(name));
        called_so.or_else(|| NAMES.into_iter().find_map(ending_in))
    }

    /// A column such as DOT's `fontname` ends like a label, but has few distinct values.
    fn tells_nodes_apart(&self, column: usize) -> bool {
        let nodes = self.node_count().min(SAMPLE);
        let distinct: HashSet<_> =
            (0..nodes).filter_map(|node| self.node_values.get(node, column)).collect();
        distinct.len() > (nodes / 2).max(1)
    }
}
