//! `forcemap bench`

use std::path::PathBuf;
use std::time::Duration;

use forcemap::{Backend, Init, Layout, Model};
use serde_json::{Map, json};

use crate::console::{Console, Done, Failure, report};
use crate::layout::Job;
use crate::options::{EngineOptions, InputOptions};
use crate::stages;

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, or - for standard input
    input: PathBuf,
    /// The steps before timing starts. A random start is evenly spread, which flatters a tree
    #[arg(long, value_name = "N", default_value_t = 100)]
    warmup: u64,
    /// The steps to time [default: 64, or fewer if they are slow]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    iterations: Option<u32>,
    /// Also time the window's drawing of a whole frame, without a window
    #[cfg(feature = "viewer")]
    #[arg(long)]
    draw: bool,
    /// Time each stage of the whole job instead, from the file to a PNG and a CSV. With --model
    /// neighbor-embedding it is the job of map
    #[arg(long, conflicts_with_all = ["warmup", "iterations"])]
    pipeline: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    console: Console,
    #[command(flatten)]
    reading: InputOptions,
    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: Arguments) -> Done {
    if arguments.pipeline { time_pipeline(arguments) } else { time_iterations(&arguments) }
}

fn time_pipeline(Arguments { input, json, console, reading, engine, .. }: Arguments) -> Done {
    let no_folder = |cause| Failure::Run(format!("cannot make a temporary folder: {cause}"));
    let folder = tempfile::tempdir().map_err(no_folder)?;
    let outputs = ["map.png", "map.csv"].map(|name| folder.path().join(name)).into();
    let mut recipe = engine.recipe(console)?;
    recipe.communities = matches!(recipe.model, Model::NeighborEmbedding(_));
    recipe.style.atlas = recipe.communities;
    let mut result =
        stages::measure(|| Job { input, reading, recipe, outputs, regions: None, console }.run())?;
    result["threads"] = rayon::current_num_threads().into();
    result["peak_memory_mib"] = peak_memory_mib().into();
    report(&result, json)
}

fn time_iterations(arguments: &Arguments) -> Done {
    let Arguments { console, engine, .. } = arguments;
    let mut recipe = engine.recipe(*console)?;
    if recipe.init == Init::Auto {
        recipe.init = Init::Random;
    }
    let draft = arguments.reading.draft(&arguments.input, recipe, *console)?;
    let network = draft.network();
    let mut layout = draft.layout().build()?;
    let bar = console.bar("Warming up", Some(arguments.warmup));
    layout.run_with(forcemap::Until::iterations(arguments.warmup), |layout| {
        bar.set_position(layout.progress().iteration);
        std::ops::ControlFlow::Continue(())
    })?;
    drop(bar);

    let bar = console.bar("Measuring", None);
    let force_error = layout.force_error()?;
    let iterations = arguments.iterations.map_or_else(|| affordable_iterations(&mut layout), Ok)?;
    let measured = layout.measure(iterations)?;
    let passes =
        measured.passes.iter().map(|&(name, time)| (name.into(), milliseconds(time).into()));
    let is_software = layout.gpu().is_some_and(forcemap::Gpu::is_software);
    let mut result = json!({
        "backend": layout.backend().to_string(),
        "device": layout.device_name(),
        "software": is_software,
        "nodes": network.node_count(),
        "edges": layout.graph().edge_count(),
        "iterations": iterations,
        "ms_per_iteration": milliseconds(measured.iteration),
        "force_error": force_error,
        "passes": Map::from_iter(passes),
        "peak_memory_mib": peak_memory_mib(),
    });
    if layout.backend() == Backend::Gpu {
        result["dispatches_per_iteration"] = measured.dispatches.into();
        result["interactions_per_node"] = measured.interactions_per_node.into();
        result["lane_use"] = measured.lane_use.into();
        result["gather_lane_use"] = measured.gather_lane_use.into();
        result["longest_chain"] = measured.longest_chain.into();
        result["invocations"] = measured.invocations.iter().copied().collect();
        result["gpu_buffer_bytes"] = measured.buffer_bytes.into();
    }
    #[cfg(feature = "viewer")]
    if arguments.draw {
        let (time, device) = forcemap::viewer::time_frame(network, &mut layout)?;
        result["ms_per_frame"] = milliseconds(time).into();
        result["drawing_device"] = device.into();
    }
    drop(bar);
    if let Some(warning) = layout.fallback_warning() {
        console.warn(warning);
    }
    if is_software {
        let note = "this device is a software one: its times are a CPU's, and say nothing of a GPU";
        console.warn(note);
    }
    report(&result, arguments.json)
}

/// 64 steps take in one reordering of the CPU solver's nodes.
fn affordable_iterations(layout: &mut Layout) -> forcemap::Result<u32> {
    let one = layout.measure(1)?.iteration;
    Ok((Duration::from_secs(20).div_duration_f64(one) as u32).clamp(3, 64))
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// The most that the process has held, where the system tells.
fn peak_memory_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes / 1024.0)
}
