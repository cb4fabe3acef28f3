//! Which nodes are shown.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::document::Document;
use crate::Graph;

#[derive(Clone, PartialEq)]
pub struct Filter {
    pub degrees: RangeInclusive<usize>,
    pub attribute: Option<(String, Test)>,
    /// A row of the legend: its name, and whether each node is of it.
    pub group: Option<(String, Arc<[bool]>)>,
}

/// What an attribute's value must be.
#[derive(Clone, PartialEq)]
pub enum Test {
    Between(f64, f64),
    Is(String),
    /// In any case.
    Contains(String),
}

impl Filter {
    pub fn none(document: &Document) -> Self {
        Self { degrees: 0..=document.max_degree, attribute: None, group: None }
    }

    pub fn apply(&self, Document { network, graph, .. }: &Document) -> Shown {
        let is_in_group =
            |node: usize| self.group.as_ref().is_none_or(|(_, members)| members[node]);
        let degrees = graph.degrees().enumerate();
        let mut flags = Vec::from_iter(
            degrees.map(|(node, degree)| self.degrees.contains(&degree) && is_in_group(node)),
        );
        if let Some((name, test)) = &self.attribute {
            let values = network.attribute(name).into_iter().flatten();
            for (flag, value) in flags.iter_mut().zip(values) {
                *flag = *flag && test.passes(value.unwrap_or_default());
            }
        }
        let nodes = flags.iter().filter(|&&flag| flag).count();
        if nodes == flags.len() {
            return Shown::all(graph);
        }
        let edges =
            graph.edges().filter(|edge| flags[edge.source as usize] && flags[edge.target as usize]);
        Shown { nodes, edges: edges.count(), flags: Some(flags.into()) }
    }
}

impl Test {
    fn passes(&self, value: &str) -> bool {
        match self {
            Self::Between(least, most) => {
                value.trim().parse().is_ok_and(|number| (*least..=*most).contains(&number))
            }
            Self::Is(wanted) => value == wanted,
            Self::Contains(part) => {
                part.is_empty() || value.to_lowercase().contains(&part.to_lowercase())
            }
        }
    }
}

/// The nodes that pass a filter, and how many they and their edges are.
#[derive(Clone)]
pub struct Shown {
    flags: Option<Arc<[bool]>>,
    pub nodes: usize,
    pub edges: usize,
}

impl Shown {
    pub fn all(graph: &Graph) -> Self {
        Self { flags: None, nodes: graph.node_count(), edges: graph.edge_count() }
    }

    #[inline]
    pub fn has(&self, node: usize) -> bool {
        self.flags.as_ref().is_none_or(|flags| flags[node])
    }

    pub fn is_partial(&self) -> bool {
        self.flags.is_some()
    }
}
