//! The adjacency matrix in compressed sparse row (CSR) form: one array holds every node's links,
//! row after row, and another says where each row starts.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::{Edge, Partition};
use crate::engine::support::{GRAIN, split};

/// The rows of this many nodes fit the first-level cache, with what they look up.
pub(crate) const PREFETCHED: usize = 64;
/// A graph of fewer nodes is in the cache anyway.
pub(crate) const CACHED_NODES: usize = 65_536;

/// One end of an edge: the node at the other end, and whether the edge points there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Link(u32);

impl Link {
    pub fn new(neighbor: u32, outgoing: bool) -> Self {
        Self(neighbor << 1 | u32::from(outgoing))
    }

    #[inline(always)]
    pub fn neighbor(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline(always)]
    pub fn is_outgoing(self) -> bool {
        self.0 & 1 == 1
    }

    /// The node that the edge leaves, for a link in the row of `node`.
    #[inline]
    pub fn source(self, node: usize) -> usize {
        if self.is_outgoing() { node } else { self.neighbor() }
    }
}

/// Every edge appears twice, once in the row of each end, so that a node can gather its pull
/// without writing to any other. Rows are sorted by neighbour, except in a
/// [quotient graph](Partition::contract). Clones share their arrays.
#[derive(Clone, Debug)]
pub(crate) struct Csr {
    /// Where each row starts, and after the last, where it ends.
    pub offsets: Arc<Vec<u32>>,
    pub links: Arc<Vec<Link>>,
    /// One for each link, or `None` while all are 1 or follow the degrees.
    pub weights: Option<Arc<Vec<f32>>>,
    /// Whether each weight is the mean of one over the degrees of its ends. Those are not stored.
    pub weights_follow_degrees: bool,
    /// The levels of one run of Leiden under such weights, if the nodes are numbered by them.
    pub clusters: Option<Arc<[Partition]>>,
    /// Whether most neighbours have near numbers, as they do then.
    pub is_local: bool,
    pub(super) components: Arc<OnceLock<Partition>>,
}

impl Csr {
    pub fn of_edges(nodes: usize, edges: impl Iterator<Item = Edge>, undirected: bool) -> Self {
        let (pairs, weights): (_, Vec<_>) =
            edges.map(|edge| ((edge.source, edge.target), edge.weight)).unzip();
        Self::new(nodes, pairs, &weights, undirected)
    }

    /// The same edges, each of weight 1.
    pub fn unweighted(&self) -> Self {
        if self.is_weighted() { self.with_weights(None) } else { self.clone() }
    }

    pub fn is_weighted(&self) -> bool {
        self.weights.is_some() || self.weights_follow_degrees
    }

    /// The same edges, with weights that follow the degrees.
    pub fn weighted_by_degrees(&self) -> Self {
        Self { weights_follow_degrees: true, ..self.with_weights(None) }
    }

    fn with_weights(&self, weights: Option<Arc<Vec<f32>>>) -> Self {
        Self { weights, weights_follow_degrees: false, clusters: None, ..self.clone() }
    }

    /// The same edges, with the weight that `weigh` gives for each row and entry.
    pub fn reweighted(&self, weigh: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        let nodes = self.node_count();
        let mut weights = vec![0.0; self.links.len()];
        let rows = |first: usize| first..nodes.min(first + GRAIN);
        let length = |first: usize| (self.offsets[rows(first).end] - self.offsets[first]) as usize;
        let parts = split(&mut weights, (0..nodes).step_by(GRAIN).map(length));
        parts.into_par_iter().enumerate().for_each(|(part, weights)| {
            let start = self.offsets[part * GRAIN] as usize;
            for node in rows(part * GRAIN) {
                self.entries(node).for_each(|entry| weights[entry - start] = weigh(node, entry));
            }
        });
        self.with_weights(Some(weights.into()))
    }

    /// The same for weights that `weigh` raises to a power. A positive one keeps their order, and so
    /// the clusters still serve.
    pub fn raised(&self, power: f64, weigh: impl Fn(f32) -> f32 + Sync) -> Self {
        let clusters = self.clusters.clone().filter(|_| power > 0.0);
        Self { clusters, ..self.reweighted(|node, entry| weigh(self.weight(node, entry))) }
    }

    /// The weight of each node's edges.
    pub fn volumes(&self) -> Vec<f64> {
        let volume = |node| match self.is_weighted() {
            true => self.row(node).map(|(_, weight)| f64::from(weight)).sum(),
            false => self.degree(node) as f64,
        };
        (0..self.node_count()).into_par_iter().with_min_len(GRAIN).map(volume).collect()
    }

