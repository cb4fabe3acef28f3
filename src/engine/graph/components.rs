//! Connected components by a concurrent union-find, in the manner of Afforest (Sutton, Ben-Nun and
//! Barak, IPDPS 2018).
//!
//! A few links of each node join most of the largest component, whose other links then need not be
//! read. A root is always its tree's lowest node, so the result does not depend on the threads.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::{Csr, Partition};
use crate::engine::support::GRAIN;

const FIRST_LINKS: usize = 2;
/// The nodes that are looked at to guess the largest component.
const SAMPLE: usize = 101;

impl Csr {
    /// The connected components, numbered in the order of their lowest nodes.
    pub fn components(&self) -> &Partition {
        // A thread that waited for the cell could be the one that its filler waits for.
        self.components.get().unwrap_or_else(|| {
            let found = self.find_components();
            self.components.get_or_init(|| found)
        })
    }

    fn find_components(&self) -> Partition {
        let count = self.node_count();
        let nodes = || (0..count as u32).into_par_iter().with_min_len(GRAIN);
        let forest = Forest(nodes().map(AtomicU32::new).collect());
        let others =
            |node: u32| self.links[self.entries(node as usize)].iter().map(|link| link.neighbor());
        nodes().for_each(|node| {
            others(node).take(FIRST_LINKS).for_each(|other| forest.join(node, other as u32))
        });
        let roots: Vec<_> = nodes().map(|node| forest.root(node)).collect();
        let mut sample: Vec<_> = roots.iter().step_by(count / SAMPLE + 1).collect();
        sample.sort_unstable();
        let largest = sample.chunk_by(PartialEq::eq).max_by_key(|run| run.len()).map(|run| *run[0]);
        nodes().filter(|&node| Some(roots[node as usize]) != largest).for_each(|node| {
            others(node).skip(FIRST_LINKS).for_each(|other| forest.join(node, other as u32))
        });
        Partition::of_labels(nodes().map(|node| forest.root(node)).collect(), count)
    }
}

/// Each node's parent, which is never higher than the node.
struct Forest(Vec<AtomicU32>);

impl Forest {
    fn root(&self, mut node: u32) -> u32 {
        loop {
            let parent = self.0[node as usize].load(Relaxed);
            let above = self.0[parent as usize].load(Relaxed);
            if above == parent {
                return parent;
            }
            // Path halving. Any ancestor serves as a parent, so a race does no harm.
            self.0[node as usize].store(above, Relaxed);
            node = above;
        }
    }

    fn join(&self, a: u32, b: u32) {
        loop {
            let (a, b) = (self.root(a), self.root(b));
            let (low, high) = (a.min(b), a.max(b));
            let parent = &self.0[high as usize];
            if a == b || parent.compare_exchange(high, low, Relaxed, Relaxed).is_ok() {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn they_are_what_a_breadth_first_search_reaches() {
        for edges in [5_000, 14_000, 60_000] {
            let csr = crate::generate::random(20_000, edges, 1).unwrap().csr;
            let (mut expected, mut count) = (vec![u32::MAX; 20_000], 0);
            for root in 0..20_000 {
                if expected[root] == u32::MAX {
                    csr.rings(root).flatten().chain([root]).for_each(|node| expected[node] = count);
                    count += 1;
                }
            }
            assert!(csr.components().of_nodes == expected);
        }
    }
}
