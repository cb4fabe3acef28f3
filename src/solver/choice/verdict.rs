//! What timing a device beside the CPU showed, and which graphs the device is therefore taken for.

use std::fmt;

use crate::MAX_NODES;

/// The CPU lays out a smaller graph before any device has opened.
pub(super) const LEAST_SIZE: f64 = 20_000.0;
/// The sizes of the two graphs on which a step is timed.
pub(super) const TIMED_SIZES: [f64; 2] = [10_000.0, 80_000.0];
/// About the steps of a default run on a large graph.
const STEPS_OF_A_RUN: f64 = 200.0;

/// The work of a step, counted in nodes. The repulsion on one costs about as much as 16 edges.
pub(super) fn size_of(nodes: usize, edges: usize) -> f64 {
    nodes as f64 + edges as f64 / 16.0
}

/// How a GPU compares with this machine's CPU. [`Backend::Auto`](crate::Backend::Auto) goes by it.
///
/// It displays as a sentence that gives the choice and its reasons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GpuVerdict {
    /// The seconds that it takes to open the device, compile its shaders and check them.
    pub(super) startup: f64,
    /// The seconds that a step takes at each of the timed sizes.
    pub(super) gpu: [f64; 2],
    pub(super) cpu: [f64; 2],
}

impl GpuVerdict {
    /// Whether a run of this size ends sooner on a device that has yet to be opened.
    pub(super) fn wins(&self, size: f64) -> bool {
        size >= LEAST_SIZE && STEPS_OF_A_RUN * self.gain_per_step(size) > self.startup
    }

    #[cfg(any(feature = "viewer", test))]
    pub(super) fn keeps_up(&self, size: f64) -> bool {
        self.gain_per_step(size) >= 0.0
    }

    fn gain_per_step(&self, size: f64) -> f64 {
        step_time(self.cpu, size) - step_time(self.gpu, size)
    }

    pub(super) fn to_text(self) -> String {
        let Self { startup, gpu, cpu } = self;
        format!("{startup} {} {} {} {}", gpu[0], gpu[1], cpu[0], cpu[1])
    }

    pub(super) fn from_text(text: &str) -> Option<Self> {
        let seconds = |word: &str| word.parse().ok().filter(|time| (0.0..1e6).contains(time));
        match text.split(' ').map(seconds).collect::<Option<Vec<f64>>>()?[..] {
            [startup, a, b, c, d] => Some(Self { startup, gpu: [a, b], cpu: [c, d] }),
            _ => None,
        }
    }
}

/// Follows the line through the two times. Noise must not make a larger graph look faster.
fn step_time([small, large]: [f64; 2], size: f64) -> f64 {
    let slope = (large - small).max(0.0) / (TIMED_SIZES[1] - TIMED_SIZES[0]);
    large + slope * (size - TIMED_SIZES[1])
}

impl fmt::Display for GpuVerdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (0..=MAX_NODES).step_by(10_000).find(|&nodes| self.wins(nodes as f64)) {
            Some(nodes) => write!(out, "auto takes it from about {nodes} nodes")?,
            None => write!(out, "auto prefers the CPU")?,
        }
        let (startup, size) = (self.startup, TIMED_SIZES[1]);
        let [gpu, cpu] = [self.gpu, self.cpu].map(|[_, large]| 1000.0 * large);
        write!(out, ": it starts in {startup:.2} s, and a step on {size} nodes takes ")?;
        write!(out, "{gpu:.2} ms where the CPU's takes {cpu:.2} ms")
    }
}
