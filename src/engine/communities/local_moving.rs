//! Leiden's local moving: nodes go to the communities that raise modularity most.
//!
//! The threads choose moves for a batch of nodes, one thread makes them in order, and the threads
//! then wake the neighbours of those that moved. So the result does not depend on their number.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::level::Level;
use crate::Result;
use crate::engine::graph::{Partition, Tally};
use crate::engine::support::{OnProgress, unless_cancelled};

/// A batch has at most this many nodes, and at most one in this many of a level's. More make it
/// likelier that a node's neighbour moves first, which the node's own choice knows nothing of.
const BATCH: usize = 8192;
const LEAST_BATCHES: usize = 64;
const BATCHES_PER_CALLBACK: usize = 16;
/// On a level of fewer links, a move is chosen again as it is made. There that costs little, and
/// one wrong move counts for more.
const CAREFUL_BELOW: usize = 100_000;
/// A task reads about this many links. On a coarse level a few nodes have them.
const LINKS_PER_TASK: usize = 2048;
/// Local moving may read this many links, however few [sweeps](Level::sweeps) those make.
const LEAST_READ: usize = 1_500_000;
/// It also ends after a sweep that moved no more than one node in this many.
const NODES_PER_MOVE: usize = 1000;
/// Neighbours in one batch can trade places for ever. They read few links, but each sweep looks at
/// every node.
const MOST_SWEEPS: usize = 64;

/// Improves the communities `start`. Each sweep visits, in this `order`, the nodes that have seen a
/// neighbour move.
pub(super) fn move_nodes(
    level: Level<'_>,
    start: Vec<u32>,
    order: &[u32],
    on_progress: OnProgress<'_>,
) -> Result<Partition> {
    let nodes = start.len();
    let mut mover = Mover::new(level, start);
    let mut unread = (level.sweeps * level.csr.links.len()).max(LEAST_READ);
    let mut rest = order.iter();
    let (mut sweeps, mut moves) = (0, 0);
    let mut move_batch = || {
        let awake = rest.by_ref().copied().filter(|&node| mover.is_awake(node));
        let batch = Vec::from_iter(awake.take(BATCH.min(nodes / LEAST_BATCHES + 1)));
        if batch.is_empty() {
            (rest, mover.keeps_all_awake) = (order.iter(), false);
            sweeps += 1;
            return std::mem::take(&mut moves) > nodes / NODES_PER_MOVE && sweeps < MOST_SWEEPS;
        }
        let links = batch.iter().map(|&node| level.csr.degree(node as usize)).sum();
        moves += mover.visit(&batch, LINKS_PER_TASK * batch.len() / (links + 1) + 1);
        unread = unread.saturating_sub(links);
        unread > 0
    };
    // Handing out tasks is cheaper from within the pool, but the callback is for the caller's thread.
    while rayon::scope(|_| (0..BATCHES_PER_CALLBACK).all(|_| move_batch())) {
        unless_cancelled(on_progress())?;
    }
    unless_cancelled(on_progress())?;
    Ok(Partition::of_labels(mover.membership.of_nodes, nodes))
}

/// Where a node would like to go, or `None` for a community of its own, and the weight of its
/// edges that this would add to those within communities.
#[derive(Clone, Copy)]
struct Move {
    to: Option<u32>,
    weight_gained: f64,
}

/// Each node's community, and each community's volume.
struct Membership {
    of_nodes: Vec<u32>,
    volumes: Vec<f64>,
}

impl Membership {
    /// `None` if the node is best off where it is.
    fn best_move(&self, level: Level<'_>, node: usize, tally: &mut Tally) -> Option<Move> {
        let (own, cost) = (self.of_nodes[node], level.density * level.volumes[node]);
        tally.clear();
        tally.add_row(level.csr, node, |other| self.of_nodes[other]);
        let (inside, outside) = tally.split_by(own);
        let staying = inside - cost * (self.volumes[own as usize] - level.volumes[node]);
        // Most nodes would stay even if all their other links led to one community.
        if outside <= staying {
            return None;
        }
        let (mut most, mut best) = (staying.max(0.0), (own, 0.0));
        for &(other, weight) in tally.sums(self.volumes.len()) {
            let gain = weight - cost * self.volumes[other as usize];
            let is_better = (gain > most) & (other != own);
            (most, best) = select_unpredictable(is_better, (gain, (other, weight)), (most, best));
        }
        let to = Some(best.0).filter(|&to| to != own);
        (to.is_some() || staying < 0.0).then_some(Move { to, weight_gained: best.1 - inside })
    }