    pub fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.links.len() / 2
    }

    /// The number of nodes that have an edge.
    pub fn linked_count(&self) -> usize {
        (0..self.node_count()).filter(|&node| self.degree(node) > 0).count()
    }

    /// The places of a node's links in `links` and `weights`.
    #[inline(always)]
    pub fn entries(&self, node: usize) -> Range<usize> {
        self.offsets[node] as usize..self.offsets[node + 1] as usize
    }

    #[inline]
    pub fn degree(&self, node: usize) -> usize {
        self.entries(node).len()
    }

    /// The weight at an entry of a node's row.
    #[inline]
    pub fn weight(&self, node: usize, entry: usize) -> f32 {
        match &self.weights {
            Some(weights) => weights[entry],
            None => self.unstored_weight(node, self.links[entry]),
        }
    }

    #[inline]
    fn unstored_weight(&self, node: usize, link: Link) -> f32 {
        if !self.weights_follow_degrees {
            return 1.0;
        }
        let half = |node: usize| 0.5 / self.degree(node) as f32;
        half(node) + half(link.neighbor())
    }

    pub fn set_weight(&mut self, entry: usize, weight: f32) {
        if self.weights.is_none() {
            *self = self.reweighted(|node, entry| self.weight(node, entry));
        }
        self.weights.iter_mut().for_each(|weights| Arc::make_mut(weights)[entry] = weight);
        self.clusters = None;
    }

    /// Whether both have the very same links, whatever their weights.
    pub fn shares_links_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.links, &other.links)
    }

    /// Brings the rows of some nodes into the cache, and what `look_up` reads for each neighbour.
    ///
    /// Code that branches on what it reads waits for each miss in turn. Here many wait at once.
    #[inline(never)]
    pub fn prefetch(&self, nodes: &[u32], look_up: impl Fn(usize) -> u32) {
        if self.node_count() < CACHED_NODES || self.is_local {
            return;
        }
        let weights = self.weights.as_ref().map_or(&[][..], |weights| weights);
        let mut read = 0;
        for first in nodes.iter().map(|&node| self.offsets[node as usize] as usize) {
            read ^= self.links.get(first).map_or(0, |link| link.0);
            read ^= weights.get(first).map_or(0, |weight| weight.to_bits());
        }
        for &node in nodes {
            let row = &self.links[self.entries(node as usize)];
            read = row.iter().fold(read, |read, link| read ^ look_up(link.neighbor()));
        }
        std::hint::black_box(read);
    }

    /// A node's links with their weights.
    #[inline]
    pub fn row(&self, node: usize) -> impl Iterator<Item = (Link, f32)> {
        let weights = self.weights.as_ref().map_or(&[][..], |weights| &weights[self.entries(node)]);
        let links = self.links[self.entries(node)].iter().enumerate();
        links.map(move |(place, &link)| {
            (link, weights.get(place).copied().unwrap_or_else(|| self.unstored_weight(node, link)))
        })
    }

    /// The distinct nodes linked to a node, each with the weight of both directions.
    pub fn ties(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        let mut row =
            self.row(node).map(|(link, weight)| (link.neighbor(), weight.into())).peekable();
        std::iter::from_fn(move || {
            let (other, weight): (usize, f64) = row.next()?;
            Some((other, weight + row.next_if(|next| next.0 == other).map_or(0.0, |next| next.1)))
        })
    }

    /// The distinct nodes linked to a node, in the order of its row.
    pub fn neighbors(&self, node: usize) -> impl Iterator<Item = usize> {
        let row = &self.links[self.entries(node)];
        row.chunk_by(|a, b| a.neighbor() == b.neighbor()).map(|same| same[0].neighbor())
    }

    /// The linked pairs of nodes, each once, lower number first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.node_count()).flat_map(|low| {
            self.neighbors(low).filter(move |&high| high > low).map(move |high| (low, high))
        })
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        (0..self.node_count()).flat_map(|node| {
            let outgoing = self.row(node).filter(|(link, _)| link.is_outgoing());
            outgoing
                .map(move |(link, weight)| Edge::new(node as u32, link.neighbor() as u32, weight))
        })
    }

    /// The edge from `source` to `target`: each of the two nodes, with the entry in its row.
    pub fn find(&self, source: usize, target: usize) -> Option<[(usize, usize); 2]> {
        let entry = |node: usize, neighbor: usize, outgoing: bool| {
            let entries = self.entries(node);
            let before =
                self.links[entries.clone()].partition_point(|link| link.neighbor() < neighbor);
            let wanted = Link::new(neighbor as u32, outgoing);
            entries.skip(before).take(2).find(|&entry| self.links[entry].0 == wanted.0)
        };
        Some([(source, entry(source, target, true)?), (target, entry(target, source, false)?)])
    }
}
