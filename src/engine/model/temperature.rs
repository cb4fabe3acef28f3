//! The motion of GEM (Frick, Ludwig and Mehldau, 1994), in which each node has a temperature of
//! its own.

use std::array::from_fn;
use std::f32::consts::FRAC_1_SQRT_2;

use crate::engine::support::{hash, signed_unit};

/// Up to this size, moving node by node with exact forces takes under a millisecond a round.
const MAX_NODES_ONE_BY_ONE: usize = 300;

/// The coldest a node gets, in edge lengths. From zero no factor could warm it again.
pub(crate) const MIN_TEMPERATURE: f32 = 1e-4;

/// A node's own temperature, and its tendency to turn one way.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Heat {
    /// The axis and amount of turning. In the plane only the last component is used.
    pub skew: [f32; 3],
    pub temperature: f32,
}

/// The settings of [`Spring`](crate::Spring) that concern motion.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LocalTemperature {
    pub edge_length: f32,
    pub step_size: f32,
    pub oscillation_sensitivity: f32,
    pub rotation_sensitivity: f32,
    pub rotation_damping: f32,
    pub shake: f32,
    pub final_temperature: f32,
    pub move_by_rounds: Option<bool>,
}

impl LocalTemperature {
    pub fn moves_one_by_one(&self, nodes: usize) -> bool {
        !self.move_by_rounds.unwrap_or(nodes > MAX_NODES_ONE_BY_ONE)
    }

    /// Every node starts at the highest temperature, which is one edge length.
    pub fn first_heat(&self) -> Heat {
        Heat { skew: [0.0; 3], temperature: self.edge_length }
    }

    /// The random push on a node along one axis, which fades with its temperature. `key` comes
    /// from [`shake_key`].
    #[inline(always)]
    pub fn shake_along(&self, heat: Heat, key: u32, axis: usize) -> f32 {
        self.shake * heat.temperature / 4.0 * signed_unit(hash(key.wrapping_add(axis as u32)))
    }

    /// Heats or cools a node by the angle between its last impulse and this one. Each is a unit
    /// vector or zero.
    pub fn temper(&self, heat: &mut Heat, before: [f32; 3], now: [f32; 3]) {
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
