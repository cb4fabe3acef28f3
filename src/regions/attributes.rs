//! Regions as attributes of the nodes.

use super::Regions;
use crate::diagnostics::Parsed;
use crate::network::{Kind, NAME_COLUMN, Network, REGION_COLUMN};
use crate::{Communities, Result};

impl Network {
    /// Gives each node the attributes `community` and `community_name`. If it has one of them with
    /// other values, that is kept as `community (attribute)` or `community_name (attribute)`.
    ///
    /// # Errors
    ///
    /// If the communities are those of a graph with another number of nodes.
    pub fn set_communities(&mut self, communities: &Communities) -> Result<()> {
        self.set_regions(&Regions::new(self, communities.clone())?)
    }

    pub(crate) fn set_regions(&mut self, regions: &Regions) -> Result<()> {
        let membership = regions.communities.membership();
        let names: Vec<_> = regions.names().collect();
        let numbers: Vec<_> = (0..names.len()).map(|number| number.to_string()).collect();
        self.has_own_communities = true;
        self.add_column(REGION_COLUMN, Kind::Integer, &numbers, membership)
            .and_then(|()| self.add_column(NAME_COLUMN, Kind::Text, &names, membership))
            .map_err(|fault| fault.in_file(&self.name))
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
