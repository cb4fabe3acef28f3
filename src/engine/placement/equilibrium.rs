//! How far a drawing is from one in which a model's forces balance.

use rayon::prelude::*;

use super::scatter;
use crate::engine::support::{distance, median, norm, quantile};
use crate::engine::system::System;
use crate::{MAX_DIMENSIONS, Positions};

/// This many nodes stand for all.
const SAMPLE: usize = 96;
const ROUGH_SAMPLE: usize = 8;
/// How many of its nearest repel each, and how many others that stand for the rest.
const NEAR: usize = 400;
const FAR: usize = 1500;
/// The search for a scale takes this many steps of this factor each way, and then as many finer ones.
const STEPS: i32 = 14;
const FACTORS: [f64; 2] = [1.35, 1.02];

type Vector = [f64; MAX_DIMENSIONS];

pub(crate) struct Balance<'a> {
    system: System<'a>,
    positions: &'a Positions,
    /// Free nodes of the main body. Packing moves the others out of balance on purpose.
    sample: Vec<usize>,
    /// For each of those, the nodes that repel it, and the mass that each stands for.
    repellers: Vec<Vec<(usize, f64)>>,
    /// The median of the main body.
    pub centre: Vec<f32>,
}

impl<'a> Balance<'a> {
    /// There is nothing to weigh without a free node that has an edge.
    pub fn new(system: System<'a>, positions: &'a Positions) -> Option<Self> {
        Self::of_sample(system, positions, SAMPLE)
    }

    /// As [`new`](Self::new), from a few nodes.
    pub fn rough(system: System<'a>, positions: &'a Positions) -> Option<Self> {
        Self::of_sample(system, positions, ROUGH_SAMPLE)
    }

    fn of_sample(system: System<'a>, positions: &'a Positions, size: usize) -> Option<Self> {
        let in_body = system.csr.components().main_body();
        let is_live = |&node: &usize| {
            in_body[node] && !system.nodes[node].fixed && system.csr.degree(node) > 0
        };
        let body = Vec::from_iter((0..positions.len()).filter(is_live));
        let centre = positions.median_of(body.iter().copied())?;
        let sample = Vec::from_iter(body.iter().copied().step_by(body.len().div_ceil(size)));
        let repellers = sample.par_iter().map(|&node| repellers(system, positions, node)).collect();
        Some(Self { system, positions, sample, repellers, centre })
    }

    /// The mean share of the forces on a node that the others do not cancel, if the drawing were so
    /// many times as large: 0 at rest, and 1 in free fall.
    pub fn imbalance(&self, scale: f64) -> f64 {
        let shares = self
            .sample
            .iter()
            .zip(&self.repellers)
            .map(|(&node, repellers)| self.imbalance_of(node, repellers, scale));
        shares.sum::<f64>() / self.sample.len() as f64
    }

    /// The scale with the least imbalance. The search begins where the edges have the model's usual
    /// length, and finds none if the forces only ever shrink the drawing, or only blow it up.
    pub fn best_scale(&self) -> Option<f64> {
        let mut best = f64::from(self.system.rules.typical_edge)
            / self.usual_edge().filter(|&edge| edge > 0.0)?;
        for factor in FACTORS {
            let scale = |step: i32| best * libm::pow(factor, step.into());
            let imbalances = (-STEPS..=STEPS).map(|step| (self.imbalance(scale(step)), step));
            let (_, step) = imbalances.min_by(|a, b| a.0.total_cmp(&b.0))?;
            if step.abs() == STEPS && factor == FACTORS[0] {
                return None;
            }
            best = scale(step);
        }
        Some(best)
    }

    /// The usual length of an edge over the usual distance between any two nodes: 1 in a random start.
    pub fn tangle(&self) -> f64 {
        let pairs = self
            .sample
            .iter()
            .flat_map(|&a| self.sample.iter().filter(move |&&b| b < a).map(move |&b| (a, b)));
        let span =
            median(pairs.map(|(a, b)| self.positions.distance(a, b))).filter(|&span| span > 0.0);
        self.usual_edge().zip(span).map_or(1.0, |(edge, span)| edge / span)
    }