    fn shift(&mut self, level: Level<'_>, node: usize, to: u32) {
        let from = std::mem::replace(&mut self.of_nodes[node], to);
        self.volumes[from as usize] -= level.volumes[node];
        self.volumes[to as usize] += level.volumes[node];
    }
}

/// Makes the moves, and knows which nodes are worth a visit.
struct Mover<'a> {
    level: Level<'a>,
    membership: Membership,
    sizes: Vec<u32>,
    /// The numbers that no community has.
    unused: Vec<u32>,
    awake: Vec<AtomicBool>,
    /// Where each node starts alone, nearly all move in the first sweep and would wake each other.
    keeps_all_awake: bool,
}

impl<'a> Mover<'a> {
    fn new(level: Level<'a>, start: Vec<u32>) -> Self {
        let start = Partition { count: start.len(), of_nodes: start };
        let (volumes, sizes) =
            rayon::join(|| start.sums(level.volumes.iter().copied()), || start.sizes());
        Self {
            level,
            keeps_all_awake: !sizes.contains(&0),
            unused: (0..start.count as u32).filter(|&number| sizes[number as usize] == 0).collect(),
            sizes,
            awake: (0..start.count).map(|_| AtomicBool::new(true)).collect(),
            membership: Membership { of_nodes: start.of_nodes, volumes },
        }
    }

    fn is_awake(&self, node: u32) -> bool {
        self.awake[node as usize].load(Relaxed)
    }

    /// Moves some nodes, with this many to a task. Says how many moved.
    fn visit(&mut self, batch: &[u32], task: usize) -> usize {
        let Membership { of_nodes, volumes } = &self.membership;
        let tasks = batch.par_chunks(task).map_init(Tally::default, |tally, nodes| {
            self.level
                .csr
                .prefetch(nodes, |other| volumes[of_nodes[other] as usize].to_bits() as u32);
            let choose = |node: usize| {
                self.awake[node].store(self.keeps_all_awake, Relaxed);
                Some((node, self.membership.best_move(self.level, node, tally)?))
            };
            Vec::from_iter(nodes.iter().map(|&node| node as usize).filter_map(choose))
        });
        let choices: Vec<_> = tasks.collect();

        let is_careful = self.level.csr.links.len() < CAREFUL_BELOW;
        let (mut moved, mut tally) = (Vec::new(), Tally::default());
        for choices in choices {
            self.prefetch(&choices);
            for (node, chosen) in choices {
                let chosen = match is_careful && !moved.is_empty() {
                    true => self.membership.best_move(self.level, node, &mut tally),
                    false => Some(chosen),
                };
                moved
                    .extend(chosen.and_then(|chosen| self.make(node, chosen)).map(|to| (node, to)));
            }
        }
        if !self.keeps_all_awake {
            moved
                .par_iter()
                .with_min_len(task)
                .for_each(|&(node, to)| self.wake_neighbors(node, to));
        }
        moved.len()
    }

    /// Reads what making these moves will, so that the one thread that makes them waits less.
    fn prefetch(&self, choices: &[(usize, Move)]) {
        let Membership { of_nodes, volumes } = &self.membership;
        let read = |community: u32| {
            volumes[community as usize] + f64::from(self.sizes[community as usize])
        };
        let of_move = |&(node, Move { to, .. }): &(usize, Move)| {
            self.level.volumes[node] + read(of_nodes[node]) + read(to.unwrap_or(0))
        };
        std::hint::black_box(choices.iter().map(of_move).fold(0, |all, own| all ^ own.to_bits()));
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
    fn wake_neighbors(&self, node: usize, community: u32) {
        let csr = self.level.csr;
        for other in csr.links[csr.entries(node)].iter().map(|link| link.neighbor()) {
            // Reading first keeps the threads from taking the flags' cache lines from each other.
            if !self.is_awake(other as u32) & (self.membership.of_nodes[other] != community) {
                self.awake[other].store(true, Relaxed);
            }
        }
    }
}
