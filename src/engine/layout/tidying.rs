//! What is done to a drawing when its steps are over: parting discs, drawing in whiskers, and
//! packing components.

use super::Layout;
use crate::engine::graph::{Graph, Part, Partition, Start};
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
        // A neighbour embedding knows nothing of sizes, and ForceAtlas2 leaves discs touching where it is tight.
        let is_embedding = self.model().uses_affinities();
        let parts_discs = self.model().prevents_overlap() && (is_embedding || has_settled);
        let ignores_sizes = is_embedding && !parts_discs;
        let uncovers_hubs = has_settled && ignores_sizes;
        let has_whiskers =
            matches!(self.model(), Model::ForceAtlas2(settings) if !settings.prevent_overlap);
        let draws_in = has_whiskers && has_settled && packs && self.dimensions == 2;
        if !(parts_discs || uncovers_hubs || packs) {
            return Ok(());
        }
        let (islands, bearings) = (self.islands(), self.bearings(self.was_packed));
        self.was_packed |= packs;
        let scale = self.radius_scale(self.graph());
        let homes = self.homes.take_if(|_| packs);
        self.simulation.rearrange(|positions, system| {
            let radius_of = |node: usize| {
                Some(system.nodes[node])
                    .filter(|node| node.mass > 0.0)
                    .map(|node| scale * node.size)
            };
            let parted = parts_discs && part_all_discs(positions, system, is_embedding);
            let uncovered = uncovers_hubs && uncover_hubs(positions, system);
            let drew_in = draws_in && draw_in_whiskers(positions, system);
            let went_home = homes
                .is_some_and(|homes| send_islands_home(system.csr.components(), positions, &homes));
            let packed = packs
                && !went_home
                && pack_in_place(&[system.csr], positions, &radius_of, islands, bearings);
            parted || uncovered || drew_in || went_home || packed
        })
    }

    /// ForceAtlas2 moves a disc by only a few units a step, and would never part a pile of large ones.
    pub(super) fn make_room(&mut self) -> Result<()> {
        let is_needed = self.model().prevents_overlap() && !self.model().uses_affinities();
        if is_needed && self.progress().iteration == 0 {
            self.simulation
                .rearrange(|positions, system| part_all_discs(positions, system, false))?;
        }
        Ok(())
    }

    /// How it would pack. That outlives the layout, whose solver is the bulk of a job's memory.
    pub(crate) fn packer(&self, parts: &[Part], have_homes: bool) -> Packer {
        let scales = parts.iter().map(|part| self.radius_scale(&part.graph));
        Packer {
            islands: self.islands(),
            bearings: self.bearings(have_homes),
            scale: scales.fold(0.0, f32::max),
        }
    }

    /// A model without masses gives every component the same length of edge.
    fn islands(&self) -> Islands {
        if self.model().uses_masses() { Islands::Enlarge } else { Islands::KeepSize }
    }

    fn bearings(&self, have_places: bool) -> Bearings {
        match have_places {
            true => Bearings::AsTheyAre,
            false if self.simulation.world().is_small_world() => Bearings::ByRank,
            false => Bearings::Free,
        }
    }

    /// The default radius is wide beside a neighbour embedding's edges.
    fn radius_scale(&self, graph: &Graph) -> f32 {
        f32::from(
            !self.model().uses_affinities() || self.model().prevents_overlap() || graph.has_sizes(),
        )
    }
}

pub(crate) struct Packer {
    islands: Islands,
    bearings: Bearings,
    /// Of the radii.
    scale: f32,
}

impl Packer {
    /// Packs a drawing of a graph's parts round the main body. The other components keep the bearings of
    /// their `homes`, and go back there if the main body has stayed in place.
    pub fn pack(&self, parts: &[Part], positions: &mut Positions, homes: Option<&Start>) {
        let graphs = Vec::from_iter(parts.iter().map(|part| &part.graph.csr));
        let components = || Partition::side_by_side(graphs.iter().map(|csr| csr.components()));
        let whole = homes.filter(|homes| !homes.placed.contains(&false));
        if !whole.is_some_and(|homes| send_islands_home(&components(), positions, &homes.positions))
        {
            let sizes = Vec::from_iter(parts.iter().flat_map(|part| part.graph.sizes()));
            let radius_of = |node: usize| Some(self.scale * sizes[node]);
            pack_in_place(&graphs, positions, &radius_of, self.islands, self.bearings);
        }
    }
}

/// Puts the islands back where they were, if the main body has stayed in place. Says whether it has.
fn send_islands_home(components: &Partition, positions: &mut Positions, homes: &Positions) -> bool {
    if positions.len() != homes.len() {
        return false;
    }
    let in_body = components.main_body();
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
