//! An order of the nodes that does not depend on their numbers, and the graph in that order.

use std::cmp::Reverse;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::assembly::{Rows, row_key};
use super::{Csr, Graph, Link, PREFETCHED, Start};
use crate::Positions;
use crate::engine::support::{GRAIN, concat, places_in, split};

/// The nodes of a ring that one task searches from.
const RING_TASK: usize = 256;

/// Some whole components of a graph, as a graph of their own.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// The number that each of its nodes has in the whole graph.
    pub nodes: Vec<u32>,
    pub graph: Graph,
}

impl Part {
    /// Some parts of a graph, one after another. There must be one at least.
    pub fn joined(parts: &[Self]) -> Self {
        if let [only] = parts {
            return only.clone();
        }
        let (mut joined, mut rows) = (parts[0].clone(), Vec::new());
        joined.nodes.clear();
        let (mut traits, mut coordinates, mut placed) = (Vec::new(), Vec::new(), Vec::new());
        for Self { nodes, graph: Graph { csr, traits: own, start, .. } } in parts {
            let shifted = |link: &Link| {
                Link::new((joined.nodes.len() + link.neighbor()) as u32, link.is_outgoing())
            };
            rows.push(Rows {
                degrees: (0..nodes.len()).map(|node| csr.degree(node) as u32).collect(),
                links: csr.links.iter().map(shifted).collect(),
                weights: csr.weights.as_deref().cloned().unwrap_or_default(),
            });
            joined.nodes.extend(nodes);
            traits.extend(own.iter());
            coordinates.extend(start.iter().flat_map(|own| own.positions.as_slice()));
            placed.extend(start.iter().flat_map(|own| &own.placed));
        }
        (joined.graph.csr, joined.graph.traits) = (Csr::of_rows(rows), traits.into());
        if let Some(start) = &mut joined.graph.start {
            *start = Start {
                positions: Positions::trusted(start.positions.dimensions(), coordinates),
                placed,
            };
        }
        joined
    }
}

impl Csr {
    /// The components from the largest down, each in the reverse of a breadth-first search from its
    /// best-linked node, as in reverse Cuthill-McKee. `keys` decide between equals. Neighbours then lie near
    /// each other in memory too. With the hubs first, communities were measured to mingle more in a map.
    pub fn canonical_order(&self, keys: &[u64]) -> Vec<u32> {
        let key = |&node: &u32| keys[node as usize];
        let members = self.components().members();
        let root_of = |nodes: &[u32]| {
            let root = nodes.iter().max_by_key(|node| (self.degree(**node as usize), key(node)))?;
            Some((Reverse(nodes.len()), key(root), *root))
        };
        let mut roots = Vec::from_iter(members.iter().filter_map(root_of));
        roots.par_sort_unstable();
        let mut order = Vec::with_capacity(keys.len());
        let parents = Vec::from_iter(keys.iter().map(|_| AtomicU32::new(u32::MAX)));
        for (.., root) in roots {
            let (first, mut ring) = (order.len(), vec![root]);
            parents[root as usize].store(0, Relaxed);
            while !ring.is_empty() {
                let next = self.children(&ring, order.len() as u32 + 1, &parents, keys);
                order.extend(std::mem::replace(&mut ring, next));
            }
            order[first..].reverse();
        }
        order
    }

