//! The spring embedder with local temperatures (GEM: Frick, Ludwig and Mehldau, 1994), in the
//! variant of Dr. Dobb's Journal, August 1999.

use std::array::from_fn;
use std::f32::consts::FRAC_1_SQRT_2;

use super::setting::settings;
use super::{Attraction, GraphStatistics, Gravity, Motion, Repulsion, Rules, WeightRule};
use crate::random::{hash, signed_unit};

settings! {
    /// The settings of the spring embedder. `c1` to `c8` are the constants' published names.
    Spring {
        /// The stiffness of the logarithmic springs (c1).
        stiffness: f32 = 1.0, 0.0..=1e6;
        /// The length at which a lone edge rests. It sets the scale of the drawing.
        edge_length: f32 = 8.0, 1e-3..=1e6;
        /// The inverse-square push between nodes (c3). Unset, it is the edge length squared.
        repulsion: Option<f32> = None, 0.0..=1e12;
        /// A node moves by its temperature times this (c4).
        step_size: f32 = 1.0, 1e-6..=1e3;
        /// How much going straight on heats a node, and turning back cools it (c5).
        oscillation_sensitivity: f32 = 0.3, 0.0..=1.0;
        /// How fast turning builds up a node's skew (c6).
        rotation_sensitivity: f32 = 0.3, 0.0..=1.0;
        /// How much temperature a turn costs for each unit of skew (c7).
        rotation_damping: f32 = 0.05, 0.0..=1e6;
        /// The pull towards the centre, which keeps islands from drifting off.
        gravity: f32 = 0.0001, 0.0..=1e9;
        /// The random push on the hottest node, as a share of a quarter of the edge length.
        shake: f32 = 0.25, 0.0..=1.0;
        /// The mean temperature at which a run ends, in edge lengths.
        final_temperature: f32 = 0.002, 0.0..=1.0;
        /// Find all forces first, then move all nodes. Unset, it is on above 300 nodes or on a GPU.
        move_by_rounds: Option<bool> = None;
        /// The coarseness of Barnes-Hut: less is more accurate, and 0 is the exact sum.
        theta: f32 = 1.2, 0.0..=100.0;
    }
}

/// Up to this size, moving node by node with exact forces takes under a millisecond a round.
const MAX_NODES_ONE_BY_ONE: usize = 300;

/// The coldest a node gets, in edge lengths. From zero no factor could warm it again.
pub(crate) const MIN_TEMPERATURE: f32 = 1e-4;

/// A node's own temperature, and its tendency to turn one way.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Heat {
    /// The axis and amount of turning. In the plane only the last component is used.
    pub skew: [f32; 3],
    pub temperature: f32,
}

impl Spring {
    pub(super) fn rules(&self, statistics: &GraphStatistics) -> Rules {
        Rules {
            nodes: statistics.nodes,
            mean_mass: 1.0,
            theta: self.theta,
            repulsion: Repulsion::InverseSquare,
            repulsion_strength: self.repulsion.unwrap_or(self.edge_length.powi(2)),
            attraction: Attraction::Spring { length: self.edge_length },
            attraction_strength: self.stiffness,
            dissuade_hubs: false,
            weights: WeightRule::IGNORE,
            gravity: Gravity::Barycentre,
            gravity_strength: self.gravity,
            motion: Motion::LocalHeat(self.clone()),
            typical_edge: 2.0 * self.edge_length,
        }
    }

    pub(crate) fn moves_one_by_one(&self, nodes: usize) -> bool {
        !self.move_by_rounds.unwrap_or(nodes > MAX_NODES_ONE_BY_ONE)
    }

    /// Every node starts at the highest temperature, which is one edge length.
    pub(crate) fn first_heat(&self) -> Heat {
        Heat { skew: [0.0; 3], temperature: self.edge_length }
    }

    /// The random push on a node along one axis, which fades with its temperature. `key` comes
    /// from [`shake_key`].
    #[inline(always)]
    pub(crate) fn shake_along(&self, heat: Heat, key: u32, axis: usize) -> f32 {
        self.shake * heat.temperature / 4.0 * signed_unit(hash(key.wrapping_add(axis as u32)))
    }

    /// Heats or cools a node by the angle between its last impulse and this one. Each is a unit
    /// vector or zero.
    pub(crate) fn temper(&self, heat: &mut Heat, before: [f32; 3], now: [f32; 3]) {
        let cosine: f32 = (0..3).map(|axis| before[axis] * now[axis]).sum();
        if now == [0.0; 3] {
            heat.temperature = 0.0;
        } else if cosine.abs() >= FRAC_1_SQRT_2 {
            heat.temperature *= 1.0 + self.oscillation_sensitivity * cosine;
        } else {
            let sine = |a: usize, b: usize| before[a] * now[b] - before[b] * now[a];
            let turn = [sine(1, 2), sine(2, 0), sine(0, 1)];
            heat.skew = from_fn(|axis| {
                (heat.skew[axis] + self.rotation_sensitivity * turn[axis]).clamp(-1.0, 1.0)
            });
            let skew = heat.skew.iter().map(|part| part * part).sum::<f32>().sqrt();
            heat.temperature -= self.rotation_damping * skew;
        }
        heat.temperature =
            heat.temperature.clamp(MIN_TEMPERATURE * self.edge_length, self.edge_length);
    }
}

/// What makes one round's shakes differ from another's.
pub(crate) fn round_key(seed: u32, iteration: u64) -> u32 {
    hash(seed ^ hash(iteration as u32))
}

/// What makes one node's shake differ from another's. `round` comes from [`round_key`].
#[inline(always)]
pub(crate) fn shake_key(round: u32, node: usize) -> u32 {
    hash(round ^ node as u32)
}
