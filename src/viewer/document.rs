//! The graph in the window, and how its nodes look.

use std::sync::Arc;

use super::ViewOptions;
use crate::map::Draft;
use crate::network::Network;
use crate::picture::Style;
use crate::picture::look::{Appearance, Edges, numbers};
use crate::support::Random;
use crate::{Graph, Result};

/// Cheap to clone, for work on other threads.
#[derive(Clone)]
pub struct Document {
    pub draft: Draft,
    pub network: Arc<Network>,
    pub graph: Arc<Graph>,
    pub appearance: Arc<Appearance>,
    /// The linked pairs in random order, so that any first part of them is a fair sample.
    pub pairs: Arc<[[u32; 2]]>,
    /// Empty unless the style has arrows or widths.
    pub marked_edges: Arc<Edges>,
    /// The nodes' attributes, and whether each holds numbers.
    pub attributes: Arc<[(String, bool)]>,
    pub max_degree: usize,
}

impl Document {
    pub fn new(draft: &Draft, options: &ViewOptions) -> Result<Self> {
        let draft = draft.revised(draft.graph.clone(), options.recipe())?;
        let (network, graph) = (draft.network.clone(), draft.graph.clone());
        let is_numeric = |name| network.attribute(name).and_then(numbers).is_some();
        let attributes = network.attribute_names().map(|name| (name.to_owned(), is_numeric(name)));
        Ok(Self {
            appearance: Arc::new(draft.appearance()?),
            marked_edges: marked_edges(&network, &graph, &options.style),
            pairs: shuffled_pairs(&graph).into(),
            attributes: attributes.collect(),
            max_degree: graph.degrees().max().unwrap_or(0),
            draft,
            network,
            graph,
        })
    }

    #[cfg(test)]
    pub fn of(network: Network) -> Self {
        let options = ViewOptions::default();
        let draft = Draft::new(network, &options.recipe(), crate::map::unwatched).unwrap();
        Self::new(&draft, &options).unwrap()
    }

    /// The nodes whose id or label holds the text: exact matches first, and then by size.
    pub fn search(&self, text: &str, most: usize) -> Vec<usize> {
        let (wanted, label) = (text.trim().to_lowercase(), self.network.labels());
        let exact = self.network.find(text.trim()).map(|node| node as usize);
        let names = |node: usize| [self.network.id(node), label(node)].map(str::to_lowercase);
        let by_size = self.appearance.by_size.iter().map(|&node| node as usize);
        let others = by_size.filter(|&node| !wanted.is_empty() && Some(node) != exact);
        let found = others.filter(|&node| names(node).iter().any(|name| name.contains(&wanted)));
        let (equal, partial): (Vec<_>, Vec<_>) =
            found.partition(|&node| names(node).contains(&wanted));
        exact.into_iter().chain(equal).chain(partial).take(most).collect()
    }
}

pub fn marked_edges(network: &Network, graph: &Graph, style: &Style) -> Arc<Edges> {
    let has_marks = style.arrows || style.edge_widths;
    Arc::new(if has_marks { Edges::new(network, graph, style) } else { Edges::default() })
}

pub fn shuffled_pairs(graph: &Graph) -> Vec<[u32; 2]> {
    let pairs: Vec<_> = graph.csr.pairs().map(|(a, b)| [a as u32, b as u32]).collect();
    Random::new(1).permutation(pairs.len()).into_iter().map(|index| pairs[index as usize]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn search_puts_exact_matches_before_larger_nodes() {
        let edges = b"Joanna Bob\nJoanna Anna\n".to_vec();
        let document =
            Document::of(Network::from_bytes("a.txt", edges, &Default::default()).unwrap());
        assert_eq!(document.search(" anna", 5), [2, 0]);
        assert!(document.search("", 5).is_empty());
    }
}
