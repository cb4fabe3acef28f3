//! The shaders' text, and the constants that they share with the host.

use std::fmt::Write;

use super::types::RoundEnd;
use crate::limits::{MAX_COORDINATE, SOFTENING};
use crate::model::forceatlas2::{MIN_EFFICIENCY, ROUNDING_MARGIN};
use crate::model::spring::MIN_TEMPERATURE;
use crate::model::yifan_hu::FALLS_TO_GROW;
use crate::model::{Attraction, Repulsion, Rules, StepControl};
use crate::solver::System;

/// The workgroup of passes with an invocation for each node: 65,535 of them cover `MAX_NODES`.
pub const WIDE: u32 = 256;
/// The workgroup of passes whose invocations serve four nodes or more.
pub const NARROW: u32 = 64;
const REDUCE_LANES: u32 = 64;
const SORT_LANES: u32 = 128;
/// The nodes that one workgroup of a reduction or of the sort serves.
pub const TILE: u32 = 2048;
pub const RADIX: u32 = 256;
/// The digits that one workgroup of the scan serves.
pub const SCAN_DIGITS: u32 = 16;
/// The Morton code has this many digits.
pub const DIGITS: u32 = 5;
/// The mean number of nodes in a leaf.
pub const STRIDE: u32 = 8;
/// How many summaries one entry of the pyramid merges.
pub const FAN: u32 = 8;

/// The names of the laws in WGSL. A law's number is its place here.
pub const ATTRACTIONS: [&str; 4] = ["LINEAR", "LIN_LOG", "SPRING", "QUADRATIC"];
pub const GRAVITIES: [&str; 3] = ["CONSTANT", "STRONG", "BARYCENTRE"];
pub const MOTIONS: [&str; 5] = ["SWING", "STEADY", "COOLING", "ADAPTIVE_STEP", "LOCAL_HEAT"];

/// What is compiled into the shaders, because the innermost loops depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub dimensions: u32,
    pub repulsion: Repulsion,
    pub attraction: u32,
    pub weighted: bool,
    pub dissuade_hubs: bool,
}

impl Variant {
    pub fn new(dimensions: u32, system: System<'_>) -> Self {
        let rules = system.rules;
        Self {
            dimensions,
            repulsion: rules.repulsion,
            attraction: match rules.attraction {
                Attraction::Linear => 0,
                Attraction::LinLog => 1,
                Attraction::Spring { .. } => 2,
                Attraction::Quadratic => 3,
            },
            weighted: system.csr.weights.is_some() && rules.weights.power != 0.0,
            dissuade_hubs: rules.dissuade_hubs,
        }
    }
}

/// One pass: its file's name, and the text of the files that it is made of.
#[derive(Clone, Copy)]
pub struct Shader {
    pub name: &'static str,
    parts: &'static [&'static str],
}

macro_rules! shaders {
    ($($constant:ident = $name:literal $(with $($library:literal),+)?;)*) => {
        $(pub const $constant: Shader = Shader {
            name: $name,
            parts: &[shaders!(@file "shared"), $($(shaders!(@file $library),)+)? shaders!(@file $name)],
        };)*
        #[cfg(test)]
        pub const ALL: &[Shader] = &[$($constant),*];
    };
    (@file $name:literal) => {
        include_str!(concat!("../../../shaders/", $name, ".wgsl"))
    };
}

shaders! {
    BOUNDS = "bounds" with "reduce";
    FRAME = "frame" with "reduce";
    MORTON = "morton";
    SORT_COUNT = "sort_count";
    SORT_SCAN = "sort_scan";
    SORT_SCATTER = "sort_scatter";
    LEAVES = "leaves" with "summary";
    PYRAMID = "pyramid" with "summary";
    TREE = "tree";
    REGIONS = "regions" with "summary";
    REPULSION = "repulsion";
    HUBS = "hubs" with "attraction";
    FORCES = "forces" with "attraction";
    TOTALS = "totals" with "reduce";
    SPEED = "speed" with "reduce", "tile_sum";
    DISPLACE = "displace" with "reduce";
    FINISH = "finish" with "reduce", "tile_sum";
}

impl Shader {
    pub fn text(&self, variant: Variant) -> String {
        let integers = [
            ("DIMENSIONS", variant.dimensions),
            ("AXIS_BITS", 8 * DIGITS / variant.dimensions),
            ("REPULSION", variant.repulsion as u32),
            ("ATTRACTION", variant.attraction),
            ("WEIGHTED", variant.weighted.into()),
            ("DISSUADE_HUBS", variant.dissuade_hubs.into()),
            ("INVERSE_SQUARE", Repulsion::InverseSquare as u32),
            ("GAP", Repulsion::Gap as u32),
            ("READY", RoundEnd::READY),
            ("UNFINISHED", RoundEnd::UNFINISHED),
            ("OVERFLOWED", RoundEnd::OVERFLOWED),
            ("WIDE", WIDE),
            ("NARROW", NARROW),
            ("REDUCE_LANES", REDUCE_LANES),
            ("SORT_LANES", SORT_LANES),
            ("TILE", TILE),
            ("RADIX", RADIX),
            ("SCAN_DIGITS", SCAN_DIGITS),
            ("STRIDE", STRIDE),
            ("FAN", FAN),
            ("FALLS_TO_GROW", FALLS_TO_GROW),
        ];
        let floats = [
            ("MAX_COORDINATE", MAX_COORDINATE),
            ("SOFTENING", SOFTENING),
            ("OVERLAP_PUSH", Rules::OVERLAP_PUSH),
            ("OVERLAP_SLOWDOWN", Rules::OVERLAP_SLOWDOWN),
            ("OVERLAP_MAX_MOVE", Rules::OVERLAP_MAX_MOVE),
            ("MIN_SPEED", StepControl::MIN_SPEED as f32),
            ("MAX_SPEED", StepControl::MAX_SPEED as f32),
            ("MIN_EFFICIENCY", MIN_EFFICIENCY as f32),
            ("ROUNDING_MARGIN", ROUNDING_MARGIN as f32),
            ("MIN_TEMPERATURE", MIN_TEMPERATURE),
        ];
        let laws = [&ATTRACTIONS[..], &GRAVITIES, &MOTIONS]
            .into_iter()
            .flat_map(|names| names.iter().copied().zip(0..));

        let integers =
            integers.into_iter().chain(laws).map(|(name, value)| (name, format!("{value}u")));
        let floats = floats.map(|(name, value)| (name, format!("{value:e}f")));

        // Leaving out what a shader does not name lets variants share its compiled pipeline.
        let mut text = self.parts.concat();
        for (name, value) in integers.chain(floats) {
            if text.contains(name) {
                _ = writeln!(text, "const {name} = {value};");
            }
        }
        text
    }
}
