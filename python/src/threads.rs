//! Working without the GIL, in a forked process too.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use pyo3::prelude::*;

use crate::convert::progress_of;

/// The process in which rayon's global pool has its threads.
static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();

thread_local! {
    static HAS_OWN_POOL: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` on this thread, where it can notice Ctrl-C, and lets Python's other threads run.
pub fn without_gil<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    // A fork inherits the global pool without its threads, and would wait for them for good.
    let is_forked = *FIRST_PROCESS.get_or_init(std::process::id) != std::process::id();
    if is_forked && !HAS_OWN_POOL.replace(true) {
        std::mem::forget(rayon::ThreadPoolBuilder::new().use_current_thread().build());
    }
    py.detach(work)
}

/// Work's short returns to Python, for Ctrl-C and the caller's progress callback. What either raises ends it.
pub struct Callback {
    watch: Option<Py<PyAny>>,
    raised: PyResult<()>,
}

impl Callback {
    pub fn new(watch: Option<Py<PyAny>>) -> Self {
        Self { watch, raised: Ok(()) }
    }

    pub fn call(&mut self, progress: Option<forcemap::Progress>) -> ControlFlow<()> {
        if self.raised.is_ok() {
            self.raised = Python::attach(|py| {
                py.check_signals()?;
                let Some((watch, progress)) = self.watch.as_ref().zip(progress) else {
                    return Ok(());
                };
                watch.call1(py, progress_of(progress)).map(drop)
            });
        }
        if self.raised.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    /// What was raised, or else the work's result.
    pub fn end<T>(self, result: PyResult<T>) -> PyResult<T> {
        self.raised.and(result)
    }
}
