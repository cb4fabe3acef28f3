//! The host's view of the structs in `shaders/shared.wgsl`.

use bytemuck::{Pod, Zeroable};

use super::buffers::Counts;
use crate::model::{Gravity, Motion, StepControl, Totals};
use crate::solver::{Leeway, System};

/// Declares a struct that WGSL has too, and lists its fields' offsets for the layout test.
macro_rules! mirrored {
    ($(#[$attribute:meta])* $name:ident { $($field:ident: $kind:ty,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
        #[repr(C)]
        pub struct $name {
            $(pub $field: $kind,)*
        }

        #[cfg(test)]
        impl $name {
            pub const OFFSETS: &[(&str, usize)] = &[$((stringify!($field), std::mem::offset_of!($name, $field))),*];
        }
    };
}

mirrored! {
    Params {
        nodes: u32,
        leaves: u32,
        tiles: u32,
        segments: u32,
        segment_length: u32,
        walk_budget: u32,
        epoch: u32,
        seed: u32,
        shown_nodes: f32,
        light_mass: f32,
 least_leeway: f32,
        opening_ratio: f32,
        repulsion_strength: f32,
        attraction_strength: f32,
        invert_weights: u32,
        weight_lowest: f32,
        weight_span: f32,
        weight_power: f32,
        gravity: u32,
        gravity_strength: f32,
        motion: u32,
        tolerance: f32,
        steady_speed: f32,
        cooling: f32,
        edge_length: f32,
        step_size: f32,
        oscillation_sensitivity: f32,
        rotation_sensitivity: f32,
        rotation_damping: f32,
        shake: f32,
    }
}

mirrored! {
    State {
        origin: [f32; 3],
        scale: f32,
        barycentre: [f32; 3],
        status: u32,
        iteration: u32,
        speed: f32,
        efficiency: f32,
        falls: u32,
        swing: f32,
        traction: f32,
        energy: f32,
        movement: f32,
    }
}

mirrored! {
    Node {
        mass: f32,
        fixed: u32,
        first_link: u32,
        first_segment: u32,
    }
}

mirrored! {
    Walk {
        stamp: u32,
        cursor: u32,
        interactions: u32,
    }
}

/// The sizes of the structs that only the shaders read.
pub const SUMMARY_BYTES: u64 = 80;
pub const REGION_BYTES: u64 = 64;
pub const SPAN_BYTES: u64 = 16;

/// How the last round of passes ended.
pub struct RoundEnd;

impl RoundEnd {
    /// It moved the nodes.
    pub const READY: u32 = 0;
    /// Some walks ran out of budget. The next round goes on with them.
    pub const UNFINISHED: u32 = 1;
    /// The forces were not finite, so nothing moved.
    pub const OVERFLOWED: u32 = 2;
}

impl Params {
    pub fn new(system: System<'_>, counts: &Counts, epoch: u32) -> Self {
        let (rules, leeway) = (system.rules, Leeway::of_single_walk(system.rules));
        let mut params = Self {
            nodes: counts.nodes,
            leaves: counts.leaves,
            tiles: counts.tiles,
            segments: counts.segments,
            segment_length: counts.segment_length,
            walk_budget: counts.walk_budget,
            epoch,
            seed: system.seed,
            shown_nodes: rules.nodes as f32,
            opening_ratio: rules.opening_ratio(),
            repulsion_strength: rules.repulsion_strength,
            light_mass: leeway.light,
            least_leeway: leeway.least,
            attraction_strength: rules.attraction_strength,

            invert_weights: rules.weights.invert.into(),
            weight_lowest: rules.weights.lowest,
            weight_span: rules.weights.span,
            weight_power: rules.weights.power,
            gravity: match rules.gravity {
                Gravity::Constant => 0,
                Gravity::Strong => 1,
                Gravity::Barycentre => 2,
            },
            gravity_strength: rules.gravity_strength,
            ..Self::default()
        };
        params.set_motion(&rules.motion);
        params
    }

    fn set_motion(&mut self, motion: &Motion) {
        match motion {
            Motion::Swing { tolerance } => (self.motion, self.tolerance) = (0, *tolerance),
            Motion::Steady { speed } => (self.motion, self.steady_speed) = (1, *speed),
            Motion::Cooling { cooling, .. } => (self.motion, self.cooling) = (2, *cooling),
            Motion::AdaptiveStep { cooling, .. } => (self.motion, self.cooling) = (3, *cooling),
            Motion::LocalHeat(spring) => {
                self.motion = 4;
                self.edge_length = spring.edge_length;
                self.step_size = spring.step_size;
                self.oscillation_sensitivity = spring.oscillation_sensitivity;
                self.rotation_sensitivity = spring.rotation_sensitivity;
                self.rotation_damping = spring.rotation_damping;
                self.shake = spring.shake;
            }
        }
    }
}

impl State {
    pub fn new(control: StepControl) -> Self {
        Self {
            iteration: control.iteration as u32,
            speed: control.speed as f32,
            efficiency: control.efficiency as f32,
            falls: control.falls,
            swing: control.totals.swing as f32,
            traction: control.totals.traction as f32,
            energy: control.totals.energy as f32,
            movement: control.movement as f32,
            ..Self::default()
        }
    }

    /// The device counts steps in 32 bits, so the last known control supplies the rest.
    pub fn control(&self, last: StepControl) -> StepControl {
        StepControl {
            iteration: last.iteration
                + u64::from(self.iteration.wrapping_sub(last.iteration as u32)),
            speed: self.speed.into(),
            efficiency: self.efficiency.into(),
            falls: self.falls,
            totals: Totals {
                swing: self.swing.into(),
                traction: self.traction.into(),
                energy: self.energy.into(),
            },
            movement: self.movement.into(),
        }
    }
}
