//! Tells when a drawing has stopped changing.
//!
//! ForceAtlas2's nodes never stop jittering, and islands drift for thousands of steps. So this
//! looks at the main body: how much the lengths of edges and of some long spans have changed over
//! many steps, apart from growing or shrinking together.

use crate::Positions;
use crate::random::Random;
use crate::statistics::median;
use crate::system::System;

const SAMPLE: usize = 2048;
/// The shape is compared with that of so many observations earlier.
const MEMORY: usize = 4;
/// The observations between two counts of the overlaps.
const OVERLAP_PATIENCE: usize = 20;

#[derive(Default)]
pub(super) struct Settling {
    /// The lengths of the sampled edges and spans, at the last observations.
    history: Vec<[Vec<f64>; 2]>,
    /// The nodes of the main body, and the numbers of nodes and edges when they were found.
    body: Vec<usize>,
    size: (usize, usize),
    /// The overlaps when last counted, and how many observations ago that was.
    overlaps: Option<(u64, usize)>,
}

impl Settling {
    /// The steps between two observations.
    pub const EVERY: u64 = 10;

    pub fn observe(&mut self, positions: &Positions, system: System<'_>) -> bool {
        let (nodes, mut random) = (positions.len(), Random::new(0));
        if nodes < 2 || system.nodes.iter().all(|node| node.fixed) {
            return true;
        }
        if self.size != (nodes, system.csr.edge_count()) {
            let in_body = system.csr.components().main_body();
            let body = (0..nodes).filter(|&node| in_body[node]).collect();
            *self = Self { body, size: (nodes, system.csr.edge_count()), ..Self::default() };
        }
        let mut lengths = [Vec::new(), Vec::new()];
        for _ in 0..SAMPLE.min(16 * nodes) {
            let [node, other] = [(); 2].map(|()| self.body[random.below(self.body.len())]);
            let row = &system.csr.links[system.csr.entries(node)];
            let neighbor = row.get(random.below(row.len())).map(|link| link.neighbor());
            if !system.nodes[node].fixed {
                lengths[0].extend(neighbor.map(|neighbor| positions.distance(node, neighbor)));
                lengths[1].extend((other != node).then(|| positions.distance(node, other)));
            }
        }
        self.history.push(lengths);
        if self.history.len() <= MEMORY {
            return false;
        }
        let (before, now) = (self.history.remove(0), &self.history[MEMORY - 1]);
        let changes = [0, 1].map(|kind| change(&before[kind], &now[kind]));
        changes.into_iter().all(|change| change < tolerance(nodes))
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

/// Steps on a small graph cost next to nothing, and its every node can be seen.
fn tolerance(nodes: usize) -> f64 {
    (0.0006 * (nodes as f64).sqrt()).clamp(0.002, 0.15)
}
