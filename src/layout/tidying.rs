//! What is done to a drawing when its steps are over: parting discs, and packing components.

use super::Layout;
use crate::packing::{Bearings, Islands, pack_in_place, part_all_discs, uncover_hubs};
use crate::{Model, Result};

/// Discs are parted too, if the model asks for that.
pub(super) struct Tidying {
    pub uncovers_hubs: bool,
    pub packs: bool,
}

impl Layout {
    pub(super) fn tidy(&mut self, Tidying { uncovers_hubs, packs }: Tidying) -> Result<()> {
        // The forces of a neighbour embedding know nothing of sizes.
        let (parts_discs, ignores_sizes) = match self.model() {
            Model::NeighborEmbedding(settings) => {
                (settings.prevent_overlap, !settings.prevent_overlap)
            }
            _ => (false, false),
        };
        let uncovers_hubs = uncovers_hubs && ignores_sizes;
        if !(parts_discs || uncovers_hubs || packs) {
            return Ok(());
        }
        // The other models give every component the same length of edge.
        let islands = match self.simulation.world() {
            world if world.model().uses_masses() => Islands::Enlarge,
            _ => Islands::KeepSize,
        };
        let bearings = match self.simulation.world().is_small_world() {
            _ if self.was_packed => Bearings::AsTheyAre,
            true => Bearings::ByRank,
            false => Bearings::Free,
        };
        self.was_packed |= packs;
        // The default radius is wide beside its edges.
        let scale = if ignores_sizes && !self.graph().has_sizes() { 0.0 } else { 1.0 };
        self.simulation.rearrange(|positions, system| {
            let radius_of = |node: usize| {
                Some(system.nodes[node])
                    .filter(|node| node.mass > 0.0)
                    .map(|node| scale * node.size)
            };
            (parts_discs && part_all_discs(positions, system))
                | (uncovers_hubs && uncover_hubs(positions, system))
                | (packs && pack_in_place(system.csr, positions, &radius_of, islands, bearings))
        })
    }
}
