//! Puts the regions of a graph's parts together, and gives the verdict on the whole.

use std::cmp::Reverse;

use super::firmness::Borders;
use super::{Found, Survey, Tier, is_mesh, is_treelike, rounded};
use crate::engine::support::places_in;
use crate::engine::{Belonging, Part, Partition, leiden};
use crate::{Communities, Graph, Model};

/// A graph of fewer linked nodes is too small to tell from noise, and gets the benefit of the doubt.
const LEAST_JUDGED: usize = 30;

/// Where some communities come from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Found,
    /// They are the user's groups.
    Given,
    /// From a map that has its verdict with it.
    Stored {
        is_chance: bool,
    },
}

impl Survey {
    /// The first part says which levels the map has.
    pub fn of_parts(
        graph: &Graph,
        model: &Model,
        resolution: f64,
        parts: &[(&Part, Found)],
        origin: Origin,
    ) -> Self {
        let order = Vec::from_iter(parts.iter().flat_map(|(part, _)| &part.nodes).copied());
        let places = places_in(&order);
        let level = |of: &dyn Fn(&Part, &Found) -> Tier| {
            merged(parts.iter().map(|(part, found)| of(part, found)), &order, &places)
        };
        let mut communities = level(&|_, found| found.communities.clone());
        let districts = parts[0].1.districts.is_some().then(|| {
            level(&|_, found| found.districts.as_ref().unwrap_or(&found.communities).clone())
        });
        // An island is a continent.
        let islands = |part: &Part, Found { communities, .. }: &Found| {
            let firmness_at = |node: usize| {
                communities.firmness[communities.regions.of_nodes[node] as usize].into()
            };
            Tier::new(&part.graph.csr, part.graph.csr.components().clone(), firmness_at)
        };
        let continents = parts[0].1.continents.is_some().then(|| {
            level(&|part, found| found.continents.clone().unwrap_or_else(|| islands(part, found)))
        });

        let csr =
            &if model.inverts_weights() { model.weigh(&graph.csr) } else { graph.csr.clone() };
        let is_tiny = csr.linked_count() < LEAST_JUDGED;
        if is_tiny && origin == Origin::Found {
            let estimates =
                Borders::of_given(&model.weigh(&graph.csr), &communities.regions).estimates();
            communities.firmness = estimates.into_iter().map(rounded).collect();
        }
        let may_be_branches = matches!(origin, Origin::Found | Origin::Stored { is_chance: false });
        let are_branches = may_be_branches && !is_tiny && is_treelike(csr);
        let is_chance = match origin {
            Origin::Found => {
                !is_tiny && !are_branches && !communities.any_is_firm() && !is_mesh(csr)
            }
            Origin::Given => !communities.any_is_firm(),
            Origin::Stored { is_chance } => is_chance,
        };
        let found = Communities {
            partition: communities.regions.clone(),
            hierarchy: side_by_side(parts, &places),
            typical: communities.typical.clone(),
            modularity: Belonging::new(csr, &communities.regions).modularity(resolution),
        };
        Self {
            firmness: communities.mean_firmness(csr),
            is_chance,
            are_branches,
            has_all_levels: true,
            found,
            continents,
            communities,
            districts,
        }
    }
}

/// One tier of all nodes, from those of the parts. Regions of one size keep their order.
fn merged(tiers: impl Iterator<Item = Tier>, order: &[u32], places: &[u32]) -> Tier {
    let (mut labels, mut rows) = (Vec::new(), Vec::new());
    for Tier { regions, firmness, typical } in tiers {
        let (first_node, first_region) = (labels.len(), rows.len() as u32);
        labels.extend(regions.of_nodes.iter().map(|region| first_region + region));
        let numbered = |members: Vec<u32>| {
            Vec::from_iter(members.iter().map(|&node| order[first_node + node as usize]))
        };
        rows.extend(
            regions.sizes().into_iter().zip(firmness).zip(typical.into_iter().map(numbered)),
        );
    }
    let of_nodes = places.iter().map(|&place| labels[place as usize]).collect();
    let regions = Partition { of_nodes, count: rows.len() }.by_falling_size();
    rows.sort_by_key(|&((size, _), _)| Reverse(size));
    let (firmness, typical) =
        rows.into_iter().map(|((_, firmness), typical)| (firmness, typical)).unzip();
    Tier { regions, firmness, typical }
}

/// The parts' hierarchies as one. Above its own last level, a part's groups stay as they are.
fn side_by_side(parts: &[(&Part, Found)], places: &[u32]) -> Vec<Partition> {
    let height = parts.iter().map(|(_, found)| found.hierarchy.len()).max().unwrap_or(0);
    let level = |index: usize| {
        let own = Vec::from_iter(parts.iter().map(|(part, Found { hierarchy, .. })| {
            let top = hierarchy.last().map_or(part.nodes.len(), |last| last.count);
            hierarchy.get(index).cloned().unwrap_or_else(|| leiden::groups(&[], top))
        }));
        let mut all = Partition::side_by_side(own.iter());
        if index == 0 {
            all.of_nodes = places.iter().map(|&place| all.of_nodes[place as usize]).collect();
        }
        all
    };
    (0..height).map(level).collect()
}
