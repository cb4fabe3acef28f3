//! Opens the hierarchy level by level, keeping the nodes that have a place as they lie in their cluster.

use crate::engine::graph::{Partition, Start};
use crate::engine::placement::coarsen::{CoarseGraph, centres_of};
use crate::engine::placement::geography::GOLDEN_ANGLE;
use crate::engine::placement::multilevel::{Effort, Levels};
use crate::engine::placement::relax::Relaxer;
use crate::engine::placement::scatter::complete;
use crate::engine::placement::{by_communities, islands};
use crate::engine::support::{Random, norm};
use crate::engine::system::System;
use crate::{Positions, Result};

/// More gives a slightly better map that is less like the earlier one.
const EFFORT: Effort = Effort { on_top: 0.1, below: 0.5, ..by_communities::EFFORT };

/// What a level knows of the earlier drawing.
struct Known {
    /// The mass of each cluster's placed nodes, and their centre.
    masses: Vec<f64>,
    centres: Positions,
}

impl Known {
    fn merged(&self, clusters: &Partition) -> Self {
        let masses = clusters.sums(self.masses.iter().copied());
        Self { centres: centres_of(clusters, &self.centres, |node| self.masses[node]), masses }
    }

    /// Puts the clusters where they were, new ones among their neighbours, and new islands on the
    /// `shore`. Among the others those would leave holes when they are packed.
    fn place(&self, top: &mut CoarseGraph, whole: System<'_>, shore: f32) {
        top.positions.clone_from(&self.centres);
        let mut placed = Vec::from_iter(self.masses.iter().map(|&mass| mass > 0.0));
        let components = top.csr.components().members();
        let is_new = |members: &&[u32]| members.iter().all(|&own| self.masses[own as usize] == 0.0);
        for (rank, members) in components.iter().filter(is_new).enumerate() {
            let (sine, cosine) = libm::sincosf(GOLDEN_ANGLE * rank as f32);
            let point = top.positions.point_mut(members[0] as usize);
            point.iter_mut().zip([cosine, sine]).for_each(|(x, heading)| *x = shore * heading);
            placed[members[0] as usize] = true;
        }
        complete(
            &mut top.positions,
            &placed,
            System { csr: &top.csr, nodes: &top.nodes, ..whole },
            0,
        );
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
    let radii =
        start.positions.iter().zip(&start.placed).filter(|own| *own.1).map(|own| norm(own.0));
    let shore = islands::shore(radii) as f32 + system.rules.typical_edge;

    let nodes = start.placed.iter().zip(system.nodes);
    let masses = nodes.map(|(&placed, node)| f64::from(node.mass) * f64::from(placed)).collect();
    let mut known = vec![Known { masses, centres: start.positions.clone() }];
    let placed = start.placed.iter().map(|&placed| placed && upheaval == 0.0).collect();
    let mut levels =
        Levels::new(CoarseGraph::finest(system, Start { placed, ..start }), hierarchy, |_| false);
    for clusters in &levels.chain {
        known.push(known[known.len() - 1].merged(clusters));
    }
    let mut above = known.remove(levels.chain.len());
    above.place(levels.top(), system, shore);

    let share = if upheaval > 0.0 { upheaval.max(by_communities::TOUCH_UP) } else { 1.0 };
    let effort = Effort { on_top: share * EFFORT.on_top, below: share * EFFORT.below, ..EFFORT };
    let random = &mut Random::new(system.seed.into());
    let level = levels.open(relaxer, effort, random, |finer, coarse, clusters, _| {
        let Some(own) = known.pop() else { return };
        let nodes = clusters.of_nodes.iter().enumerate();
        for (node, &cluster) in nodes.filter(|&(node, _)| own.masses[node] > 0.0) {
            let (from, to) =
                (&above.centres[cluster as usize], &coarse.positions[cluster as usize]);
            for (axis, x) in finer.positions.point_mut(node).iter_mut().enumerate() {
                *x = own.centres[node][axis] + (to[axis] - from[axis]);
            }
        }
        above = own;
    })?;
    Ok(level.positions)
}
