//! Follows an edit in place. The last slots fill the holes, new nodes go to the end, and only the
//! chunks whose links have changed are built anew.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::links::Links;
use super::near::Field;
use super::tuning::CHUNK;
use super::{Cpu, is_one_task};
use crate::engine::support::{GRAIN, places_in};
use crate::engine::system::{Patch, System};

impl<const D: usize> Cpu<D> {
    pub(super) fn apply(&mut self, system: System<'_>, patch: &Patch) {
        let (storage, renumbering) = (&mut self.storage, &patch.renumbering);
        let slot_of = |&node: &u32| storage.order.slots[node as usize] as usize;
        let mut holes = Vec::from_iter(renumbering.departed().iter().map(slot_of));
        holes.sort_unstable_by_key(|&slot| Reverse(slot));
        holes.iter().for_each(|&slot| storage.swap_remove(slot));
        let order = &mut storage.order;
        if !holes.is_empty() {
            let renumber =
                |node: &mut u32| *node = renumbering.of(*node as usize).unwrap_or(0) as u32;
            order.nodes.par_iter_mut().with_min_len(GRAIN).for_each(renumber);
            order.slots = places_in(&order.nodes);
        }
        let new = renumbering.kept() as u32..renumbering.after as u32;
        order.nodes.extend(new.clone());
        order.slots.extend(new);

        let (first_heat, slots) = (system.rules.motion.first_heat(), storage.positions.len());
        storage.fit_arrays(first_heat.is_some());
        patch.arrivals().for_each(|(node, point)| storage.start_node(node, point, first_heat));
        patch.changed.iter().for_each(|&node| storage.set_node(system, node));
        if storage.positions.len() != slots {
            self.repeller.field = Field::new(storage.positions.len());
            self.forces.resize(storage.forces.len(), bytemuck::Zeroable::zeroed());
        }
        self.repeller.kept.clear();
        self.is_one_task = is_one_task(system);
        if !self.links.is_empty() {
            self.relink(system, patch, &holes);
        }
    }

    fn relink(&mut self, System { csr, .. }: System<'_>, patch: &Patch, holes: &[usize]) {
        let order = &self.storage.order;
        let chunks = order.nodes.len().div_ceil(CHUNK);
        let moved = holes.iter().filter_map(|&slot| Some(*order.nodes.get(slot)? as usize));
        let nodes = moved.flat_map(|node| csr.neighbors(node).chain([node]));
        let nodes = nodes.chain(patch.changed.iter().chain(&patch.reweighted).copied());
        let mut is_stale = vec![false; chunks];
        nodes.for_each(|node| is_stale[order.slots[node] as usize / CHUNK] = true);
        // The last chunk may have lost slots.
        is_stale.last_mut().into_iter().for_each(|last| *last |= !holes.is_empty());

        self.links.resize_with(chunks, Links::default);
        let each = self.links.par_iter_mut().zip(order.nodes.par_chunks(CHUNK)).enumerate();
        each.filter(|&(chunk, _)| is_stale[chunk]).for_each(|(chunk, (links, nodes))| {
            *links = Links::new(csr, order, chunk * CHUNK, nodes);
            self.weighed_by.into_iter().for_each(|rule| links.weigh(csr, nodes, rule));
        });
    }
}
