//! Finds the attribute that labels the nodes.

use std::collections::HashSet;

use super::Network;
use super::attributes::Kind;
use super::reserved::{KIND, is_reserved};
use crate::formats::fault::shown;
use crate::{Hint, Result, Warning};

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

    /// If a node table has no column that is called as labels are, and the ids are numbers or codes, labels
    /// the nodes by its only column of distinct names. A warning says so.
    pub fn find_labels(&mut self) -> Result<()> {
        let (values, nodes) = (&self.node_values, self.sampled_nodes());
        let are_names = |texts: Vec<&str>| {
            let names = HashSet::<_>::from_iter(texts.iter().filter(|text| looks_like_name(text)));
            names.len() > 1 && 5 * names.len() >= 4 * texts.len()
        };
        let is_word = |id: &&str| id.contains(char::is_lowercase) && !id.contains(char::is_numeric);
        let words = nodes.clone().map(|node| self.ids.get(node)).filter(is_word).count();
        let is_wanted = self.origin.has_node_table && 2 * words < nodes.len();
        let holds_names = |&column: &usize| {
            values.columns[column].kind() == Kind::Text
                && !is_reserved(values.name(column))
                && !values.name(column).to_lowercase().ends_with("id")
                && are_names(nodes.clone().filter_map(|node| values.get(node, column)).collect())
        };
        let columns = Vec::from_iter(values.used().filter(|_| is_wanted).filter(holds_names));
        let (&[column], None) = (&columns[..], self.label_column()) else { return Ok(()) };
        let name = values.name(column).to_owned();
        let cause = format_args!("the nodes are labelled by {}", shown(&name));
        let hint = Hint::new("{label} names another attribute, or id");
        self.warnings.push(Warning::new(cause, hint));
        self.label_by(&name)
    }

    fn sampled_nodes(&self) -> impl ExactSizeIterator<Item = usize> + Clone + use<> {
        (0..self.node_count()).step_by(self.node_count() / SAMPLE + 1)
    }

    /// A node's id without the kind that two kinds of node have before theirs, as in `film:Up`.
    pub(crate) fn bare_ids<'a>(&'a self) -> impl Fn(usize) -> &'a str {
        let kinds = self.node_values.find(KIND);
        move |node| {
            let (id, kind) =
                (self.ids.get(node), kinds.and_then(|own| self.node_values.get(node, own)));
            kind.and_then(|kind| id.strip_prefix(kind)?.strip_prefix(':')).unwrap_or(id)
        }
    }

    /// The attribute that labels the nodes, unless their ids do.
    pub fn label_attribute(&self) -> Option<&str> {
        self.label_column().map(|column| self.node_values.name(column))
    }

    /// Gives a node's label, or else its id.
    pub(crate) fn labels<'a>(&'a self) -> impl Fn(usize) -> &'a str {
        let (column, id) = (self.label_column(), self.bare_ids());
        move |node| {
            let label = column.and_then(|column| self.node_values.get(node, column));
            label.filter(|label| !label.is_empty()).unwrap_or_else(|| id(node))
        }
    }

    /// As [`labels`](Self::labels), but the ids if the labels mostly repeat.
    pub(crate) fn telling_labels<'a>(&'a self) -> impl Fn(usize) -> &'a str {
        let are_alike = self.label_column().is_some_and(|column| self.mostly_repeats(column));
        let (label, id) = (self.labels(), self.bare_ids());
        move |node| if are_alike { id(node) } else { label(node) }
    }

    /// Whether a label stands for over ten nodes, in a sample from all over.
    fn mostly_repeats(&self, column: usize) -> bool {
        let labels = self.sampled_nodes().filter_map(|node| self.node_values.get(node, column));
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

/// Numbers, dates, hashes, addresses and long texts are no names, and are more often private.
fn looks_like_name(text: &str) -> bool {
    let count = |is: fn(char) -> bool| text.chars().filter(|&letter| is(letter)).count();
    count(char::is_alphabetic) > 2 * count(char::is_numeric)
        && count(char::is_whitespace) < 12
        && !text.contains('@')
        && !text.contains("://")
}
