//! Every number that the CPU solver was tuned by, with what it trades.

use crate::engine::model::{Repulsion, Rules};
use crate::engine::solver::opening::{ERRORS_AVERAGE_FROM, OpeningTuning};

/// The slots that one task serves. Sums are taken chunk by chunk whatever the thread count, and
/// rows are sorted by degree within a chunk. More gives evener rows and fewer, coarser tasks.
pub const CHUNK: usize = 512;
/// A graph of few chunks with this many links, such as a coarse level, is still worth sharing...
pub const DENSE: usize = 32_768;
/// ...so its forces are found for this part of a chunk at a time.
pub const PART: usize = CHUNK / 4;
/// The nodes are put back into spatial order after this many steps. Doing so costs about three
/// steps, and the order decays slowly.
pub const REORDER_EVERY: u64 = 64;
/// Fewer nodes than this fit the cache in any order.
pub const REORDER_ABOVE: usize = 20_000;
/// Work on fewer nodes than this is not worth handing to another thread.
pub const PARALLEL: usize = 1024;
/// The dual traversal is split into about this many tasks a thread. More keep the threads evenly
/// busy, but each starts with empty lists.
pub const TASKS_PER_THREAD: usize = 16;

/// One thread builds a subtree of this many nodes within its cache.
pub const SUBTREE: usize = 4096;
/// The first sort works on this many nodes at a time, which fit the second-level cache.
pub const SORT_RUN: usize = 16 * 1024;
/// The first grid only has to cut the nodes into subtrees, so its bins may be this full.
pub const NODES_PER_COARSE_BIN: usize = 64;
/// A subtree's grid has to cut leaves, so its bins are far smaller than one.
pub const NODES_PER_FINE_BIN: usize = 4;
/// A grid has at most `2^this` bins, whose counters then stay in the first-level cache.
pub const MAX_GRID_BITS: u32 = 12;

/// No leaf has more nodes than this, which is a whole number of the widest vectors.
pub const MAX_LEAF: usize = 64;

/// Long sums are taken in runs, which keeps their rounding error small: this many near pairs...
pub const PAIRS_PER_RUN: usize = 1024;
/// ...or this many groups of a hub's links.
pub const GROUPS_PER_RUN: usize = 128;

/// The dual traversal compares the sum of two radii with the distance between the centres. Its series
/// are sure to converge only while that ratio is below 1. But a radius reaches to the furthest
/// node, and most of the mass lies well inside, so somewhat more is still accurate.
const MAX_DUAL_RATIO: f32 = 1.4;
/// The larger radius alone counts this many times. Since this exceeds [`MAX_DUAL_RATIO`], neither
/// cell's centre can lie within the other, where the series would diverge for most nodes.
pub const LARGER_RADIUS_WEIGHT: f32 = 1.5;

/// How far cells act on the nodes.
#[derive(Clone, Copy)]
pub enum Method {
    /// The dual traversal with complex series of third order.
    Complex,
    /// The dual traversal with series of fourth order in `Δ` and its conjugate.
    Steep,
    /// The dual traversal with Taylor series of second order.
    Taylor,
    /// One Barnes-Hut traversal for each leaf.
    ByLeaf,
}

/// A method with its numbers, tuned to a force error under 0.5% at theta 1.2. The neighbour
/// embedding may have 2%, which does its maps no harm.
#[derive(Clone, Copy)]
pub struct Tuning {
    pub method: Method,
    /// The most nodes in a leaf. Smaller leaves trade near pairs for series.
    pub leaf: usize,
    pub opening: OpeningTuning,
}

impl Tuning {
    pub fn new(dimensions: usize, rules: &Rules) -> Self {
        let method = match (dimensions, rules.repulsion) {
            (4.., _) | (_, Repulsion::Gap) => Method::ByLeaf,
            (2, Repulsion::Inverse) => Method::Complex,
            (2, Repulsion::InverseSquare) => Method::Steep,
            _ => Method::Taylor,
        };
        // Two radii sum to theta times the distance when each diameter is theta times it.
        let dual = OpeningTuning {
            ratio_per_theta: 1.0,
            max_ratio: MAX_DUAL_RATIO,
            light_nodes: 48.0,
            size_exponent: 0.5,
            least_share: 0.5,
        };
        // Under a steeper law most of the force comes from near by, where series are worst.
        let is_steep = rules.repulsion.power() > 2;
        let opening = match method {
            Method::Complex if rules.nodes >= ERRORS_AVERAGE_FROM => dual,
            Method::Complex => OpeningTuning { ratio_per_theta: 0.92, ..dual },
            // Near rest its pushes almost cancel, so the same error is a larger share of their sum.
            Method::Steep => OpeningTuning { ratio_per_theta: 0.58, size_exponent: 0.0, ..dual },
            // All masses are alike, so the whole criterion is one ratio.
            Method::Taylor if rules.repulsion == Repulsion::Student => {
                OpeningTuning { ratio_per_theta: 0.7, least_share: 1.0, ..dual }
            }
            Method::Taylor => OpeningTuning {
                ratio_per_theta: if is_steep { 0.6 } else { 1.0 },
                light_nodes: 14.0,
                size_exponent: 1.0,
                least_share: 0.25,
                ..dual
            },
            Method::ByLeaf => OpeningTuning::of_single_traversal(rules),
        };
        // Whole SIMD vectors. In the plane, series of only second order cost more than they save. So
        // does a deep tree in a large graph, whose building waits for memory.
        let leaf = match (method, dimensions) {
            (Method::Steep, _) => 24,
            (Method::Taylor, 2) => 48,
            (Method::Complex, _) if rules.nodes >= ERRORS_AVERAGE_FROM => MAX_LEAF,
            _ => 32,
        };
        Self { method, leaf, opening }
    }
}
