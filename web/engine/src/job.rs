//! Work that waits to be run, and its result.
//!
//! JavaScript can only suspend an export that it calls without wasm-bindgen's glue. So all work goes
//! through one export without arguments.

use std::cell::{Cell, RefCell};

use forcemap::Error;
use wasm_bindgen::prelude::*;

type Outcome = forcemap::Result<JsValue>;

thread_local! {
    static JOB: Cell<Option<Box<dyn FnOnce() -> Outcome>>> = const { Cell::new(None) };
    /// Another layout's job may run between the end of a suspended one and the fetching of its result.
    static RESULTS: RefCell<Vec<Outcome>> = const { RefCell::new(Vec::new()) };
}

pub fn queue<T: Into<JsValue>>(job: impl FnOnce() -> forcemap::Result<T> + 'static) {
    JOB.set(Some(Box::new(|| job().map(Into::into))));
}

/// Runs the job that was queued last.
#[wasm_bindgen]
pub fn serve() {
    let outcome = JOB.take().map(|job| job());
    RESULTS.with_borrow_mut(|results| results.extend(outcome));
}

/// What it returned, or else its error.
#[wasm_bindgen]
pub fn result() -> Result<JsValue, JsError> {
    let outcome =
        RESULTS.with_borrow_mut(Vec::pop).ok_or_else(|| JsError::new("no job has been served"))?;
    outcome.map_err(|error| match error {
        Error::Diverged { warning, .. } => JsError::new(&warning.cause),
        _ => JsError::new(
            &error.worded(|_| "the forcemap command has an option that settles it".into()),
        ),
    })
}
