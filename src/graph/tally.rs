//! Adds up weights by group, for one row at a time.

/// A row of up to this many entries is searched from end to end, and needs no table.
const SHORT_ROW: usize = 12;

/// A hash table with open addressing that is only as large as the row needs, so that it stays in
/// the cache where an array over all groups would not.
#[derive(Default)]
pub(crate) struct Tally {
    entries: Vec<(u32, f32)>,
    /// One more than a group's place in `sums`, or 0 where the slot is free.
    slots: Vec<u32>,
    sums: Vec<(u32, f64)>,
}

impl Tally {
    /// Each of the groups with the sum of its weights, in the order of first mention.
    #[inline]
    pub fn sum(&mut self, entries: impl Iterator<Item = (u32, f32)>) -> &[(u32, f64)] {
        // Looking a group up misses the cache. Without branches between them, the misses overlap.
        self.entries.clear();
        entries.for_each(|entry| self.entries.push(entry));
        self.sums.clear();
        if self.entries.len() <= SHORT_ROW {
            self.sum_by_search()
        } else {
            self.sum_by_table()
        }
        &self.sums
    }

    fn sum_by_search(&mut self) {
        for &(group, weight) in &self.entries {
            match self.sums.iter_mut().find(|sum| sum.0 == group) {
                Some(sum) => sum.1 += f64::from(weight),
                None => self.sums.push((group, weight.into())),
            }
        }
    }

    fn sum_by_table(&mut self) {
        let size = (2 * self.entries.len()).next_power_of_two();
        self.slots.clear();
        self.slots.resize(size, 0);
        for &(group, weight) in &self.entries {
            // Fibonacci hashing.
            let mut slot = (u64::from(group).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
            loop {
                slot = (slot + 1) & (size - 1);
                let place = self.slots[slot] as usize;
                if place == 0 {
                    self.sums.push((group, weight.into()));
                    self.slots[slot] = self.sums.len() as u32;
                    break;
                }
                if self.sums[place - 1].0 == group {
                    self.sums[place - 1].1 += f64::from(weight);
                    break;
                }
            }
        }
    }
}
