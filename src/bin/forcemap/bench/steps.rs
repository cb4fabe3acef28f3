//! Times the steps of one model on one graph, from placed positions.

use std::time::Duration;

use forcemap::map::Recipe;
use forcemap::{Backend, Ceilings, Graph, Layout, PassTime, Result};
use serde_json::{Map, Value, json};

use super::milliseconds;

/// Steps are timed for about so long, and then their passes.
const TIMING: Duration = Duration::from_millis(400);
/// Two runs are compared after this many steps.
const REPEATED_STEPS: u64 = 2;

/// The graph where a default run leaves it. That is the same on every machine.
pub fn placed(graph: &Graph, recipe: &Recipe) -> Result<Graph> {
    let mut layout = recipe.builder(graph.clone()).backend(Backend::Cpu).build()?;
    layout.run()?;
    graph.to_builder().positions(layout.positions()?).build()
}

/// The times of the recipe's backend, with the force error.
pub fn times(layout: &mut Layout) -> Result<Value> {
    let force_error = layout.force_error()?;
    let times = layout.time_steps(TIMING)?;
    Ok(json!({
        "ms_per_iteration": milliseconds(times.plain),
        "ms_per_kept_iteration": times.kept.map(milliseconds),
        "force_error": force_error,
        "rounds_per_iteration": times.rounds_per_step,
        "ms_encoding": times.encoding.map(milliseconds),
    }))
}

/// The same with each pass, the CPU's steps beside them, and whether a second run gives the same bits.
pub fn on_gpu(placed: &Graph, recipe: &Recipe, ceilings: &Ceilings) -> Result<Value> {
    let started = || {
        let mut layout = recipe.builder(placed.clone()).build()?;
        layout.step(REPEATED_STEPS)?;
        layout.positions().map(|positions| (layout, positions))
    };
    let (_, first) = started()?;
    let (mut layout, second) = started()?;
    let mut result = times(&mut layout)?;
    let passes = layout.time_passes(TIMING)?;
    drop(layout);
    let on_cpu =
        recipe.builder(placed.clone()).backend(Backend::Cpu).build()?.time_steps(TIMING)?;
    result["cpu_ms_per_iteration"] = milliseconds(on_cpu.plain).into();
    result["cpu_ms_per_kept_iteration"] = on_cpu.kept.map(milliseconds).into();
    result["repeats"] = (first == second).into();
    result["passes"] =
        Map::from_iter(passes.iter().map(|pass| (pass.name.into(), shares(pass, ceilings)))).into();
    Ok(result)
}

/// Each share is the time that one ceiling alone would need for the pass's work, over the pass's time.
fn shares(pass: &PassTime, ceilings: &Ceilings) -> Value {
    let share = |least: f64| (!pass.time.is_zero()).then(|| least / pass.time.as_secs_f64());
    json!({
        "ms": milliseconds(pass.time),
        "share_of_copy": share(pass.bytes as f64 / ceilings.bytes_per_second),
        "share_of_gather": share(pass.gathers as f64 / ceilings.gathers_per_second),
        "share_of_dispatch": share(pass.dispatches as f64 * ceilings.dispatch.as_secs_f64()),
    })
}