    /// The next ring of a search, parent by parent. This `ring` has the ranks from `first` on, and a
    /// node's parent is its neighbour of the lowest rank, whichever thread meets it first.
    fn children(&self, ring: &[u32], first: u32, parents: &[AtomicU32], keys: &[u64]) -> Vec<u32> {
        let claim = |(task, nodes): (usize, &[u32])| {
            let mut claims = Vec::new();
            let mut ranks = first + (task * RING_TASK) as u32..;
            for nodes in nodes.chunks(PREFETCHED) {
                self.prefetch(nodes, |other| parents[other].load(Relaxed));
                for (&node, rank) in nodes.iter().zip(&mut ranks) {
                    for link in &self.links[self.entries(node as usize)] {
                        let parent = &parents[link.neighbor()];
                        if parent.load(Relaxed) > rank && parent.fetch_min(rank, Relaxed) > rank {
                            claims.push((rank, link.neighbor() as u32));
                        }
                    }
                }
            }
            claims
        };
        let settle = |claims: Vec<(u32, u32)>| {
            let holds = |&(rank, node): &(u32, u32)| parents[node as usize].load(Relaxed) == rank;
            let keyed = |(rank, node): (u32, u32)| (rank, keys[node as usize], node);
            let mut children = Vec::from_iter(claims.into_iter().filter(holds).map(keyed));
            children.chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);
            Vec::from_iter(children.iter().map(|child| child.2))
        };
        if ring.len() <= RING_TASK {
            return settle(claim((0, ring)));
        }
        let claims: Vec<_> = ring.par_chunks(RING_TASK).enumerate().map(claim).collect();
        concat(claims.into_par_iter().map(settle).collect())
    }

    /// The rows of these nodes, in this order and by their places in it.
    fn renumbered(&self, nodes: &[u32], undirected: bool) -> Self {
        let mut numbers = vec![0; self.node_count()];
        let mut offsets = vec![0; nodes.len() + 1];
        rayon::join(
            || nodes.iter().zip(0..).for_each(|(&node, number)| numbers[node as usize] = number),
            || {
                (0..nodes.len()).for_each(|at| {
                    offsets[at + 1] = offsets[at] + self.degree(nodes[at] as usize) as u32
                })
            },
        );
        let count = offsets[nodes.len()] as usize;
        let mut links = bytemuck::zeroed_vec(count);
        let mut weights = vec![0.0; if self.weights.is_some() { count } else { 0 }];
        let runs =
            (0..nodes.len()).step_by(GRAIN).map(|first| first..nodes.len().min(first + GRAIN));
        let lengths = || runs.clone().map(|run| (offsets[run.end] - offsets[run.start]) as usize);
        let tasks =
            (nodes.par_chunks(GRAIN), split(&mut links, lengths()), split(&mut weights, lengths()));
        tasks.into_par_iter().for_each(|(nodes, links, weights)| {
            self.copy_rows(nodes, &numbers, undirected, links, weights)
        });
        Self::of_arrays(offsets, links, weights)
    }

    #[inline(never)]
    fn copy_rows(
        &self,
        nodes: &[u32],
        numbers: &[u32],
        undirected: bool,
        links: &mut [Link],
        weights: &mut [f32],
    ) {
        // Each of these loops misses the cache, and alone it can wait for many misses at once.
        let spans = Vec::from_iter(nodes.iter().map(|&node| self.entries(node as usize)));
        let entries = Vec::from_iter(spans.iter().cloned().flatten().map(|entry| entry as u32));
        links
            .iter_mut()
            .zip(&entries)
            .for_each(|(link, &entry)| *link = self.links[entry as usize]);
        links
            .iter_mut()
            .for_each(|link| *link = Link::new(numbers[link.neighbor()], link.is_outgoing()));
        // Plain numbers sort fastest, so each link's place is packed below its key.
        let mut keys = Vec::with_capacity(links.len());
        for (&node, span) in nodes.iter().zip(spans) {
            let (first, own) = (keys.len(), numbers[node as usize]);
            let key = |at: usize| u64::from(row_key(own, links[at], undirected)) << 32 | at as u64;
            keys.extend((first..first + span.len()).map(key));
            keys[first..].sort_unstable();
        }
        let places = || keys.iter().map(|&key| key as u32 as usize);
        if let Some(all) = &self.weights {
            let pairs = weights.iter_mut().zip(places());
            pairs.for_each(|(weight, at)| *weight = all[entries[at] as usize]);
        }
        links.copy_from_slice(&Vec::from_iter(places().map(|at| links[at])));
    }
}

impl Graph {
    /// Frees the edges, unless another graph shares them, and says whether it did. Its nodes stay.
    pub(crate) fn release_edges(&mut self) -> bool {
        let is_alone = Arc::strong_count(&self.csr.links) == 1;
        if is_alone {
            let none = Csr::of_arrays(vec![0; self.node_count() + 1], Vec::new(), Vec::new());
            self.csr = Csr { components: self.csr.components.clone(), ..none };
        }
        is_alone
    }

    /// Takes the edges that it has released back from its parts.
    pub(crate) fn restore_edges(&mut self, parts: &[Part]) {
        let Part { nodes, graph } = Part::joined(parts);
        let csr = graph.csr.renumbered(&places_in(&nodes), self.undirected);
        self.csr = Csr { components: self.csr.components.clone(), ..csr };
    }

    /// These nodes, in this order. No edge may leave them.
    pub(crate) fn part(&self, nodes: &[u32]) -> Part {
        let graph = Self {
            csr: self.csr.renumbered(nodes, self.undirected),
            undirected: self.undirected,
            self_loops: 0,
            traits: Vec::from_iter(
                nodes.iter().filter_map(|&node| self.traits.get(node as usize).copied()),
            )
            .into(),
            start: self.start.as_ref().map(|start| start.of_nodes(nodes)),
        };
        Part { nodes: nodes.into(), graph }
    }
}
