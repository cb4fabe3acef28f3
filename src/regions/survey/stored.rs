//! The survey of a stored map, for which nothing is searched again.

use super::firmness::Borders;
use super::{Found, Origin, Survey, Tier};
use crate::engine::{Part, Partition};
use crate::{Graph, Model};

/// The regions of one level, by falling size.
pub(crate) struct StoredTier {
    pub regions: Partition,
    /// It is unknown in a file of format 3 or before.
    pub firmness: Option<Vec<f32>>,
}

impl Survey {
    /// The tiers have the nodes as `whole` does, and the others must nest with the communities.
    pub fn stored(
        (graph, whole): (&Graph, &Part),
        model: &Model,
        communities: StoredTier,
        [continents, districts]: [Option<StoredTier>; 2],
        is_chance: bool,
    ) -> Self {
        let (csr, regions) = (&model.weigh(&whole.graph.csr), communities.regions.clone());
        let (origin, judged) = match &communities.firmness {
            Some(own) => {
                (Origin::Stored { is_chance }, own.iter().map(|&own| own.into()).collect())
            }
            None => (
                Origin::Found,
                Borders::of_found(csr, &regions, &Partition::whole(csr.node_count())).firmness(),
            ),
        };
        let hierarchy = match &districts {
            Some(finer) => vec![finer.regions.clone(), finer.regions.within(&regions)],
            None => vec![regions.clone()],
        };
        // A region of unknown firmness is as firm as the community of its most typical member.
        let tier = |stored: StoredTier| {
            let at = |node: usize| match &stored.firmness {
                Some(own) => own[stored.regions.of_nodes[node] as usize].into(),
                None => judged[regions.of_nodes[node] as usize],
            };
            Tier::ranked(csr, stored.regions.clone(), at)
        };
        let found = Found {
            hierarchy,
            continents: continents.map(tier),
            communities: tier(communities),
            districts: districts.map(tier),
        };
        Self {
            has_all_levels: false,
            ..Self::of_parts(graph, model, 1.0, &[(whole, found)], origin)
        }
    }
}
