//! The start of the classic models: a coarse level is drawn by its hops, and then opened.

use super::coarsen::CoarseGraph;
use super::islands;
use super::multilevel::{Effort, Levels, relax};
use super::relax::Relaxer;
use super::scale::balance;
use super::scatter::complete;
use super::shape::{self, Care, SKETCHED};
use super::untangle::separate_piles;
use crate::engine::communities::leiden;
use crate::engine::graph::{Partition, Start};
use crate::engine::model::Motion;
use crate::engine::support::Random;
use crate::engine::system::System;
use crate::{Positions, Result};

/// The steps that stretch a sheet, and their first and last length in edges.
const STRETCHING_STEPS: f32 = 300.0;
const STRETCHING_MOVES: [f32; 2] = [2.0, 0.6];

/// A graph `has_shape` if its hops say how it lies in the plane.
pub(super) fn place(
    mut relaxer: Relaxer<'_, '_>,
    start: Start,
    hierarchy: &[Partition],
    has_shape: bool,
) -> Result<Positions> {
    let system = relaxer.whole;
    let has_pins = start.placed.contains(&true);
    let mut random = Random::new(system.seed.into());
    let hierarchy = &islands::merging_further(hierarchy, system.csr.components());
    let mut levels = if has_pins {
        // A cluster has only one place, so the nodes whose places are given stay on their own.
        let free = leiden::spliced(hierarchy, &[], system.nodes.len(), |node| start.placed[node]);
        Levels::new(CoarseGraph::finest(system, start), &free, |_| false)
    } else {
        Levels::new(CoarseGraph::finest(system, start), hierarchy, |csr| {
            csr.node_count() <= SKETCHED
        })
    };
    let level = levels.top();
    if has_pins {
        let placed: Vec<_> = level.nodes.iter().map(|node| node.fixed).collect();
        let rules = relaxer.rules_for(level);
        let coarsest = System { csr: &level.csr, nodes: &level.nodes, rules: &rules, ..system };
        complete(&mut level.positions, &placed, coarsest, 0);
    } else {
        shape::sketch(level, if has_shape { Care::Refined } else { Care::Projected }, &mut random);
    }
    relaxer.show_clusters_of(&levels.graphs[levels.chain.len()], &levels.chain);
    let mut level = levels.open(&mut relaxer, Effort::FULL, &mut random, |_, _, _, _| ())?;
    relax(&mut relaxer, &mut level, 1.0, 1.0)?;
    if !has_pins {
        islands::gather(&mut level.positions, &level.csr, &mut random);
    }
    // Twins can fall on one spot, and then no force would part them.
    separate_piles(&mut level.positions, System { nodes: &level.nodes, ..system });
    Ok(level.positions)
}

/// Lays out the whole graph from a start that has the right order, but not the right size or shape.
pub(super) fn stretch(mut relaxer: Relaxer<'_, '_>, start: Start) -> Result<Positions> {
    let mut level = CoarseGraph::finest(relaxer.whole, start);
    let mut rules = relaxer.rules_for(&level);
    balance(&mut level, &rules, relaxer.whole.nodes.len());
    relaxer.show_clusters_of(&level, &[]);
    let start = STRETCHING_MOVES[0] * level.edge_length(&rules);
    let cooling = libm::powf(STRETCHING_MOVES[1] / STRETCHING_MOVES[0], 1.0 / STRETCHING_STEPS);
    rules.motion = Motion::Momentum { start, cooling, end: 0.0 };
    relaxer.relax(&mut level, &rules, STRETCHING_STEPS as u64)?;
    relaxer.orient(&mut level.positions);
    separate_piles(&mut level.positions, relaxer.whole);
    Ok(level.positions)
}
