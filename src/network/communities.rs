//! Communities as attributes of the nodes.

use super::Network;
use super::attributes::Kind;
use crate::diagnostics::fault::Parsed;
use crate::diagnostics::limits::check_count;
use crate::{Communities, Result};

/// A community is named after so many of its most typical members.
pub(crate) const NAMESAKES: usize = 2;
pub(crate) const NAME_COLUMN: &str = "community_name";

impl Network {
    /// A name for each of this network's communities: the labels of its two most typical members.
    fn community_names(&self, communities: &Communities) -> Result<Vec<String>> {
        check_count("nodes in the communities", communities.membership().len(), self.node_count())?;
        let label = self.labels();
        let name = |members: &[u32]| {
            Vec::from_iter(members.iter().take(NAMESAKES).map(|&node| label(node as usize)))
                .join(", ")
        };
        Ok(communities.typical_members().map(name).collect())
    }

    /// Gives each node the attributes `community` and `community_name`. If it has one of them with
    /// other values, that is kept as `community (attribute)` or `community_name (attribute)`.
    ///
    /// # Errors
    ///
    /// If the communities are those of a graph with another number of nodes.
    pub fn set_communities(&mut self, communities: &Communities) -> Result<()> {
        let names = self.community_names(communities)?;
        let numbers = (0..communities.count()).map(|number| number.to_string()).collect();
        let columns = [("community", Kind::Integer, numbers), (NAME_COLUMN, Kind::Text, names)];
        let result =
            columns.into_iter().try_for_each(|(name, kind, values): (_, _, Vec<String>)| {
                self.add_column(name, kind, &values, communities.membership())
            });
        self.has_own_communities = true;
        result.map_err(|fault| fault.in_file(&self.name))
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
