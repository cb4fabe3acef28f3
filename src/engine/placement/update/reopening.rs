//! Opens the hierarchy level by level, keeping the nodes that have a place as they lie in their cluster.

use crate::engine::graph::{Partition, Start};
use crate::engine::placement::by_communities::{ARRANGED_ATTRACTION, opening, relax, thinned};
use crate::engine::placement::coarsen::CoarseGraph;
use crate::engine::placement::geography::GOLDEN_ANGLE;
use crate::engine::placement::relax::Relaxer;
use crate::engine::placement::scatter::complete;
use crate::engine::support::{Random, norm, quantile};
use crate::engine::system::System;
use crate::{Positions, Result};

/// The shares of a new map's effort for the communities, and for the levels below. More gives a
/// slightly better map that is less like the earlier one.
const EFFORT_ON_TOP: f32 = 0.1;
const EFFORT_BELOW: f32 = 0.5;
/// A small upheaval gets this share of that.
const LEAST_SHARE: f32 = 0.2;
/// New islands start beyond this share of the placed nodes.
const SHORE: f64 = 0.99;

/// A level of the hierarchy, with the centre of each cluster's placed nodes as its position.
struct Level {
    graph: CoarseGraph,
    /// The mass of those nodes.
    known: Vec<f64>,
}

impl Level {
    fn merged(&self, clusters: &Partition) -> Self {
        let mut graph = self.graph.merged(clusters);
        let known = clusters.sums(self.known.iter().copied());
        for axis in 0..graph.positions.dimensions() {
            let moments = self
                .known
                .iter()
                .zip(&self.graph.positions)
                .map(|(mass, point)| mass * f64::from(point[axis]));
            for (cluster, moment) in clusters.sums(moments).into_iter().enumerate() {
                graph.positions.point_mut(cluster)[axis] =
                    (moment / known[cluster].max(f64::MIN_POSITIVE)) as f32;
            }
        }
        Self { graph, known }
    }

    /// Puts new communities among their neighbours, and new islands on the `shore`. Among the others
    /// they would leave holes when they are packed.
    fn place_new(&mut self, whole: System<'_>, shore: f32) {
        let mut placed = Vec::from_iter(self.known.iter().map(|&mass| mass > 0.0));
        let components = self.graph.csr.components().members();
        let islands = components
            .iter()
            .filter(|members| members.iter().all(|&own| self.known[own as usize] == 0.0));
        for (rank, members) in islands.enumerate() {
            let (sine, cosine) = libm::sincosf(GOLDEN_ANGLE * rank as f32);
            let point = self.graph.positions.point_mut(members[0] as usize);
            point.iter_mut().zip([cosine, sine]).for_each(|(x, heading)| *x = shore * heading);
            placed[members[0] as usize] = true;
        }
        let top = System { csr: &self.graph.csr, nodes: &self.graph.nodes, ..whole };
        complete(&mut self.graph.positions, &placed, top, 0);
    }
}

/// Without any `upheaval`, only clusters without a placed node move.
pub(super) fn open(
    relaxer: &mut Relaxer<'_, '_>,
    start: Start,
    hierarchy: &[Partition],
    upheaval: f32,
) -> Result<Positions> {
    let system = relaxer.whole;
    let mut random = Random::new(system.seed.into());
    let room = system.rules.room();
    let radii =
        start.positions.iter().zip(&start.placed).filter(|own| *own.1).map(|own| norm(own.0));
    let shore = quantile(radii, SHORE).unwrap_or(0.0) as f32 + system.rules.typical_edge;

    let known = start
        .placed
        .iter()
        .zip(system.nodes)
        .map(|(&placed, node)| f64::from(node.mass) * f64::from(placed));
    let known = known.collect();
    let free = Start { placed: vec![false; system.nodes.len()], ..start };
    let mut level = Level { graph: CoarseGraph::finest(system, free), known };
    let mut finer_levels = Vec::new();
    for clusters in thinned(hierarchy) {
        let coarser = level.merged(&clusters);
        finer_levels.push((std::mem::replace(&mut level, coarser), clusters));
    }

    let mut before = level.graph.positions.clone();
    level.place_new(system, shore);
    let mut effort = EFFORT_ON_TOP;
    while let Some((mut finer, clusters)) = finer_levels.pop() {
        for (node, &known) in level.graph.nodes.iter_mut().zip(&level.known) {
            node.fixed = upheaval == 0.0 && known > 0.0;
        }
        if level.graph.nodes.iter().any(|node| !node.fixed) {
            let share = if upheaval > 0.0 { upheaval.max(LEAST_SHARE) } else { 1.0 };
            relax(relaxer, &mut level.graph, share * effort, ARRANGED_ATTRACTION)?;
        }
        effort = EFFORT_BELOW;
        let finer_before = finer.graph.positions.clone();
        finer.graph.open_from(&level.graph, &clusters, &mut random, |node, cluster| {
            opening(node, cluster, room)
        });
        for (node, &cluster) in
            clusters.of_nodes.iter().enumerate().filter(|&(node, _)| finer.known[node] > 0.0)
        {
            let (from, to) = (&before[cluster as usize], &level.graph.positions[cluster as usize]);
            for (axis, x) in finer.graph.positions.point_mut(node).iter_mut().enumerate() {
                *x = finer_before[node][axis] + (to[axis] - from[axis]);
            }
        }
        (level, before) = (finer, finer_before);
    }
    Ok(level.graph.positions)
}
