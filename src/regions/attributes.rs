//! Regions as attributes of the nodes.

use super::provenance::recorded;
use super::{BASIS, CHANCE, Level, Regions};
use crate::Result;
use crate::formats::fault::Parsed;
use crate::formats::network::reserved::{
    COMMUNITY_COLOR, COMMUNITY_GROUPS, MAP_CHANGE, OF_MAP, level_names,
};
use crate::formats::network::{Kind, Network, spell_color};

/// A column in which each node has one of a few values.
struct Shared<'a> {
    name: String,
    kind: Kind,
    values: Vec<String>,
    of_nodes: std::borrow::Cow<'a, [u32]>,
}

impl Network {
    /// Stores all of the regions but their colours, unless those are known without the positions.
    pub(crate) fn set_regions(&mut self, regions: &Regions) -> Result<()> {
        let mut columns = Vec::new();
        let levels = [Level::Community, Level::District, Level::Continent];
        for level in levels.into_iter().filter(|&level| regions.tier(level).is_some()) {
            // Many people's nodes have a continent or a district of their own, which keeps its name.
            let ours = self.map_columns();
            let names = level_names(level as usize, "");
            let mut found = names.iter().filter_map(|name| self.node_values.find(name));
            let gives_way = level != Level::Community && found.any(|own| !ours.contains(&own));
            columns.extend(Shared::of_level(regions, level, if gives_way { OF_MAP } else { "" }));
        }
        let text = |name: &str, values, of_nodes: Vec<u32>| Shared {
            name: name.into(),
            kind: Kind::Text,
            values,
            of_nodes: of_nodes.into(),
        };
        if let Some(attribute) = &regions.grouped_by {
            columns.push(text(
                COMMUNITY_GROUPS,
                vec![attribute.clone()],
                vec![0; self.node_count()],
            ));
        }
        if let Some(lineage) = &regions.lineage {
            columns.push(Shared::of_colors(regions, &lineage.colors));
        }
        if let Some(lineage) = regions.update() {
            let node_changes = lineage.node_changes.iter().map(|&change| change as u32).collect();
            columns.push(text(
                MAP_CHANGE,
                ["same", "moved", "new"].map(String::from).into(),
                node_changes,
            ));
        }
        self.replace_map(columns, regions.are_stored())
    }

    /// Adds the colours of the communities that have been set.
    pub(crate) fn set_region_colors(
        &mut self,
        regions: &Regions,
        colors: &[[u8; 3]],
    ) -> Result<()> {
        self.add_column(Shared::of_colors(regions, colors), false)
            .map_err(|fault| fault.in_file(&self.name))
    }

    /// Whatever else an earlier map left is set aside, or it would be read as a part of this one.
    /// The columns of that same map only take its place.
    fn replace_map(&mut self, columns: Vec<Shared<'_>>, is_same: bool) -> Result<()> {
        let records = (0..Level::ALL.len()).filter_map(|level| self.level_columns(level)?.record);
        let name = |column: usize| self.node_values.columns[column].name.clone();
        let (records, earlier) =
            (Vec::from_iter(records.map(name)), self.map_columns().into_iter().map(name));
        let stays = |name: &str| name == COMMUNITY_COLOR || is_same && name == MAP_CHANGE;
        let is_left = |name: &String| !stays(name) && columns.iter().all(|own| own.name != *name);
        for name in Vec::from_iter(earlier.filter(is_left)) {
            let Some(column) = self.node_values.find(&name) else { continue };
            match records.contains(&name) {
                true => self.node_values.remove(column),
                false => self.node_values.rename(column, &format!("{name} (attribute)")),
            }
        }
        self.has_own_communities = true;
        let add = |column: Shared<'_>| {
            let replaces = is_same || records.contains(&column.name) || column.name == MAP_CHANGE;
            self.add_column(column, replaces)
        };
        let added: Parsed = columns.into_iter().try_for_each(add);
        added.map_err(|fault| fault.in_file(&self.name))
    }

    /// A column of this name with other values is set aside, unless the new one `replaces` it.
    fn add_column(
        &mut self,
        Shared { name, kind, values, of_nodes }: Shared<'_>,
        replaces: bool,
    ) -> Parsed {
        let table = &mut self.node_values;
        if let Some(old) = table.find(&name) {
            let mut pairs = of_nodes.iter().map(|&own| values[own as usize].as_str()).enumerate();
            if pairs.all(|(node, value)| table.get(node, old) == Some(value)) {
                return Ok(());
            } else if replaces {
                table.remove(old);
            } else {
                table.rename(old, &format!("{} (attribute)", table.columns[old].name));
            }
        }
        let column = table.column(&name)?;
        table.set_shared(column, kind, &values, &of_nodes)
    }
}

impl<'a> Shared<'a> {
    fn of_level(regions: &'a Regions, level: Level, mark: &str) -> [Self; 3] {
        let (names, chance) =
            (regions.names_at(level), if regions.are_chance() { CHANCE } else { "" });
        let firmness = regions.tier(level).into_iter().flat_map(|tier| &tier.firmness);
        let basis = regions.basis.filter(|_| level == Level::Community);
        let basis = basis.map_or(String::new(), |digest| format!("{BASIS}{digest:08x}"));
        let records = names.iter().zip(firmness).map(|(name, firmness)| {
            format!(
                "{chance}{firmness}{basis} {}",
                recorded(&name.to_string(), &regions.stored_source(name))
            )
        });
        let [number, name, record] = level_names(level as usize, mark);
        let of_nodes = regions.membership(level).unwrap_or_default();
        let column = |name, kind, values| Self { name, kind, values, of_nodes: of_nodes.into() };
        [
            column(
                number,
                Kind::Integer,
                regions.numbers(level).iter().map(u32::to_string).collect(),
            ),
            column(name, Kind::Text, names.iter().map(ToString::to_string).collect()),
            column(record, Kind::Text, records.collect()),
        ]
    }

    fn of_colors(regions: &'a Regions, colors: &[[u8; 3]]) -> Self {
        Self {
            name: COMMUNITY_COLOR.into(),
            kind: Kind::Text,
            values: colors.iter().copied().map(spell_color).collect(),
            of_nodes: regions.communities().membership().into(),
        }
    }
}
