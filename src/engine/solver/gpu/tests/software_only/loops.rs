//! Every loop ends soon, whatever the buffers hold.

use std::collections::HashMap;

use wgpu::BufferUsages;
use wgpu::util::{BufferInitDescriptor, DeviceExt};

use super::software_gpu;
use crate::Gpu;
use crate::engine::model::Repulsion;
use crate::engine::solver::gpu::channel::{Channel, SHARED};
use crate::engine::solver::gpu::dispatch::Dispatch;
use crate::engine::solver::gpu::source::{self, Shader};
use crate::engine::solver::gpu::tests::variant;
use crate::engine::support::hash;

const WORDS: u32 = 16_384;

/// The most loop iterations of one invocation of each pass, as `shaders/README.md` states them.
fn stated_bound(pass: &str) -> u32 {
    let rows = include_str!("../../../../../../shaders/README.md").lines().rev();
    let mut cells = rows.map(|row| Vec::from_iter(row.split('|').map(str::trim)));
    let row = cells.find(|cells| cells.len() == 5 && cells[1].contains(&format!("`{pass}`")));
    let number =
        |text: &str| text.trim().replace(',', "").replace("none", "0").parse::<u32>().unwrap();
    row.unwrap()[3].split('+').map(|term| term.split('×').map(number).product::<u32>()).sum()
}

/// The text with a count at the start of each loop's body, of which `most_iterations` keeps the highest.
fn counting(text: &str) -> String {
    let is_loop =
        |line: &str| ["for ", "while ", "loop "].iter().any(|word| line.trim().starts_with(word));
    let lines = text.lines().map(|line| match is_loop(line) {
        true => format!("{line} own_iterations++; atomicMax(&most_iterations, own_iterations);\n"),
        false => format!("{line}\n"),
    });
    lines.collect::<String>()
        + "var<private> own_iterations: u32;
        @group(0) @binding(99) var<storage, read_write> most_iterations: atomic<u32>;"
}

/// Runs a shader on buffers that hold the words of `rubbish`, which gets a binding and a place.
fn most_iterations(gpu: &Gpu, text: &str, rubbish: impl Fn(u32, u32) -> u32) -> u32 {
    let pipeline = gpu.compile("rubbish", &counting(text), true).unwrap();
    let usage = SHARED | BufferUsages::UNIFORM;
    let buffers = HashMap::<_, _>::from_iter(pipeline.bindings.iter().map(|(name, binding)| {
        let word = |at| if name == "most_iterations" { 0 } else { rubbish(*binding, at) };
        let words = Vec::from_iter((0..WORDS).map(word));
        let filled =
            BufferInitDescriptor { label: None, contents: bytemuck::cast_slice(&words), usage };
        (name.clone(), gpu.device().create_buffer_init(&filled))
    }));
    let mut channel = Channel::new(gpu).unwrap();
    channel.submit([&Dispatch::new(gpu, pipeline, 2, |name| &buffers[name]).unwrap()]).unwrap();
    channel.values(&buffers["most_iterations"]).unwrap()[0]
}

/// The worst of many kinds of rubbish. Each buffer gets a kind of its own, so that sane lengths
/// meet keys that are all alike, and huge ones meet cycles in the tree.
fn worst_case(gpu: &Gpu, text: &str) -> u32 {
    let word = |kind: u32, noise: u32| match kind % 6 {
        0 => 0,
        1 => u32::MAX,
        2 => noise,
        3 => noise % 4000,
        4 => noise >> (noise % 32),
        _ => (1.0 + (noise % 1000) as f32).to_bits(),
    };
    let run = |seed: u32| {
        most_iterations(gpu, text, |binding, at| {
            let kind = if binding == 0 { seed } else { seed / 6 + binding * (seed / 36) };
            word(kind, hash(hash(seed + 1000 * binding) ^ at))
        })
    };
    (0..72).map(run).max().unwrap()
}

#[test]
fn no_rubbish_makes_a_loop_pass_its_stated_bound() {
    let gpu = software_gpu();
    for pass in source::ALL {
        let (text, bound) = (pass.text(variant(3, Repulsion::Gap)), stated_bound(pass.name));
        // Without a loop, the counter would be no part of the pipeline.
        let has_loops = counting(&text).contains("own_iterations++");
        let iterations = if has_loops { worst_case(&gpu, &text) } else { 0 };
        assert!(
            iterations <= bound && (iterations > 0) == (bound > 0),
            "{}: {iterations} of {bound}",
            pass.name
        );
    }
}

#[test]
#[ignore = "slow"]
fn slow_the_rubbish_finds_a_loop_whose_bound_is_taken_away() {
    let gpu = software_gpu();
    let cases: [(Shader, _, _); 5] = [
        (source::LEAVES, "gap > 1u && ", ""),
        (source::BOUNDS, ", LONGEST_TILE)", ", 0xffffffffu)"),
        (
            source::FAR_FIELD,
            "min(range.end - range.first, LONGEST_LEAF)",
            "range.end - range.first",
        ),
        (source::NEAR_FIELD, "min(traversal.pairs, MOST_PAIRS)", "traversal.pairs"),
        (source::HUBS, "min(params.segment_length, LONGEST_SEGMENT)", "params.segment_length"),
    ];
    for (pass, bound, without) in cases {
        let text = pass.text(variant(3, Repulsion::Gap)).replace(bound, without);
        let iterations = worst_case(&gpu, &text);
        assert!(iterations > stated_bound(pass.name), "{}: {iterations}", pass.name);
    }
}
