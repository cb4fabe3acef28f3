//! A partition of the nodes into groups.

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

    /// All nodes in one group.
    pub fn whole(nodes: usize) -> Self {
        Self { of_nodes: vec![0; nodes], count: nodes.min(1) }
    }

    /// Of the nodes of some graphs, one graph after another.
    pub fn side_by_side<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        parts.fold(Self::whole(0), |mut all, own| {
            all.of_nodes.extend(own.of_nodes.iter().map(|group| all.count as u32 + group));
            Self { count: all.count + own.count, ..all }
        })
    }

    /// The same groups, numbered from the largest down.
    pub fn by_falling_size(mut self) -> Self {
        let sizes = self.sizes();
        let mut order = Vec::from_iter(0..self.count as u32);
        order.sort_by_key(|&group| std::cmp::Reverse(sizes[group as usize]));
        let ranks = crate::engine::support::places_in(&order);
        self.of_nodes.iter_mut().for_each(|group| *group = ranks[*group as usize]);
        self
    }

    /// The nodes' groups in `above`, which partitions these groups.
    pub fn joined(&self, above: &Self) -> Self {
        let of_nodes = self.of_nodes.iter().map(|&group| above.of_nodes[group as usize]).collect();
        Self { of_nodes, count: above.count }
    }

    /// For each group, the one that holds it in a coarser partition of the same nodes.
    pub fn within(&self, coarser: &Self) -> Self {
        let mut of_nodes = vec![0; self.count];
        for (&own, &holder) in self.of_nodes.iter().zip(&coarser.of_nodes) {
            of_nodes[own as usize] = holder;
        }
        Self { of_nodes, count: coarser.count }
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
}

impl Members {
    pub fn of(&self, group: usize) -> &[u32] {
        self.of_all(group..group + 1)
    }

    pub fn of_all(&self, groups: std::ops::Range<usize>) -> &[u32] {
        &self.nodes[self.starts[groups.start] as usize..self.starts[groups.end] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.starts.len() - 1).map(|group| self.of(group))
    }

    /// Those of the largest group, and of the last if several are as large.
    pub fn of_largest(&self) -> Option<&[u32]> {
        self.iter().max_by_key(|nodes| nodes.len())
    }

    /// Each node's place in the list of all groups' members, one group after another.
    pub fn ranks(&self) -> Vec<u32> {
        crate::engine::support::places_in(&self.nodes)
    }

    /// The [ranks](Self::ranks) of a group's members.
    pub fn ranks_of(&self, group: usize) -> std::ops::Range<u32> {
        self.starts[group]..self.starts[group + 1]
    }
}
