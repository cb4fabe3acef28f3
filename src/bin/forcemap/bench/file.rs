//! The benchmarks of one graph file: its iterations, or its whole job.

use std::time::Duration;

use forcemap::map::Draft;
use forcemap::map::options::Job;
use forcemap::{Backend, Init, Layout};
use serde_json::{Map, json};

use super::{Arguments, SOFTWARE_CAVEAT, as_whole_job, milliseconds, scratch_folder};
use crate::console::{Done, report};
use crate::progress::Reporter;

pub fn time_pipeline(mut job: Job, &Arguments { json, console, .. }: &Arguments) -> Done {
    let folder = scratch_folder()?;
    job.recipe = as_whole_job(job.recipe, folder.path());
    let mut result = super::stages::measure(&job, console)?;
    result["threads"] = rayon::current_num_threads().into();
    result["peak_memory_mib"] = peak_memory_mib().into();
    report(&result, json)
}

pub fn time_iterations(mut job: Job, arguments: &Arguments) -> Done {
    let console = &arguments.console;
    if job.recipe.init == Init::Auto {
        job.recipe.init = Init::Random;
    }
    let mut reporter = Reporter::new(*console, None);
    let draft = Draft::read(&job.input, &job.recipe, move |event| reporter.show(event))?;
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
        console.warn(SOFTWARE_CAVEAT);
    }
    report(&result, arguments.json)
}

/// 64 steps take in one reordering of the CPU solver's nodes.
fn affordable_iterations(layout: &mut Layout) -> forcemap::Result<u32> {
    let one = layout.measure(1)?.iteration;
    Ok((Duration::from_secs(20).div_duration_f64(one) as u32).clamp(3, 64))
}

/// The most that the process has held, where the system tells.
fn peak_memory_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes / 1024.0)
}
