//! One level of the Leiden algorithm, and the refinement of its communities.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::engine::graph::{Csr, PREFETCHED, Partition};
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
        let refine_one = |community: usize| {
            let random = Random::new(u64::from(seed) << 32 | community as u64);
            self.refine_community(
                members.of(community),
                members.ranks_of(community).start,
                &parts,
                random,
            )
        };
        // The largest tend to come first, and would all fall to one thread.
        let most = (communities.count / TASKS).max(1);
        let tasks = (0..communities.count).into_par_iter().with_max_len(most);
        tasks.for_each(refine_one);
        let labels = parts.into_iter().map(AtomicU32::into_inner).collect();
        Partition::of_labels(labels, self.volumes.len())
    }

    /// The parts of these `nodes` are those from `first` on.
    #[inline(never)]
    fn refine_community(self, nodes: &[u32], first: u32, parts: &[AtomicU32], mut random: Random) {
        if nodes.len() < 2 {
            return;
        }
        let mut volumes = Vec::from_iter(nodes.iter().map(|&node| self.volumes[node as usize]));
        // One more part stands for all other communities, and is too large to gain by.
        let outside = nodes.len();
        volumes.push(f64::INFINITY);
        let (mut weights, mut is_alone) = (vec![0.0; outside + 1], vec![true; outside]);
        let order = Vec::from_iter(random.shuffled_runs(nodes.len(), MAX_SHUFFLED));
        let visited = Vec::from_iter(order.iter().map(|&place| nodes[place as usize]));
        let mut linked = Vec::new();
        for (places, visited) in order.chunks(PREFETCHED).zip(visited.chunks(PREFETCHED)) {
            self.csr.prefetch(visited, |other| parts[other].load(Relaxed));
            for (&place, &node) in places.iter().zip(visited) {
                let (place, node) = (place as usize, node as usize);
                if !is_alone[place] {
                    continue;
                }
                linked.clear();
                linked.extend(self.csr.row(node).map(|(link, weight)| {
                    let part = outside
                        .min(parts[link.neighbor()].load(Relaxed).wrapping_sub(first) as usize);
                    weights[part] += f64::from(weight);
                    part
                }));
                let (cost, mut best) =
                    (self.density * volumes[place], (f64::MIN_POSITIVE, outside));
                for &part in &linked {
                    let gain = std::mem::take(&mut weights[part]) - cost * volumes[part];
                    best = select_unpredictable(gain >= best.0, (gain, part), best);
                }
                if let (_, part) = best
                    && part < outside
                {
                    parts[node].store(first + part as u32, Relaxed);
                    volumes[part] += volumes[place];
                    is_alone[part] = false;
                }
            }
        }
    }
}
