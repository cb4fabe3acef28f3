//! Seeded random numbers from an integer hash.
//!
//! The shaders compute the same hash, and no dependency's upgrade can change what a seed gives.

/// Mixes the bits of a number. The constants are Chris Wellons's "lowbias32".
pub(crate) fn hash(mut x: u32) -> u32 {
    x = (x ^ (x >> 16)).wrapping_mul(0x7feb_352d);
    x = (x ^ (x >> 15)).wrapping_mul(0x846c_a68b);
    x ^ (x >> 16)
}

/// A hash of a text that is the same on every machine: FNV-1a, mixed once more.
pub(crate) fn fingerprint(text: &str) -> u32 {
    let mix = |sum: u32, byte: u8| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    hash(text.bytes().fold(0x811c_9dc5, mix))
}

/// The same in 64 bits, where two of millions of texts must not be alike.
pub(crate) fn wide_fingerprint(text: &str) -> u64 {
    let mix = |sum: u64, byte: u8| (sum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let mut random = Random::new(text.bytes().fold(0xcbf2_9ce4_8422_2325, mix));
    u64::from(random.bits()) << 32 | u64::from(random.bits())
}

/// Maps a hash evenly onto `[-1, 1)`.
pub(crate) fn signed_unit(bits: u32) -> f32 {
    (bits >> 8) as f32 / (1 << 23) as f32 - 1.0
}

const STRIDE: u64 = 0x9e37_79b9_7f4a_7c15;

/// A stream of random numbers (SplitMix64).
pub(crate) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn bits(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(STRIDE);
        let x = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((x ^ (x >> 31)) >> 32) as u32
    }

    /// A number in `[0, 1)`.
    pub fn unit(&mut self) -> f64 {
        f64::from(self.bits()) / (1u64 << 32) as f64
    }

    /// A number in `[-1, 1)`.
    pub fn signed(&mut self) -> f32 {
        signed_unit(self.bits())
    }

    /// A number in `0..end`.
    pub fn below(&mut self, end: usize) -> usize {
        ((u64::from(self.bits()) * end as u64) >> 32) as usize
    }

    /// The stream as it will be after this many more numbers, which lets threads share it out.
    pub fn after(&self, draws: usize) -> Self {
        Self(self.0.wrapping_add(STRIDE.wrapping_mul(draws as u64)))
    }

    /// The numbers `0..count`, cut into at most this many runs, which come in a random order.
    pub fn shuffled_runs(
        &mut self,
        count: usize,
        most: usize,
    ) -> impl Iterator<Item = u32> + use<> {
        let length = count.div_ceil(most).max(1) as u32;
        let runs = self.permutation(count.div_ceil(length as usize)).into_iter();
        runs.flat_map(move |run| run * length..(count as u32).min((run + 1) * length))
    }

    /// The numbers `0..count` in a random order.
    pub fn permutation(&mut self, count: usize) -> Vec<u32> {
        let mut order: Vec<u32> = (0..count as u32).collect();
        for last in (1..count).rev() {
            order.swap(last, self.below(last + 1));
        }
        order
    }
}
