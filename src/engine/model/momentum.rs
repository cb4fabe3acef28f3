//! Gradient descent with momentum, in which each node has a gain of its own (after Jacobs, Neural
//! Networks 1, 1988).
//!
//! A node keeps most of its velocity, and adds its force over its mass times its gain. The gain
//! grows while the force goes with the velocity, and shrinks when it turns against it. So a hub
//! takes small steps and a loosely held cluster large ones.

/// The share of its velocity that a node keeps, and the factor on its gain, while it goes on...
pub(crate) const ONWARD: [f32; 2] = [0.8, 1.1];
/// ...and when it has overshot.
pub(crate) const OVERSHOT: [f32; 2] = [0.3, 0.8];
const FIRST_GAIN: f32 = 0.5;
pub(crate) const MIN_GAIN: f32 = 1e-4;
pub(crate) const MAX_GAIN: f32 = 1e3;

/// While the mean move is above this share of the temperature, and forward, the nodes are still
/// far from their places. The temperature then rises by [`WARMING`], and does not fall.
pub(crate) const HURRYING: f64 = 0.8;
pub(crate) const WARMING: f64 = 1.1;

/// What a node carries from step to step. Solvers store it in the place of a
/// [`Heat`](super::temperature::Heat).
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Inertia {
    pub velocity: [f32; 3],
    pub gain: f32,
}

impl Inertia {
    pub const AT_REST: Self = Self { velocity: [0.0; 3], gain: FIRST_GAIN };

    /// Takes in one step's acceleration, and keeps the speed within `limit`.
    pub fn accelerate(&mut self, acceleration: &[f64], limit: f64) {
        let pairs = || self.velocity.iter().zip(acceleration).map(|(&v, &a)| (f64::from(v), a));
        let [kept, growth] =
            if pairs().map(|(v, a)| v * a).sum::<f64>() >= 0.0 { ONWARD } else { OVERSHOT };
        let gain = (self.gain * growth).clamp(MIN_GAIN, MAX_GAIN);
        let new: Vec<_> = pairs().map(|(v, a)| f64::from(kept) * v + f64::from(gain) * a).collect();
        let brake = (limit / new.iter().map(|v| v * v).sum::<f64>().sqrt()).min(1.0);
        self.velocity.iter_mut().zip(new).for_each(|(v, new)| *v = (brake * new) as f32);
        self.gain = gain;
    }
}
