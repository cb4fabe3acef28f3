//! What the formats keep of a file beside its network, to report it or to write it back.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Attributes, Network};
use crate::formats::{InputFile, Reading};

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
    /// The nodes of each list that stands for a clique, but was too long to link all its pairs.
    pub long_lists: Vec<Vec<u32>>,
    pub has_node_table: bool,
    pub files: Vec<InputFile>,
    /// What reading passed over. Only writing over the file itself would lose that.
    pub unread: BTreeSet<&'static str>,
    /// Whether the file opens as those do that forcemap writes.
    pub is_ours: bool,
    /// What such a file says of its [settings](crate::formats::Drawing::settings).
    pub settings: serde_json::Value,
}

impl Network {
    pub(crate) fn origin_mut(&mut self) -> &mut Origin {
        Arc::make_mut(&mut self.origin)
    }

    /// Frees the edges and their attributes, once [`to_graph`](Self::to_graph) has been called. Only
    /// graph files and arrows need them: tables of positions and other pictures do not.
    pub fn clear_edges(&mut self) {
        (self.edges, self.directed, self.weights) = Default::default();
        (self.edge_values, self.origin_mut().edge_spellings) = Default::default();
    }

    /// The files that it was read from.
    pub fn input_files(&self) -> &[InputFile] {
        &self.origin.files
    }

    pub(crate) fn note_unread(&mut self, what: &'static str) {
        self.origin_mut().unread.insert(what);
    }

    /// What was read as what.
    pub fn reading(&self) -> &Reading {
        &self.origin.reading
    }
}
