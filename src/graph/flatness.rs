//! Breadth-first search, and what it tells of how well a graph fits the plane.

use rayon::prelude::*;

use super::csr::Csr;
use crate::support::GRAIN;

/// The searches whose results are averaged.
const SOURCES: usize = 4;

impl Csr {
    /// The square of the mean number of hops between two nodes of the largest component, over its
    /// number of nodes. A square mesh has about 0.4 at any size. In a small world the hops hardly
    /// grow with the size, so a large one has nearly 0.
    pub fn flatness(&self) -> f32 {
        let members = self.components().members();
        let Some(largest) = members.iter().max_by_key(|nodes| nodes.len()) else { return 0.0 };
        let source = |index: usize| largest[(2 * index + 1) * largest.len() / (2 * SOURCES)];
        let sources = (0..SOURCES).into_par_iter().with_max_len(1).map(source);
        let hops: u64 = sources.map(|source| self.sum_of_hops(source as usize)).sum();
        let mean = hops as f32 / (SOURCES * largest.len()) as f32;
        mean * mean / largest.len() as f32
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
            let mut next = Vec::new();
            for &node in ring {
                for link in &self.links[self.entries(node)] {
                    if !std::mem::replace(&mut seen[link.neighbor()], true) {
                        next.push(link.neighbor());
                    }
                }
            }
            // Rows that are read in order do not miss the cache.
            if next.len() > GRAIN {
                next.sort_unstable();
            }
            (!next.is_empty()).then_some(next)
        };
        std::iter::successors(Some(sources), next).skip(1)
    }
}
