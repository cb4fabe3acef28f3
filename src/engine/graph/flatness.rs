//! Breadth-first search, and what it tells of how well a graph fits the plane.

use rayon::prelude::*;

use super::csr::Csr;
use crate::engine::support::{GRAIN, square};

/// The searches whose results are averaged.
const SOURCES: usize = 4;
/// One search is enough if it finds less than this. The mean hops are at most twice those from any
/// one node, so the graph is a small world beyond doubt.
const NEGLIGIBLE: f32 = 0.0005;
/// From a ring with one in this many nodes, the next is found sooner from the outside.
const WIDE_RING: usize = 40;

impl Csr {
    /// The square of the mean number of hops between two nodes of the largest component, over its
    /// number of nodes. A square mesh has about 0.4 at any size. In a small world the hops hardly
    /// grow with the size, so a large one has nearly 0.
    pub fn flatness(&self) -> f32 {
        let members = self.components().members();
        let Some(largest) = members.of_largest() else { return 0.0 };
        let source = |index: usize| largest[(2 * index + 1) * largest.len() / (2 * SOURCES)];
        let hops = |index: usize| self.sum_of_hops(source(index) as usize);
        let flatness = |hops: u64, sources: usize| {
            square(hops as f32 / (sources * largest.len()) as f32) / largest.len() as f32
        };
        let first = hops(0);
        if flatness(first, 1) < NEGLIGIBLE {
            return flatness(first, 1);
        }
        let others: u64 = (1..SOURCES).into_par_iter().with_max_len(1).map(hops).sum();
        flatness(first + others, SOURCES)
    }

    fn sum_of_hops(&self, source: usize) -> u64 {
        let rings = self.rings(source).zip(1..);
        rings.map(|(ring, hops)| hops * ring.len() as u64).sum()
    }

    /// The hops to each node from the nearest of the `sources`, or 0 where there is no way.
    pub fn hops_from(&self, sources: Vec<usize>) -> Vec<u32> {
        let mut all = vec![0; self.node_count()];
        self.rings_round(sources)
            .zip(1..)
            .for_each(|(ring, hops)| ring.into_iter().for_each(|node| all[node] = hops));
        all
    }

    /// The nodes that are one hop from `source`, those that are two, and so on.
    pub fn rings(&self, source: usize) -> impl Iterator<Item = Vec<usize>> {
        self.rings_round(vec![source])
    }

    fn rings_round(&self, sources: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
        let mut seen = vec![false; self.node_count()];
        sources.iter().for_each(|&source| seen[source] = true);
        let next = move |ring: &Vec<usize>| {
            let next = match ring.len() > GRAIN.max(seen.len() / WIDE_RING) {
                true => self.next_ring_from_outside(&mut seen),
                false => self.next_ring(ring, &mut seen),
            };
            (!next.is_empty()).then_some(next)
        };
        std::iter::successors(Some(sources), next).skip(1)
    }

    fn next_ring(&self, ring: &[usize], seen: &mut [bool]) -> Vec<usize> {
        let mut next = Vec::new();
        for &node in ring {
            for link in &self.links[self.entries(node)] {
                if !std::mem::replace(&mut seen[link.neighbor()], true) {
                    next.push(link.neighbor());
                }
            }
        }
        next
    }

    /// Each node that has not been seen looks for a neighbour that has, and stops at the first
    /// (Beamer, Asanović and Patterson, SC 2012).
    fn next_ring_from_outside(&self, seen: &mut [bool]) -> Vec<usize> {
        let is_next = |&node: &usize| {
            // In a job's order the hubs come last, and those are soonest seen.
            !seen[node]
                && self.links[self.entries(node)].iter().rev().any(|link| seen[link.neighbor()])
        };
        let next: Vec<_> =
            (0..seen.len()).into_par_iter().with_min_len(GRAIN).filter(is_next).collect();
        next.iter().for_each(|&node| seen[node] = true);
        next
    }
}
