//! The engine for JavaScript, with one layout to an instance. `web/src/session.js` is its only caller.
//!
//! A call that may wait for the GPU only queues its work. The caller then runs [`job::serve`], which
//! it can suspend, and fetches [`job::result`].

mod job;
mod plan;
#[cfg(target_family = "wasm")]
mod suspend;

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Duration;

use forcemap::{Error, Gpu, Layout, Model, Outcome, Until};
use js_sys::{Array, Float32Array, Function};
use wasm_bindgen::prelude::*;

use crate::plan::{Plan, Settings};

thread_local! {
    static LAYOUT: RefCell<Option<Layout>> = const { RefCell::new(None) };
}

fn with_layout<T: Into<JsValue>>(work: impl FnOnce(&mut Layout) -> forcemap::Result<T> + 'static) {
    let missing = || Error::Unsupported("there is no layout".into());
    job::queue(move || LAYOUT.with_borrow_mut(|layout| work(layout.as_mut().ok_or_else(missing)?)));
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

/// Places the nodes, and tells `watch` what share is done.
#[wasm_bindgen]
pub fn build(plan: Plan, settings: Settings, device: Option<Device>, watch: Function) {
    job::queue(move || {
        let builder = plan.into_builder()?.model(settings.0);
        let builder = device.into_iter().fold(builder, |builder, device| builder.gpu(device.0));
        LAYOUT.set(Some(builder.build_with(|share| {
            _ = watch.call1(&JsValue::NULL, &share.into());
            ControlFlow::Continue(())
        })?));
        Ok(JsValue::UNDEFINED)
    });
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
    with_layout(move |layout| {
        Ok(match layout.run_with(until, |_| ControlFlow::Continue(()))? {
            Outcome::Settled => "settled",
            Outcome::IterationLimit => "iteration-limit",
            Outcome::Oscillating => "oscillating",
            Outcome::Diverged => "diverged",
            _ => "time-limit",
        })
    });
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
        let fallback =
            layout.fallback().map(|cause| format!("{cause}; the layout went on on the CPU"));
        let warnings = layout.warnings().into_iter().map(|warning| warning.cause).chain(fallback);
        Ok(Array::of4(
            &(layout.progress().iteration as f64).into(),
            &layout.progress().movement.into(),
            &layout.backend().to_string().into(),
            &warnings.map(JsValue::from).collect::<Array>(),
        ))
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
