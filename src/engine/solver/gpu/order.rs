//! The order in which the device stores the nodes.
//!
//! The gather reads the position of every neighbour, so neighbours should be stored near each other.
//! Lanes in step wait for the longest of their rows, so rows of like length should be too.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::tuning::WIDE;
use super::types::Node;
use crate::Positions;
use crate::engine::graph::{Csr, Link};
use crate::engine::support::{GRAIN, morton_code, padded, places_in, split};
use crate::engine::system::Particle;

/// Within this many slots, rows are ordered by length. More even the lanes out, and scatter their reads.
const WINDOW: usize = 1024;
/// The rows by which two orders are compared.
const SAMPLED_ROWS: usize = 1024;

/// A node's *slot* is its place in every buffer but `positions`, whose layout is public.
pub struct Order {
    /// The node in each slot.
    pub nodes: Vec<u32>,
    /// The slot of each node. Those of removed nodes follow, for new ones to take.
    pub slots: Vec<u32>,
    /// How many nodes there are without those.
    pub count: usize,
    /// Where each slot's row started at first, and after the last, where it ended.
    pub first_links: Vec<u32>,
    /// By their slots, the rows that edits have changed since.
    pub edited: BTreeMap<u32, Row>,
}

/// A row as the device holds it.
#[derive(Clone, Default)]
pub struct Row {
    pub first: u32,
    pub room: u32,
    /// They lead to slots, in no order.
    pub links: Vec<Link>,
    pub weights: Vec<f32>,
}

impl Order {
    /// A graph that fits one workgroup has nothing to gain, and keeps its own order.
    pub fn new(csr: &Csr, start: &Positions) -> Self {
        let nodes = match csr.node_count() as u32 {
            count @ ..=WIDE => (0..count).collect(),
            _ => for_the_gather(csr, start),
        };
        let ends = nodes.iter().scan(0, |end, &node| {
            *end += csr.degree(node as usize) as u32;
            Some(*end)
        });
        let first_links = [0].into_iter().chain(ends).collect();
        let (count, edited) = (nodes.len(), BTreeMap::new());
        Self { slots: places_in(&nodes), nodes, count, first_links, edited }
    }

    /// Where a slot's row starts, and its length.
    pub fn span(&self, slot: usize) -> [u32; 2] {
        match self.edited.get(&(slot as u32)) {
            Some(row) => [row.first, row.links.len() as u32],
            None => [self.first_links[slot], self.first_links[slot + 1] - self.first_links[slot]],
        }
    }

    pub fn node_in(&self, slot: usize, particles: &[Particle]) -> Node {
        let (node, [first_link, degree]) = (self.nodes[slot] as usize, self.span(slot));
        let particle = particles.get(node).copied().unwrap_or(Particle::HIDDEN);
        Node { first_link, degree, ..Node::new(node, particle) }
    }

    pub fn degrees(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.nodes.len()).map(|slot| self.span(slot)[1])
    }

    /// What the device holds for each slot, in the order of the nodes.
    pub fn by_node<T: Copy>(&self, stored: impl IntoIterator<Item = T>) -> Vec<T> {
        let stored: Vec<_> = stored.into_iter().collect();
        self.slots[..self.count].iter().map(|&slot| stored[slot as usize]).collect()
    }

    /// Cuts the slots into runs whose rows have at most this many links, or else into single rows.
    pub fn runs_of(&self, links: usize) -> impl Iterator<Item = Range<usize>> {
        let run_from = move |first: usize| {
            let start = self.first_links[first];
            let fitting = self.first_links[first + 1..]
                .partition_point(|&end| (end - start) as usize <= links);
            (first + 1 < self.first_links.len()).then_some(first..first + fitting.max(1))
        };
        std::iter::successors(run_from(0), move |last| run_from(last.end))
    }

    /// A value for each link of these slots, as they are stored, from its node and its entry in `csr`.
    /// Edited rows are left out.
    pub fn rows<T: Copy + Default + Send>(
        &self,
        slots: Range<usize>,
        csr: &Csr,
        of_entry: impl Fn(usize, usize) -> T + Sync,
    ) -> Vec<T> {
        let length = |first, end: usize| (self.first_links[end] - self.first_links[first]) as usize;
        let mut values = vec![T::default(); length(slots.start, slots.end)];
        let runs = slots.clone().step_by(GRAIN);
        let parts =
            split(&mut values, runs.map(|first| length(first, slots.end.min(first + GRAIN))));
        parts.into_par_iter().enumerate().for_each(|(run, mut part)| {
            for slot in (slots.start + run * GRAIN..slots.end).take(GRAIN) {
                let row = part.split_off_mut(..length(slot, slot + 1)).unwrap_or_default();
                let node = self.nodes[slot] as usize;
                if !self.edited.contains_key(&(slot as u32)) {
                    let pairs = row.iter_mut().zip(csr.entries(node));
                    pairs.for_each(|(value, entry)| *value = of_entry(node, entry));
                }
            }
        });
        values
    }
}

impl Link {
    /// The same link, to the slot of its neighbour.
    pub(super) fn to_slot(self, slots: &[u32]) -> Self {
        Self::new(slots[self.neighbor()], self.is_outgoing())
    }
}

