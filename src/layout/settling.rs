//! Tells when a drawing has stopped changing, and what is wrong if it never will.
//!
//! ForceAtlas2's nodes never stop jittering, so the length of a step says little. This compares
//! the drawing with that of some steps earlier: the lengths of sampled edges and spans within
//! components, and the places of the components themselves.

use std::collections::VecDeque;

use crate::Positions;
use crate::graph::{Members, Partition};
use crate::limits::MAX_COORDINATE;
use crate::model::{Motion, StepControl};
use crate::positions::distance;
use crate::random::Random;
use crate::statistics::median;
use crate::system::System;

const SAMPLE: usize = 2048;
/// The drawing is compared with that of so many observations earlier.
const MEMORY: usize = 4;
/// The observations between two counts of the overlaps.
const OVERLAP_PATIENCE: usize = 20;
/// Nodes oscillate if a step takes them back by this share of an edge. Ordinary jitter is far less.
const OSCILLATION: f64 = 0.25;
/// An adaptive speed gets this many observations in a row to calm that.
const OSCILLATION_PATIENCE: usize = 30;
/// Swings of so many natural edge lengths that are still growing will never die down.
const DIVERGENCE: f64 = 100.0;
/// A component is at rest if it has moved by less than this share of the drawing's radius.
const DRIFT: f64 = 0.002;

/// What an observation found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Settled,
    /// The shape is still changing.
    Unfolding,
    /// The shape is finished, but a whole component is still on its way.
    Drifting,
    Oscillating,
    Diverging,
}

struct Observation {
    /// The lengths of the sampled edges, and of the sampled spans.
    lengths: [Vec<f64>; 2],
    /// The mean position of each component.
    centres: Positions,
}

pub(super) struct Settling {
    components: Partition,
    /// Pairs of nodes, of which at least one is free: some edges, and some spans.
    pairs: [Vec<(usize, usize)>; 2],
    /// Whether the components will be packed, so that where they are does not matter.
    will_pack: bool,
    history: VecDeque<Observation>,
    last_movement: f64,
    /// The observations in a row at which the nodes were oscillating.
    oscillations: usize,
    /// The overlaps when last counted, and how many observations ago that was.
    overlaps: Option<(u64, usize)>,
}

impl Settling {
    /// The steps between two observations.
    pub const EVERY: u64 = 10;

    pub fn new(system: System<'_>, will_pack: bool) -> Self {
        let components = system.csr.components();
        Self {
            pairs: sample_pairs(system, &components, &components.members()),
            components,
            will_pack,
            history: VecDeque::new(),
            last_movement: f64::MAX,
            oscillations: 0,
            overlaps: None,
        }
    }

    pub fn is_trivial(system: System<'_>) -> bool {
        system.nodes.len() < 2 || system.nodes.iter().all(|node| node.fixed)
    }

    pub fn observe(
        &mut self,
        positions: &Positions,
        system: System<'_>,
        control: StepControl,
    ) -> Verdict {
        if Self::is_trivial(system) {
            return Verdict::Settled;
        }
        let length = |&(a, b): &(usize, usize)| positions.distance(a, b);
        let lengths =
            self.pairs.each_ref().map(|pairs| pairs.iter().map(length).collect::<Vec<_>>());
        let unrest = self.unrest(&lengths[0], system, control);
        self.history.push_back(Observation { lengths, centres: self.centres(positions) });
        let before = (self.history.len() > MEMORY).then(|| self.history.pop_front()).flatten();
        let (None, Some(before), Some(now)) = (unrest, before, self.history.back()) else {
            return unrest.unwrap_or(Verdict::Unfolding);
        };
        let changes = [0, 1].map(|kind| change(&before.lengths[kind], &now.lengths[kind]));
        if changes.into_iter().any(|change| change >= tolerance(system)) {
            Verdict::Unfolding
        } else if !self.will_pack
            && (self.has_untethered_component(system)
                || is_drifting(&before.centres, &now.centres, positions, system))
        {
            Verdict::Drifting
        } else {
            Verdict::Settled
        }
    }

    /// Whether the overlaps are gone, or no longer get fewer. Discs part too slowly to show in
    /// the shape, and counting them costs many steps' time, so it is done seldom.
    pub fn observe_overlaps(&mut self, count: impl FnOnce() -> u64) -> bool {
        if let Some((_, age @ ..OVERLAP_PATIENCE)) = &mut self.overlaps {
            *age += 1;
            return false;
        }
        let now = count();
        let before = self.overlaps.replace((now, 0));
        now == 0 || before.is_some_and(|(before, _)| 100 * now >= 99 * before)
    }

