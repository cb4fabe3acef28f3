//! The graph in the window, and how its nodes look.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{ViewOptions, own_looks, stored_view};
use crate::engine::support::Random;
use crate::formats::network::Network;
use crate::formats::network::numbers;
use crate::map::{Draft, Recipe};
use crate::picture::Style;
use crate::picture::look::{Appearance, Edges};
use crate::{Graph, Result};

/// This many values fit a list to choose from.
const FEW_VALUES: usize = 60;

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
    pub attributes: Arc<[(String, Values)]>,
    pub max_degree: usize,
    /// Whether the regions are those that the file was saved with, and whether it was a map then.
    pub has_regions: bool,
    pub is_saved_map: bool,
}

/// What an attribute holds.
pub enum Values {
    /// From the least to the greatest.
    Numbers(f64, f64),
    /// In order, and at least one.
    Few(Vec<String>),
    Many,
}

impl Values {
    fn of<'a>(values: impl Iterator<Item = &'a str> + Clone) -> Self {
        let numbers = numbers(values.clone().map(Some)).into_iter().flatten().flatten();
        let range = numbers.map(|x| (x, x)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        if let Some((least, most)) = range {
            return Self::Numbers(least, most);
        }
        let mut distinct = BTreeSet::new();
        for value in values {
            if distinct.insert(value) && distinct.len() > FEW_VALUES {
                return Self::Many;
            }
        }
        let few = Vec::from_iter(distinct.into_iter().map(str::to_owned));
        if few.is_empty() { Self::Many } else { Self::Few(few) }
    }
}

impl Document {
    /// Also adapts the options to a drawing that the file holds.
    pub fn new(draft: &Draft, options: &mut ViewOptions) -> Result<Self> {
        options.example.into_iter().for_each(|example| example.adapt(options));
        let (drawing, mut draft) = (own_looks::drawing_of(draft.graph()), draft.clone());
        if let Some(colors) = drawing.and_then(|_| own_looks::join_channels(draft.network())) {
            Arc::make_mut(&mut draft.network).set_attribute("color", colors)?;
        }
        let is_stored = drawing.is_some() && stored_view::adopt(draft.network(), options);
        let drawing = drawing.filter(|_| !draft.recipe.chooses_regions());
        let has_regions = drawing.map_or(Ok(false), |own| draft.adopt_regions(own))?;
        let is_saved_map =
            own_looks::adopt(draft.network(), draft.graph(), has_regions, is_stored, options);
        options.recipe.style.atlas |= options.recipe.model.uses_affinities() && !is_stored;
        if let Some((least, most)) = stored_view::sizes(draft.network()) {
            Arc::make_mut(&mut draft.graph).set_radii_by_degree(least, most)?;
        }
        let draft = draft.revised(draft.graph.clone(), options.recipe.clone())?;
        let (network, graph) = (draft.network.clone(), draft.graph.clone());
        let described = |name: &str| {
            (name.to_owned(), Values::of(network.attribute(name).into_iter().flatten().flatten()))
        };
        Ok(Self {
            appearance: Arc::new(draft.appearance()?),
            marked_edges: marked_edges(&network, &graph, &options.recipe.style),
            pairs: shuffled_pairs(&graph).into(),
            attributes: network.attribute_names().map(described).collect(),
            max_degree: graph.degrees().max().unwrap_or(0),
            has_regions,
            is_saved_map,
            draft,
            network,
            graph,
        })
    }

    /// With the looks that another recipe gives it.
    pub fn restyled(self, recipe: Recipe) -> Result<Self> {
        let marked_edges = marked_edges(&self.network, &self.graph, &recipe.style);
        let appearance = self.draft.revised(self.graph.clone(), recipe)?.appearance()?.into();
        Ok(Self { appearance, marked_edges, ..self })
    }

    #[cfg(test)]
    pub fn of(network: Network) -> Self {
        let mut options = ViewOptions::default();
        let draft = Draft::new(network, &options.recipe, crate::map::unwatched).unwrap();
        Self::new(&draft, &mut options).unwrap()
    }

    /// The nodes whose id or label holds the text: exact matches first, and then by size.
    pub fn search(&self, text: &str) -> Vec<usize> {
        let (wanted, label) = (text.trim().to_lowercase(), self.network.labels());
        let exact = self.network.find(text.trim()).map(|node| node as usize);
        let names = |node: usize| [self.network.id(node), label(node)].map(str::to_lowercase);
        let by_size = self.appearance.by_size.iter().map(|&node| node as usize);
        let others = by_size.filter(|&node| !wanted.is_empty() && Some(node) != exact);
        let found = others.filter(|&node| names(node).iter().any(|name| name.contains(&wanted)));
        let (equal, partial): (Vec<_>, Vec<_>) =
            found.partition(|&node| names(node).contains(&wanted));
        exact.into_iter().chain(equal).chain(partial).collect()
    }
}

fn marked_edges(network: &Network, graph: &Graph, style: &Style) -> Arc<Edges> {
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
        assert_eq!(document.search(" anna"), [2, 0]);
        assert!(document.search("").is_empty());
    }
}
