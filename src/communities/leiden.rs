//! The Leiden algorithm (Traag, Waltman and van Eck, Scientific Reports 9, 2019), for modularity.
//!
//! Each level runs three phases. *Local moving* takes nodes to the communities that raise
//! modularity most. *Refinement* cuts each community into connected parts. *Aggregation* makes
//! each part a node of the next level, which starts in the community that the part was cut from.
//!
//! A node's *volume* is the weight of its edges. Joining a group gains it the weight of its edges
//! into the group, less `resolution · own volume · group's volume / whole volume`.

use std::collections::VecDeque;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::graph::{Csr, Partition, Tally};
use crate::random::Random;

/// The algorithm runs again from its own result, and a third time on a graph of fewer edges than
/// this. There it costs next to nothing, and the luck of one order counts for more.
const SMALL_GRAPH: usize = 500_000;
/// The threads choose moves for so many nodes at a time. More make it likelier that a node's
/// neighbour moves first, and that its choice has to be made again.
const BATCH: usize = 16_384;
/// A task reads about so many links. On a coarse level a few nodes have them.
const LINKS_PER_TASK: usize = 2048;
/// Refinement is cut into about so many tasks.
const TASKS: usize = 1024;
/// Nodes are visited in a random order of at most so many runs, since the rows of a run lie
/// together in memory.
const MAX_SHUFFLED: usize = 8192;
/// Local moving ends once it has read the level's rows this many times over. Later visits are
/// mostly to hubs, and gain less than the next level does.
const MAX_SWEEPS: usize = 3;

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
    let communities = level.move_nodes(start, random.shuffled_runs(nodes, MAX_SHUFFLED).collect());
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
struct Level<'a> {
    csr: &'a Csr,
    volumes: &'a [f64],
    /// The resolution over the whole volume.
    density: f64,
}

/// The communities while nodes move between them.
struct Moving {
    of_nodes: Vec<u32>,
    volumes: Vec<f64>,
    sizes: Vec<u32>,
    /// The numbers that no community has.
    unused: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Marks {
    is_queued: bool,
    /// Whether a neighbour has moved since the node's move was chosen.
    is_stale: bool,
}

/// Where a node would like to go, or `None` for a community of its own, and the weight of its
/// edges that this would add to those within communities.
#[derive(Clone, Copy)]
struct Move {
    to: Option<u32>,
    weight_gained: f64,
}

impl Level<'_> {
    /// Threads choose moves for a batch of nodes, and one thread makes them in order. So the
    /// result does not depend on the number of threads.
    fn move_nodes(self, start: Vec<u32>, mut queue: VecDeque<u32>) -> Partition {
        let nodes = start.len();
        let start = Partition { of_nodes: start, count: nodes };
        let (volumes, sizes) = (start.sums(self.volumes.iter().copied()), start.sizes());
        let unused = (0..nodes as u32).filter(|&number| sizes[number as usize] == 0).collect();
        let mut state = Moving { of_nodes: start.of_nodes, volumes, sizes, unused };
        let mut marks = vec![Marks { is_queued: true, is_stale: false }; nodes];
        let (mut read, mut tally) = (0, Tally::default());
        while !queue.is_empty() && read < MAX_SWEEPS * (self.csr.links.len() + SMALL_GRAPH) {
            let batch: Vec<_> = queue.drain(..queue.len().min(BATCH).min(nodes / 32 + 1)).collect();
            batch.iter().for_each(|&node| marks[node as usize] = Marks::default());
            let links: usize = batch.iter().map(|&node| self.csr.degree(node as usize)).sum();
            read += links;
            let task = LINKS_PER_TASK * batch.len() / (links + 1) + 1;
            let moves = batch.par_iter().with_min_len(task).with_max_len(2 * task);
            let moves = moves.map_init(Tally::default, |tally, &node| {
                self.best_move(node as usize, &state, tally)
            });
            let moves: Vec<_> = moves.collect();
            for (node, chosen) in batch.into_iter().map(|node| node as usize).zip(moves) {
                let is_stale = chosen.is_some() && marks[node].is_stale;
                let chosen =
                    if is_stale { self.best_move(node, &state, &mut tally) } else { chosen };
                let Some(to) = chosen.and_then(|chosen| self.make(node, chosen, &mut state)) else {
                    continue;
                };
                for link in &self.csr.links[self.csr.entries(node)] {
                    let other = link.neighbor();
                    marks[other].is_stale = true;
                    if !marks[other].is_queued && state.of_nodes[other] != to {
                        marks[other].is_queued = true;
                        queue.push_back(other as u32);
                    }
                }
            }
        }
        Partition::of_labels(state.of_nodes, nodes)
    }

    fn best_move(self, node: usize, state: &Moving, tally: &mut Tally) -> Option<Move> {
        let (own, cost) = (state.of_nodes[node], self.density * self.volumes[node]);
        let row =
            self.csr.row(node).map(|(link, weight)| (state.of_nodes[link.neighbor()], weight));
        let sums = tally.sum([(own, 0.0)].into_iter().chain(row));
        let inside = sums[0].1;
        let staying = inside - cost * (state.volumes[own as usize] - self.volumes[node]);
        let leaving = Move { to: None, weight_gained: -inside };
        let mut best = if staying < 0.0 { (0.0, Some(leaving)) } else { (staying, None) };
        for &(other, weight) in &sums[1..] {
            // The cost only lowers the gain, and looking it up misses the cache.
            if weight > best.0 {
                let gain = weight - cost * state.volumes[other as usize];
                if gain > best.0 {
                    best = (gain, Some(Move { to: Some(other), weight_gained: weight - inside }));
                }
            }
        }
        best.1
    }

    /// Makes a move if it still gains after those made since it was chosen, and says where to.
    fn make(self, node: usize, chosen: Move, state: &mut Moving) -> Option<u32> {
        let (from, volume) = (state.of_nodes[node] as usize, self.volumes[node]);
        let joined = chosen.to.map_or(0.0, |to| state.volumes[to as usize]);
        let gain =
            chosen.weight_gained - self.density * volume * (joined - state.volumes[from] + volume);
        let to = match chosen.to {
            _ if gain <= 0.0 => None,
            Some(to) => (state.sizes[to as usize] > 0).then_some(to),
            None if state.sizes[from] > 1 => state.unused.pop(),
            None => None,
        }?;
        state.of_nodes[node] = to;
        state.volumes[from] -= volume;
        state.volumes[to as usize] += volume;
        state.sizes[from] -= 1;
        state.sizes[to as usize] += 1;
        state.unused.extend((state.sizes[from] == 0).then_some(from as u32));
        Some(to)
    }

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
