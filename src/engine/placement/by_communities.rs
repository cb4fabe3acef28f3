//! The start of a neighbour embedding: its forces, run on each level of a hierarchy of communities.
//!
//! Under heavy-tailed forces, the parts of a community that start far apart never find each other.
//! So each community starts as one point, and is opened up level by level where it lies. A cluster
//! repels by its number of nodes, which wins it about the room that they will need.

use std::f32::consts::PI;

use super::coarsen::CoarseGraph;
use super::geography;
use super::multilevel::{Effort, Levels};
use super::relax::Relaxer;
use super::shape::{self, Care, SKETCHED};
use super::untangle::separate_piles;
use crate::engine::communities::leiden;
use crate::engine::graph::{Csr, Partition, Start};
use crate::engine::support::{Random, norm, square};
use crate::engine::system::World;
use crate::{Positions, Result};

/// Clusters pull each other less than their nodes will, which leaves them room to open.
pub(super) const EFFORT: Effort = Effort { attraction: 0.8, ..Effort::FULL };
/// Clusters that lie nearly right get this share of the effort, which sorts out the specks.
pub(super) const TOUCH_UP: f32 = 0.2;

pub(super) fn place(
    mut relaxer: Relaxer<'_, '_>,
    start: Start,
    hierarchy: &[Partition],
    world: &World,
) -> Result<Positions> {
    let system = relaxer.whole;
    let mut random = Random::new(system.seed.into());
    let room = system.rules.room();
    let is_planar = start.positions.dimensions() == 2;
    let has_shape = is_planar && !world.is_small_world();
    let is_round = is_planar && world.is_small_world();
    // The forces of coarser levels would only bend a graph out of the shape that its hops give.
    let is_top = |csr: &Csr| has_shape && csr.linked_count() <= SKETCHED;
    let mut all = Levels::new(CoarseGraph::finest(system, start), hierarchy, is_top);
    let Levels { graphs: levels, chain } = &mut all;

    // Hops between whole communities say too little of a graph's shape, so a finer level gives it.
    let sketched =
        levels.iter().position(|level| level.csr.linked_count() <= SKETCHED).unwrap_or(chain.len());
    let care = if has_shape { Care::Refined } else { Care::Projected };
    shape::sketch(&mut levels[sketched], care, &mut random);
    spread_over(&mut levels[sketched], room * system.nodes.len() as f32);
    for (index, partition) in chain.iter().enumerate().skip(sketched) {
        let (finer, coarser) = levels.split_at_mut(index + 1);
        coarser[0].centre_on(&finer[index], partition);
    }

    let level = &mut levels[chain.len()];
    if has_shape {
        relaxer.show_clusters_of(level, chain);
    }
    let is_arranged = is_round && {
        let links = links_between(hierarchy, world);
        geography::arrange(level, &links, room, &mut random)
    };
    if is_round && !is_arranged && level.nodes.len() > geography::CROWD {
        geography::spread_evenly(level, room);
    }
    let effort = Effort { on_top: if is_arranged { TOUCH_UP } else { 1.0 }, ..EFFORT };
    let mut has_interiors = is_arranged && chain.len() > 1;
    let mut level =
        all.open(&mut relaxer, effort, &mut random, |parts, above, holders, random| {
            if std::mem::take(&mut has_interiors) {
                geography::interiors::open(parts, above, holders, room, random);
            }
        })?;
    relaxer.orient(&mut level.positions);
    separate_piles(&mut level.positions, system);
    Ok(level.positions)
}

/// The weight between each two communities. Affinities would let a hub's many links count as few.
fn links_between(hierarchy: &[Partition], world: &World) -> Csr {
    let csr = world.model().weigh(&world.graph().csr);
    leiden::groups(hierarchy, csr.node_count()).contract(&csr)
}

/// Scales a level until its mass lies as far out as it would in an even disc of this area.
fn spread_over(level: &mut CoarseGraph, area: f32) {
    let masses = level.nodes.iter().map(|node| f64::from(node.mass));
    let squares = level.positions.iter().map(|point| square(norm(point)));
    let moments = masses.clone().zip(squares).map(|(mass, square)| mass * square);
    let mean_square = moments.sum::<f64>() / masses.sum::<f64>();
    if mean_square > 0.0 {
        level.positions.scale((f64::from(area / (2.0 * PI)) / mean_square).sqrt() as f32);
    }
}
