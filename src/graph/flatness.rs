//! Breadth-first search, and what it tells of how well a graph fits the plane.

use rayon::prelude::*;

use super::csr::Csr;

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

    /// The nodes that are one hop from `source`, those that are two, and so on.
    pub fn rings(&self, source: usize) -> impl Iterator<Item = Vec<usize>> {
        let mut seen = vec![false; self.node_count()];
        seen[source] = true;
        let next = move |ring: &Vec<usize>| {
            let links = ring.iter().flat_map(|&node| &self.links[self.entries(node)]);
            let around = links.map(|link| link.neighbor());
            let next: Vec<_> =
                around.filter(|&node| !std::mem::replace(&mut seen[node], true)).collect();
            (!next.is_empty()).then_some(next)
        };
        std::iter::successors(Some(vec![source]), next).skip(1)
    }
}
