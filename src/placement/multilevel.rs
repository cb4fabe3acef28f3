//! Multilevel placement: draws a coarse version of a graph by PivotMDS, and refines it level by level.
//!
//! Every level feels the model's own forces. It moves by a cooling temperature, since that treats
//! light and very heavy nodes alike and takes a known number of steps.

use std::ops::ControlFlow;

use super::coarsen::CoarseGraph;
use super::scale::balance;
use super::scatter::{complete, jitter};
use super::untangle::separate_piles;
use super::{islands, shape};
use crate::graph::Start;
use crate::model::{Motion, Repulsion, Rules, WeightRule};
use crate::random::Random;
use crate::solver::{Engine, Snapshot};
use crate::statistics::median;
use crate::system::System;
use crate::{Error, Positions, Result};

/// Coarsening ends at this many nodes, which PivotMDS draws in a few milliseconds.
const SKETCHED: usize = 3000;
/// PivotMDS cannot hold given positions. With those, it goes on down to this many.
const COARSEST: usize = 4;
/// It also ends when a level keeps more than this share of the nodes.
const STALLED: f64 = 0.9;

/// A level's first move is at most this share of an edge, and its last this share of the first.
const FIRST_MOVE: f32 = 0.5;
const COOLED_TO: f32 = 0.03;
/// The steps on the whole graph if it is large, and the most on any level.
const FINEST_STEPS: f32 = 21.0;
const MAX_STEPS: f32 = 200.0;
/// A smaller graph gets the time of one with this many nodes. More does not improve its map.
const SMALL_GRAPH: f32 = 5000.0;
/// A node starts this far from its cluster towards its neighbours' clusters, and is then scattered
/// by this share of the last level's first move.
const SMOOTHING: f64 = 0.8;
const SCATTER: f32 = 0.1;
/// How many steps pass between two calls of the watcher.
const BATCH: u64 = 8;

type Watch<'a> = &'a mut dyn FnMut(f32) -> ControlFlow<()>;

pub(super) fn place(
    system: System<'_>,
    engine: &Engine,
    start: Start,
    watch: Watch<'_>,
    mut stages: Option<&mut Vec<Positions>>,
) -> Result<Positions> {
    let mut random = Random::new(system.seed.into());
    let (mut level, mut finer) = (CoarseGraph::finest(system, start), Vec::new());
    let has_pins = level.nodes.iter().any(|node| node.fixed);
    while level.nodes.len() > if has_pins { COARSEST } else { SKETCHED } {
        let (coarser, parents) = level.coarser(&mut random);
        if coarser.nodes.len() as f64 > STALLED * level.nodes.len() as f64 {
            break;
        }
        finer.push((std::mem::replace(&mut level, coarser), parents));
    }

    if has_pins {
        let placed: Vec<_> = level.nodes.iter().map(|node| node.fixed).collect();
        let rules = level_rules(system.rules, &level);
        let coarsest = System { csr: &level.csr, nodes: &level.nodes, rules: &rules, ..system };
        complete(&mut level.positions, &placed, coarsest, 0);
    } else {
        shape::sketch(&mut level, &mut random);
    }
    let mut relaxer = Relaxer { whole: system, engine: engine.clone(), watch, is_wanted: true };
    let mut reach = relaxer.relax(&mut level)?;
    while let Some((next, parents)) = finer.pop() {
        if let Some(stages) = &mut stages {
            let chain = finer.iter().map(|(_, parents)| &parents[..]).chain([&parents[..]]);
            stages.push(at_their_clusters(system.nodes.len(), chain, &level.positions));
        }
        level = refine(&level, next, &parents, reach, &mut random);
        reach = relaxer.relax(&mut level)?;
    }
    if !has_pins {
        islands::gather(&mut level.positions, &level.csr, &mut random);
    }
    // Twins can fall on one spot, and then no force would part them.
    separate_piles(&mut level.positions, System { nodes: &level.nodes, ..system });
    Ok(level.positions)
}

/// Puts every node where its cluster is. `chain` holds each level's parents, the finest first.
fn at_their_clusters<'a>(
    nodes: usize,
    chain: impl Iterator<Item = &'a [u32]> + Clone,
    clusters: &Positions,
) -> Positions {
    let cluster = |node| chain.clone().fold(node, |node, parents| parents[node] as usize);
    let points = (0..nodes).flat_map(|node| &clusters[cluster(node)]);
    Positions::trusted(clusters.dimensions(), points.copied().collect())
}

struct Relaxer<'a, 'w> {
    whole: System<'a>,
    engine: Engine,
    watch: Watch<'w>,
    /// False once the watcher has asked for an end.
    is_wanted: bool,
}

