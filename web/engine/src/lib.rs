//! The engine for JavaScript, with one layout to an instance. `web/src/session.js` drives it.
//!
//! A call that may wait for the GPU only queues its work. The caller then runs [`job::serve`], which
//! it can suspend, and fetches [`job::result`].

#[cfg(feature = "files")]
mod files;
mod job;
mod plan;
#[cfg(target_family = "wasm")]
mod suspend;

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Duration;

use forcemap::{
    Error, Gpu, Hint, Layout, LayoutBuilder, Mention, Model, Outcome, Progress, Until, Warning,
};
use js_sys::{Array, Float32Array, Function};
use wasm_bindgen::prelude::*;

use crate::plan::{Plan, Settings};

thread_local! {
    static LAYOUT: RefCell<Option<Layout>> = const { RefCell::new(None) };
}

fn no_layout() -> Error {
    Error::Unsupported("there is no layout".into())
}

fn with_layout<T: Into<JsValue>>(work: impl FnOnce(&mut Layout) -> forcemap::Result<T> + 'static) {
    job::queue(move || {
        LAYOUT.with_borrow_mut(|layout| work(layout.as_mut().ok_or_else(no_layout)?))
    });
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
    /// Opens it.
    pub async fn open() -> Result<Device, JsError> {
        let gpu = Gpu::new_async().await?;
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
    job::queue(move || {
        place(plan.job(device)?.recipe.builder(plan.graph.build()?), &watch)
            .map(|()| JsValue::UNDEFINED)
    });
}

fn place(builder: LayoutBuilder, watch: &Function) -> forcemap::Result<()> {
    LAYOUT.set(Some(builder.build_with(|share| report(watch, share, Progress::default()))?));
    Ok(())
}

/// Frees the layout.
#[wasm_bindgen]
pub fn close() {
    LAYOUT.set(None);
}

/// Takes up to so many steps, and gives the outcome's name.
#[wasm_bindgen]
pub fn run(steps: f64, until_settled: bool, seconds: f64) {
    let until = if until_settled { Until::settled() } else { Until::iterations(0) };
    let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let until = until.max_iterations(steps as u64).time_limit(limit);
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

/// Changes the model or its settings.
#[wasm_bindgen]
pub fn configure(settings: Settings) {
    with_layout(|layout| layout.set_model(settings.0).map(|()| JsValue::UNDEFINED));
}

/// Puts a node at a point.
#[wasm_bindgen]
pub fn move_node(node: u32, point: Vec<f32>) {
    with_layout(move |layout| layout.move_node(node, &point).map(|()| JsValue::UNDEFINED));
}

/// Holds a node where it is, or releases it.
#[wasm_bindgen]
pub fn set_fixed(node: u32, is_fixed: bool) {
    with_layout(move |layout| layout.set_fixed(node, is_fixed).map(|()| JsValue::UNDEFINED));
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
