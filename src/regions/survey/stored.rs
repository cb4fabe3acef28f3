//! The survey of a stored map, for which nothing is searched again.

use std::ops::ControlFlow;

use super::chance::Verdict;
use super::firmness::Borders;
use super::{Survey, Tier};
use crate::engine::Partition;
use crate::{Communities, Graph, Leiden, Model, Result};

/// The regions of one level, by falling size.
pub(crate) struct StoredTier {
    pub regions: Partition,
    /// It is unknown in a file of format 3 or before.
    pub firmness: Option<Vec<f32>>,
}

impl Survey {
    /// The other levels must nest with the communities.
    pub fn stored(
        graph: &Graph,
        model: &Model,
        communities: StoredTier,
        [continents, districts]: [Option<StoredTier>; 2],
        is_chance: bool,
    ) -> Result<Self> {
        let (csr, regions) = (&model.weigh(&graph.csr), communities.regions);
        let borders = Borders::new(csr, &regions);
        let verdict = match communities.firmness {
            Some(firmness) => {
                Verdict::new(&borders, firmness.into_iter().map(f64::from).collect(), is_chance)
            }
            None => {
                let on_progress = &mut || ControlFlow::Continue(());
                Verdict::on_found(csr, &regions, &borders, &Leiden::default(), on_progress)?
            }
        };
        let hierarchy = match &districts {
            Some(finer) => vec![finer.regions.clone(), finer.regions.within(&regions)],
            None => vec![regions.clone()],
        };
        // A region of unknown firmness is as firm as the community of its most typical member.
        let tier = |stored: StoredTier| {
            let at = |node: usize| match &stored.firmness {
                Some(own) => own[stored.regions.of_nodes[node] as usize].into(),
                None => verdict.of_regions[regions.of_nodes[node] as usize],
            };
            Tier::new(csr, stored.regions.clone(), at)
        };
        let of_communities = Self::of(Communities::new(csr, hierarchy, 1.0), &verdict);
        Ok(Self {
            continents: continents.map(tier),
            districts: districts.map(tier),
            ..of_communities
        })
    }
}
