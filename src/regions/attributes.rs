//! Regions as attributes of the nodes.

use super::{Level, Regions};
use crate::communities::Survey;
use crate::diagnostics::Parsed;
use crate::network::{COMMUNITY_COLOR, Kind, MAP_CHANGE, Network, REGION_COLUMNS};
use crate::{Communities, Result};

impl Network {
    /// Gives each node the attributes `community` and `community_name`. If it has one of them with
    /// other values, that is kept as `community (attribute)` or `community_name (attribute)`.
    ///
    /// # Errors
    ///
    /// If the communities are those of a graph with another number of nodes.
    pub fn set_communities(&mut self, communities: &Communities) -> Result<()> {
        let survey = || Ok((Survey::unjudged(communities.clone()).into(), None));
        self.set_regions(&Regions::new((self, &self.links()?), None, survey)?)
    }

    pub(crate) fn set_regions(&mut self, regions: &Regions) -> Result<()> {
        self.has_own_communities = true;
        let mut levels = [Level::Community, Level::District, Level::Continent].into_iter();
        levels
            .try_for_each(|level| self.add_level(regions, level))
            .and_then(|()| self.add_lineage(regions))
            .map_err(|fault| fault.in_file(&self.name))
    }

    /// Adds an update's colours and changes. Any other map sets aside the colours that an earlier
    /// update left in its file, since they no longer hold.
    fn add_lineage(&mut self, regions: &Regions) -> Parsed {
        let Some(lineage) = &regions.lineage else {
            if self.node_values.find(MAP_CHANGE).is_some()
                && let Some(stale) = self.node_values.find(COMMUNITY_COLOR)
            {
                self.node_values.rename(stale, "community_color (attribute)");
            }
            return Ok(());
        };
        let colors = lineage
            .colors
            .iter()
            .map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"));
        let column = self.node_values.column(COMMUNITY_COLOR)?;
        self.node_values.set_shared(
            column,
            Kind::Text,
            &Vec::from_iter(colors),
            regions.communities().membership(),
        )?;
        let fates = Vec::from_iter(lineage.fates.iter().map(|&fate| fate as u32));
        let column = self.node_values.column(MAP_CHANGE)?;
        self.node_values.set_shared(
            column,
            Kind::Text,
            &["same", "moved", "new"].map(String::from),
            &fates,
        )
    }

    fn add_level(&mut self, regions: &Regions, level: Level) -> Parsed {
        let Some(membership) = regions.membership(level) else { return Ok(()) };
        let names: Vec<_> = regions.names_at(level).iter().map(ToString::to_string).collect();
        let numbers: Vec<_> = regions.numbers(level).iter().map(u32::to_string).collect();
        // Many people's nodes have a continent or a district of their own, which keeps its name.
        let columns = REGION_COLUMNS[level as usize];
        let is_taken = columns.iter().any(|name| self.node_values.find(name).is_some());
        let gives_way =
            level != Level::Community && is_taken && self.region_columns(columns).is_none();
        let [number, name] =
            columns.map(|name| format!("{name}{}", if gives_way { " (map)" } else { "" }));
        self.add_column(&number, Kind::Integer, &numbers, membership)?;
        self.add_column(&name, Kind::Text, &names, membership)
    }

    fn add_column(
        &mut self,
        name: &str,
        kind: Kind,
        values: &[String],
        membership: &[u32],
    ) -> Parsed {
        if let Some(old) = self.node_values.find(name) {
            let mut pairs =
                membership.iter().map(|&community| &values[community as usize]).enumerate();
            if pairs.all(|(node, value)| self.node_values.get(node, old) == Some(value)) {
                return Ok(());
            }
            let kept = format!("{} (attribute)", self.node_values.columns[old].name);
            self.node_values.rename(old, &kept);
        }
        let column = self.node_values.column(name)?;
        self.node_values.set_shared(column, kind, values, membership)
    }
}
