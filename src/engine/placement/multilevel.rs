//! The multilevel driver: lays out a level of a hierarchy, opens its clusters, and goes on to the next.
//!
//! Every level feels the model's own forces. It moves by a cooling temperature, since that treats
//! light and very heavy nodes alike and takes a known number of steps.

use std::f32::consts::PI;

use super::coarsen::{CoarseGraph, Opening};
use super::relax::{Relaxer, SMALL_LEVEL};
use super::scale::balance;
use crate::Result;
use crate::engine::graph::{Csr, Partition};
use crate::engine::model::{Motion, ROOM, Repulsion};
use crate::engine::support::Random;
use crate::engine::system::Particle;

/// A level that keeps more than this share of the nodes below it is not worth a run of its own.
const MOST_KEPT: f32 = 0.6;

/// How the levels of some kind of model move and open.
struct Schedule {
    /// A level as costly as the whole graph takes the first number of steps. Small levels are cheap and
    /// decide the large shapes, so they take up to the second.
    steps: [f32; 2],
    /// A level's last move is at most this share of its first.
    cooled_to: f32,
    /// A node that leaves its cluster moves at random by up to this share of the cluster's radius.
    scatter: f32,
}

const BY_LONG_FORCES: Schedule = Schedule { steps: [21.0, 200.0], cooled_to: 0.03, scatter: 0.1 };
const BY_SHORT_FORCES: Schedule = Schedule { steps: [15.0, 300.0], cooled_to: 0.1, scatter: 0.3 };
/// A neighbour embedding of fewer nodes than the first can afford the second times the steps.
const AFFORDABLE: (usize, f32) = (100_000, 8.0 / 3.0);
/// Under short forces, a node moves at most this many radii of its cluster towards its neighbours'
/// clusters, so that a long edge cannot drag it out of its community.
const REACH: f64 = 2.0;

/// The coarse versions of a graph, from the graph itself up.
pub(super) struct Levels {
    pub graphs: Vec<CoarseGraph>,
    /// For each but the last, which node of the next holds each of its own.
    pub chain: Vec<Partition>,
}

/// How hard the levels are worked.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Shares of the usual steps and of their length: for the coarsest level, and for the others.
    pub on_top: f32,
    pub below: f32,
    /// A share of the model's. With less, clusters have more room to open.
    pub attraction: f32,
}

impl Effort {
    pub const FULL: Self = Self { on_top: 1.0, below: 1.0, attraction: 1.0 };
}

impl Levels {
    /// Goes up the hierarchy to the first level that `is_small`, or to its top.
    pub fn new(
        finest: CoarseGraph,
        hierarchy: &[Partition],
        is_small: impl Fn(&Csr) -> bool,
    ) -> Self {
        let (mut graphs, mut chain) = (vec![finest], thinned(hierarchy));
        for clusters in &chain {
            let last = &graphs[graphs.len() - 1];
            if is_small(&last.csr) {
                break;
            }
            graphs.push(last.merged(clusters));
        }
        chain.truncate(graphs.len() - 1);
        Self { graphs, chain }
    }

    pub fn top(&mut self) -> &mut CoarseGraph {
        &mut self.graphs[self.chain.len()]
    }

    /// From a top level that has been placed, to the whole graph with its nodes where their clusters
    /// have left them. `mend` is given each level as it has been opened, and the one above it.
    pub fn open(
        mut self,
        relaxer: &mut Relaxer<'_, '_>,
        effort: Effort,
        random: &mut Random,
        mut mend: impl FnMut(&mut CoarseGraph, &CoarseGraph, &Partition, &mut Random),
    ) -> Result<CoarseGraph> {
        let (mut level, mut share) = (self.graphs.remove(self.chain.len()), effort.on_top);
        let (room, is_short) = (relaxer.whole.rules.room(), has_short_forces(relaxer));
        while let Some(mut finer) = self.graphs.pop() {
            let first_move = relax(relaxer, &mut level, share, effort.attraction)?;
            relaxer.show(&level, self.chain.iter());
            let opening = |node: Particle, cluster: Particle| {
                if !is_short {
                    return Opening {
                        reach: f64::INFINITY,
                        scatter: BY_LONG_FORCES.scatter * first_move,
                    };
                }
                let radius = (room * cluster.mass / PI).sqrt();
                // A node that is most of its cluster stays in the middle.
                let others = (1.0 - node.mass / cluster.mass).max(0.0);
                let scatter = BY_SHORT_FORCES.scatter * radius * others.sqrt();
                Opening { reach: REACH * f64::from(radius), scatter }
            };
            let clusters = self.chain.remove(self.graphs.len());
            finer.open_from(&level, &clusters, random, opening);
            mend(&mut finer, &level, &clusters, random);
            (level, share) = (finer, effort.below);
        }
        Ok(level)
    }
}

/// Those of a neighbour embedding, under which a cluster repels by the room that its nodes will need.
fn has_short_forces(relaxer: &Relaxer<'_, '_>) -> bool {
    relaxer.whole.rules.repulsion == Repulsion::Student
}

/// Lays a level out with a share of the usual effort, and returns the longest move that it allowed.
pub(super) fn relax(
    relaxer: &mut Relaxer<'_, '_>,
    level: &mut CoarseGraph,
    effort: f32,
    attraction: f32,
) -> Result<f32> {
    let (whole, mut rules) = (relaxer.whole, relaxer.rules_for(level));
    rules.attraction_strength *= attraction;
    let is_short = has_short_forces(relaxer);
    // A level's steps grow with the root of how much less it costs than the whole graph.
    let (Schedule { steps: [least, most], cooled_to, .. }, cheaper, first_move) = if is_short {
        let cost = |csr: &Csr| csr.node_count().max(csr.links.len() / 64) as f32;
        let more = if whole.nodes.len() < AFFORDABLE.0 { AFFORDABLE.1 } else { 1.0 };
        let radius = rules.typical_edge * (ROOM * rules.mean_mass).sqrt();
        (BY_SHORT_FORCES, more * (cost(whole.csr) / cost(&level.csr)).sqrt(), radius)
    } else {
        balance(level, &rules, whole.nodes.len());
        // This many links cost as much as a node, whose cost is mostly its far field.
        let links_per_node = if relaxer.keeps_far_field() { 4 } else { 16 };
        let cost = |csr: &Csr| csr.node_count() + csr.links.len() / links_per_node;
        let cheaper = cost(whole.csr).max(SMALL_LEVEL) as f32 / cost(&level.csr) as f32;
        (BY_LONG_FORCES, cheaper.sqrt(), level.edge_length(&rules) / 2.0)
    };
    let (steps, start) = (effort * (least * cheaper).min(most), effort * first_move);
    let cooling = libm::powf(cooled_to, 1.0 / steps);
    rules.motion = match is_short {
        true => Motion::Momentum { start, cooling, end: 0.0 },
        false => Motion::Cooling { start, cooling, end: 0.0 },
    };
    relaxer.relax(level, &rules, steps as u64).map(|()| start)
}

/// The hierarchy without the levels that merge few nodes. The communities themselves stay.
fn thinned(hierarchy: &[Partition]) -> Vec<Partition> {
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
