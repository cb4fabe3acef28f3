//! What a job asks of a solver, and how long that takes on the GPU and on the CPU.

use crate::engine::model::FarField;
use crate::engine::system::System;

/// The sizes of the two graphs on which the solvers are timed.
pub(super) const TIMED_SIZES: [f64; 2] = [20_000.0, 80_000.0];
/// The CPU lays out a smaller graph before any device has opened.
pub(super) const LEAST_SIZE: f64 = 20_000.0;
/// The steps of a default job on a large graph. Those of a coarse level count by its share of the size.
const STEPS: u64 = 75;
/// A job that cannot keep its far field is a smaller or a more careful one, and takes about this many.
const STEPS_IF_ALL_PLAIN: u64 = 200;
/// The coarse levels together cost about as much to build as the whole graph.
const BUILDS: f64 = 2.0;
/// A rough guess at one core's seconds for each node: to build, for a plain step, and for one that
/// keeps the far field. It only decides whether a race could ever pay for itself.
const ONE_CORE: Costs = [4e-7, 1e-7, 3e-8];

/// The seconds of a build, of a plain step, and of one that keeps the far field.
pub(super) type Costs = [f64; 3];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Workload {
    /// The work of a step, counted in nodes.
    pub(super) size: f64,
    /// How many there are of each of the [`Costs`].
    pub(super) counts: [f64; 3],
}

impl Workload {
    /// `steps` are plain ones. Without any, it is a run until settled.
    pub fn new(system: System<'_>, steps: Option<u64>) -> Self {
        Self::of(
            size_of(system.nodes.len(), system.csr.edge_count()),
            system.rules.far_field,
            steps,
        )
    }

    pub(super) fn of(size: f64, far_field: FarField, steps: Option<u64>) -> Self {
        let all_plain = steps.or((far_field == FarField::FRESH).then_some(STEPS_IF_ALL_PLAIN));
        let due = (0..STEPS).filter(|&step| far_field.is_due(step)).count() as u64;
        let [plain, kept] = all_plain.map_or([due, STEPS - due], |steps| [steps, 0]);
        Self { size, counts: [BUILDS, plain as f64, kept as f64] }
    }

    /// About the seconds that this many threads need, which is the most that any GPU could save.
    pub(super) fn guess(self, threads: usize) -> f64 {
        self.seconds(ONE_CORE) * self.size / threads as f64
    }

    fn seconds(self, costs: Costs) -> f64 {
        self.counts.iter().zip(costs).map(|(count, cost)| count * cost).sum()
    }
}

/// The repulsion on a node costs about as much as 16 edges.
pub(super) fn size_of(nodes: usize, edges: usize) -> f64 {
    nodes as f64 + edges as f64 / 16.0
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Timings {
    /// The seconds from loading the drivers to the end of the self-test, once their caches are warm.
    pub start: f64,
    /// At each of the timed sizes.
    pub gpu: [Costs; 2],
    pub cpu: [Costs; 2],
}

impl Timings {
    /// How many times as fast as the CPU a device is that has yet to be opened.
    pub fn speedup(&self, workload: Workload) -> f64 {
        let seconds = |costs| workload.seconds(at_size(costs, workload.size));
        seconds(self.cpu) / (self.start + seconds(self.gpu))
    }

    /// Whether its plain steps are no slower than the CPU's.
    pub fn keeps_up(&self, size: f64) -> bool {
        at_size(self.gpu, size)[1] <= at_size(self.cpu, size)[1]
    }

    pub fn to_text(self) -> String {
        let costs = [self.gpu, self.cpu].into_iter().flatten().flatten();
        costs.fold(self.start.to_string(), |text, cost| format!("{text} {cost}"))
    }

    pub fn from_text(text: &str) -> Option<Self> {
        let seconds = |word: &str| word.parse().ok().filter(|time| (0.0..1e6).contains(time));
        let numbers = text.split(' ').map(seconds).collect::<Option<Vec<f64>>>()?;
        let (&start, costs) = numbers.split_first()?;
        let (&[a, b, c, d], []) = costs.as_chunks() else { return None };
        Some(Self { start, gpu: [a, b], cpu: [c, d] })
    }
}

/// Follows the line through the two sizes' costs. Noise must not make a larger graph look faster.
fn at_size([small, large]: [Costs; 2], size: f64) -> Costs {
    let beyond = (size - TIMED_SIZES[1]) / (TIMED_SIZES[1] - TIMED_SIZES[0]);
    std::array::from_fn(|kind| large[kind] + beyond * (large[kind] - small[kind]).max(0.0))
}
