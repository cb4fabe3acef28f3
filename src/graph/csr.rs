//! The adjacency matrix in compressed sparse row (CSR) form: one array holds every node's links,
//! row after row, and another says where each row starts.

use std::ops::Range;

use rayon::prelude::*;

use super::Edge;

/// One end of an edge: the node at the other end, and whether the edge points there.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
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
}

/// Every edge appears twice, once in the row of each end, so that a node can gather its pull
/// without writing to any other. Rows are sorted by neighbour.
#[derive(Clone, Debug)]
pub(crate) struct Csr {
    /// Where each row starts, and after the last, where it ends.
    pub offsets: Vec<u32>,
    pub links: Vec<Link>,
    /// One for each link, or `None` while all are 1.
    pub weights: Option<Vec<f32>>,
}

/// An edge as seen from its lower end.
struct Record {
    low: u32,
    link: Link,
    weight: f32,
    /// Its place in the input, which decides the direction of a merged undirected edge.
    order: u32,
}

impl Csr {
    /// Merges repeats and drops self-loops. The ends must be below `nodes`.
    pub fn new(nodes: usize, edges: impl Iterator<Item = Edge>, undirected: bool) -> Self {
        let records = merged_records(edges, undirected);
        let mut offsets = vec![0u32; nodes + 1];
        for record in &records {
            offsets[record.low as usize + 1] += 1;
            offsets[record.link.neighbor() + 1] += 1;
        }
        for node in 0..nodes {
            offsets[node + 1] += offsets[node];
        }

        let mut next = offsets.clone();
        let mut links = vec![Link::default(); 2 * records.len()];
        let weighted = records.iter().any(|record| record.weight != 1.0);
        let mut weights = weighted.then(|| vec![0.0; links.len()]);
        for Record { low, link, weight, .. } in records {
            let back = Link::new(low, !link.is_outgoing());
            for (node, link) in [(low as usize, link), (link.neighbor(), back)] {
                let entry = next[node] as usize;
                next[node] += 1;
                links[entry] = link;
                if let Some(weights) = &mut weights {
                    weights[entry] = weight;
                }
            }
        }
        Self { offsets, links, weights }
    }

    pub fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.links.len() / 2
    }

    /// The places of a node's links in `links` and `weights`.
    #[inline(always)]
    pub fn entries(&self, node: usize) -> Range<usize> {
        self.offsets[node] as usize..self.offsets[node + 1] as usize
    }

    pub fn degree(&self, node: usize) -> usize {
        self.entries(node).len()
    }

    pub fn weight(&self, entry: usize) -> f32 {
        self.weights.as_ref().map_or(1.0, |weights| weights[entry])
    }

    pub fn set_weight(&mut self, entry: usize, weight: f32) {
        self.weights.get_or_insert_with(|| vec![1.0; self.links.len()])[entry] = weight;
    }

    /// A node's links with their weights.
    pub fn row(&self, node: usize) -> impl Iterator<Item = (Link, f32)> {
        self.entries(node).map(|entry| (self.links[entry], self.weight(entry)))
    }

    /// The distinct nodes linked to a node, in ascending order.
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

    /// The entries of the edge from `source` to `target`, in the source's row and in the target's.
    pub fn find(&self, source: usize, target: usize) -> Option<[usize; 2]> {
        let entry = |node: usize, neighbor: usize, outgoing: bool| {
            let entries = self.entries(node);
            let before =
                self.links[entries.clone()].partition_point(|link| link.neighbor() < neighbor);
            let wanted = Link::new(neighbor as u32, outgoing);
            entries.skip(before).take(2).find(|&entry| self.links[entry].0 == wanted.0)
        };
        Some([entry(source, target, true)?, entry(target, source, false)?])
    }
}

fn merged_records(edges: impl Iterator<Item = Edge>, undirected: bool) -> Vec<Record> {
    let mut records = Vec::with_capacity(edges.size_hint().0);
    for (order, Edge { source, target, weight }) in (0..).zip(edges) {
        if source != target {
            let link = Link::new(source.max(target), source < target);
            records.push(Record { low: source.min(target), link, weight, order });
        }
    }
    let identity = |record: &Record| {
        u64::from(record.low) << 32 | u64::from(record.link.0 | u32::from(undirected))
    };
    records.par_sort_unstable_by_key(|record| {
        u128::from(identity(record)) << 32 | u128::from(record.order)
    });
    records.dedup_by(|repeat, first| {
        let same = identity(repeat) == identity(first);
        if same {
            first.weight = (first.weight + repeat.weight).min(f32::MAX);
        }
        same
    });
    records
}
