//! The Leiden algorithm (Traag, Waltman and van Eck, Scientific Reports 9, 2019), for modularity.
//!
//! Each level runs three phases. *Local moving* takes nodes to the communities that raise
//! modularity most. *Refinement* cuts each community into connected parts. *Aggregation* makes
//! each part a node of the next level, which starts in the community that the part was cut from.
//!
//! A node's *volume* is the weight of its edges. Joining a group gains it the weight of its edges
//! into the group, less `resolution · own volume · group's volume / whole volume`.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::local_moving::move_nodes;
use crate::graph::{Csr, Partition, Tally};
use crate::support::random::Random;

/// The algorithm runs again from its own result, and a third time on a graph of fewer edges than
/// this. There it costs next to nothing, and the luck of one order counts for more.
pub(super) const SMALL_GRAPH: usize = 500_000;
/// Refinement is cut into about so many tasks.
const TASKS: usize = 1024;
/// Nodes are visited in a random order of at most so many runs, since the rows of a run lie
/// together in memory.
const MAX_SHUFFLED: usize = 8192;

/// The levels from the finest up. Each partitions the groups of the one before, and the groups of
/// the last are the communities. There is no level if no two nodes are better off together.
pub(crate) fn hierarchy(csr: &Csr, resolution: f64, seed: u64) -> Vec<Partition> {
    let volume = |node| csr.row(node).map(|(_, weight)| f64::from(weight)).sum();
    let volumes: Vec<f64> = (0..csr.node_count()).into_par_iter().map(volume).collect();
    let density = resolution / volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let (mut random, mut levels) = (Random::new(seed), Vec::new());
    for _ in 0..if csr.edge_count() < SMALL_GRAPH { 3 } else { 2 } {
        let start = flatten(&levels, csr.node_count());
        // Handing out tasks is cheaper from within the pool.
        levels =
            rayon::scope(|_| climb(Level { csr, volumes: &volumes, density }, start, &mut random));
    }
    levels
}

/// Each node's group after all these levels.
pub(crate) fn flatten(levels: &[Partition], nodes: usize) -> Vec<u32> {
    let top = levels.last().map_or(nodes, |level| level.count);
    levels.iter().rev().fold((0..top as u32).collect(), |above: Vec<u32>, level| {
        level.of_nodes.iter().map(|&group| above[group as usize]).collect()
    })
}

/// One run, from the communities `start` on this level up to where nothing merges.
fn climb(level: Level<'_>, start: Vec<u32>, random: &mut Random) -> Vec<Partition> {
    let nodes = level.volumes.len();
    let communities = move_nodes(level, start, random.shuffled_runs(nodes, MAX_SHUFFLED).collect());
    let parts = level.refine(&communities, random.bits());
    if parts.count == nodes {
        return Vec::new();
    }
    let mut start = vec![0; parts.count];
    for (&part, &community) in parts.of_nodes.iter().zip(&communities.of_nodes) {
        start[part as usize] = community;
    }
    let (csr, volumes) = (parts.contract(level.csr), parts.sums(level.volumes.iter().copied()));
    let mut levels = climb(Level { csr: &csr, volumes: &volumes, ..level }, start, random);
    levels.insert(0, parts);
    levels
}

#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    pub csr: &'a Csr,
    pub volumes: &'a [f64],
    /// The resolution over the whole volume.
    pub density: f64,
}

impl Level<'_> {
    /// Within each community, every node that is still alone joins the part that it gains most by.
    /// A part only ever grows along an edge, so it is connected.
    fn refine(self, communities: &Partition, seed: u32) -> Partition {
        let members = communities.members();
        // A part is known by its first node's rank among the members of all communities, so one
        // look tells a neighbour's part and community. Only the community's thread writes it.
        let parts: Vec<_> = members.ranks().into_iter().map(AtomicU32::new).collect();
        // The largest tend to come first, and would all fall to one thread.
        let most = (communities.count / TASKS).max(1);
        (0..communities.count).into_par_iter().with_max_len(most).for_each_init(
            Tally::default,
            |tally, community| {
                let (nodes, ranks) = (members.of(community), members.ranks_of(community));
                let mut volumes: Vec<_> =
                    nodes.iter().map(|&node| self.volumes[node as usize]).collect();
                let mut is_alone = vec![true; nodes.len()];
                let mut random = Random::new(u64::from(seed) << 32 | community as u64);
                for place in
                    random.shuffled_runs(nodes.len(), MAX_SHUFFLED).map(|place| place as usize)
                {
                    let node = nodes[place];
                    if !is_alone[place] {
                        continue;
                    }
                    let row = self
                        .csr
                        .row(node as usize)
                        .map(|(link, weight)| (parts[link.neighbor()].load(Relaxed), weight));
                    let within = tally.sum(row).iter().filter(|sum| ranks.contains(&sum.0));
                    let gains = within.map(|&(part, weight)| {
                        let part = (part - ranks.start) as usize;
                        (weight - self.density * volumes[place] * volumes[part], part)
                    });
                    if let Some((_, part)) =
                        gains.filter(|gain| gain.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0))
                    {
                        parts[node as usize].store(ranks.start + part as u32, Relaxed);
                        volumes[part] += volumes[place];
                        is_alone[part] = false;
                    }
                }
            },
        );
        Partition::of_labels(
            parts.into_iter().map(AtomicU32::into_inner).collect(),
            self.volumes.len(),
        )
    }
}
