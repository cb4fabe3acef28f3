//! What pictures and pages ask of a network.

use std::path::Path;

use super::Network;
use super::reserved::MAP_CHANGE;

impl Network {
    pub(crate) fn id(&self, node: usize) -> &str {
        self.ids.get(node)
    }

    /// The file's name without its folder and its extensions.
    pub(crate) fn title(&self) -> String {
        let name = Path::new(self.name.strip_suffix(".gz").unwrap_or(&self.name)).file_stem();
        let name = name.filter(|&name| name != "standard input");
        name.map_or("Network map".into(), |name| name.to_string_lossy().into())
    }

    /// An attribute's name as the file spelled it.
    pub(crate) fn attribute_name(&self, name: &str) -> Option<&str> {
        Some(self.node_values.name(self.node_values.find(name)?))
    }

    /// The attributes that say more than a node's label, position and regions do.
    pub(crate) fn descriptive_attributes(&self) -> impl Iterator<Item = &str> {
        let values = &self.node_values;
        let mut known = self.coordinate_columns().concat();
        known.extend(self.label_column());
        if self.has_own_communities {
            let is_of_regions = |&column: &usize| values.name(column) != MAP_CHANGE;
            known.extend(self.map_columns().into_iter().filter(is_of_regions));
        }
        known.extend(values.used().filter(|&column| values.columns[column].is_look));
        let others = values.used().filter(move |column| !known.contains(column));
        others.map(|column| values.name(column))
    }

    /// Whether the nodes have an attribute that is not just the look of one of our pictures.
    #[cfg(feature = "viewer")]
    pub(crate) fn has_own(&self, name: &str) -> bool {
        self.node_values.find(name).is_some_and(|column| !self.node_values.columns[column].is_look)
    }

    /// A node's attributes, by name.
    #[cfg(feature = "viewer")]
    pub(crate) fn values_of(&self, node: usize) -> impl Iterator<Item = (&str, &str)> {
        let values = &self.node_values;
        let records = Vec::from_iter(self.levels().filter_map(|level| level.record));
        let described = values.used().filter(move |column| !records.contains(column));
        let named = described.filter_map(move |at| Some((values.name(at), values.get(node, at)?)));
        named.filter(|(name, _)| !["x", "y", "z"].contains(name))
    }

    pub(crate) fn directed_edges(&self) -> impl Iterator<Item = (u32, u32)> {
        let edges = self.edges.iter().zip(&self.directed);
        edges.filter_map(|(&edge, directed)| directed.then_some(edge))
    }
}
