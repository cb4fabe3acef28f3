//! Looks up the positions at the far ends of some blocks' links.
//!
//! These reads miss the cache. In one loop without branches, many of them wait at once.

use std::ops::Range;

use super::lanes::LANES;
use super::links::{BlockRows, Links};

/// The positions at the far ends of a group of links.
pub type Ends<const D: usize> = [[f32; D]; LANES];

#[derive(Default)]
pub struct FarEnds<const D: usize> {
    /// The group whose ends come first.
    first: usize,
    ends: Vec<Ends<D>>,
}

impl<const D: usize> FarEnds<D> {
    #[inline(always)]
    pub fn look_up(&mut self, links: &Links, blocks: &[BlockRows], positions: &[[f32; D]]) {
        self.first = blocks[0].groups().start;
        let groups = &links.groups[self.first..blocks[blocks.len() - 1].groups().end];
        if self.ends.len() < groups.len() {
            self.ends.resize(groups.len(), [[0.0; D]; LANES]);
        }
        for (ends, group) in self.ends.iter_mut().zip(groups) {
            for lane in 0..LANES {
                ends[lane] = positions[group[lane].neighbor()];
            }
        }
    }

    #[inline(always)]
    pub fn of(&self, groups: Range<usize>) -> &[Ends<D>] {
        &self.ends[groups.start - self.first..groups.end - self.first]
    }
}
