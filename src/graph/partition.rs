//! A partition of the nodes, and the smaller graph whose nodes are its groups.

use rayon::prelude::*;

use super::csr::{Csr, Link};
use super::tally::Tally;

/// The rows that one task builds.
const ROWS_PER_TASK: usize = 256;

/// Each node's group. Groups are numbered from 0, and none is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Partition {
    pub of_nodes: Vec<u32>,
    pub count: usize,
}

/// The nodes of each group, in ascending order.
pub(crate) struct Members {
    starts: Vec<u32>,
    nodes: Vec<u32>,
}

impl Partition {
    /// Numbers any labels below `bound` in the order of their first nodes.
    pub fn of_labels(mut labels: Vec<u32>, bound: usize) -> Self {
        let (mut numbers, mut count) = (vec![u32::MAX; bound], 0);
        for label in &mut labels {
            let number = &mut numbers[*label as usize];
            if *number == u32::MAX {
                (*number, count) = (count, count + 1);
            }
            *label = *number;
        }
        Self { of_nodes: labels, count: count as usize }
    }

    pub fn sizes(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.count];
        self.of_nodes.iter().for_each(|&group| sizes[group as usize] += 1);
        sizes
    }

    /// Adds up one value for each node, group by group.
    pub fn sums(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        self.of_nodes.iter().zip(values).for_each(|(&group, value)| sums[group as usize] += value);
        sums
    }

    pub fn members(&self) -> Members {
        let mut starts = [self.sizes(), vec![0]].concat();
        let mut total = 0;
        starts.iter_mut().for_each(|start| total += std::mem::replace(start, total));
        let (mut next, mut nodes) = (starts.clone(), vec![0; self.of_nodes.len()]);
        for (node, &group) in (0..).zip(&self.of_nodes) {
            nodes[next[group as usize] as usize] = node;
            next[group as usize] += 1;
        }
        Members { starts, nodes }
    }

    /// Whether each node is in a group at least a third as large as the largest.
    pub fn main_body(&self) -> Vec<bool> {
        let sizes = self.sizes();
        let largest = sizes.iter().copied().max().unwrap_or(0);
        self.of_nodes.iter().map(|&group| sizes[group as usize] * 3 >= largest).collect()
    }

    /// The quotient graph: the edges between two groups become one, with their weights added.
    pub fn contract(&self, csr: &Csr) -> Csr {
        let members = self.members();
        let tasks = (0..self.count.div_ceil(ROWS_PER_TASK)).into_par_iter().map_init(
            Tally::default,
            |tally, task| {
                let (mut degrees, mut entries) = (Vec::new(), Vec::new());
                for group in task * ROWS_PER_TASK..self.count.min((task + 1) * ROWS_PER_TASK) {
                    let rows = members.of(group).iter().flat_map(|&node| csr.row(node as usize));
                    let sums = tally
                        .sum(rows.map(|(link, weight)| (self.of_nodes[link.neighbor()], weight)));
                    let start = entries.len();
                    entries.extend(sums.iter().filter(|sum| sum.0 as usize != group).map(
                        |&(other, weight)| {
                            (
                                Link::new(other, other as usize > group),
                                (weight as f32).min(f32::MAX),
                            )
                        },
                    ));
                    entries[start..].sort_unstable_by_key(|(link, _)| link.neighbor());
                    degrees.push((entries.len() - start) as u32);
                }
                (degrees, entries)
            },
        );
        let tasks: Vec<_> = tasks.collect();
        let mut offsets = vec![0];
        for degree in tasks.iter().flat_map(|task| &task.0) {
            offsets.push(offsets[offsets.len() - 1] + degree);
        }
        let length = offsets[self.count] as usize;
        let mut columns = (Vec::with_capacity(length), Vec::with_capacity(length));
        tasks.into_iter().for_each(|task| columns.extend(task.1));
        Csr { offsets, links: columns.0, weights: Some(columns.1) }
    }
}

impl Csr {
    /// The connected components, numbered in the order of their lowest nodes.
    pub fn components(&self) -> Partition {
        let mut components = vec![u32::MAX; self.node_count()];
        let mut count = 0;
        let mut pending = Vec::new();
        for root in 0..self.node_count() {
            if components[root] != u32::MAX {
                continue;
            }
            components[root] = count;
            pending.push(root);
            while let Some(node) = pending.pop() {
                for neighbor in self.neighbors(node) {
                    if components[neighbor] == u32::MAX {
                        components[neighbor] = count;
                        pending.push(neighbor);
                    }
                }
            }
            count += 1;
        }
        Partition { of_nodes: components, count: count as usize }
    }
}

impl Members {
    pub fn of(&self, group: usize) -> &[u32] {
        &self.nodes[self.starts[group] as usize..self.starts[group + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.starts.len() - 1).map(|group| self.of(group))
    }

    /// Each node's place in the list of all groups' members, one group after another.
    pub fn ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.nodes.len()];
        (0..).zip(&self.nodes).for_each(|(rank, &node)| ranks[node as usize] = rank);
        ranks
    }

    /// The [ranks](Self::ranks) of a group's members.
    pub fn ranks_of(&self, group: usize) -> std::ops::Range<u32> {
        self.starts[group]..self.starts[group + 1]
    }
}
