//! The engine for JavaScript, with one layout to an instance. `web/src/session.js` is its only caller.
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

use forcemap::map::{Draft, Ending, Event, Map};
use forcemap::{Backend, Error, Gpu, Layout, Model, Outcome, Progress, Until, Warning};
use js_sys::{Array, Float32Array, Function};
use wasm_bindgen::prelude::*;

use crate::plan::{Plan, Settings};

enum Work {
    Running(Box<Draft>, Box<Layout>),
    Done(Box<Map>),
}

thread_local! {
    static WORK: RefCell<Option<Work>> = const { RefCell::new(None) };
}

fn no_layout() -> Error {
    Error::Unsupported("there is no layout".into())
}

fn with_work<T: Into<JsValue>>(job: impl FnOnce(&mut Work) -> forcemap::Result<T> + 'static) {
    job::queue(move || WORK.with_borrow_mut(|work| job(work.as_mut().ok_or_else(no_layout)?)));
}

fn with_layout<T: Into<JsValue>>(job: impl FnOnce(&mut Layout) -> forcemap::Result<T> + 'static) {
    with_work(
        |work| if let Work::Running(_, layout) = work { job(layout) } else { Err(no_layout()) },
    );
}

fn causes(warnings: impl IntoIterator<Item = Warning>) -> Array {
    warnings.into_iter().map(|warning| JsValue::from(warning.cause)).collect()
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
        Outcome::Oscillating => "oscillating",
        Outcome::Diverged => "diverged",
        _ => "time-limit",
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
        let draft = plan.into_draft(device)?;
        let layout =
            draft.layout().build_with(|share| report(&watch, share, Progress::default()))?;
        WORK.set(Some(Work::Running(draft.into(), layout.into())));
        Ok(JsValue::UNDEFINED)
    });
}

/// Does the whole job, with the same `watch`, and gives the outcome's name.
#[wasm_bindgen]
pub fn make(plan: Plan, device: Option<Device>, watch: Function) {
    job::queue(move || {
        let map = plan.into_draft(device)?.finish(|event| match event {
            Event::Placed(share) => report(&watch, share, Progress::default()),
            Event::Stepped(progress) | Event::Ended(&Ending { progress, .. }) => {
                report(&watch, 1.0, progress)
            }
            _ => ControlFlow::Continue(()),
        })?;
        let outcome = map.ending().map(|ending| name_of(ending.outcome));
        WORK.set(Some(Work::Done(map.into())));
        Ok(outcome)
    });
}

/// Frees the layout.
#[wasm_bindgen]
pub fn close() {
    WORK.set(None);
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
    with_work(|work| match work {
        Work::Running(_, layout) => Ok(Float32Array::from(layout.positions()?.as_slice())),
        Work::Done(map) => Ok(Float32Array::from(map.positions().as_slice())),
    });
}

/// Gives the iteration, the movement, the backend and the warnings.
#[wasm_bindgen]
pub fn status() {
    let listed = |progress: Progress, backend: Backend, warnings: Vec<Warning>| {
        let (iteration, backend) = (progress.iteration as f64, backend.to_string());
        Array::of4(&iteration.into(), &progress.movement.into(), &backend.into(), &causes(warnings))
    };
    with_work(move |work| match work {
        Work::Running(draft, layout) => {
            let mut warnings = [draft.warnings(), &layout.warnings()].concat();
            warnings.extend(layout.fallback_warning());
            Ok(listed(layout.progress(), layout.backend(), warnings))
        }
        Work::Done(map) => {
            let ending = map.ending().ok_or_else(no_layout)?;
            Ok(listed(ending.progress, ending.backend, map.warnings().to_vec()))
        }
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

/// The names of all models' settings.
#[wasm_bindgen]
pub fn setting_names() -> Vec<String> {
    Model::all().iter().flat_map(Model::settings).map(|setting| setting.name.into()).collect()
}
