//! Edits a CSR: the rows that change are built anew, and all between them are copied in one piece.

use std::ops::Range;

use rayon::prelude::*;

use super::assembly::{HalfEdge, Rows};
use super::{Csr, Edge, Link, Renumbering};
use crate::engine::support::GRAIN;

impl Csr {
    /// The edges go by the earlier numbers. Those that are `cut` are sorted pairs of source and target.
    pub fn edited(
        &self,
        renumbering: &Renumbering,
        cut: &[(usize, usize)],
        added: &[Edge],
        undirected: bool,
    ) -> Self {
        let proper = added.iter().filter(|edge| edge.source != edge.target);
        let mut added = Vec::from_iter(proper.flat_map(|&edge| HalfEdge::both(edge)));
        added.sort_by_key(|half| half.key);
        let neighbors =
            renumbering.departed().iter().flat_map(|&gone| self.neighbors(gone as usize));
        let mut changed = Vec::from_iter(neighbors.chain(cut.iter().flat_map(|&(a, b)| [a, b])));
        changed.extend(added.iter().map(|half| half.key as usize));
        changed.extend(renumbering.removed.iter().map(|&gone| gone as usize));
        changed.extend(self.node_count()..renumbering.after + renumbering.removed.len());
        changed.sort_unstable();
        changed.dedup();

        let (mut rows, mut added) = (Rows::default(), &added[..]);
        for &node in &changed {
            let earlier = (node < self.node_count()).then(|| self.row(node)).into_iter().flatten();
            let is_kept = |(link, _): &(Link, f32)| {
                let (source, other) = (link.source(node), link.neighbor());
                cut.binary_search(&(source, node + other - source)).is_err()
            };
            let half = |(link, weight)| HalfEdge { key: node as u32, link, weight };
            let mut row = Vec::from_iter(earlier.filter(is_kept).map(half));
            let count = added.partition_point(|half| half.key as usize == node);
            row.extend(added.split_off(..count).unwrap_or_default());
            row.retain(|half| renumbering.of(half.link.neighbor()).is_some());
            if renumbering.of(node).is_some() {
                rows.add(&mut row, undirected);
            }
        }
        self.spliced(&changed, rows, renumbering)
    }

    /// `rows` take the place of those of the `changed` nodes that are left.
    fn spliced(&self, changed: &[usize], rows: Rows, renumbering: &Renumbering) -> Self {
        let is_weighted = self.weights.is_some() || rows.weights.iter().any(|&own| own != 1.0);
        let most = self.links.len() + rows.links.len();
        let (mut offsets, mut links) = (vec![0], Vec::with_capacity(most));
        let mut weights = Vec::with_capacity(if is_weighted { most } else { 0 });
        let (mut degrees, mut taken, mut next) = (rows.degrees.iter(), 0, 0);
        for node in changed.iter().copied().map(Some).chain([None]) {
            let same =
                next.min(self.node_count())..node.unwrap_or(usize::MAX).min(self.node_count());
            let span: Range<usize> =
                self.offsets[same.start] as usize..self.offsets[same.end] as usize;
            let shift = (links.len() as u32).wrapping_sub(span.start as u32);
            offsets.extend(self.offsets[1..][same].iter().map(|end| end.wrapping_add(shift)));
            links.extend_from_slice(&self.links[span.clone()]);
            weights.extend_from_slice(self.weights.as_ref().map_or(&[], |all| &all[span]));
            weights.resize(if is_weighted { links.len() } else { 0 }, 1.0);

            let Some(node) = node else { break };
            if let Some(&degree) = renumbering.of(node).and_then(|_| degrees.next()) {
                let own = taken..taken + degree as usize;
                links.extend_from_slice(&rows.links[own.clone()]);
                weights.extend(rows.weights[own.clone()].iter().filter(|_| is_weighted));
                offsets.push(links.len() as u32);
                taken = own.end;
            }
            next = node + 1;
        }
        if !renumbering.removed.is_empty() {
            let renumber = |link: &mut Link| *link = link.renumbered(renumbering).unwrap_or(*link);
            links.par_chunks_mut(GRAIN).for_each(|links| links.iter_mut().for_each(renumber));
        }
        Self::of_arrays(offsets, links, weights)
    }
}

impl Link {
    /// `None` if its neighbour is removed.
    #[inline]
    pub fn renumbered(self, renumbering: &Renumbering) -> Option<Self> {
        Some(Self::new(renumbering.of(self.neighbor())? as u32, self.is_outgoing()))
    }
}
