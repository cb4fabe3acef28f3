//! Merges a level's nodes into the clusters that are the nodes of the next.
//!
//! Each node in turn joins the neighbour that pulls it most for its mass, or that neighbour's
//! cluster. Joining a cluster lets a star shrink at once, where matching pairs would take one leaf a
//! level.
//!
//! Threads choose partners for a batch of nodes, and one thread joins them in order. Masses only
//! grow, so a choice stands unless the partner itself has grown. The result is that of one thread.

use rayon::prelude::*;

use super::coarsen::CoarseGraph;
use crate::engine::graph::Partition;
use crate::engine::support::Random;

const UNASSIGNED: u32 = u32::MAX;
/// The most nodes in a batch, and the least in a thread's share of it.
const BATCH: usize = 32_768;
const NODES_PER_TASK: usize = 256;
/// Nodes are visited in a random order of at most this many runs, since the rows of a run lie
/// together in memory.
const MAX_SHUFFLED: usize = 32_768;

/// A node's cluster, with its mass and whether it is fixed. Without a cluster they are the node's.
#[derive(Clone, Copy, PartialEq)]
struct Holder {
    cluster: u32,
    mass: f32,
    fixed: bool,
}

struct Clustering<'a> {
    level: &'a CoarseGraph,
    of_nodes: Vec<u32>,
    clusters: Vec<Holder>,
}

impl CoarseGraph {
    /// The next level, and which of its nodes holds each of these.
    pub fn coarser(&self, random: &mut Random) -> (Self, Partition) {
        let partition = cluster(self, random);
        (self.merged(&partition), partition)
    }
}

fn cluster(level: &CoarseGraph, random: &mut Random) -> Partition {
    let (csr, nodes) = (&level.csr, level.nodes.len());
    let mut state = Clustering { level, of_nodes: vec![UNASSIGNED; nodes], clusters: Vec::new() };
    // Nodes with few links choose first.
    let mut by_degree = vec![Vec::new(); usize::BITS as usize];
    for node in random.shuffled_runs(nodes, MAX_SHUFFLED) {
        by_degree[(2 * csr.degree(node as usize) + 1).ilog2() as usize].push(node);
    }
    let order = by_degree.concat();
    // Whole components have no neighbours left, and are paired with each other.
    let mut lone = None;
    for batch in order.chunks((nodes / 32).clamp(1, BATCH)) {
        let choices = batch.par_iter().with_min_len(NODES_PER_TASK).map(|&node| {
            let node = node as usize;
            if state.of_nodes[node] == UNASSIGNED { state.choose(node) } else { None }
        });
        for (&node, choice) in batch.iter().zip(choices.collect::<Vec<_>>()) {
            let node = node as usize;
            if state.of_nodes[node] != UNASSIGNED {
                continue;
            }
            let partner = match choice {
                Some((partner, seen)) if state.holder(partner) == seen => Some(partner),
                Some(_) => state.choose(node).map(|(partner, _)| partner),
                None if csr.degree(node) == 0 && !level.nodes[node].fixed => {
                    let partner = lone.take();
                    lone = partner.is_none().then_some(node);
                    partner
                }
                None => None,
            };
            state.join(node, partner);
        }
    }
    Partition { count: state.clusters.len(), of_nodes: state.of_nodes }
}

impl Clustering<'_> {
    #[inline]
    fn holder(&self, node: usize) -> Holder {
        self.clusters.get(self.of_nodes[node] as usize).copied().unwrap_or_else(|| {
            let own = self.level.nodes[node];
            Holder { cluster: UNASSIGNED, mass: own.mass, fixed: own.fixed }
        })
    }

    fn choose(&self, node: usize) -> Option<(usize, Holder)> {
        let is_fixed = self.level.nodes[node].fixed;
        let scored = self.level.csr.row(node).filter_map(|(link, weight)| {
            let holder = self.holder(link.neighbor());
            (!(is_fixed && holder.fixed)).then_some((weight / holder.mass, link.neighbor()))
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, best)| (best, self.holder(best)))
    }

    fn join(&mut self, node: usize, partner: Option<usize>) {
        let own = self.holder(node);
        let nobody = Holder { cluster: UNASSIGNED, mass: 0.0, fixed: false };
        let mut holder = partner.map_or(nobody, |partner| self.holder(partner));
        if holder.cluster == UNASSIGNED {
            holder.cluster = self.clusters.len() as u32;
            self.clusters.push(holder);
        }
        holder.mass += own.mass;
        holder.fixed |= own.fixed;
        self.clusters[holder.cluster as usize] = holder;
        self.of_nodes[node] = holder.cluster;
        if let Some(partner) = partner {
            self.of_nodes[partner] = holder.cluster;
        }
    }
}
