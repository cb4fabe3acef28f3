//! Tells when a drawing has stopped changing, and what is wrong if it never will.
//!
//! ForceAtlas2's nodes never stop jittering, so the length of a step says little. This compares
//! the drawing with that of some steps earlier: the lengths of sampled edges and spans within
//! components, and the places of the components themselves.

use std::collections::VecDeque;

use super::sampling::{sample_nodes, sample_pairs};
use crate::engine::limits::MAX_COORDINATE;
use crate::engine::model::{Motion, Rules, StepControl};
use crate::engine::solver::{Sample, Sampled};
use crate::engine::support::{distance, median};
use crate::engine::system::System;
use crate::{Positions, Spring};

/// The drawing is compared with that of this many observations earlier.
const MEMORY: usize = 4;
/// From this many nodes on it is half as many, for half the change. The placement has done nearly all there.
const SHORT_MEMORY_FROM: usize = 100_000;
/// Nodes oscillate if a step takes them back by this share of an edge. Ordinary jitter is far less.
const OSCILLATION: f64 = 0.25;
/// An adaptive speed gets this many observations in a row to calm that.
const OSCILLATION_PATIENCE: usize = 30;
/// Swings of this many natural edge lengths that are still growing will never die down.
const DIVERGENCE: f64 = 100.0;
/// A component is at rest if it has moved by less than this share of the drawing's radius.
const DRIFT: f64 = 0.002;

/// A spring drawing of this many nodes may [creep](creeps). It has settled at this share of the usual change.
const CREEPING_NODES: usize = 2000;
const CREEP: f64 = 0.25;
/// Discs that touch go on jostling each other, by up to this much.
const JOSTLING: f64 = 0.01;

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
    /// The model is cold, but the forces are far from a balance.
    Frozen,
}

#[derive(Clone)]
struct Observation {
    /// The lengths of the sampled edges, and of the sampled spans.
    lengths: [Vec<f64>; 2],
    /// The mean position of the sampled nodes of each component that has any.
    centres: Positions,
}

#[derive(Clone)]
pub(super) struct Settling {
    /// Its pairs are some edges, and then as many spans.
    pub sample: Sample,
    /// How many of its nodes, one after another, are of one component.
    runs: Vec<usize>,
    /// Whether the components will be packed, so that where they are does not matter.
    will_pack: bool,
    history: VecDeque<Observation>,
    last_movement: f64,
    /// The observations in a row at which the nodes were oscillating.
    oscillations: usize,
}

impl Settling {
    /// The steps between two observations.
    pub const EVERY: u64 = 10;

    pub fn new(system: System<'_>, will_pack: bool) -> Self {
        let components = system.csr.components();
        let members = components.members();
        // The places of components matter only if there are several, and they stay where they are.
        let watched =
            if will_pack || components.count < 2 { Vec::new() } else { sample_nodes(&members) };
        Self {
            sample: Sample { pairs: sample_pairs(system, &members), nodes: watched.concat() },
            runs: watched.iter().map(Vec::len).collect(),
            will_pack,
            history: VecDeque::new(),
            last_movement: f64::MAX,
            oscillations: 0,
        }
    }

    pub fn is_trivial(system: System<'_>) -> bool {
        system.nodes.len() < 2 || !system.nodes.iter().any(|node| node.is_free(system.rules))
    }

    pub fn observe(
        &mut self,
        Sampled { mut lengths, points }: Sampled,
        system: System<'_>,
        control: StepControl,
    ) -> Verdict {
        if Self::is_trivial(system) {
            return Verdict::Settled;
        }
        let spans = lengths.split_off(lengths.len() / 2);
        let lengths = [lengths, spans];
        let swings = self.verdict_on_swings(&lengths[0], system.rules, control);
        self.history.push_back(Observation { lengths, centres: self.centres(&points) });
        let before =
            if self.history.len() > memory(system) { self.history.pop_front() } else { None };
        if let Some(verdict) = swings {
            return verdict;
        }
        let Some((before, now)) = before.zip(self.history.back()) else {
            return Verdict::Unfolding;
        };
        let changes = [0, 1].map(|kind| change(&before.lengths[kind], &now.lengths[kind]));
        let drifts = || is_drifting(&before.centres, &now.centres, &points, system.rules);
        if changes.into_iter().any(|change| change >= tolerance(system)) {
            Verdict::Unfolding
        } else if !self.will_pack && (has_untethered_component(system) || drifts()) {
            Verdict::Drifting
        } else {
            Verdict::Settled
        }
    }

