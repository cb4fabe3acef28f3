//! One level of the Leiden algorithm, and the refinement of its communities.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::engine::graph::{Csr, PREFETCHED, Partition, Tally};
use crate::engine::support::Random;

/// Refinement is cut into about this many tasks.
const TASKS: usize = 1024;
/// Nodes are visited in a random order of at most this many runs, since the rows of a run lie
/// together in memory.
pub(super) const MAX_SHUFFLED: usize = 8192;

#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    pub csr: &'a Csr,
    pub volumes: &'a [f64],
    /// The resolution over the whole volume.
    pub density: f64,
    /// Local moving ends once it has read the rows this many times over. Later visits are mostly to hubs,
    /// and gain less than the next level does.
    pub sweeps: usize,
}

impl<'a> Level<'a> {
    pub fn new(csr: &'a Csr, volumes: &'a [f64], density: f64) -> Self {
        Self { csr, volumes, density, sweeps: 2 }
    }

    /// Within each community, every node that is still alone joins the part that it gains most by.
    /// A part only ever grows along an edge, so it is connected.
    pub fn refine(self, communities: &Partition, seed: u32) -> Partition {
        let members = communities.members();
        // A part is known by its first node's rank among the members of all communities, so one
        // look tells a neighbour's part and community. Only the community's thread writes it.
        let parts: Vec<_> = members.ranks().into_iter().map(AtomicU32::new).collect();
        let refine_one = |tally: &mut Tally, community: usize| {
            let (nodes, ranks) = (members.of(community), members.ranks_of(community));
            let mut volumes = Vec::from_iter(nodes.iter().map(|&node| self.volumes[node as usize]));
            let mut is_alone = vec![true; nodes.len()];
            let mut random = Random::new(u64::from(seed) << 32 | community as u64);
            let order = Vec::from_iter(random.shuffled_runs(nodes.len(), MAX_SHUFFLED));
            let visited = Vec::from_iter(order.iter().map(|&place| nodes[place as usize]));
            for (turn, place) in order.into_iter().map(|place| place as usize).enumerate() {
                if turn.is_multiple_of(PREFETCHED) {
                    let next = &visited[turn..visited.len().min(turn + PREFETCHED)];
                    self.csr.prefetch(next, |other| parts[other].load(Relaxed));
                }
                let node = nodes[place] as usize;
                if !is_alone[place] {
                    continue;
                }
                tally.clear();
                tally.add_row(self.csr, node, |other| parts[other].load(Relaxed));
                tally.keep(|part| part.wrapping_sub(ranks.start) < nodes.len() as u32);
                let gains = tally.sums(nodes.len()).iter().map(|&(part, weight)| {
                    let part = (part - ranks.start) as usize;
                    (weight - self.density * volumes[place] * volumes[part], part)
                });
                let best = gains.filter(|gain| gain.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0));
                if let Some((_, part)) = best {
                    parts[node].store(ranks.start + part as u32, Relaxed);
                    volumes[part] += volumes[place];
                    is_alone[part] = false;
                }
            }
        };
        // The largest tend to come first, and would all fall to one thread.
        let most = (communities.count / TASKS).max(1);
        let tasks = (0..communities.count).into_par_iter().with_max_len(most);
        tasks.for_each_init(Tally::default, refine_one);
        let labels = parts.into_iter().map(AtomicU32::into_inner).collect();
        Partition::of_labels(labels, self.volumes.len())
    }
}
