//! Builds a CSR from a list of edges, on all threads.
//!
//! Each edge is two half-edges, one for the row of each end. Every run of the list sorts its
//! half-edges by bucket, which is a range of rows. Every bucket then gathers its share of all runs,
//! sorts it into rows and merges repeats. Both sorts are stable, so repeats keep the input's order
//! and no sum depends on the threads.

use rayon::prelude::*;

use super::Edge;
use super::csr::{Csr, Link};
use crate::engine::support::concat;

/// The least edges in a run and rows in a bucket.
const LEAST_RUN: usize = 1 << 15;
const LEAST_BUCKET: usize = 1 << 10;
const MOST_BUCKETS: usize = 2048;
/// Fewer runs are larger, and the allocator gives only large blocks back to the system.
const MOST_RUNS: usize = 48;

#[derive(Clone, Copy, Default)]
pub(super) struct HalfEdge {
    /// What it is sorted by: its row, and within that its neighbour and direction.
    pub key: u32,
    pub link: Link,
    pub weight: f32,
}

impl HalfEdge {
    #[inline]
    pub fn both(Edge { source, target, weight }: Edge) -> [Self; 2] {
        let half = |key, other, out| Self { key, link: Link::new(other, out), weight };
        [half(source, target, true), half(target, source, false)]
    }
}

/// Some rows that follow each other.
#[derive(Default)]
pub(super) struct Rows {
    pub degrees: Vec<u32>,
    pub links: Vec<Link>,
    /// May be empty if all are 1.
    pub weights: Vec<f32>,
}

impl Csr {
    /// Merges repeats and drops self-loops. The ends must be below `nodes`. Without `weights`, each
    /// edge weighs 1.
    pub fn new(nodes: usize, edges: Vec<(u32, u32)>, weights: &[f32], undirected: bool) -> Self {
        let shift = nodes.div_ceil(MOST_BUCKETS).max(LEAST_BUCKET).next_power_of_two().ilog2();
        let buckets = nodes.div_ceil(1 << shift);
        let run = edges.len().div_ceil(MOST_RUNS).max(LEAST_RUN);
        let runs = edges.par_chunks(run).enumerate().map(|(index, edges)| {
            let mut halves = Vec::with_capacity(2 * edges.len());
            for (edge, &(source, target)) in (index * run..).zip(edges) {
                let weight = weights.get(edge).copied().unwrap_or(1.0);
                if source != target {
                    halves.extend(HalfEdge::both(Edge::new(source, target, weight)));
                }
            }
            counting_sort(&[&halves], buckets, |half| half.key as usize >> shift)
        });
        let runs: Vec<_> = runs.collect();
        drop(edges);
        let rows = (0..buckets).into_par_iter().map(|bucket| {
            let shares =
                runs.iter().map(|(halves, starts)| &halves[starts[bucket]..starts[bucket + 1]]);
            let shares = Vec::from_iter(shares);
            let first = bucket << shift;
            let count = (nodes - first).min(1 << shift);
            let (mut halves, starts) =
                counting_sort(&shares, count, |half| half.key as usize - first);
            let mut rows = Rows { links: Vec::with_capacity(halves.len()), ..Rows::default() };
            starts.windows(2).for_each(|row| rows.add(&mut halves[row[0]..row[1]], undirected));
            rows.without_unit_weights()
        });
        let rows = rows.collect();
        drop(runs);
        Self::of_rows(rows)
    }

    pub(super) fn of_rows(parts: Vec<Rows>) -> Self {
        let mut offsets =
            Vec::with_capacity(1 + parts.iter().map(|part| part.degrees.len()).sum::<usize>());
        offsets.push(0);
        for degree in parts.iter().flat_map(|part| &part.degrees) {
            offsets.push(offsets[offsets.len() - 1] + degree);
        }
        let is_weighted = parts.iter().any(|part| !part.weights.is_empty());
        let columns = parts.into_par_iter().map(|Rows { links, mut weights, .. }| {
            weights.resize(if is_weighted { links.len() } else { 0 }, 1.0);
            (links, weights)
        });
        let (links, weights): (Vec<_>, Vec<_>) = columns.unzip();
        Self::of_arrays(offsets, concat(links), concat(weights))
    }

    /// Without `weights`, each edge weighs 1.
    pub(super) fn of_arrays(offsets: Vec<u32>, links: Vec<Link>, weights: Vec<f32>) -> Self {
        let weights = weights.iter().any(|&weight| weight != 1.0).then(|| weights.into());
        let (offsets, links, components) = (offsets.into(), links.into(), Default::default());
        Self {
            offsets,
            links,
            weights,
            weights_follow_degrees: false,
            clusters: None,
            is_local: false,
            components,
        }
    }
}

impl Rows {
    fn without_unit_weights(mut self) -> Self {
        if self.weights.iter().all(|&weight| weight == 1.0) {
            self.weights = Vec::new();
        }
        self
    }

    pub fn add(&mut self, row: &mut [HalfEdge], undirected: bool) {
        row.iter_mut().for_each(|half| half.key = row_key(half.key, half.link, undirected));
        row.sort_by_key(|half| half.key);
        let before = self.links.len();
        for repeats in row.chunk_by(|a, b| a.key == b.key) {
            self.links.push(repeats[0].link);
            // In `f32` the sum would depend on the order of the repeats.
            let sum: f64 = repeats.iter().map(|half| f64::from(half.weight)).sum();
            self.weights.push((sum as f32).min(f32::MAX));
        }
        self.degrees.push((self.links.len() - before) as u32);
    }
}

/// What a node's row is sorted by. Of two opposite edges, the one towards the lower node comes first in
/// both rows.
#[inline]
pub(super) fn row_key(node: u32, link: Link, undirected: bool) -> u32 {
    let rises = link.is_outgoing() == ((node as usize) < link.neighbor());
    (link.neighbor() as u32) << 1 | u32::from(rises && !undirected)
}

/// Also gives where each key starts, and where the last ends.
fn counting_sort(
    parts: &[&[HalfEdge]],
    keys: usize,
    key: impl Fn(&HalfEdge) -> usize,
) -> (Vec<HalfEdge>, Vec<usize>) {
    let mut starts = vec![0; keys + 1];
    parts.iter().copied().flatten().for_each(|half| starts[key(half) + 1] += 1);
    // Each counter stands one place late, so that the scatter leaves it at its key's end.
    let mut total = 0;
    starts.iter_mut().for_each(|start| total += std::mem::replace(start, total));
    let mut sorted = vec![HalfEdge::default(); total];
    parts.iter().copied().flatten().for_each(|half| {
        let next = &mut starts[key(half) + 1];
        sorted[*next] = *half;
        *next += 1;
    });
    (sorted, starts)
}
