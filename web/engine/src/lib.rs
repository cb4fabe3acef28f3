//! The engine for JavaScript. `web/src/session.js` drives it.
//!
//! A call that may wait for the GPU only queues its work. The caller then runs [`job::serve`], which
//! it can suspend, and fetches [`job::result`].

#[cfg(feature = "files")]
mod files;
mod job;
mod live;
mod plan;
mod slots;
#[cfg(target_family = "wasm")]
mod suspend;

use std::ops::ControlFlow;
use std::time::Duration;

use forcemap::{
    Error, Gpu, Hint, LayoutBuilder, Mention, Model, Outcome, Progress, Until, Warning,
};
use js_sys::{Array, Float32Array, Function};
use wasm_bindgen::prelude::*;

use crate::plan::Plan;
use crate::slots::{Slot, with_layout};

fn no_layout() -> Error {
    Error::Unsupported("there is no layout".into())
}

fn causes<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Array {
    warnings.into_iter().map(|warning| JsValue::from(warning.worded(in_options))).collect()
}

fn in_options(hint: &Hint) -> String {
    hint.worded(", ", |name, mention| {
        let mut words = name.split('_');
        let first = words.next().unwrap_or_default().to_owned();
        let name = words.fold(first, |name, word| name + &word[..1].to_uppercase() + &word[1..]);
        match mention {
            Mention::Name => name,
            Mention::Text(value) => format!("{name}: {value:?}"),
            Mention::Switch(is_on) => format!("{name}: {is_on}"),
        }
    })
}

fn report(watch: &Function, placed: f32, progress: Progress) -> ControlFlow<()> {
    let iteration = progress.iteration as f64;
    _ = watch.call3(&JsValue::NULL, &placed.into(), &iteration.into(), &progress.movement.into());
    ControlFlow::Continue(())
}

fn name_of(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Settled => "settled",
        Outcome::IterationLimit => "iteration-limit",
        Outcome::Frozen => "frozen",
        Outcome::Oscillating => "oscillating",
        Outcome::TimeLimit => "time-limit",
        _ => "interrupted",
    }
}

/// The browser's WebGPU device.
#[wasm_bindgen]
pub struct Device(Gpu);

#[wasm_bindgen]
impl Device {
    /// Opens it, for layouts alone or for a renderer too.
    pub async fn open(is_shared: bool) -> Result<Device, JsError> {
        let gpu = Gpu::new_async().await?;
        let gpu = if is_shared { gpu.shared_with_renderer() } else { gpu };
        #[cfg(target_family = "wasm")]
        let gpu = gpu.waiting_with(suspend::block_on);
        Ok(Self(gpu))
    }

    /// Whether a CPU stands in for the GPU.
    pub fn is_software(&self) -> bool {
        self.0.is_software()
    }
}

/// Places the nodes. `watch` gets the share that is placed, the iteration and the movement.
#[wasm_bindgen]
pub fn build(plan: Plan, device: Option<Device>, watch: Function) {
    let slot = Slot::selected();
    job::queue(move || {
        place(slot, plan.job(device)?.recipe.builder(plan.graph.build()?), &watch)
            .map(|()| JsValue::UNDEFINED)
    });
}

fn place(slot: Slot, builder: LayoutBuilder, watch: &Function) -> forcemap::Result<()> {
    slot.fill(builder.build_with(|share| report(watch, share, Progress::default()))?);
    Ok(())
}

fn within(until: Until, steps: f64, seconds: f64) -> Until {
    let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    until.max_iterations(steps as u64).time_limit(limit)
}

/// Takes up to so many steps, and gives the outcome's name.
#[wasm_bindgen]
pub fn run(steps: f64, until_settled: bool, seconds: f64) {
    let until = if until_settled { Until::settled() } else { Until::iterations(0) };
    let until = within(until, steps, seconds);
    with_layout(move |layout| layout.run_with(until, |_| ControlFlow::Continue(())).map(name_of));
}

/// Gives the coordinates, node after node.
#[wasm_bindgen]
pub fn positions() {
    with_layout(|layout| Ok(Float32Array::from(layout.positions()?.as_slice())));
}

/// Gives the iteration, the movement, the backend and the warnings.
#[wasm_bindgen]
pub fn status() {
    with_layout(|layout| {
        let Progress { iteration, movement, .. } = layout.progress();
        let warnings = causes(layout.warnings().iter().chain(&layout.fallback_warning()));
        let backend = layout.backend().to_string();
        Ok(Array::of4(&(iteration as f64).into(), &movement.into(), &backend.into(), &warnings))
    });
}

/// The names of the job's options.
#[wasm_bindgen]
pub fn option_names() -> Vec<String> {
    plan::GROUPS.iter().flat_map(|group| group.options).map(|option| option.name.into()).collect()
}

/// The names of all models' settings.
#[wasm_bindgen]
pub fn setting_names() -> Vec<String> {
    Model::all().iter().flat_map(Model::settings).map(|setting| setting.name.into()).collect()
}
