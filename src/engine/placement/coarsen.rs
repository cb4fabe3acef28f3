//! Ever smaller versions of a graph, whose nodes carry the masses and edges of those they merge.

use rayon::prelude::*;

use super::scatter::{edge_length, jitter};
use crate::engine::graph::{Csr, Partition, Start};
use crate::engine::model::Rules;
use crate::engine::support::{GRAIN, Random, distance};
use crate::engine::system::{Particle, System};
use crate::{MAX_DIMENSIONS, Positions};

/// A node starts this share of the way from its cluster to the mean of its neighbours' clusters.
const SMOOTHING: f64 = 0.8;

/// How a node leaves its cluster.
pub(super) struct Opening {
    /// Limits the move towards a neighbour's cluster: one further off counts as only this far.
    pub reach: f64,
    /// It then moves at random by up to this much.
    pub scatter: f32,
}

pub(super) struct CoarseGraph {
    pub csr: Csr,
    /// A node is fixed if it holds one whose position was given.
    pub nodes: Vec<Particle>,
    /// Until the level is placed, only those of the fixed nodes mean anything.
    pub positions: Positions,
}

impl CoarseGraph {
    /// The whole graph, with each weight as its attraction uses it.
    pub fn finest(system: System<'_>, start: Start) -> Self {
        let System { rules, csr, .. } = system;
        let weight = |node, entry| rules.weights.apply(csr.weight(node, entry)).min(f32::MAX);
        let csr = if rules.dissuade_hubs {
            csr.reweighted(|node, entry| {
                weight(node, entry) / system.nodes[csr.links[entry].source(node)].mass
            })
        } else {
            rules.weights.apply_to_all(csr)
        };
        let nodes =
            system.nodes.iter().zip(start.placed).map(|(node, fixed)| Particle { fixed, ..*node });
        Self { csr, nodes: nodes.collect(), positions: start.positions }
    }

    /// The level whose nodes are these groups.
    pub fn merged(&self, partition: &Partition) -> Self {
        let mut nodes = vec![Particle::default(); partition.count];
        let mut positions = Positions::zeros(self.positions.dimensions(), partition.count);
        for (node, (own, &group)) in self.nodes.iter().zip(&partition.of_nodes).enumerate() {
            nodes[group as usize].mass += own.mass;
            if own.fixed {
                nodes[group as usize].fixed = true;
                positions.point_mut(group as usize).copy_from_slice(&self.positions[node]);
            }
        }
        Self { csr: partition.contract(&self.csr), nodes, positions }
    }

    /// The median over up to four edges each of about 2,000 evenly spaced nodes.
    pub fn edge_length(&self, rules: &Rules) -> f32 {
        let nodes = (0..self.nodes.len()).step_by(self.nodes.len() / 2048 + 1);
        let edges = nodes.flat_map(|node| {
            let others = self.csr.neighbors(node).step_by(self.csr.degree(node) / 4 + 1);
            others.map(move |other| (node, other))
        });
        edge_length(&self.positions, edges, rules)
    }

    /// Puts each node at the centre of mass of the `finer` nodes that it holds.
    pub fn centre_on(&mut self, finer: &Self, partition: &Partition) {
        self.positions =
            centres_of(partition, &finer.positions, |node| finer.nodes[node].mass.into());
    }

    /// Starts each free node within its cluster, on the side where its neighbours are.
    pub fn open_from(
        &mut self,
        coarse: &Self,
        clusters: &Partition,
        random: &mut Random,
        opening: impl Fn(Particle, Particle) -> Opening + Sync,
    ) {
        let dimensions = self.positions.dimensions();
        let place = |node: usize| &coarse.positions[clusters.of_nodes[node] as usize];
        let points = self.positions.as_mut_slice().par_chunks_mut(dimensions);
        let each = points.with_min_len(GRAIN).with_max_len(4 * GRAIN).enumerate();
        each.filter(|(node, _)| !self.nodes[*node].fixed).for_each(|(node, point)| {
            let cluster = coarse.nodes[clusters.of_nodes[node] as usize];
            let Opening { reach, scatter } = opening(self.nodes[node], cluster);
            let others = self.csr.row(node).map(|(link, weight)| (place(link.neighbor()), weight));
            interpolate(point, place(node), others, reach);
            jitter(point, scatter, &mut random.after(node * dimensions));
        });
        *random = random.after(self.nodes.len() * dimensions);
    }
}

/// Each group's centre of mass, or the origin if it has no mass.
pub(super) fn centres_of(
    groups: &Partition,
    points: &Positions,
    mass: impl Fn(usize) -> f64,
) -> Positions {
    let masses = groups.sums((0..points.len()).map(&mass));
    let mut centres = Positions::zeros(points.dimensions(), groups.count);
    for axis in 0..points.dimensions() {
        let moments =
            points.iter().enumerate().map(|(node, point)| mass(node) * f64::from(point[axis]));
        for (group, moment) in groups.sums(moments).into_iter().enumerate() {
            centres.point_mut(group)[axis] = (moment / masses[group].max(f64::MIN_POSITIVE)) as f32;
        }
    }
    centres
}

/// Puts a point between its `own` cluster and the weighted mean of its neighbours' clusters.
fn interpolate<'a>(
    point: &mut [f32],
    own: &[f32],
    others: impl Iterator<Item = (&'a [f32], f32)>,
    reach: f64,
) {
    let (mut sum, mut total) = ([0.0; MAX_DIMENSIONS], f64::MIN_POSITIVE);
    for (other, weight) in others {
        let weight = f64::from(weight.min(f32::MAX));
        let share = if reach.is_finite() { (reach / distance(own, other)).min(1.0) } else { 1.0 };
        for ((sum, other), own) in sum.iter_mut().zip(other).zip(own) {
            *sum += weight * share * f64::from(other - own);
        }
        total += weight;
    }
    for ((x, own), sum) in point.iter_mut().zip(own).zip(sum) {
        *x = own + (SMOOTHING * sum / total) as f32;
    }
}
