//! The graph between the groups of a partition, and the graph within them.

use std::ops::Range;

use rayon::prelude::*;

use super::assembly::Rows;
use super::csr::{Csr, Link, PREFETCHED};
use super::partition::{Members, Partition};
use super::tally::Tally;

/// A quotient graph is built in about this many tasks, or in more if it has very many rows.
const TASKS: usize = 256;
const MAX_ROWS_PER_TASK: usize = 16_384;

impl Partition {
    /// The quotient graph: the edges between two groups become one, with their weights added. So a
    /// row has each neighbour once, and is not sorted.
    pub fn contract(&self, csr: &Csr) -> Csr {
        let members = self.members();
        let length = (self.count / TASKS).clamp(1, MAX_ROWS_PER_TASK);
        let tasks = (0..self.count).into_par_iter().step_by(length).with_max_len(1);
        let tasks = tasks.map_init(Tally::default, |tally, first| {
            self.quotient_rows(csr, &members, first..self.count.min(first + length), tally)
        });
        Csr { is_local: csr.is_local, ..Csr::of_rows(tasks.collect()) }
    }

    #[inline(never)]
    fn quotient_rows(
        &self,
        csr: &Csr,
        members: &Members,
        groups: Range<usize>,
        tally: &mut Tally,
    ) -> Rows {
        let mut rows = Rows::default();
        // Growing would copy the rows, and room that is never written takes no memory.
        let most =
            members.of_all(groups.clone()).len() * csr.links.len().div_ceil(csr.node_count());
        let most = most.min(groups.len() * self.count);
        rows.links.reserve(most);
        rows.weights.reserve(most);
        let mut ahead = members.of_all(groups.clone()).chunks(PREFETCHED);
        let mut prefetched = 0;
        for group in groups {
            tally.clear();
            for &node in members.of(group) {
                if prefetched == 0 {
                    csr.prefetch(ahead.next().unwrap_or_default(), |other| self.of_nodes[other]);
                    prefetched = PREFETCHED;
                }
                prefetched -= 1;
                tally.add_row(csr, node as usize, |other| self.of_nodes[other]);
            }
            tally.keep(|other| other as usize != group);
            let sums = tally.sums(self.count);
            rows.links.extend(sums.iter().map(|sum| Link::new(sum.0, sum.0 as usize > group)));
            rows.weights.extend(sums.iter().map(|sum| (sum.1 as f32).min(f32::MAX)));
            rows.degrees.push(sums.len() as u32);
        }
        rows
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
                        rows.weights.extend(csr.is_weighted().then_some(weight));
                    }
                }
                rows.degrees.push((rows.links.len() - before) as u32);
            }
            rows
        });
        Csr { is_local: csr.is_local, ..Csr::of_rows(tasks.collect()) }
    }
}
