//! Opens a device and compiles its shaders on a thread, while the CPU places the nodes.

use std::thread::JoinHandle;

use super::judge::{first_winner, needs_race};
use super::machine::{Hardware, cache};
use super::race::{driver_panicked, is_outrun_in_browser};
use super::verdict::{LEAST_SIZE, size_of};
use crate::solver::gpu::adapters::may_have_hardware;
use crate::solver::gpu::{Gpu, Variant};
use crate::support::background::no_thread;
use crate::system::System;
use crate::{Backend, Error, Result};

#[derive(Debug)]
pub(crate) struct Launch {
    thread: Option<JoinHandle<Result<Outcome>>>,
    /// The device, where no thread is needed or none can be had.
    ready: Option<Gpu>,
}

enum Outcome {
    Chosen(Option<Gpu>),
    /// Candidates for a graph of this size. Their race waits until the CPU is idle, to be fair.
    Unmeasured(Vec<Hardware>, f64),
}

impl Launch {
    pub fn start(
        requested: Backend,
        given: Option<Gpu>,
        system: System<'_>,
        dimensions: usize,
        threads: usize,
    ) -> Result<Self> {
        let variant = Variant::new(dimensions as u32, system);
        let size = size_of(system.nodes.len(), system.csr.links.len() / 2);
        let is_worth_a_look = || size >= LEAST_SIZE && may_have_hardware();
        let is_unwanted = given.is_none() && requested != Backend::Gpu && !is_worth_a_look();
        if is_unwanted || cfg!(target_family = "wasm") {
            if given.is_none() && requested == Backend::Gpu {
                return Err(Error::NoAdapter("in a browser, the layout must be given one".into()));
            }
            let is_in_doubt = requested == Backend::Auto && size >= LEAST_SIZE;
            let ready = given.filter(|gpu| !(is_in_doubt && is_outrun_in_browser(gpu)));
            return Ok(Self { thread: None, ready });
        }
        let open = move || {
            let gpu = match (given, requested) {
                (Some(given), _) => Some(given),
                (None, Backend::Gpu) => Some(Gpu::new()?),
                (None, _) => {
                    let (candidates, mut cache) = (Hardware::all(threads), cache());
                    if needs_race(&candidates, size, &mut cache) {
                        return Ok(Outcome::Unmeasured(candidates, size));
                    }
                    first_winner(&candidates, size, &mut cache)?
                }
            };
            // The solver meets any error again, once it has checked the limits that may explain it.
            _ = gpu.as_ref().map(|gpu| gpu.compile(variant));
            Ok(Outcome::Chosen(gpu))
        };
        let thread = std::thread::Builder::new().spawn(open).map_err(no_thread)?;
        Ok(Self { thread: Some(thread), ready: None })
    }

    /// Waits for the device. There is none if `Auto` finds that none beats the CPU.
    pub fn finish(mut self) -> Result<Option<Gpu>> {
        let Some(thread) = self.thread.take() else { return Ok(self.ready.take()) };
        match thread.join().unwrap_or_else(|_| Err(driver_panicked()))? {
            Outcome::Chosen(gpu) => Ok(gpu),
            Outcome::Unmeasured(candidates, size) => first_winner(&candidates, size, &mut cache()),
        }
    }
}

impl Drop for Launch {
    /// Drivers crash if the process ends while a thread is within them.
    fn drop(&mut self) {
        _ = self.thread.take().map(JoinHandle::join);
    }
}
