//! The numbers of the nodes after some have come and gone.

/// New nodes take the numbers after the last. Then some leave, and the others close ranks.
#[derive(Clone)]
pub(crate) struct Renumbering {
    /// How many nodes there were, and how many there are afterwards.
    pub before: usize,
    pub after: usize,
    /// In ascending order. New nodes may be among them.
    pub removed: Vec<u32>,
    /// The later number of each node. It is empty if none is removed.
    numbers: Vec<u32>,
}

const GONE: u32 = u32::MAX;

impl Renumbering {
    pub fn new(before: usize, added: usize, mut removed: Vec<u32>) -> Self {
        removed.sort_unstable();
        removed.dedup();
        let mut numbers = vec![0; if removed.is_empty() { 0 } else { before + added }];
        removed.iter().for_each(|&node| numbers[node as usize] = GONE);
        let kept = numbers.iter_mut().filter(|number| **number != GONE);
        kept.zip(0..).for_each(|(number, next)| *number = next);
        Self { before, after: before + added - removed.len(), removed, numbers }
    }

    /// A node's later number, unless it is removed.
    #[inline]
    pub fn of(&self, node: usize) -> Option<usize> {
        self.numbers.get(node).map_or(Some(node), |&own| (own != GONE).then_some(own as usize))
    }

    /// The earlier number of a node that is left.
    pub fn origin_of(&self, later: usize) -> usize {
        let (mut low, mut high) = (0, self.removed.len());
        // Before the removed node of rank `r` stand its number less `r` that are left.
        while low < high {
            let rank = (low + high) / 2;
            let is_before = self.removed[rank] as usize - rank <= later;
            (low, high) = if is_before { (rank + 1, high) } else { (low, rank) };
        }
        later + low
    }

    /// The removed nodes that were there before.
    pub fn departed(&self) -> &[u32] {
        &self.removed[..self.removed.partition_point(|&node| (node as usize) < self.before)]
    }

    /// How many of the earlier nodes are left. The new ones follow them.
    pub fn kept(&self) -> usize {
        self.before - self.departed().len()
    }

    /// Takes `width` values for each earlier node, and gives those of the later ones.
    pub fn carry<T: Copy>(&self, values: &[T], width: usize, of_new: T) -> Vec<T> {
        let (mut carried, mut first) = (Vec::with_capacity(self.after * width), 0);
        for end in self.departed().iter().map(|&node| node as usize).chain([self.before]) {
            carried.extend_from_slice(&values[first * width..end * width]);
            first = end + 1;
        }
        carried.resize(self.after * width, of_new);
        carried
    }
}
