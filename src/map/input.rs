//! The files that a job begins with.

use std::path::PathBuf;

use super::Recipe;
use crate::formats::network::Network;
use crate::formats::{NegativeWeights, NodeFile, ReadOptions};
use crate::{Model, Result};

/// The files that a network is read from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The graph, as for [`Network::read`].
    pub path: PathBuf,
    /// Further tables with the same columns, as for [`Network::read_all`].
    pub more_paths: Vec<PathBuf>,
    /// A node table, as for [`Network::read_nodes`].
    pub nodes: Option<PathBuf>,
    /// The attribute that labels the nodes, as for [`Network::label_by`].
    pub label: Option<String>,
    /// Settles what they leave open. A model that ignores weights needs no rule for negative ones.
    pub options: ReadOptions,
}

impl Input {
    /// A graph file alone, with everything detected.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        let (path, options) = (path.into(), ReadOptions::default());
        Self { path, more_paths: Vec::new(), nodes: None, label: None, options }
    }

    pub(super) fn read(&self, recipe: &Recipe) -> Result<Network> {
        let mut options = self.options.clone();
        if !matches!(recipe.model, Model::ForceAtlas2(_) | Model::NeighborEmbedding(_)) {
            options.negative_weights.get_or_insert(NegativeWeights::Absolute);
        }
        let open_nodes = || self.nodes.as_ref().map(|path| NodeFile::open(path, &options));
        let paths = [&self.path].into_iter().chain(&self.more_paths);
        let (network, nodes) = rayon::join(|| Network::read_all(paths, &options), open_nodes);
        self.complete(network?, nodes.transpose()?, recipe)
    }

    /// Does what follows the reading of its two files, for those that have been read another way.
    pub fn complete(
        &self,
        mut network: Network,
        nodes: Option<NodeFile>,
        recipe: &Recipe,
    ) -> Result<Network> {
        if !recipe.keep_positions {
            network.clear_positions();
        }
        if let Some(nodes) = nodes {
            network.add_nodes(nodes)?;
        }
        match &self.label {
            Some(label) => network.label_by(label)?,
            None => network.find_labels()?,
        }
        Ok(network)
    }
}