impl Relaxer<'_, '_> {
    /// Lays a level out, and returns the longest move that it allowed.
    fn relax(&mut self, level: &mut CoarseGraph) -> Result<f32> {
        let mut rules = level_rules(self.whole.rules, level);
        balance(level, &rules, self.whole.nodes.len());
        let (steps, reach) = (
            steps_for(level, self.whole),
            FIRST_MOVE * spacing(level).unwrap_or(rules.typical_edge),
        );
        rules.motion = Motion::Cooling {
            start: reach,
            cooling: libm::powf(COOLED_TO, 1.0 / steps as f32),
            end: 0.0,
        };
        if self.is_wanted {
            let mut result = self.run(level, &rules, steps);
            if result.as_ref().is_err_and(|cause| self.engine.may_give_up_gpu(cause)) {
                result = self.run(level, &rules, steps);
            }
            match result {
                // The layout itself will report it, when its settings can still be changed.
                Err(Error::Overflow) => {}
                result => level.positions = result?,
            }
        }
        Ok(reach)
    }

    fn run(&mut self, level: &CoarseGraph, rules: &Rules, steps: u64) -> Result<Positions> {
        let system = System { csr: &level.csr, nodes: &level.nodes, rules, ..self.whole };
        let start = Snapshot::at_rest(level.positions.clone(), rules);
        let mut running = self.engine.start(system, &start, &mut None)?;
        let solver = running.solver_mut();
        let size = (level.nodes.len() as f32 / self.whole.nodes.len() as f32).sqrt();
        for step in (0..steps).step_by(BATCH as usize) {
            // A level has about a quarter of the nodes of the next, and takes half its time.
            self.is_wanted =
                (self.watch)(size * (1.0 + step as f32 / steps as f32) / 2.0).is_continue();
            if !self.is_wanted {
                break;
            }
            solver.step(system, BATCH.min(steps - step))?;
        }
        solver.positions()
    }
}

fn level_rules(rules: &Rules, level: &CoarseGraph) -> Rules {
    let mass: f64 = level.nodes.iter().map(|node| f64::from(node.mass)).sum();
    Rules {
        nodes: level.nodes.len(),
        mean_mass: (mass / level.nodes.len().max(1) as f64) as f32,
        // A cluster has no size that could overlap.
        repulsion: if rules.prevents_overlap() { Repulsion::Inverse } else { rules.repulsion },
        dissuade_hubs: false,
        weights: WeightRule::IDENTITY,
        ..rules.clone()
    }
}

/// Small levels are cheap and decide the large shapes, so they get the most steps.
fn steps_for(level: &CoarseGraph, whole: System<'_>) -> u64 {
    let cost = |nodes: usize, links: usize| (nodes + links / 16) as f32;
    let cheaper = cost(whole.nodes.len(), whole.csr.links.len()).max(SMALL_GRAPH)
        / cost(level.nodes.len(), level.csr.links.len());
    (FINEST_STEPS * cheaper.sqrt()).min(MAX_STEPS) as u64
}

/// The median length of some of the level's edges.
fn spacing(level: &CoarseGraph) -> Option<f32> {
    let nodes = (0..level.nodes.len()).step_by(level.nodes.len() / 2048 + 1);
    let edges = nodes.flat_map(|node| {
        level
            .csr
            .neighbors(node)
            .step_by(level.csr.degree(node) / 4 + 1)
            .map(move |other| (node, other))
    });
    median(edges.map(|(a, b)| level.positions.distance(a, b)).filter(|&length| length > 0.0))
        .map(|length| length as f32)
}

/// Starts each node between its own cluster and those of its neighbours.
fn refine(
    coarse: &CoarseGraph,
    mut fine: CoarseGraph,
    parents: &[u32],
    reach: f32,
    random: &mut Random,
) -> CoarseGraph {
    let mut sum = vec![0.0; fine.positions.dimensions()];
    for node in (0..fine.nodes.len()).filter(|&node| !fine.nodes[node].fixed) {
        let (own, mut total) = (&coarse.positions[parents[node] as usize], f64::MIN_POSITIVE);
        sum.fill(0.0);
        for (link, weight) in fine.csr.row(node) {
            let (other, weight) = (
                &coarse.positions[parents[link.neighbor()] as usize],
                f64::from(weight.min(f32::MAX)),
            );
            sum.iter_mut()
                .zip(other)
                .zip(own)
                .for_each(|((sum, other), own)| *sum += weight * f64::from(other - own));
            total += weight;
        }
        let point = fine.positions.point_mut(node);
        point
            .iter_mut()
            .zip(own)
            .zip(&sum)
            .for_each(|((x, own), sum)| *x = own + (SMOOTHING * sum / total) as f32);
        jitter(point, SCATTER * reach, random);
    }
    fine
}
