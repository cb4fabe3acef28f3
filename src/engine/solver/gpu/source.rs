//! The shaders' text: a pass's file, and the libraries, structs and constants that its header
//! asks for. `shaders/README.md` describes the headers.

use std::fmt::Write;

use super::counts::Counts;
use super::tunables::Tunables;
use super::tuning;
use super::types::{DECLARATIONS, Move, RoundEnd, Weighting};
use crate::engine::limits::{MAX_COORDINATE, MAX_NODES, SOFTENING};
use crate::engine::model::laws::OVERLAP_PUSH;
use crate::engine::model::step_control::{
    FALLS_TO_GROW, MIN_EFFICIENCY, MIN_SWING, ROUNDING_MARGIN,
};
use crate::engine::model::temperature::MIN_TEMPERATURE;
use crate::engine::model::{Attraction, Gravity, Repulsion, Rules, StepControl, momentum};

/// What is compiled into the shaders, because the innermost loops depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub dimensions: u32,
    pub repulsion: Repulsion,
    pub attraction: Attraction,
    pub list_length: u32,
    /// Whether the repulsion counts its loop iterations.
    pub counted: bool,
    pub tunables: Tunables,
}

impl Default for Variant {
    fn default() -> Self {
        Self {
            dimensions: 2,
            repulsion: Repulsion::Inverse,
            attraction: Attraction::Linear,
            list_length: tuning::LONG_LIST,
            counted: false,
            tunables: Tunables::default(),
        }
    }
}

impl Variant {
    pub fn new(dimensions: usize, rules: &Rules, counts: &Counts) -> Self {
        let Counts { list_length, tunables, .. } = *counts;
        Self { dimensions: dimensions as u32, list_length, tunables, ..Self::default() }
            .under(rules)
    }

    /// The same with the laws of these rules.
    pub fn under(self, rules: &Rules) -> Self {
        Self { repulsion: rules.repulsion, attraction: rules.attraction, ..self }
    }
}

/// One pass: its file's name and text.
#[derive(Clone, Copy)]
pub struct Shader {
    pub name: &'static str,
    pub file: &'static str,
}