    /// Looks at the last step alone, since a swing to and fro is back in place at every observation.
    fn verdict_on_swings(
        &mut self,
        edges: &[f64],
        rules: &Rules,
        control: StepControl,
    ) -> Option<Verdict> {
        let natural = f64::from(rules.typical_edge);
        let edge = median(edges.iter().copied()).unwrap_or(natural);
        let is_growing =
            control.movement > std::mem::replace(&mut self.last_movement, control.movement);
        // Swings stop growing only where the coordinates end.
        let is_growing = is_growing || control.movement > f64::from(MAX_COORDINATE) / 1e3;
        if is_growing && has_diverged(rules, control) {
            return Some(Verdict::Diverging);
        }
        let oscillates = is_reversing(control) && control.movement > OSCILLATION * edge;
        self.oscillations = if oscillates { self.oscillations + 1 } else { 0 };
        match self.oscillations {
            0 => None,
            1..OSCILLATION_PATIENCE => Some(Verdict::Unfolding),
            _ => Some(Verdict::Oscillating),
        }
    }

    fn centres(&self, points: &Positions) -> Positions {
        let (mut centres, mut first) = (Vec::new(), 0);
        for &length in &self.runs {
            centres.extend(&points.centre_of(first..first + length)[..points.dimensions()]);
            first += length;
        }
        Positions::trusted(points.dimensions(), centres)
    }
}

/// Whether a fixed speed takes the nodes back and forth by [`DIVERGENCE`] natural edge lengths.
pub(super) fn has_diverged(rules: &Rules, control: StepControl) -> bool {
    matches!(rules.motion, Motion::Steady { .. })
        && is_reversing(control)
        && control.movement > DIVERGENCE * f64::from(rules.typical_edge)
}

/// Whether the forces of the last step went against those of the step before.
fn is_reversing(control: StepControl) -> bool {
    control.totals.swing > 2.0 * control.totals.traction
}

/// A node of the spring model stays warm for as long as it keeps its direction, however slowly it
/// goes. A large drawing creeps outwards for thousands of steps, so its shape is watched too, unless
/// the user has asked for more patience.
pub(super) fn creeps(rules: &Rules) -> bool {
    let Motion::LocalHeat(spring) = &rules.motion else { return false };
    rules.nodes >= CREEPING_NODES && spring.final_temperature >= Spring::default().final_temperature
}

/// Without gravity, a component that no fixed node holds drifts for good, however slowly.
fn has_untethered_component(System { csr, nodes, rules, .. }: System<'_>) -> bool {
    let pins = || csr.components().sums(nodes.iter().map(|node| node.fixed.into()));
    let drives_apart = rules.gravity_strength == 0.0 && rules.repulsion_strength > 0.0;
    drives_apart && csr.components().count > 1 && pins().contains(&0.0)
}

/// `before` and `now` are the centres of the components.
fn is_drifting(before: &Positions, now: &Positions, points: &Positions, rules: &Rules) -> bool {
    let centre = &rules.gravity_centre[..points.dimensions()];
    let radius = || points.iter().map(|point| distance(point, centre)).fold(0.0, f64::max);
    let shifts = before.iter().zip(now).map(|(from, to)| distance(from, to));
    shifts.reduce(f64::max).is_some_and(|shift| shift > DRIFT * radius())
}

/// The mean change of the lengths, beyond their common growth, as a share of their mean. The
/// growth counts a little too, or a layout that is still unfolding evenly would pass.
fn change(before: &[f64], now: &[f64]) -> f64 {
    let pairs = || before.iter().zip(now);
    let ratios = pairs().filter(|(before, _)| **before > 0.0).map(|(before, now)| now / before);
    let Some(growth) = median(ratios) else { return 0.0 };
    let changed: f64 = pairs().map(|(before, now)| (now - growth * before).abs()).sum();
    changed / now.iter().sum::<f64>().max(f64::MIN_POSITIVE) + (growth - 1.0).abs() / 4.0
}

/// The change that counts as none. Steps on a small graph cost next to nothing and its every node
/// can be seen, so it runs until it has converged. A large one stops while fine detail still shifts.
fn tolerance(system: System<'_>) -> f64 {
    let nodes = system.nodes.len() as f64;
    let usual = (0.0002 * nodes.sqrt()).max(nodes / 1.3e6).clamp(0.001, 0.15);
    let usual = usual * memory(system) as f64 / MEMORY as f64;
    let least = if system.rules.prevents_overlap() { JOSTLING } else { 0.0 };
    if creeps(system.rules) { CREEP * usual } else { usual.max(least) }
}

fn memory(system: System<'_>) -> usize {
    if system.nodes.len() < SHORT_MEMORY_FROM { MEMORY } else { MEMORY / 2 }
}
