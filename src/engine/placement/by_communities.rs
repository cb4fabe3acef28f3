//! The start of a neighbour embedding: its forces, run on each level of a hierarchy of communities.
//!
//! Under heavy-tailed forces, the parts of a community that start far apart never find each other.
//! So each community starts as one point, and is opened up level by level where it lies. A cluster
//! repels by its number of nodes, which wins it about the room that they will need.

use std::f32::consts::PI;

use super::coarsen::{CoarseGraph, Opening};
use super::geography;
use super::relax::Relaxer;
use super::shape::{self, Care, SKETCHED};
use super::untangle::separate_piles;
use crate::engine::communities::leiden;
use crate::engine::graph::{Csr, Partition, Start};
use crate::engine::model::{Motion, ROOM};
use crate::engine::support::{Random, norm, square};
use crate::engine::system::{Particle, World};
use crate::{Positions, Result};

/// A level that keeps more than this share of the nodes below it is not worth a run of its own.
const MOST_KEPT: f32 = 0.6;
/// A graph with a shape of its own is sketched on at most this many clusters, with this many times its [`ROOM`].
const MOST_REFINED: usize = 1500;
const SHAPE_ROOM: f32 = 2.5;
/// Each of its communities then shrinks to this share of its width.
const HUDDLE: f32 = 0.5;
/// Communities that have been arranged get this share of the usual effort, which sorts out the specks.
const TOUCH_UP: f32 = 0.2;
/// Clusters pull each other this much less than their nodes will, which leaves them room to open.
const COARSE_ATTRACTION: f32 = 0.5;
/// Those of arranged communities need more, to keep out of the linked neighbours beside them.
pub(super) const ARRANGED_ATTRACTION: f32 = 0.8;
/// A level takes this many steps times the root of the mean number of nodes in a cluster, up to
/// [`MAX_STEPS`]. Coarse levels are cheap and decide the large shapes, so they get the most.
const STEPS: f32 = 40.0;
/// From [`LARGE_GRAPH`] nodes on, this takes the place of [`STEPS`], to save time.
const STEPS_IF_LARGE: f32 = 15.0;
const LARGE_GRAPH: usize = 100_000;
const MAX_STEPS: f32 = 300.0;
/// A level's last move is at most this share of its first.
const COOLED_TO: f32 = 0.1;
/// When a cluster opens, each of its nodes moves towards its neighbours' clusters. This limits that
/// move, in radii of the node's own cluster, so that a long edge cannot drag the node out of its
/// community.
const REACH: f64 = 2.0;
/// The node then moves at random by up to this share of the cluster's radius.
const SCATTER: f32 = 0.3;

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
    let mut chain = thinned(hierarchy);
    let mut levels = vec![CoarseGraph::finest(system, start)];
    // Nodes without edges never merge, and so do not count towards this.
    let most_sketched = if has_shape { MOST_REFINED } else { SKETCHED };
    for partition in &chain {
        let last = &levels[levels.len() - 1];
        // The forces of coarser levels would only bend a graph out of the shape that its hops give.
        if has_shape && last.csr.linked_count() <= most_sketched {
            break;
        }
        levels.push(last.merged(partition));
    }
    chain.truncate(levels.len() - 1);

    // Hops between whole communities say too little of a graph's shape, so a finer level gives it.
    let sketched = levels
        .iter()
        .position(|level| level.csr.linked_count() <= most_sketched)
        .unwrap_or(chain.len());
    let (care, spread) =
        if has_shape { (Care::Refined, SHAPE_ROOM) } else { (Care::Projected, 1.0) };
    shape::sketch(&mut levels[sketched], care, &mut random);
    spread_over(&mut levels[sketched], spread * room * system.nodes.len() as f32);
    for (index, partition) in chain.iter().enumerate().skip(sketched) {
        let (finer, coarser) = levels.split_at_mut(index + 1);
        coarser[0].centre_on(&finer[index], partition);
    }

    let mut level = levels.remove(chain.len());
    if has_shape {
        let nodes = system.nodes.len();
        let communities = leiden::groups(&chain, nodes).within(&leiden::groups(hierarchy, nodes));
        huddle(&mut level, &communities);
        relaxer.show_clusters_of(&level, &chain);
    }
    let is_arranged = is_round && {
        let links = links_between(hierarchy, world);
        geography::arrange(&mut level, &links, room, &mut random)
    };
    if is_round && !is_arranged && level.nodes.len() > geography::CROWD {
        geography::spread_evenly(&mut level, room);
    }
    let top = chain.len();
    while let Some(mut finer) = levels.pop() {
        let is_as_arranged = is_arranged && chain.len() == top;
        let effort = if is_as_arranged { TOUCH_UP } else { 1.0 };
        let attraction = if is_arranged { ARRANGED_ATTRACTION } else { COARSE_ATTRACTION };
        relax(&mut relaxer, &mut level, effort, attraction)?;
        relaxer.show(&level, chain.iter());
        let clusters = chain.remove(levels.len());
        if is_as_arranged && !levels.is_empty() {
            geography::interiors::open(&mut finer, &level, &clusters, room, &mut random);
        } else {
            finer.open_from(&level, &clusters, &mut random, |node, cluster| {
                opening(node, cluster, room)
            });
        }
        level = finer;
    }
    relaxer.orient(&mut level.positions);
    separate_piles(&mut level.positions, system);
    Ok(level.positions)
}

