//! Opens a device and compiles its shaders on a thread, while the CPU places the nodes.

use std::thread::JoinHandle;

use super::adapters::{is_worth_a_look, open_for_auto};
use super::device::Gpu;
use super::source::{self, Variant};
use crate::support::background::no_thread;
use crate::system::System;
use crate::{Backend, Error, Result};

#[derive(Debug)]
pub(crate) struct Launch {
    thread: Option<JoinHandle<Result<Option<Gpu>>>>,
    /// The device, where no thread is needed or none can be had.
    ready: Option<Gpu>,
}

impl Launch {
    pub fn start(
        requested: Backend,
        given: Option<Gpu>,
        system: System<'_>,
        dimensions: usize,
    ) -> Result<Self> {
        let variant = Variant::new(dimensions as u32, system);
        let nodes = system.nodes.len();
        let is_unwanted = given.is_none() && requested != Backend::Gpu && !is_worth_a_look(nodes);
        if is_unwanted || cfg!(target_family = "wasm") {
            if given.is_none() && requested == Backend::Gpu {
                return Err(Error::NoAdapter("in a browser, the layout must be given one".into()));
            }
            return Ok(Self { thread: None, ready: given });
        }
        let open = move || {
            let gpu = match (given, requested) {
                (Some(given), _) => Some(given),
                (None, Backend::Gpu) => Some(Gpu::new()?),
                (None, _) => open_for_auto(nodes)?,
            };
            // The solver meets any error again, once it has checked the limits that may explain it.
            if let Some(gpu) = &gpu {
                let compile = |&shader| gpu.pipeline(shader, variant).map(drop);
                _ = source::ALL.iter().try_for_each(compile);
            }
            Ok(gpu)
        };
        let thread = std::thread::Builder::new().spawn(open).map_err(no_thread)?;
        Ok(Self { thread: Some(thread), ready: None })
    }

    /// Waits for the device. There is none if `Auto` expects none to beat the CPU.
    pub fn finish(mut self) -> Result<Option<Gpu>> {
        let joined = self.thread.take().map_or(Ok(Ok(self.ready.take())), JoinHandle::join);
        joined.unwrap_or_else(|_| Err(Error::Device("its driver panicked".into())))
    }
}

impl Drop for Launch {
    /// Drivers crash if the process ends while a thread is within them.
    fn drop(&mut self) {
        _ = self.thread.take().map(JoinHandle::join);
    }
}
