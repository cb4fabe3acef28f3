//! Which moments of a run become the frames of its animation.

use crate::formats::Drawing;
use crate::formats::network::Network;
use crate::picture::output::in_memory;
use crate::picture::{Animation, Painter};
use crate::{Positions, Result};

/// The steps between two frames grow by this factor, as the motion slows.
const FRAME_GROWTH: f64 = 1.08;
/// The frames that all the levels of a multilevel placement share.
const PLACEMENT_FRAMES: usize = 36;

pub struct Recording<'a> {
    animation: Animation<'a>,
    network: &'a Network,
    /// The drawings at the placement's coarse levels, until they have become frames.
    pub stages: Vec<Positions>,
    next_frame: u64,
}

impl<'a> Recording<'a> {
    pub fn new(painter: &'a Painter, network: &'a Network) -> Self {
        Self { animation: Animation::new(painter), network, stages: Vec::new(), next_frame: 0 }
    }

    /// Whether a frame is due after this many steps.
    pub fn is_due(&self, steps: u64) -> bool {
        steps > self.next_frame
    }

    pub fn take(&mut self, steps: u64, positions: &Positions) -> Result<()> {
        self.next_frame = (steps as f64 * FRAME_GROWTH) as u64;
        self.unfold(positions)?;
        self.add(positions)
    }

    /// The bytes of the GIF.
    pub fn finish(mut self, last: &Drawing<'_>) -> Result<Vec<u8>> {
        self.animation.add(last)?;
        in_memory(|out| self.animation.write(out))
    }

    /// Glides from each level of the placement to the next, and from the last one to `end`.
    fn unfold(&mut self, end: &Positions) -> Result<()> {
        let stages = std::mem::take(&mut self.stages);
        for (from, to) in stages.iter().zip(stages.iter().skip(1).chain([end])) {
            let frames = PLACEMENT_FRAMES.div_ceil(stages.len());
            for frame in 0..frames {
                let share = frame as f32 / frames as f32;
                let pairs = from.as_slice().iter().zip(to.as_slice());
                let between = pairs.map(|(from, to)| from + share * (to - from));
                self.add(&Positions::new(end.dimensions(), between.collect())?)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, positions: &Positions) -> Result<()> {
        self.animation.add(&Drawing::new(self.network, positions)?)
    }
}