    /// How far the centre lies from the origin, in radii of the main body.
    pub fn eccentricity(&self) -> f64 {
        let distances =
            self.sample.iter().map(|&node| distance(&self.positions[node], &self.centre));
        norm(&self.centre) / median(distances).unwrap_or(0.0).max(f64::MIN_POSITIVE)
    }

    fn usual_edge(&self) -> Option<f64> {
        let edges = self.sample.iter().flat_map(|&node| {
            self.system.csr.neighbors(node).take(8).map(move |other| (node, other))
        });
        median(edges.map(|(a, b)| self.positions.distance(a, b)))
    }

    fn imbalance_of(&self, node: usize, repellers: &[(usize, f64)], scale: f64) -> f64 {
        let System { csr, nodes, rules, .. } = self.system;
        let mass = f64::from(nodes[node].mass);
        let mut force = Force { sum: Vector::default(), at: &self.positions[node], scale };
        let law = rules.repulsion.between_points();
        for &(other, others_mass) in repellers {
            let strength = f64::from(rules.repulsion_strength) * mass * others_mass;
            force.add(&self.positions[other], |d| strength * law.factor(d, rules.unit));
        }
        let mut gross = force.size();
        for (link, weight) in csr.row(node) {
            let shared = if rules.dissuade_hubs { nodes[link.source(node)].mass } else { 1.0 };
            let strength = f64::from(rules.attraction_strength)
                * f64::from(rules.weights.apply(weight))
                / f64::from(shared);
            let pull = |d: f64| {
                let in_own_unit = d / f64::from(rules.attraction_length);
                -strength * rules.attraction.factor(in_own_unit, rules.spring_share)
            };
            gross += force.add(&self.positions[link.neighbor()], pull);
        }
        let fall = |d: f64| {
            -f64::from(rules.gravity_strength) * rules.gravity.factor(d, mass, csr.degree(node))
        };
        gross += force.add(&self.centre, fall);
        force.size() / gross.max(f64::MIN_POSITIVE)
    }
}

fn repellers(system: System<'_>, positions: &Positions, node: usize) -> Vec<(usize, f64)> {
    let mass = |other: usize| f64::from(system.nodes[other].mass);
    if positions.len() <= NEAR + FAR {
        return (0..positions.len()).map(|other| (other, mass(other))).collect();
    }
    let apart = |other: usize| positions.distance(node, other);
    // In a large graph, a sample tells how far the nearest reach.
    let some =
        (0..positions.len()).step_by(positions.len().div_ceil(scatter::SAMPLE).min(NEAR / 25));
    let reach = quantile(some.map(apart), NEAR as f64 / positions.len() as f64).unwrap_or(0.0);
    let stride = positions.len() / FAR;
    // The first axis alone rules out nearly all.
    let (x, firsts) = (positions[node][0], positions.iter().map(|point| point[0]).enumerate());
    let level = firsts.filter(|&(_, own)| f64::from((own - x).abs()) <= reach).map(|own| own.0);
    let near = level.filter(|&other| apart(other) < reach);
    let far =
        (node % stride..positions.len()).step_by(stride).filter(|&other| apart(other) >= reach);
    near.map(|other| (other, mass(other)))
        .chain(far.map(|other| (other, stride as f64 * mass(other))))
        .collect()
}

/// A sum of forces on one point, in a drawing that is this many times as large.
struct Force<'a> {
    sum: Vector,
    at: &'a [f32],
    scale: f64,
}

impl Force<'_> {
    /// Adds a multiple of the offset from another point, which depends on their distance. Gives the
    /// size of what it added.
    #[inline]
    fn add(&mut self, from: &[f32], multiple: impl Fn(f64) -> f64) -> f64 {
        let distance = self.scale * distance(self.at, from);
        let multiple = multiple(distance);
        for ((sum, &at), &from) in self.sum.iter_mut().zip(self.at).zip(from) {
            *sum += multiple * self.scale * (f64::from(at) - f64::from(from));
        }
        multiple.abs() * distance
    }

    fn size(&self) -> f64 {
        self.sum.iter().map(|x| x * x).sum::<f64>().sqrt()
    }
}
