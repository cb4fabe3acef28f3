//! The names of the node attributes that a job adds.

use super::VISUAL;
use crate::MAX_DIMENSIONS;

/// The names of the levels, from the highest down.
pub const LEVELS: [&str; 3] = ["continent", "community", "district"];
pub const COMMUNITY_NAME: &str = "community_name";
pub const COMMUNITY_COLOR: &str = "community_color";
/// The attribute whose values are the communities, if the user chose one.
pub const COMMUNITY_GROUPS: &str = "community_groups";
/// In an update, what became of the node.
pub const MAP_CHANGE: &str = "map_change";
/// Which of two kinds a node is of.
pub const KIND: &str = "kind";
/// Whether the node passed the window's filter.
pub const SHOWN: &str = "shown";
/// This follows the names of a level's columns if the nodes have a continent or a district of their own.
pub const OF_MAP: &str = " (map)";

/// The names of a level's columns of numbers, of names and of records.
pub fn level_names(level: usize, mark: &str) -> [String; 3] {
    ["", "_name", "_record"].map(|ending| format!("{}{ending}{mark}", LEVELS[level]))
}

/// Whether a job may add an attribute of this name.
pub fn is_reserved(name: &str) -> bool {
    let name = name.trim_start_matches(VISUAL).split(" (").next().unwrap_or(name);
    let is_of_level = |level| level_names(level, "").iter().any(|own| own == name);
    let is_axis = |axis: &str| axis.parse().is_ok_and(|axis: usize| axis <= MAX_DIMENSIONS);
    ["x", "y", "z", "label", "size", "color", "fixed"].contains(&name)
        || [SHOWN, COMMUNITY_COLOR, COMMUNITY_GROUPS, MAP_CHANGE].contains(&name)
        || name.strip_prefix('x').is_some_and(is_axis)
        || (0..LEVELS.len()).any(is_of_level)
}
