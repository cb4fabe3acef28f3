//! Leiden's local moving: nodes go to the communities that raise modularity most.
//!
//! The threads choose moves for a batch of nodes while one thread makes those of the batch before,
//! in order. They choose from a copy of the communities that changes only between batches, so the
//! result does not depend on the number of threads.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::level::{Level, SMALL_GRAPH};
use crate::Result;
use crate::diagnostics::{Pulse, unless_cancelled};
use crate::graph::{Partition, Tally};

/// A batch has at most so many nodes, and at most one in so many of a level's. More make it
/// likelier that a node's neighbour moves first, and that its choice has to be made again.
const BATCH: usize = 4096;
const LEAST_BATCHES: usize = 64;
const BATCHES_PER_PULSE: usize = 32;
/// A task reads about so many links. On a coarse level a few nodes have them.
const LINKS_PER_TASK: usize = 2048;
/// Local moving ends once it has read the level's rows this many times over. Later visits are
/// mostly to hubs, and gain less than the next level does.
const MAX_SWEEPS: usize = 3;

/// Improves the communities `start`. Nodes are visited in the order of `queue`, and again when a
/// neighbour has moved.
pub(super) fn move_nodes(
    level: Level<'_>,
    start: Vec<u32>,
    queue: VecDeque<u32>,
    pulse: Pulse<'_>,
) -> Result<Partition> {
    let nodes = start.len();
    let mut mover = Mover::new(level, start, queue);
    let (mut seen, mut chosen) = (mover.membership.clone(), Vec::new());
    let mut unread = MAX_SWEEPS * (level.csr.links.len() + SMALL_GRAPH);
    let mut move_batch = || {
        let batch = mover.take(if unread > 0 { BATCH.min(nodes / LEAST_BATCHES + 1) } else { 0 });
        if batch.is_empty() && chosen.is_empty() {
            return false;
        }
        let links = batch.iter().map(|&node| level.csr.degree(node as usize)).sum();
        unread = unread.saturating_sub(links);
        let due = std::mem::take(&mut chosen);
        let (made, next) = rayon::join(|| mover.make_all(due), || seen.choose(level, batch, links));
        chosen = next;
        made.into_iter().for_each(|(node, to)| seen.shift(level, node, to));
        true
    };
    // Handing out tasks is cheaper from within the pool, but the pulse is for the caller's thread.
    while rayon::scope(|_| (0..BATCHES_PER_PULSE).all(|_| move_batch())) {
        unless_cancelled(pulse())?;
    }
    unless_cancelled(pulse())?;
    Ok(Partition::of_labels(mover.membership.of_nodes, nodes))
}

/// Where a node would like to go, or `None` for a community of its own, and the weight of its
/// edges that this would add to those within communities.
#[derive(Clone, Copy)]
struct Move {
    to: Option<u32>,
    weight_gained: f64,
}

/// Some nodes, each with its best move unless it is best off where it is.
type Choices = Vec<(u32, Option<Move>)>;

/// Each node's community, and each community's volume.
#[derive(Clone)]
struct Membership {
    of_nodes: Vec<u32>,
    volumes: Vec<f64>,
}

impl Membership {
    fn choose(&self, level: Level<'_>, batch: Vec<u32>, links: usize) -> Choices {
        let task = LINKS_PER_TASK * batch.len() / (links + 1) + 1;
        let nodes = batch.into_par_iter().with_min_len(task).with_max_len(2 * task);
        let choose = |tally: &mut _, node| (node, self.best_move(level, node as usize, tally));
        nodes.map_init(Tally::default, choose).collect()
    }

    fn best_move(&self, level: Level<'_>, node: usize, tally: &mut Tally) -> Option<Move> {
        let (own, cost) = (self.of_nodes[node], level.density * level.volumes[node]);
        let row =
            level.csr.row(node).map(|(link, weight)| (self.of_nodes[link.neighbor()], weight));
        let sums = tally.sum([(own, 0.0)].into_iter().chain(row));
        let inside = sums[0].1;
        let staying = inside - cost * (self.volumes[own as usize] - level.volumes[node]);
        let leaving = Move { to: None, weight_gained: -inside };
        let mut best = if staying < 0.0 { (0.0, Some(leaving)) } else { (staying, None) };
        for &(other, weight) in &sums[1..] {
            // The cost only lowers the gain, and looking it up misses the cache.
            if weight > best.0 {
                let gain = weight - cost * self.volumes[other as usize];
                if gain > best.0 {
                    best = (gain, Some(Move { to: Some(other), weight_gained: weight - inside }));
                }
            }
        }
        best.1
    }

