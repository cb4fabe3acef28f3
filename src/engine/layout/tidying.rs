//! What is done to a drawing when its steps are over: parting discs, drawing in whiskers, and
//! packing components.

use super::Layout;
use crate::engine::graph::Csr;
use crate::engine::packing::{
    Bearings, Islands, draw_in_whiskers, pack_in_place, part_all_discs, uncover_hubs,
};
use crate::engine::support::distance;
use crate::{Model, Positions, Result};

/// A body has stayed in place if its nodes have moved by less than this share of their distance from its centre.
const STAYED: f64 = 0.04;

/// How the run ended. With the model, that decides what is tidied.
pub(super) struct Tidying {
    pub has_settled: bool,
    pub packs: bool,
}

impl Layout {
    pub(super) fn tidy(&mut self, Tidying { has_settled, packs }: Tidying) -> Result<()> {
        // The forces of a neighbour embedding know nothing of sizes.
        let parts_discs =
            matches!(self.model(), Model::NeighborEmbedding(settings) if settings.prevent_overlap);
        let ignores_sizes = matches!(self.model(), Model::NeighborEmbedding(_)) && !parts_discs;
        let uncovers_hubs = has_settled && ignores_sizes;
        let has_whiskers =
            matches!(self.model(), Model::ForceAtlas2(settings) if !settings.prevent_overlap);
        let draws_in = has_whiskers && has_settled && packs && self.dimensions == 2;
        if !(parts_discs || uncovers_hubs || packs) {
            return Ok(());
        }
        // A model without masses gives every component the same length of edge.
        let islands = if self.model().uses_masses() { Islands::Enlarge } else { Islands::KeepSize };
        let bearings = if self.was_packed {
            Bearings::AsTheyAre
        } else if self.simulation.world().is_small_world() {
            Bearings::ByRank
        } else {
            Bearings::Free
        };
        self.was_packed |= packs;
        // The default radius is wide beside its edges.
        let scale = if ignores_sizes && !self.graph().has_sizes() { 0.0 } else { 1.0 };
        let homes = self.homes.take_if(|_| packs);
        self.simulation.rearrange(|positions, system| {
            let radius_of = |node: usize| {
                Some(system.nodes[node])
                    .filter(|node| node.mass > 0.0)
                    .map(|node| scale * node.size)
            };
            let parted = parts_discs && part_all_discs(positions, system);
            let uncovered = uncovers_hubs && uncover_hubs(positions, system);
            let drew_in = draws_in && draw_in_whiskers(positions, system);
            let went_home =
                homes.is_some_and(|homes| send_islands_home(system.csr, positions, &homes));
            let packed = packs
                && !went_home
                && pack_in_place(system.csr, positions, &radius_of, islands, bearings);
            parted || uncovered || drew_in || went_home || packed
        })
    }
}

/// Puts the islands back where they were, if the main body has stayed in place. Says whether it has.
fn send_islands_home(csr: &Csr, positions: &mut Positions, homes: &Positions) -> bool {
    if positions.len() != homes.len() {
        return false;
    }
    let in_body = csr.components().main_body();
    let (body, islands): (Vec<_>, Vec<_>) = (0..homes.len()).partition(|&node| in_body[node]);
    let centre = Vec::from_iter(homes.centre_of(body.iter().copied()));
    let moved: f64 = body.iter().map(|&node| distance(&positions[node], &homes[node])).sum();
    let size: f64 = body.iter().map(|&node| distance(&centre, &homes[node])).sum();
    let has_stayed = moved < STAYED * size;
    if has_stayed {
        for node in islands {
            positions.point_mut(node).copy_from_slice(&homes[node]);
        }
    }
    has_stayed
}
