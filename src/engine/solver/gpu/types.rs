//! The structs that the host and the shaders share. Each is declared here once: `encase` lays it
//! out as WGSL does, and its WGSL declaration is added to the shaders that ask for it.

use encase::internal::{CreateFrom, WriteInto};
use encase::{ShaderType, StorageBuffer};
use glam::Vec3;

use super::counts::Counts;
use super::tuning;
use crate::engine::model::laws::numbered;
use crate::engine::model::{Motion, StepControl, Totals, WeightRule};
use crate::engine::system::{Particle, System};
use crate::{Error, Result};

macro_rules! shader_structs {
    ($($(#[$attribute:meta])* struct $name:ident { $($(#[$help:meta])* $field:ident: $kind:ident,)* })*) => {
        $(
            $(#[$attribute])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, ShaderType)]
            pub struct $name {
                $($(#[$help])* pub $field: $kind,)*
            }
        )*

        /// Each struct's name, and its declaration in WGSL.
        pub const DECLARATIONS: &[(&str, &str)] = &[$((
            stringify!($name),
            concat!("struct ", stringify!($name), " { ", $(stringify!($field: $kind,), " ",)* "}"),
        )),*];
    };
}

shader_structs! {
    /// What stays the same from step to step, unless the user changes it.
    struct Params {
        gravity_centre: Vec3,
        unit: f32,
        nodes: u32,
        leaves: u32,
        tile_length: u32,
        tiles: u32,
        segments: u32,
        segment_length: u32,
        /// The most loop iterations of one traversal in one dispatch.
        traversal_budget: u32,
        /// Rises with every change between steps, so that no traversal resumes across one.
        epoch: u32,
        seed: u32,
        /// The flags of a node's tag that keep it from moving.
        holding_flags: u32,
        shown_nodes: f32,
        opening_ratio: f32,
        light_mass: f32,
        least_opening_share: f32,
        repulsion_strength: f32,
        attraction_strength: f32,
        attraction_length: f32,
        spring_share: f32,
        softening: f32,
        /// A [`Weighting`].
        weighting: u32,
        dissuade_hubs: u32,
        invert_weights: u32,
        weight_lowest: f32,
        weight_span: f32,
        weight_power: f32,
        gravity: u32,
        gravity_strength: f32,
        motion: u32,
        /// That of the heat that every node starts with.
        first_temperature: f32,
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

    /// What the passes hand to each other, and one step to the next.
    struct State {
        /// First, so that reheating can write it alone.
        speed: f32,
        efficiency: f32,
        falls: u32,
        iteration: u32,
        swing: f32,
        traction: f32,
        energy: f32,
        movement: f32,
        /// The corner of the cube that the Morton grid covers, and its cells per unit of length.
        origin: Vec3,
        scale: f32,
        barycentre: Vec3,
        /// A [`RoundEnd`].
        round_end: u32,
        /// Rises with every round, by which the host knows that they ran.
        rounds: u32,
    }

    /// What a slot holds.
    #[derive(bytemuck::Pod, bytemuck::Zeroable)]
    #[repr(C)]
    struct Node {
        first_link: u32,
        degree: u32,
        mass: f32,
        /// Four times the node's number, and its flags.
        tag: u32,
    }
}

/// The sizes of the structs that only the shaders read.
pub const SUMMARY_BYTES: u64 = 80;
pub const CELL_BYTES: u64 = 64;
pub const SPAN_BYTES: u64 = 12;
pub const EXPANSION_BYTES: u64 = 128;

numbered! {
    /// Where the gather gets an edge's weight from.
    enum Weighting {
        /// All are 1.
        Equal,
        /// From the buffer of weights.
        Stored,
        /// From the degrees of its ends, as the affinities of a graph without weights are.
        ByDegree,
    }
}

impl Weighting {
    pub fn of(System { csr, rules, .. }: System<'_>) -> Self {
        let are_as_given = rules.weights == WeightRule::IDENTITY;
        if !csr.is_weighted() || rules.weights.power == 0.0 {
            Self::Equal
        } else if csr.weights_follow_degrees && are_as_given && !rules.prevents_overlap() {
            Self::ByDegree
        } else {
            Self::Stored
        }
    }
}

numbered! {
    /// How the last round of passes ended.
    enum RoundEnd {
        /// It moved the nodes.
        Ready,
        /// Some traversals ran out of budget. The next round goes on with them.
        Unfinished,
        /// The forces were not finite, so nothing moved.
        Overflowed,
    }
}

numbered! {
    /// The kinds of [`Motion`], without their constants.
    enum Move {
        Swing,
        Steady,
        Cooling,
        AdaptiveStep,
        LocalHeat,
        Momentum,
    }
}

/// The bytes of a value as a shader reads them.
pub fn encode<T: ShaderType + WriteInto>(value: &T) -> Vec<u8> {
    let mut buffer = StorageBuffer::new(Vec::new());
    buffer.write(value).expect("a vector grows to fit");
    buffer.into_inner()
}

pub fn decode<T: ShaderType + CreateFrom>(bytes: Vec<u8>) -> Result<T> {
    StorageBuffer::new(bytes).create().map_err(|cause| Error::Device(cause.to_string()))
}

impl Node {
    /// Where the properties begin, after the node's place among the links.
    pub const PROPERTIES_AT: usize = 8;
    const FIXED: u32 = 1;
    const ASLEEP: u32 = 2;

    pub fn new(number: usize, particle: Particle) -> Self {
        let flags =
            (Self::FIXED * u32::from(particle.fixed)) | (Self::ASLEEP * u32::from(!particle.awake));
        let tag = (number as u32) << 2 | flags;
        Self { mass: particle.mass, tag, ..Self::default() }
    }
}

impl Params {
    pub fn new(system: System<'_>, counts: &Counts, dimensions: u32, epoch: u32) -> Self {
        let rules = system.rules;
        let criterion = tuning::opening(rules, dimensions).criterion(rules);
        let common = Self {
            gravity_centre: Vec3::from_slice(&rules.gravity_centre),
            unit: rules.unit,
            nodes: counts.nodes,
            leaves: counts.leaves,
            tile_length: counts.tile_length,
            tiles: counts.tiles,
            segments: counts.segments,
            segment_length: counts.segment_length,
            traversal_budget: counts.traversal_budget,
            epoch,
            seed: system.seed,
            holding_flags: Node::FIXED | if rules.moves_only_awake { Node::ASLEEP } else { 0 },
            shown_nodes: rules.nodes as f32,
            opening_ratio: criterion.ratio,
            repulsion_strength: rules.repulsion_strength,
            light_mass: criterion.light_mass,
            least_opening_share: criterion.least_share,
            attraction_strength: rules.attraction_strength,
            attraction_length: rules.attraction_length,
            spring_share: rules.spring_share,
            softening: rules.softening(),
            weighting: Weighting::of(system) as u32,
            dissuade_hubs: rules.dissuade_hubs.into(),
            invert_weights: rules.weights.invert.into(),
            weight_lowest: rules.weights.lowest,
            weight_span: rules.weights.span,
            weight_power: rules.weights.power,
            gravity: rules.gravity as u32,
            gravity_strength: rules.gravity_strength,
            first_temperature: rules.motion.first_heat().map_or(0.0, |heat| heat.temperature),
            ..Self::default()
        };
        let of = |kind: Move| Self { motion: kind as u32, ..common };
        match rules.motion {
            Motion::Swing { tolerance } => Self { tolerance, ..of(Move::Swing) },
            Motion::Steady { speed } => Self { steady_speed: speed, ..of(Move::Steady) },
            Motion::Cooling { cooling, .. } => Self { cooling, ..of(Move::Cooling) },
            Motion::AdaptiveStep { cooling, .. } => Self { cooling, ..of(Move::AdaptiveStep) },
            Motion::Momentum { cooling, .. } => Self { cooling, ..of(Move::Momentum) },
            Motion::LocalHeat(ref spring) => Self {
                edge_length: spring.edge_length,
                step_size: spring.step_size,
                oscillation_sensitivity: spring.oscillation_sensitivity,
                rotation_sensitivity: spring.rotation_sensitivity,
                rotation_damping: spring.rotation_damping,
                shake: spring.shake,
                ..of(Move::LocalHeat)
            },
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
        let steps = self.iteration.wrapping_sub(last.iteration as u32);
        StepControl {
            iteration: last.iteration + u64::from(steps),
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
