//! Adds up weights by group, for one row at a time.

/// A hash table with open addressing that is only as large as the row needs, so that it stays in
/// the cache where an array over all groups would not.
#[derive(Default)]
pub(crate) struct Tally {
    /// One more than a group's place in `sums`, or 0 where the slot is free.
    slots: Vec<u32>,
    sums: Vec<(u32, f64)>,
}

impl Tally {
    /// Empties it, and makes room for this many groups.
    #[inline]
    pub fn start(&mut self, groups: usize) {
        self.sums.clear();
        self.slots.clear();
        self.slots.resize((2 * groups).next_power_of_two().max(16), 0);
    }

    #[inline]
    pub fn add(&mut self, group: u32, weight: f32) {
        let mask = self.slots.len() - 1;
        // Fibonacci hashing.
        let mut slot = (u64::from(group).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        loop {
            match self.slots[slot] as usize {
                0 => {
                    self.sums.push((group, weight.into()));
                    return self.slots[slot] = self.sums.len() as u32;
                }
                place if self.sums[place - 1].0 == group => {
                    return self.sums[place - 1].1 += f64::from(weight);
                }
                _ => slot = (slot + 1) & mask,
            }
        }
    }

    /// Each group with its weight, in the order of first mention.
    #[inline]
    pub fn sums(&self) -> &[(u32, f64)] {
        &self.sums
    }
}
