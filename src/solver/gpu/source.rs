//! The shaders' text: a pass's files, the shared structs, and the constants that it names.

use std::fmt::Write;

use super::tuning;
use super::types::{DECLARATIONS, Move, RoundEnd};
use crate::diagnostics::{MAX_COORDINATE, SOFTENING};
use crate::model::laws::OVERLAP_PUSH;
use crate::model::step_control::{FALLS_TO_GROW, MIN_EFFICIENCY, MIN_SWING, ROUNDING_MARGIN};
use crate::model::temperature::MIN_TEMPERATURE;
use crate::model::{Attraction, Gravity, Repulsion, Rules, StepControl, momentum};
use crate::system::System;

/// What is compiled into the shaders, because the innermost loops depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub dimensions: u32,
    pub repulsion: Repulsion,
    pub attraction: Attraction,
    pub weighted: bool,
    pub dissuade_hubs: bool,
    pub list_length: u32,
    /// Whether the repulsion counts its loop trips.
    pub counted: bool,
}

impl Variant {
    pub fn new(dimensions: u32, system: System<'_>) -> Self {
        let rules = system.rules;
        Self {
            dimensions,
            repulsion: rules.repulsion,
            attraction: rules.attraction,
            weighted: system.csr.weights.is_some() && rules.weights.power != 0.0,
            dissuade_hubs: rules.dissuade_hubs,
            list_length: tuning::list_length(system.nodes.len()),
            counted: false,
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
    ($($constant:ident = $folder:literal / $name:literal $(with $($library:literal),+)?;)*) => {
        $(pub const $constant: Shader = Shader {
            name: $name,
            parts: &[shaders!(@file "common/shared"), $($(shaders!(@file $library),)+)? shaders!(@file $folder, "/", $name)],
        };)*
        pub const ALL: &[Shader] = &[$($constant),*];
    };
    (@file $($path:literal),+) => {
        include_str!(concat!("../../../shaders/", $($path),+, ".wgsl"))
    };
}

shaders! {
    BOUNDS = "sort" / "bounds" with "common/reduce";
    FRAME = "sort" / "frame" with "common/reduce";
    MORTON = "sort" / "morton";
    SORT_COUNT = "sort" / "sort_count";
    SORT_SCAN = "sort" / "sort_scan";
    SORT_SCATTER = "sort" / "sort_scatter";
    LEAVES = "tree" / "leaves" with "tree/summary";
    PYRAMID = "tree" / "pyramid" with "tree/summary";
    TREE = "tree" / "tree";
    REGIONS = "tree" / "regions" with "tree/summary";
    FAR_FIELD = "repulsion" / "far_field" with "common/laws", "tree/summary", "repulsion/expansion", "repulsion/walk";
    NEAR_FIELD = "repulsion" / "near_field" with "common/laws", "repulsion/expansion", "repulsion/walk";
    HUBS = "forces" / "hubs" with "common/laws", "forces/attraction";
    FORCES = "forces" / "forces" with "common/laws", "forces/attraction";
    TOTALS = "motion" / "totals" with "common/reduce";
    SPEED = "motion" / "speed" with "common/reduce", "common/tile_sum";
    DISPLACE = "motion" / "displace" with "common/reduce";
    FINISH = "motion" / "finish" with "common/reduce", "common/tile_sum";
    RECEIPT = "motion" / "receipt";
    SAMPLE = "motion" / "sample";
}

impl Shader {
    pub fn text(&self, variant: Variant) -> String {
        let integers = [
            ("DIMENSIONS", variant.dimensions),
            ("AXIS_BITS", 8 * tuning::DIGITS / variant.dimensions),
            ("REPULSION", variant.repulsion as u32),
            ("POWER", variant.repulsion.power()),
            ("ATTRACTION", variant.attraction as u32),
            ("WEIGHTED", variant.weighted.into()),
            ("DISSUADE_HUBS", variant.dissuade_hubs.into()),
            ("WIDE", tuning::WIDE),
            ("NARROW", tuning::NARROW),
            ("REDUCE_LANES", tuning::REDUCE_LANES),
            ("SORT_LANES", tuning::SORT_LANES),
            ("RADIX", tuning::RADIX),
            ("SCAN_DIGITS", tuning::SCAN_DIGITS),
            ("STRIDE", tuning::STRIDE),
            ("FAN", tuning::FAN),
            ("LIST_LENGTH", variant.list_length),
            ("COUNTED", variant.counted.into()),
            ("FALLS_TO_GROW", FALLS_TO_GROW),
        ];
        let floats = [
            ("MAX_COORDINATE", MAX_COORDINATE),
            ("SOFTENING", SOFTENING),
            ("EXPANSION_SHARE", tuning::EXPANSION_SHARE),
            ("KEPT_ONWARD", momentum::ONWARD[0]),
            ("GROWTH_ONWARD", momentum::ONWARD[1]),
            ("KEPT_OVERSHOT", momentum::OVERSHOT[0]),
            ("GROWTH_OVERSHOT", momentum::OVERSHOT[1]),
            ("MIN_GAIN", momentum::MIN_GAIN),
            ("MAX_GAIN", momentum::MAX_GAIN),
            ("HURRYING", momentum::HURRYING as f32),
            ("WARMING", momentum::WARMING as f32),
            ("OVERLAP_PUSH", OVERLAP_PUSH),
            ("OVERLAP_SLOWDOWN", Rules::OVERLAP_SLOWDOWN),
            ("OVERLAP_MAX_MOVE", Rules::OVERLAP_MAX_MOVE),
            ("MIN_SPEED", StepControl::MIN_SPEED as f32),
            ("MAX_SPEED", StepControl::MAX_SPEED as f32),
            ("MIN_EFFICIENCY", MIN_EFFICIENCY as f32),
            ("MIN_SWING", MIN_SWING as f32),
            ("ROUNDING_MARGIN", ROUNDING_MARGIN as f32),
            ("MIN_TEMPERATURE", MIN_TEMPERATURE),
        ];
        let enums = [
            Repulsion::NUMBERS,
            Attraction::NUMBERS,
            Gravity::NUMBERS,
            Move::NUMBERS,
            RoundEnd::NUMBERS,
        ];
        let variants = enums.concat().into_iter().map(|(name, number)| (in_capitals(name), number));
        let integers = integers.into_iter().map(|(name, value)| (name.into(), value));
        let integers = integers.chain(variants).map(|(name, value)| (name, format!("{value}u")));
        let floats = floats.map(|(name, value)| (name.into(), format!("{value:e}f")));

        // Leaving out what a shader does not name lets variants share its compiled pipeline.
        let mut text = self.parts.concat() + DECLARATIONS;
        for (name, value) in integers.chain(floats) {
            if text.contains(&name) {
                _ = writeln!(text, "const {name} = {value};");
            }
        }
        text
    }
}

/// `LinLog` becomes `LIN_LOG`.
fn in_capitals(name: &str) -> String {
    let mut capitals = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !capitals.is_empty() {
            capitals.push('_');
        }
        capitals.push(letter.to_ascii_uppercase());
    }
    capitals
}
