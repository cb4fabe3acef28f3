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
        Some(&self.node_values.columns[self.node_values.find(name)?].name)
    }

    /// The attributes that say more than a node's label, position and regions do.
    pub(crate) fn descriptive_attributes(&self) -> impl Iterator<Item = &str> {
        let values = &self.node_values;
        let mut known = self.coordinate_columns().concat();
        known.extend(self.label_column());
        if self.has_own_communities {
            known.extend(
                self.map_columns()
                    .into_iter()
                    .filter(|&own| values.columns[own].name != MAP_CHANGE),
            );
        }
        let others = values
            .used()
            .filter(move |&column| !known.contains(&column) && !values.columns[column].is_look);
        others.map(|column| values.columns[column].name.as_str())
    }

    /// Whether the nodes have an attribute that is not just the look of one of our pictures.
    #[cfg(feature = "viewer")]
    pub(crate) fn has_own(&self, name: &str) -> bool {
        self.node_values.find(name).is_some_and(|column| !self.node_values.columns[column].is_look)
    }

    /// A node's attributes, by name.
    #[cfg(feature = "viewer")]
    pub(crate) fn values_of(&self, node: usize) -> impl Iterator<Item = (&str, &str)> {
        let (values, coordinates) = (&self.node_values, ["x", "y", "z"]);
        let named = values.used().map(|column| (values.columns[column].name.as_str(), column));
        let records = [0, 1, 2].map(|level| self.level_columns(level).and_then(|own| own.record));
        let described = named.filter(move |(name, column)| {
            !coordinates.contains(name) && !records.contains(&Some(*column))
        });
        described.filter_map(move |(name, column)| Some((name, values.get(node, column)?)))
    }

    pub(crate) fn directed_edges(&self) -> impl Iterator<Item = (u32, u32)> {
        let edges = self.edges.iter().zip(&self.directed);
        edges.filter_map(|(&edge, directed)| directed.then_some(edge))
    }
}
