//! Multilevel placement: draws a coarse version of a graph by PivotMDS, and refines it level by level.
//!
//! Every level feels the model's own forces. It moves by a cooling temperature, since that treats
//! light and very heavy nodes alike and takes a known number of steps.

use super::coarsen::{CoarseGraph, Opening};
use super::islands;
use super::levels::Levels;
use super::relax::Relaxer;
use super::scale::balance;
use super::scatter::{complete, edge_length};
use super::shape::{self, Care, SKETCHED};
use super::untangle::separate_piles;
use crate::engine::graph::{Csr, Start};
use crate::engine::model::Motion;
use crate::engine::support::Random;
use crate::engine::system::System;
use crate::{Positions, Result};

/// PivotMDS cannot hold given positions. With those, coarsening goes on down to this many nodes.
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
/// A node that leaves its cluster is scattered by this share of the last level's first move.
const SCATTER: f32 = 0.1;
/// The steps that stretch a sheet, and their first and last length in edges.
const STRETCHING_STEPS: f32 = 300.0;
const STRETCHING_MOVES: [f32; 2] = [2.0, 0.6];

/// A graph `has_shape` if its hops say how it lies in the plane.
pub(super) fn place(
    mut relaxer: Relaxer<'_, '_>,
    start: Start,
    has_shape: bool,
) -> Result<Positions> {
    let system = relaxer.whole;
    let has_pins = start.placed.contains(&true);
    let mut random = Random::new(system.seed.into());
    let mut level = CoarseGraph::finest(system, start);
    let mut finer = Levels::new();
    let small_enough = if has_pins { COARSEST } else { SKETCHED };
    while level.nodes.len() > small_enough {
        let (coarser, partition) = level.coarser(&mut random);
        if coarser.nodes.len() as f64 > STALLED * level.nodes.len() as f64 {
            break;
        }
        finer.push(std::mem::replace(&mut level, coarser), partition);
    }

    if has_pins {
        let placed: Vec<_> = level.nodes.iter().map(|node| node.fixed).collect();
        let rules = relaxer.rules_for(&level);
        let coarsest = System { csr: &level.csr, nodes: &level.nodes, rules: &rules, ..system };
        complete(&mut level.positions, &placed, coarsest, 0);
    } else {
        shape::sketch(
            &mut level,
            if has_shape { Care::Refined } else { Care::Projected },
            &mut random,
        );
    }
    let mut reach = relax(&mut relaxer, &mut level)?;
    relaxer.show_clusters_of(&level, &finer.chain);
    while let Some((mut next, clusters)) = finer.pop() {
        relaxer.show(&level, finer.chain.iter().chain([&clusters]));
        let opening = |_, _| Opening { reach: f64::INFINITY, scatter: SCATTER * reach };
        next.open_from(&level, &clusters, &mut random, opening);
        level = next;
        reach = relax(&mut relaxer, &mut level)?;
    }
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
    let start = STRETCHING_MOVES[0] * edge_length(&level.positions, some_edges(&level.csr), &rules);
    let cooling = libm::powf(STRETCHING_MOVES[1] / STRETCHING_MOVES[0], 1.0 / STRETCHING_STEPS);
    rules.motion = Motion::Momentum { start, cooling, end: 0.0 };
    relaxer.relax(&mut level, &rules, STRETCHING_STEPS as u64)?;
    relaxer.orient(&mut level.positions);
    separate_piles(&mut level.positions, relaxer.whole);
    Ok(level.positions)
}

/// Lays a level out, and returns the longest move that it allowed.
fn relax(relaxer: &mut Relaxer<'_, '_>, level: &mut CoarseGraph) -> Result<f32> {
    let mut rules = relaxer.rules_for(level);
    balance(level, &rules, relaxer.whole.nodes.len());
    let steps = steps_for(level, relaxer);
    let reach = FIRST_MOVE * edge_length(&level.positions, some_edges(&level.csr), &rules);
    let cooling = libm::powf(COOLED_TO, 1.0 / steps as f32);
    rules.motion = Motion::Cooling { start: reach, cooling, end: 0.0 };
    relaxer.relax(level, &rules, steps).map(|()| reach)
}

/// Small levels are cheap and decide the large shapes, so they get the most steps.
fn steps_for(level: &CoarseGraph, relaxer: &Relaxer<'_, '_>) -> u64 {
    let whole = relaxer.whole;
    // This many links cost as much as a node, whose cost is mostly its far field.
    let links_per_node = if relaxer.keeps_far_field() { 4 } else { 16 };
    let cost = |nodes: usize, links: usize| (nodes + links / links_per_node) as f32;
    let cheaper = cost(whole.nodes.len(), whole.csr.links.len()).max(SMALL_GRAPH)
        / cost(level.nodes.len(), level.csr.links.len());
    (FINEST_STEPS * cheaper.sqrt()).min(MAX_STEPS) as u64
}

/// Up to four edges each of about 2,000 evenly spaced nodes.
fn some_edges(csr: &Csr) -> impl Iterator<Item = (usize, usize)> {
    let nodes = (0..csr.node_count()).step_by(csr.node_count() / 2048 + 1);
    nodes.flat_map(|node| {
        csr.neighbors(node).step_by(csr.degree(node) / 4 + 1).map(move |other| (node, other))
    })
}
