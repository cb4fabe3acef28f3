//! Opens a device, and compiles and tests its shaders on a thread, while the CPU has other work.

use std::thread::JoinHandle;

use super::machine::{open_winner, win};
use super::race::is_outrun_in_browser;
use super::timings::{LEAST_SIZE, Workload};
use crate::engine::solver::gpu::Gpu;
use crate::engine::support::background::{driver_panicked, no_thread};
use crate::engine::system::System;
use crate::{Error, Result};

#[derive(Debug)]
pub(crate) struct Launch {
    thread: Option<JoinHandle<Result<Option<Gpu>>>>,
    /// The outcome, where no thread is needed or none can be had.
    ready: Result<Option<Gpu>>,
}

impl Launch {
    /// Of the given device, or else of the shared one.
    pub fn of(given: Option<Gpu>, system: System<'_>, dimensions: usize) -> Self {
        if cfg!(target_family = "wasm") {
            let refusal = || Error::NoAdapter("in a browser, the layout must be given one".into());
            return Self::done(given.ok_or_else(refusal).map(Some));
        }
        Self::spawn(system, dimensions, || given.map_or_else(Gpu::shared, Ok).map(Some))
    }

    /// Of the given device, or else of the shared one if that beats the CPU's `threads`.
    pub fn if_it_wins(
        given: Option<Gpu>,
        system: System<'_>,
        dimensions: usize,
        workload: Workload,
        threads: usize,
    ) -> Self {
        if cfg!(target_family = "wasm") {
            let is_outrun = |gpu: &Gpu| workload.size >= LEAST_SIZE && is_outrun_in_browser(gpu);
            return Self::done(Ok(given.filter(|gpu| !is_outrun(gpu))));
        } else if given.is_some() {
            return Self::of(given, system, dimensions);
        }
        match win(workload, threads) {
            Ok(Some(verdict)) => {
                Self::spawn(system, dimensions, move || open_winner(&verdict, threads))
            }
            no_win => Self::done(no_win.map(|_| None)),
        }
    }

    /// Waits for the device. There is none if `Auto` finds that none beats the CPU.
    pub fn finish(mut self) -> Result<Option<Gpu>> {
        match self.thread.take() {
            Some(thread) => thread.join().unwrap_or_else(|_| Err(driver_panicked())),
            None => std::mem::replace(&mut self.ready, Ok(None)),
        }
    }

    fn done(ready: Result<Option<Gpu>>) -> Self {
        Self { thread: None, ready }
    }

    fn spawn(
        system: System<'_>,
        dimensions: usize,
        open: impl FnOnce() -> Result<Option<Gpu>> + Send + 'static,
    ) -> Self {
        let (rules, nodes) = (system.rules.clone(), system.nodes.len());
        // The solver meets any fault again, once it has checked the limits that may explain it.
        let work = move || Ok(open()?.inspect(|gpu| _ = gpu.prepare(&rules, dimensions, nodes)));
        match std::thread::Builder::new().spawn(work) {
            Ok(thread) => Self { thread: Some(thread), ready: Ok(None) },
            Err(cause) => Self::done(Err(no_thread(cause))),
        }
    }
}

impl Drop for Launch {
    /// Drivers crash if the process ends while a thread is within them.
    fn drop(&mut self) {
        _ = self.thread.take().map(JoinHandle::join);
    }
}
