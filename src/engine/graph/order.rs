//! An order of the nodes that does not depend on their numbers, and the graph in that order.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::assembly::{HalfEdge, Rows};
use super::{Csr, Graph, Link, PREFETCHED, Start};
use crate::Positions;
use crate::engine::support::GRAIN;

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
        (joined.nodes, joined.graph.traits) = Default::default();
        let (mut coordinates, mut placed) = (Vec::new(), Vec::new());
        for Self { nodes, graph: Graph { csr, traits, start, .. } } in parts {
            let shifted = |link: &Link| {
                Link::new((joined.nodes.len() + link.neighbor()) as u32, link.is_outgoing())
            };
            rows.push(Rows {
                degrees: (0..nodes.len()).map(|node| csr.degree(node) as u32).collect(),
                links: csr.links.iter().map(shifted).collect(),
                weights: csr.weights.as_deref().cloned().unwrap_or_default(),
            });
            joined.nodes.extend(nodes);
            joined.graph.traits_mut().extend(traits.iter());
            coordinates.extend(start.iter().flat_map(|own| own.positions.as_slice()));
            placed.extend(start.iter().flat_map(|own| &own.placed));
        }
        joined.graph.csr = Csr::of_rows(rows);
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
        let (mut order, mut seen) = (Vec::with_capacity(keys.len()), vec![false; keys.len()]);
        for (.., root) in roots {
            let (first, mut next) = (order.len(), order.len());
            order.push(root);
            seen[root as usize] = true;
            while let Some(&node) = order.get(next) {
                let found = order.len();
                if next.is_multiple_of(PREFETCHED) {
                    let ahead = &order[next..found.min(next + PREFETCHED)];
                    self.prefetch(ahead, |other| seen[other].into());
                }
                for link in &self.links[self.entries(node as usize)] {
                    if !std::mem::replace(&mut seen[link.neighbor()], true) {
                        order.push(link.neighbor() as u32);
                    }
                }
                order[found..].sort_unstable_by_key(key);
                next += 1;
            }
            order[first..].reverse();
        }
        order
    }
}

impl Graph {
    /// These nodes, in this order. No edge may leave them.
    pub(crate) fn part(&self, nodes: &[u32]) -> Part {
        let mut numbers = vec![0; self.node_count()];
        nodes.iter().zip(0..).for_each(|(&node, number)| numbers[node as usize] = number);
        let rows = nodes.par_chunks(GRAIN).map(|nodes| {
            // Each of these loops misses the cache, and alone it can wait for many misses at once.
            let spans = Vec::from_iter(nodes.iter().map(|&node| self.csr.entries(node as usize)));
            let mut halves = Vec::new();
            for (&node, span) in nodes.iter().zip(&spans) {
                let key = numbers[node as usize];
                halves.extend(span.clone().map(|entry| HalfEdge {
                    key,
                    link: self.csr.links[entry],
                    weight: self.csr.weight(entry),
                }));
            }
            for HalfEdge { link, .. } in &mut halves {
                *link = Link::new(numbers[link.neighbor()], link.is_outgoing());
            }
            let (mut rows, mut rest) = (Rows::default(), &mut halves[..]);
            for span in spans {
                let (row, after) = rest.split_at_mut(span.len());
                rows.add(row, self.undirected);
                rest = after;
            }
            rows.without_unit_weights()
        });
        let graph = Self {
            csr: Csr::of_rows(rows.collect()),
            undirected: self.undirected,
            self_loops: 0,
            traits: Vec::from_iter(nodes.iter().map(|&node| self.traits[node as usize])).into(),
            start: self.start.as_ref().map(|start| start.of_nodes(nodes)),
        };
        Part { nodes: nodes.into(), graph }
    }
}