    /// Looks at the last step alone, since a swing to and fro is back in place at every observation.
    fn unrest(
        &mut self,
        edges: &[f64],
        system: System<'_>,
        control: StepControl,
    ) -> Option<Verdict> {
        let natural = f64::from(system.rules.typical_edge);
        let edge = median(edges.iter().copied()).unwrap_or(natural);
        let is_reversing = control.totals.swing > 2.0 * control.totals.traction;
        let is_growing =
            control.movement > std::mem::replace(&mut self.last_movement, control.movement);
        // Swings stop growing only where the coordinates end.
        let is_growing = is_growing || control.movement > f64::from(MAX_COORDINATE) / 1e3;
        let is_steady = matches!(system.rules.motion, Motion::Steady { .. });
        if is_steady && is_growing && is_reversing && control.movement > DIVERGENCE * natural {
            return Some(Verdict::Diverging);
        }
        let oscillates = is_reversing && control.movement > OSCILLATION * edge;
        self.oscillations = if oscillates { self.oscillations + 1 } else { 0 };
        match self.oscillations {
            0 => None,
            1..OSCILLATION_PATIENCE => Some(Verdict::Unfolding),
            _ => Some(Verdict::Oscillating),
        }
    }

    /// Without gravity, a component that no fixed node holds drifts for good, however slowly.
    fn has_untethered_component(&self, system: System<'_>) -> bool {
        let pins = || self.components.sums(system.nodes.iter().map(|node| node.fixed.into()));
        let rules = system.rules;
        rules.gravity_strength == 0.0
            && rules.repulsion_strength > 0.0
            && self.components.count > 1
            && pins().contains(&0.0)
    }

    /// None if their places do not matter.
    fn centres(&self, positions: &Positions) -> Positions {
        if self.will_pack || self.components.count < 2 {
            return Positions::zeros(positions.dimensions(), 0);
        }
        let sizes = self.components.sizes();
        let mut centres = Positions::zeros(positions.dimensions(), sizes.len());
        for axis in 0..positions.dimensions() {
            let sums = self.components.sums(positions.iter().map(|point| point[axis].into()));
            for (component, sum) in sums.into_iter().enumerate() {
                centres.point_mut(component)[axis] = (sum / f64::from(sizes[component])) as f32;
            }
        }
        centres
    }
}

fn sample_pairs(
    system: System<'_>,
    components: &Partition,
    members: &Members,
) -> [Vec<(usize, usize)>; 2] {
    let is_live = |&node: &usize| !system.nodes[node].fixed && system.csr.degree(node) > 0;
    let live: Vec<_> = (0..system.nodes.len()).filter(is_live).collect();
    let (mut pairs, mut random) = ([Vec::new(), Vec::new()], Random::new(0));
    for _ in 0..SAMPLE.min(16 * live.len()) {
        let node = live[random.below(live.len())];
        let row = &system.csr.links[system.csr.entries(node)];
        let fellows = members.of(components.of_nodes[node] as usize);
        pairs[0].push((node, row[random.below(row.len())].neighbor()));
        pairs[1].push((node, fellows[random.below(fellows.len())] as usize));
    }
    pairs
}

fn is_drifting(
    before: &Positions,
    now: &Positions,
    positions: &Positions,
    system: System<'_>,
) -> bool {
    let centre = &system.rules.gravity_centre[..positions.dimensions()];
    let radius = || positions.iter().map(|point| distance(point, centre)).fold(0.0, f64::max);
    let shifts = before.iter().zip(now.iter()).map(|(before, now)| distance(before, now));
    shifts.reduce(f64::max).is_some_and(|shift| shift > DRIFT * radius())
}

/// The mean change of the lengths, beyond their common growth, as a share of their mean. The
/// growth counts a little too, or a layout that is still unfolding evenly would pass.
fn change(before: &[f64], now: &[f64]) -> f64 {
    let ratios = before
        .iter()
        .zip(now)
        .filter(|(before, _)| **before > 0.0)
        .map(|(before, now)| now / before);
    let Some(growth) = median(ratios) else { return 0.0 };
    let changed: f64 =
        before.iter().zip(now).map(|(before, now)| (now - growth * before).abs()).sum();
    changed / now.iter().sum::<f64>().max(f64::MIN_POSITIVE) + (growth - 1.0).abs() / 4.0
}

/// The change that counts as none. Steps on a small graph cost next to nothing and its every node
/// can be seen, so it runs until it has converged. A large one stops while fine detail still shifts.
fn tolerance(system: System<'_>) -> f64 {
    let nodes = system.nodes.len() as f64;
    (0.0002 * nodes.sqrt()).max(nodes / 1.3e6).clamp(0.001, 0.15)
}
