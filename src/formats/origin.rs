//! What the formats keep of a file beside its network, to report it or to write it back.

use std::sync::LazyLock;

use super::Reading;
use crate::network::{Attributes, Network};

#[derive(Clone, Default)]
pub struct Origin {
    pub reading: Reading,
    /// DOT's strings, where they differ from what the writer would make of their plain text.
    pub node_spellings: Attributes,
    pub edge_spellings: Attributes,
    /// Whether JSON called the edges `links`, as d3 does.
    pub has_links: bool,
    /// The two kinds of node, if each id was given its kind before it.
    pub id_prefixes: Vec<String>,
}

impl Network {
    pub(crate) fn origin(&self) -> &Origin {
        static NO_FILE: LazyLock<Origin> = LazyLock::new(Origin::default);
        self.origin.get().unwrap_or(&NO_FILE)
    }

    pub(crate) fn origin_mut(&mut self) -> &mut Origin {
        self.origin.edit()
    }

    /// Frees the edges and their attributes, once [`to_graph`](Self::to_graph) has been called. Only
    /// graph files and arrows need them: tables of positions and other pictures do not.
    pub fn clear_edges(&mut self) {
        (self.edges, self.directed, self.weights) = Default::default();
        (self.edge_values, self.origin_mut().edge_spellings) = Default::default();
    }

    /// What was read as what.
    pub fn reading(&self) -> &Reading {
        &self.origin().reading
    }
}