/// Draws each community of a sketch together, so that it claims one piece of land as it spreads again.
fn huddle(level: &mut CoarseGraph, communities: &Partition) {
    let mut centres = level.merged(communities);
    centres.centre_on(level, communities);
    for (cluster, &community) in communities.of_nodes.iter().enumerate() {
        let centre = &centres.positions[community as usize];
        let point = level.positions.point_mut(cluster).iter_mut();
        point.zip(centre).for_each(|(x, centre)| *x = centre + HUDDLE * (*x - centre));
    }
}

/// `effort` is a share of the usual steps and of their length.
pub(super) fn relax(
    relaxer: &mut Relaxer<'_, '_>,
    level: &mut CoarseGraph,
    effort: f32,
    attraction: f32,
) -> Result<()> {
    let mut rules = relaxer.rules_for(level);
    let at_finest = if relaxer.whole.nodes.len() < LARGE_GRAPH { STEPS } else { STEPS_IF_LARGE };
    let steps = effort * (at_finest * rules.mean_mass.sqrt()).min(MAX_STEPS);
    let start = effort * rules.typical_edge * (ROOM * rules.mean_mass).sqrt();
    rules.attraction_strength *= attraction;
    rules.motion =
        Motion::Momentum { start, cooling: libm::powf(COOLED_TO, 1.0 / steps), end: 0.0 };
    relaxer.relax(level, &rules, steps as u64)
}

/// The weight between each two communities. Affinities would let a hub's many links count as few.
fn links_between(hierarchy: &[Partition], world: &World) -> Csr {
    let csr = world.model().weigh(&world.graph().csr);
    leiden::groups(hierarchy, csr.node_count()).contract(&csr)
}

/// The hierarchy without the levels that merge few nodes. The communities themselves stay.
pub(super) fn thinned(hierarchy: &[Partition]) -> Vec<Partition> {
    let mut chain: Vec<Partition> = Vec::new();
    for level in hierarchy {
        match chain.last_mut() {
            Some(last) if last.count as f32 > MOST_KEPT * last.of_nodes.len() as f32 => {
                *last = last.joined(level);
            }
            _ => chain.push(level.clone()),
        }
    }
    chain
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

pub(super) fn opening(node: Particle, cluster: Particle, room: f32) -> Opening {
    let radius = (room * cluster.mass / PI).sqrt();
    // A node that is most of its cluster stays in the middle.
    let others = (1.0 - node.mass / cluster.mass).max(0.0);
    Opening { reach: REACH * f64::from(radius), scatter: SCATTER * radius * others.sqrt() }
}