    fn shift(&mut self, level: Level<'_>, node: usize, to: u32) {
        let from = std::mem::replace(&mut self.of_nodes[node], to);
        self.volumes[from as usize] -= level.volumes[node];
        self.volumes[to as usize] += level.volumes[node];
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Queued,
    /// Its move is being chosen, and no neighbour has moved since.
    Fresh,
    /// Neighbours have moved since, but only into its own community.
    Joined,
    /// A neighbour has moved elsewhere since.
    Stale,
    Resting,
}

/// Makes the moves, and keeps the queue of nodes to visit.
struct Mover<'a> {
    level: Level<'a>,
    membership: Membership,
    sizes: Vec<u32>,
    /// The numbers that no community has.
    unused: Vec<u32>,
    queue: VecDeque<u32>,
    statuses: Vec<Status>,
    tally: Tally,
}

impl<'a> Mover<'a> {
    fn new(level: Level<'a>, start: Vec<u32>, queue: VecDeque<u32>) -> Self {
        let start = Partition { count: start.len(), of_nodes: start };
        let (volumes, sizes) = (start.sums(level.volumes.iter().copied()), start.sizes());
        Self {
            level,
            unused: (0..start.count as u32).filter(|&number| sizes[number as usize] == 0).collect(),
            sizes,
            queue,
            statuses: vec![Status::Queued; start.count],
            membership: Membership { of_nodes: start.of_nodes, volumes },
            tally: Tally::default(),
        }
    }

    fn take(&mut self, most: usize) -> Vec<u32> {
        let batch: Vec<_> = self.queue.drain(..self.queue.len().min(most)).collect();
        batch.iter().for_each(|&node| self.statuses[node as usize] = Status::Fresh);
        batch
    }

    /// Returns the nodes that moved, and where to.
    fn make_all(&mut self, choices: Choices) -> Vec<(usize, u32)> {
        let mut made = Vec::new();
        for (node, chosen) in choices {
            let index = node as usize;
            let status = std::mem::replace(&mut self.statuses[index], Status::Resting);
            let chosen = match chosen {
                Some(_) if status != Status::Fresh => {
                    self.membership.best_move(self.level, index, &mut self.tally)
                }
                // It will most likely stay, which all threads can find out later.
                None if status == Status::Stale => {
                    self.enqueue(index);
                    None
                }
                _ => chosen,
            };
            if let Some(to) = chosen.and_then(|chosen| self.make(index, chosen)) {
                self.wake_neighbors(index, to);
                made.push((index, to));
            }
        }
        made
    }

    /// Makes a move if it still gains after those made since it was chosen, and says where to.
    fn make(&mut self, node: usize, chosen: Move) -> Option<u32> {
        let Membership { of_nodes, volumes } = &self.membership;
        let (from, volume) = (of_nodes[node] as usize, self.level.volumes[node]);
        let joined = chosen.to.map_or(0.0, |to| volumes[to as usize]);
        let cost = self.level.density * volume * (joined - volumes[from] + volume);
        let to = match chosen.to {
            _ if chosen.weight_gained <= cost => None,
            Some(to) => (self.sizes[to as usize] > 0).then_some(to),
            None if self.sizes[from] > 1 => self.unused.pop(),
            None => None,
        }?;
        self.membership.shift(self.level, node, to);
        self.sizes[from] -= 1;
        self.sizes[to as usize] += 1;
        self.unused.extend((self.sizes[from] == 0).then_some(from as u32));
        Some(to)
    }

    /// A neighbour outside the node's new community may now want to follow it.
    fn wake_neighbors(&mut self, node: usize, community: u32) {
        let csr = self.level.csr;
        for other in csr.links[csr.entries(node)].iter().map(|link| link.neighbor()) {
            let is_outside = || self.membership.of_nodes[other] != community;
            match self.statuses[other] {
                Status::Resting if is_outside() => self.enqueue(other),
                Status::Fresh | Status::Joined => {
                    self.statuses[other] = if is_outside() { Status::Stale } else { Status::Joined }
                }
                _ => {}
            }
        }
    }

    fn enqueue(&mut self, node: usize) {
        self.statuses[node] = Status::Queued;
        self.queue.push_back(node as u32);
    }
}
