//! Every number that the GPU solver was tuned by, with what it trades. A benchmark can replace
//! some of them, through [`Tunables`](super::Tunables).

use std::time::Duration;

use crate::engine::model::{Repulsion, Rules};
use crate::engine::solver::opening::{ERRORS_AVERAGE_FROM, OpeningTuning};

/// The workgroup of passes with an invocation for each node: 65,535 of them cover `MAX_NODES`.
pub const WIDE: u32 = 256;
/// The workgroup of passes whose invocations serve four nodes or more. Smaller workgroups spread
/// their few invocations over more of a device.
pub const NARROW: u32 = 64;
/// The workgroup of a reduction. More lanes take more rounds with a barrier.
pub const REDUCE_LANES: u32 = 256;
/// A tile is the nodes that one workgroup of a reduction or of the sort serves. It starts at one
/// node a lane, and grows only once there are enough tiles to fill a card. Longer tiles leave
/// fewer partial results to combine.
pub const ENOUGH_TILES: u32 = 256;
pub const LONGEST_TILE: u32 = 2048;

/// The values of one digit of the radix sort. Their counts fit in workgroup memory.
pub const RADIX: u32 = 256;
/// The workgroup of the sort, in which each lane looks after two digits.
pub const SORT_LANES: u32 = RADIX / 2;
/// The digits that one workgroup of the scan serves, so that it reads whole cache lines.
pub const SCAN_DIGITS: u32 = 16;
/// The Morton code has this many digits. Each costs three dispatches, and refines the grid.
pub const DIGITS: u32 = 5;

/// The mean number of nodes in a leaf. More trade cells for near pairs.
pub const STRIDE: u32 = 10;
/// While the far field is kept, this many bodies on each side of one in Morton order are its near field.
pub const BESIDE: u32 = 16;
/// How many summaries one entry of the pyramid merges. More trade dispatches for loop iterations.
pub const FAN: u32 = 8;
/// A leaf's radius may be this share of the opening ratio times the distance to a cell in its
/// expansion. More trades near pairs for error.
pub const EXPANSION_SHARE: f32 = 0.75;
/// The entries of a short and of a long near list, which make a traversal 128 or 256 bytes. Longer lists
/// take fewer dispatches, so they are used wherever they fit the device's limit on a binding.
pub const SHORT_LIST: u32 = 25;
pub const LONG_LIST: u32 = 57;
/// The shortest segment that a long row is cut into. Shorter ones even the work out, and each
/// costs a write and a read.
pub const MIN_SEGMENT: usize = 64;

/// lavapipe silently ends all loops after 65,535 iterations, counted over up to 16 invocations that
/// run in step. No loop of one invocation gets more than this, so that 16 of them stay below it.
pub const MAX_LOOP_ITERATIONS: u32 = 4000;
/// The most interactions in one dispatch, chosen to stay far from the two seconds after which
/// Windows resets a busy GPU.
pub const DISPATCH_WORK: u64 = 1 << 33;
/// The most interactions in one submission, if every traversal spent its whole budget. It holds until a
/// round has been timed.
pub const SUBMISSION_WORK: u64 = 2 * DISPATCH_WORK;
/// Keeps the command buffers of small graphs short.
pub const MAX_ROUNDS_PER_SUBMISSION: u64 = 32;
/// The host reads the device's state back after this many rounds at the latest.
pub const MAX_UNCONFIRMED_ROUNDS: u64 = 1 << 16;
/// A submission has as many rounds as took this long, which leaves the system's watchdog room for
/// a crowd that slows them twentyfold. A longer round is cut into several submissions.
pub const BATCH_TIME: Duration = Duration::from_millis(100);
/// Large buffers are written and read in pieces of this size, so that staging takes little memory.
pub const PIECE_BYTES: usize = 16 << 20;
/// The loop iterations a second of the slowest device that is waited for, until it has been timed.
pub const SLOWEST_DEVICE: f64 = 2e7;
/// Beside a renderer, rounds that take longer are submitted stage by stage.
pub const SLOW_ROUND: Duration = Duration::from_millis(30);
/// The traversals that a round dispatches in the plane and in space, for those whose lists fill up.
pub const LEAST_TRAVERSALS_2D: u32 = 2;
pub const LEAST_TRAVERSALS_3D: u32 = 4;
/// Traversals that need more than this many dispatches go on in the next round.
pub const MOST_TRAVERSALS_IN_A_ROUND: u32 = 256;
/// A generous guess at the loop iterations of a traversal at theta 1. Too few cost a second round, and too
/// many cost empty dispatches.
pub const TYPICAL_ITERATIONS: f32 = 1500.0;
/// The budget that an exact traversal uses up for each node: its pair, its share of the cells, and
/// what is left over when the list is full.
pub const EXACT_ITERATIONS_PER_NODE: f32 = 2.5;

/// The plane's series are accurate enough for a wider opening ratio, from this many nodes on.
const WIDER_FROM: usize = 20_000;
/// By how much, and the most nodes of a light cell.
const WIDER: (f32, f32) = (1.1, 20.0);
/// The same for large graphs, whose error is held to 0.3%, and not 0.5%.
const WIDER_IF_LARGE: (f32, f32) = (1.03, 32.0);

/// The opening criterion of a single traversal, narrowed for a small graph. A card has lanes to spare there.
pub fn opening(rules: &Rules, dimensions: u32) -> OpeningTuning {
    let usual = OpeningTuning::of_single_traversal(rules);
    let is_large = rules.nodes >= ERRORS_AVERAGE_FROM;
    if rules.repulsion == Repulsion::Inverse && dimensions == 2 && rules.nodes >= WIDER_FROM {
        let (wider, light_nodes) = if is_large { WIDER_IF_LARGE } else { WIDER };
        let ratio_per_theta = wider * usual.ratio_per_theta;
        return OpeningTuning { ratio_per_theta, light_nodes, ..usual };
    }
    let share = match rules.repulsion {
        _ if is_large => 1.0,
        Repulsion::Inverse => 0.75,
        _ => 0.9,
    };
    OpeningTuning {
        ratio_per_theta: share * usual.ratio_per_theta,
        max_ratio: share * usual.max_ratio,
        ..usual
    }
}
