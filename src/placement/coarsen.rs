//! Ever smaller versions of a graph, whose nodes carry the masses and edges of those they merge.

use crate::graph::{Csr, Partition, Start};
use crate::positions::distance;
use crate::random::Random;
use crate::system::{Particle, System};
use crate::{MAX_DIMENSIONS, Positions};

const UNASSIGNED: u32 = u32::MAX;

pub(super) struct CoarseGraph {
    pub csr: Csr,
    /// A node is fixed if it holds one whose position was given.
    pub nodes: Vec<Particle>,
    /// The given positions of the fixed nodes.
    pub positions: Positions,
}

impl CoarseGraph {
    /// The whole graph, with each weight as its attraction uses it.
    pub fn finest(system: System<'_>, start: Start) -> Self {
        let (rules, mut csr) = (system.rules, system.csr.clone());
        let is_plain =
            !rules.dissuade_hubs && (csr.weights.is_none() || rules.weights.power == 0.0);
        let weights = (0..system.nodes.len()).flat_map(|node| {
            system.csr.row(node).map(move |(link, weight)| {
                let source = if link.is_outgoing() { node } else { link.neighbor() };
                rules.weights.apply(weight).min(f32::MAX)
                    / if rules.dissuade_hubs { system.nodes[source].mass } else { 1.0 }
            })
        });
        csr.weights = (!is_plain).then(|| weights.collect());
        let nodes =
            system.nodes.iter().zip(start.placed).map(|(node, fixed)| Particle { fixed, ..*node });
        Self { csr, nodes: nodes.collect(), positions: start.positions }
    }

    /// The next level, and which of its nodes holds each of these.
    pub fn coarser(&self, random: &mut Random) -> (Self, Partition) {
        let (of_nodes, clusters) = self.cluster(random);
        let partition = Partition { of_nodes, count: clusters.len() };
        (self.merged(&partition), partition)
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

    /// Puts each node at the centre of mass of the `finer` nodes that it holds.
    pub fn centre_on(&mut self, finer: &Self, partition: &Partition) {
        for axis in 0..self.positions.dimensions() {
            let moments = finer
                .nodes
                .iter()
                .zip(&finer.positions)
                .map(|(node, point)| f64::from(node.mass) * f64::from(point[axis]));
            for (group, moment) in partition.sums(moments).into_iter().enumerate() {
                self.positions.point_mut(group)[axis] =
                    (moment / f64::from(self.nodes[group].mass)) as f32;
            }
        }
    }

    /// Puts a node a `share` of the way from its cluster to the mean of its neighbours' clusters,
    /// none of which counts as further off than `reach`.
    pub fn interpolate(
        &mut self,
        node: usize,
        coarse: &Self,
        clusters: &Partition,
        share: f64,
        reach: f64,
    ) {
        let place = |node: usize| &coarse.positions[clusters.of_nodes[node] as usize];
        let (own, mut sum, mut total) = (place(node), [0.0; MAX_DIMENSIONS], f64::MIN_POSITIVE);
        for (link, weight) in self.csr.row(node) {
            let (other, weight) = (place(link.neighbor()), f64::from(weight.min(f32::MAX)));
            let pull = if reach.is_finite() {
                weight * (reach / distance(own, other)).min(1.0)
            } else {
                weight
            };
            for ((sum, other), own) in sum.iter_mut().zip(other).zip(own) {
                *sum += pull * f64::from(other - own);
            }
            total += weight;
        }
        for ((x, own), sum) in self.positions.point_mut(node).iter_mut().zip(own).zip(sum) {
            *x = own + (share * sum / total) as f32;
        }
    }

    /// Each node joins the neighbour that pulls it most for its mass, or that neighbour's cluster.
    /// Joining a cluster lets a star shrink at once, where matching pairs would take one leaf a level.
    fn cluster(&self, random: &mut Random) -> (Vec<u32>, Vec<Particle>) {
        let (mut parents, mut clusters) =
            (vec![UNASSIGNED; self.nodes.len()], Vec::<Particle>::new());
        let mut order = random.permutation(self.nodes.len());
        order.sort_by_key(|&node| self.csr.degree(node as usize).checked_ilog2());
        // Whole components have no neighbours left, and are paired with each other.
        let mut lone = None;
        for node in order.into_iter().map(|node| node as usize) {
            if parents[node] != UNASSIGNED {
                continue;
            }
            let own = self.nodes[node];
            let holder = |other: usize| {
                clusters.get(parents[other] as usize).copied().unwrap_or(self.nodes[other])
            };
            let candidates = self
                .csr
                .row(node)
                .filter(|(link, _)| !(own.fixed && holder(link.neighbor()).fixed));
            let scored = candidates
                .map(|(link, weight)| (weight / holder(link.neighbor()).mass, link.neighbor()));
            let mut partner = scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1);
            if self.csr.degree(node) == 0 && !own.fixed {
                partner = lone.take();
                lone = partner.is_none().then_some(node);
            }
            let cluster = match partner {
                Some(partner) if parents[partner] != UNASSIGNED => parents[partner] as usize,
                _ => {
                    clusters
                        .push(partner.map_or(Particle::default(), |partner| self.nodes[partner]));
                    clusters.len() - 1
                }
            };
            clusters[cluster].mass += own.mass;
            clusters[cluster].fixed |= own.fixed;
            [node].into_iter().chain(partner).for_each(|member| parents[member] = cluster as u32);
        }
        (parents, clusters)
    }
}
