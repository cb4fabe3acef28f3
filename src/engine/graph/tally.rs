//! Adds up the weights of some rows by the group that each link leads to.

use super::csr::Csr;

/// A table has this many slots for each group that it may get, so that few collide...
const SLOTS_PER_GROUP: usize = 8;
/// ...but no more spare ones than the cache holds.
const MOST_SPARE_SLOTS: usize = 4096;

/// A hash table with open addressing that is only as large as the rows need, so that it stays in
/// the cache where an array over all groups would not.
#[derive(Default)]
pub(crate) struct Tally {
    entries: Vec<(u32, f32)>,
    /// A group's place in `sums`, or 0 where the slot is free.
    slots: Vec<u32>,
    /// The first is a sentinel, and those past the count are room.
    sums: Vec<(u32, f64)>,
}

impl Tally {
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// Looking a group up misses the cache. Without branches between them, the misses overlap.
    #[inline]
    pub fn add_row(&mut self, csr: &Csr, node: usize, group_of: impl Fn(usize) -> u32) {
        let groups = csr.links[csr.entries(node)].iter().map(|link| group_of(link.neighbor()));
        match &csr.weights {
            Some(all) => self.entries.extend(groups.zip(all[csr.entries(node)].iter().copied())),
            None => self.entries.extend(groups.zip(csr.row(node).map(|(_, weight)| weight))),
        }
    }

    /// The weight that leads to a group, and the weight that leads elsewhere.
    #[inline]
    pub fn split_by(&self, group: u32) -> (f64, f64) {
        let (mut inside, mut all) = (0.0, 0.0);
        for &(other, weight) in &self.entries {
            let mask = u32::from(other == group).wrapping_neg();
            inside += f64::from(f32::from_bits(weight.to_bits() & mask));
            all += f64::from(weight);
        }
        (inside, all - inside)
    }

    /// Forgets the links to the groups that are not `wanted`.
    #[inline]
    pub fn keep(&mut self, is_wanted: impl Fn(u32) -> bool) {
        let (entries, mut kept) = (&mut self.entries[..], 0);
        for place in 0..entries.len() {
            let entry = entries[place];
            entries[kept] = entry;
            kept += usize::from(is_wanted(entry.0));
        }
        self.entries.truncate(kept);
    }

    /// Each group with the sum of its weights, in the order of first mention. There are at most
    /// `groups` different ones.
    pub fn sums(&mut self, groups: usize) -> &[(u32, f64)] {
        let most = self.entries.len().min(groups).max(1);
        let size = (SLOTS_PER_GROUP * most).min(2 * most + MOST_SPARE_SLOTS).next_power_of_two();
        self.slots.clear();
        self.slots.resize(size, 0);
        self.sums.clear();
        self.sums.resize(most + 1, (0, 0.0));
        let (slots, sums, mut count) = (&mut self.slots[..], &mut self.sums[..], 0);
        // Whether a group is new is as good as random, so no branch depends on that.
        for &(group, weight) in &self.entries {
            sums[0].0 = group;
            // Fibonacci hashing.
            let mut slot = (group.wrapping_mul(0x9e37_79b9) >> (32 - size.ilog2())) as usize;
            while sums[slots[slot] as usize].0 != group {
                slot = (slot + 1) & (size - 1);
            }
            let is_new = slots[slot] == 0;
            count += u32::from(is_new);
            slots[slot] = std::hint::select_unpredictable(is_new, count, slots[slot]);
            let sum = &mut sums[slots[slot] as usize];
            *sum = (group, sum.1 + f64::from(weight));
        }
        &self.sums[1..=count as usize]
    }
}
