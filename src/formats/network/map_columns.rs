//! The node attributes in which a map stores its regions.

use super::Network;
use super::attributes::Kind;
use super::reserved::{
    COMMUNITY_COLOR, COMMUNITY_GROUPS, COMMUNITY_NAME, LEVELS, MAP_CHANGE, OF_MAP, level_names,
};

#[derive(Clone, Copy)]
pub struct LevelColumns {
    pub number: usize,
    pub name: usize,
    /// Files of format 3 and before have none.
    pub record: Option<usize>,
}

impl Network {
    /// The columns of a level, if they are as a map writes them.
    pub(crate) fn level_columns(&self, level: usize) -> Option<LevelColumns> {
        let values = &self.node_values;
        values.find(COMMUNITY_NAME)?;
        [OF_MAP, ""].into_iter().find_map(|mark| {
            let [number, name, record] = level_names(level, mark).map(|name| values.find(&name));
            let (number, name) = number.zip(name)?;
            // Spreadsheets and igraph turn whole numbers into reals.
            let is_numeric = matches!(values.columns[number].kind(), Kind::Integer | Kind::Real);
            is_numeric.then_some(LevelColumns { number, name, record })
        })
    }

    pub(super) fn levels(&self) -> impl Iterator<Item = LevelColumns> {
        (0..LEVELS.len()).filter_map(|level| self.level_columns(level))
    }

    /// Whether its attributes hold the regions of a map.
    pub fn has_stored_regions(&self) -> bool {
        self.level_columns(1).is_some()
    }

    /// Whether an attribute is the names of communities that a map found.
    #[cfg(feature = "picture")]
    pub(crate) fn holds_regions(&self, attribute: &str) -> bool {
        attribute == COMMUNITY_NAME && self.has_stored_regions()
    }

    pub(super) fn names_regions(&self, column: usize) -> bool {
        self.node_values.name(column) == COMMUNITY_NAME
            || self.levels().any(|own| own.name == column)
    }

    /// All the columns of a stored map, but its coordinates.
    pub(crate) fn map_columns(&self) -> Vec<usize> {
        if !self.has_stored_regions() {
            return Vec::new();
        }
        let of_levels =
            self.levels().flat_map(|own| [Some(own.number), Some(own.name), own.record]);
        let others =
            [COMMUNITY_COLOR, COMMUNITY_GROUPS, MAP_CHANGE].map(|name| self.node_values.find(name));
        of_levels.chain(others).flatten().collect()
    }
}
