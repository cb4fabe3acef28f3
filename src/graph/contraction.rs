//! The graph between the groups of a partition, and the graph within them.

use rayon::prelude::*;

use super::assembly::Rows;
use super::csr::{Csr, Link};
use super::partition::Partition;
use super::tally::Tally;

/// A quotient graph is built in about so many tasks, or in more if it has very many rows.
const TASKS: usize = 256;
const MAX_ROWS_PER_TASK: usize = 16_384;

impl Partition {
    /// The quotient graph: the edges between two groups become one, with their weights added.
    pub fn contract(&self, csr: &Csr) -> Csr {
        let members = self.members();
        let length = (self.count / TASKS).clamp(1, MAX_ROWS_PER_TASK);
        let tasks = (0..self.count).into_par_iter().step_by(length).with_max_len(1);
        let tasks = tasks.map_init(Tally::default, |tally, first| {
            let (mut rows, mut entries) = (Rows::default(), Vec::new());
            for group in first..self.count.min(first + length) {
                let links = members.of(group).iter().flat_map(|&node| csr.row(node as usize));
                let sums =
                    tally.sum(links.map(|(link, weight)| (self.of_nodes[link.neighbor()], weight)));
                // A group and a weight in one number sort faster than a pair.
                let packed = |&(other, weight): &(u32, f64)| {
                    u64::from(other) << 32 | u64::from((weight as f32).min(f32::MAX).to_bits())
                };
                entries.clear();
                entries.extend(sums.iter().filter(|sum| sum.0 as usize != group).map(packed));
                entries.sort_unstable();
                let others = entries.iter().map(|entry| (entry >> 32) as u32);
                rows.links.extend(others.map(|other| Link::new(other, other as usize > group)));
                rows.weights.extend(entries.iter().map(|&entry| f32::from_bits(entry as u32)));
                rows.degrees.push(entries.len() as u32);
            }
            rows
        });
        Csr::of_rows(tasks.collect())
    }

    /// The graph without the edges between groups.
    pub fn inner_edges(&self, csr: &Csr) -> Csr {
        let nodes = csr.node_count();
        let tasks = (0..nodes).into_par_iter().step_by(MAX_ROWS_PER_TASK).map(|first| {
            let mut rows = Rows::default();
            for node in first..nodes.min(first + MAX_ROWS_PER_TASK) {
                let before = rows.links.len();
                for (link, weight) in csr.row(node) {
                    if self.of_nodes[link.neighbor()] == self.of_nodes[node] {
                        rows.links.push(link);
                        rows.weights.extend(csr.weights.is_some().then_some(weight));
                    }
                }
                rows.degrees.push((rows.links.len() - before) as u32);
            }
            rows
        });
        Csr::of_rows(tasks.collect())
    }
}