fn for_the_gather(csr: &Csr, start: &Positions) -> Vec<u32> {
    // Positions that are still random say less about neighbours than the given numbering does.
    let given = Vec::from_iter(0..csr.node_count() as u32);
    let by_place = along_morton_curve(start);
    // The given order is its own inverse.
    let is_nearer = spread(csr, &places_in(&by_place)) < spread(csr, &given);
    let mut nodes = if is_nearer { by_place } else { given };
    let degree = |&node: &u32| csr.degree(node as usize) as u32;
    nodes.par_chunks_mut(WINDOW).for_each(|run| run.sort_by_key(|node| Reverse(degree(node))));
    nodes
}

/// By x and y alone, on a grid over the box round the nodes.
fn along_morton_curve(positions: &Positions) -> Vec<u32> {
    let point = |node: usize| glam::DVec2::from(padded::<2>(&positions[node]).map(f64::from));
    let points = || (0..positions.len()).map(point);
    let low = points().reduce(glam::DVec2::min).unwrap_or_default();
    let side = (points().reduce(glam::DVec2::max).unwrap_or_default() - low).max_element();
    let keys = (0..positions.len()).into_par_iter().with_min_len(GRAIN).map(|node| {
        let cell = (point(node) - low) / side * f64::from(u32::MAX);
        (morton_code(cell.x as u32, cell.y as u32), node as u32)
    });
    let mut keys: Vec<_> = keys.collect();
    keys.par_sort_unstable();
    keys.into_iter().map(|(_, node)| node).collect()
}

/// The bits that it takes to say how far the neighbours of some nodes are stored from them.
fn spread(csr: &Csr, slots: &[u32]) -> u64 {
    let rows = (0..slots.len()).step_by(slots.len().div_ceil(SAMPLED_ROWS).max(1));
    let gaps = rows.flat_map(|node| {
        csr.row(node).map(move |(link, _)| slots[node].abs_diff(slots[link.neighbor()]))
    });
    gaps.map(|gap| u64::from(u32::BITS - gap.leading_zeros())).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;
    use crate::engine::solver::gpu::work::Work;
    use crate::engine::support::{Random, hash};

    const SIDE: u32 = 200;

    /// A grid whose nodes are numbered by `number`, and its true positions.
    fn grid(number: impl Fn(u32) -> u32) -> (Graph, Positions) {
        let rows = (0..SIDE * SIDE).filter(|at| at % SIDE > 0).map(|at| (at - 1, at));
        let edges = rows.chain((SIDE..SIDE * SIDE).map(|at| (at - SIDE, at)));
        let mut points = vec![[0.0; 2]; (SIDE * SIDE) as usize];
        for at in 0..SIDE * SIDE {
            points[number(at) as usize] = [(at % SIDE) as f32, (at / SIDE) as f32];
        }
        let graph = Graph::from_edges(edges.map(|(a, b)| (number(a), number(b)))).unwrap();
        (graph, Positions::trusted(2, points.concat()))
    }

    fn share_of_links_within_a_window(csr: &Csr, order: &Order) -> f64 {
        let gap = |node: usize, other: usize| order.slots[node].abs_diff(order.slots[other]);
        let near = |node| csr.row(node).filter(move |(link, _)| gap(node, link.neighbor()) < 1024);
        (0..csr.node_count()).flat_map(near).count() as f64 / csr.links.len() as f64
    }

    #[test]
    fn neighbours_are_stored_near_by_their_places_or_their_numbers() {
        let mut shuffled: Vec<_> = (0..SIDE * SIDE).collect();
        shuffled.sort_by_key(|&at| hash(at));
        let (graph, places) = grid(|at| shuffled[at as usize]);
        let order = Order::new(&graph.csr, &places);
        assert!(share_of_links_within_a_window(&graph.csr, &order) > 0.9);

        let (graph, mut random) = (grid(|at| at).0, Random::new(1));
        let noise = Positions::trusted(2, (0..2 * SIDE * SIDE).map(|_| random.signed()).collect());
        let order = Order::new(&graph.csr, &noise);
        assert!(share_of_links_within_a_window(&graph.csr, &order) > 0.9);
    }

    #[test]
    fn rows_that_are_made_in_pieces_are_the_whole_rows() {
        let graph = crate::generate::social(9000, 30_000, 1).unwrap();
        let order = Order::new(&graph.csr, &Positions::zeros(2, 9000));
        let whole = order.nodes.iter().flat_map(|&node| graph.csr.entries(node as usize));
        for most in [7, 40_000, 60_000] {
            let pieces = Vec::from_iter(order.runs_of(most).map(|slots| {
                let piece = order.rows(slots.clone(), &graph.csr, |_, entry| entry);
                assert!(piece.len() <= most || slots.len() == 1);
                piece
            }));
            assert!(pieces.concat().into_iter().eq(whole.clone()));
        }
    }

    #[test]
    fn lanes_get_rows_of_like_length() {
        let edges =
            (1..20_000).flat_map(|node| (0..3).map(move |i| (node, hash(3 * node + i) % node)));
        let graph = Graph::from_edges(edges).unwrap();
        let order = Order::new(&graph.csr, &Positions::trusted(2, vec![0.0; 40_000]));
        assert!(Work::of_gather(order.degrees(), 64).lane_use() > 0.9);
    }
}