macro_rules! passes {
    ($(#[$attribute:meta])* $list:ident: $($constant:ident = $folder:literal / $name:literal;)*) => {
        $(pub const $constant: Shader = Shader {
            name: $name,
            file: include_str!(concat!("../../../../shaders/", $folder, "/", $name, ".wgsl")),
        };)*
        $(#[$attribute])*
        pub const $list: &[Shader] = &[$($constant),*];
    };
}

macro_rules! libraries {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../../../shaders/", $path)))),*]
    };
}

passes! {
    ALL:
    BOUNDS = "1_sort" / "bounds";
    FRAME = "1_sort" / "frame";
    MORTON = "1_sort" / "morton";
    SORT_COUNT = "1_sort" / "sort_count";
    SORT_SCAN = "1_sort" / "sort_scan";
    SORT_SCATTER = "1_sort" / "sort_scatter";
    TREE = "2_tree" / "tree";
    LEAVES = "2_tree" / "leaves";
    PYRAMID = "2_tree" / "pyramid";
    CELLS = "2_tree" / "cells";
    FAR_FIELD = "3_repulsion" / "far_field";
    NEAR_FIELD = "3_repulsion" / "near_field";
    KEPT_FIELD = "3_repulsion" / "kept_field";
    HUBS = "4_forces" / "hubs";
    FORCES = "4_forces" / "forces";
    TOTALS = "5_motion" / "totals";
    SPEED = "5_motion" / "speed";
    DISPLACE = "5_motion" / "displace";
    FINISH = "5_motion" / "finish";
    COMPLETION = "checks" / "completion";
    SAMPLE = "checks" / "sample";
    RENUMBER = "edits" / "renumber";
}

passes! {
    #[cfg(test)]
    CEILINGS:
    COPY = "ceilings" / "copy";
    GATHER = "ceilings" / "gather";
    EMPTY = "ceilings" / "empty";
}

/// The path and the text of each file that another may use.
pub const LIBRARIES: &[(&str, &str)] = libraries![
    "common/arithmetic.wgsl",
    "common/keys.wgsl",
    "common/laws.wgsl",
    "common/nodes.wgsl",
    "common/random.wgsl",
    "common/reduce.wgsl",
    "common/slots.wgsl",
    "common/tiles.wgsl",
    "1_sort/box.wgsl",
    "2_tree/cell.wgsl",
    "2_tree/summary.wgsl",
    "3_repulsion/expansion.wgsl",
    "3_repulsion/traversal.wgsl",
    "4_forces/attraction.wgsl",
    "5_motion/sums.wgsl",
];

pub const USES: &str = "// uses:";
pub const FROM_THE_HOST: &str = "// from the host:";

/// What a file lists on its lines that start with `heading`.
pub fn listed<'a>(file: &'a str, heading: &'a str) -> impl Iterator<Item = &'a str> {
    let lists = file.lines().filter_map(move |line| line.strip_prefix(heading));
    lists.flat_map(|list| list.split(',')).map(str::trim)
}

/// The name and the number of each buffer that a shader binds, so that no list on the host has to
/// match them. A parser would add a tenth to the WebAssembly.
pub fn bindings(text: &str) -> Vec<(String, u32)> {
    let binding = |declaration: &str| {
        let (number, variable) = declaration.split_once(')')?;
        Some((between(variable, "> ", ":")?.into(), number.parse().ok()?))
    };
    text.split("@binding(").skip(1).filter_map(binding).collect()
}

/// The invocations in a shader's workgroup.
pub fn lanes(text: &str) -> u32 {
    let value = |side: &str| {
        between(text, &format!("const {side} = "), "u;").unwrap_or(side).parse::<u32>().ok()
    };
    let sides = between(text, "@workgroup_size(", ")").unwrap_or_default();
    sides.split(", ").filter_map(value).product()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

impl Shader {
    /// Holds only the constants that its files ask for, so variants that agree on those share a
    /// compiled pipeline.
    pub fn text(&self, variant: Variant) -> String {
        let files = self.files();
        let wanted: Vec<_> = files.iter().flat_map(|file| listed(file, FROM_THE_HOST)).collect();
        // The host's structs spell their vectors as Rust does.
        let mut text = String::from("alias Vec3 = vec3f;\n");
        // The parser need not read comments and indentation.
        let lines = files.iter().flat_map(|file| file.lines()).map(str::trim);
        text.extend(lines.filter(|line| !line.starts_with("//")).flat_map(|line| [line, "\n"]));
        for (name, declaration) in variant.declarations() {
            if wanted.contains(&name.as_str()) {
                _ = writeln!(text, "{declaration}");
            }
        }
        text
    }

    /// The pass's own file, and once each library that it uses, directly or not.
    fn files(&self) -> Vec<&'static str> {
        let mut files = vec![self.file];
        let mut unread = files.clone();
        while let Some(file) = unread.pop() {
            for &(path, library) in LIBRARIES {
                if listed(file, USES).any(|used| used == path) && !files.contains(&library) {
                    files.push(library);
                    unread.push(library);
                }
            }
        }
        files
    }
}

impl Variant {
    /// Every name that a file can ask the host for, with its declaration.
    pub fn declarations(self) -> impl Iterator<Item = (String, String)> {
        let Tunables { stride, narrow, wide, tile, .. } = self.tunables;
        let integers = [
            ("DIMENSIONS", self.dimensions),
            ("AXIS_BITS", 8 * tuning::DIGITS / self.dimensions),
            ("REPULSION", self.repulsion as u32),
            ("POWER", self.repulsion.power()),
            ("ATTRACTION", self.attraction as u32),
            ("WIDE", wide),
            ("NARROW", narrow),
            ("REDUCE_LANES", tuning::REDUCE_LANES),
            ("SORT_LANES", tuning::SORT_LANES),
            ("RADIX", tuning::RADIX),
            ("SCAN_DIGITS", tuning::SCAN_DIGITS),
            ("STRIDE", stride),
            ("BESIDE", tuning::BESIDE),
            ("FAN", tuning::FAN),
            ("LONGEST_TILE", tile.unwrap_or(0).max(tuning::LONGEST_TILE)),
            ("MOST_TILES", (MAX_NODES as u32).div_ceil(tile.unwrap_or(tuning::LONGEST_TILE))),
            ("LONGEST_LEAF", 2 * stride - 1),
            ("MOST_LEVELS", (MAX_NODES as u32).ilog(tuning::FAN) + 1),
            ("MAX_LOOP_ITERATIONS", tuning::MAX_LOOP_ITERATIONS),
            ("LONGEST_SEGMENT", (2 * MAX_NODES as u32).div_ceil(tuning::MAX_LOOP_ITERATIONS)),
            ("LIST_LENGTH", self.list_length),
            ("COUNTED", self.counted.into()),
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
            Weighting::NUMBERS,
        ];
        let variants = enums.concat().into_iter().map(|(name, number)| (in_capitals(name), number));
        let integers = integers.into_iter().map(|(name, value)| (name.into(), value));
        let integers = integers.chain(variants).map(|(name, value)| (name, format!("{value}u")));
        let floats = floats.map(|(name, value)| (name.into(), format!("{value:e}f")));

        let constants = integers.chain(floats).map(|(name, value): (String, String)| {
            let declaration = format!("const {name} = {value};");
            (name, declaration)
        });
        DECLARATIONS.iter().map(|&(name, text)| (name.into(), text.into())).chain(constants)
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
