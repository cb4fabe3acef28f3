//! Opens a device and compiles its shaders on a thread, while the CPU places the nodes.

use std::thread::JoinHandle;

use super::adapters::{is_worth_a_look, open_for_auto};
use super::device::Gpu;
use super::source::{self, Variant};
use crate::background::no_thread;
use crate::system::System;
use crate::{Backend, Result};

#[derive(Debug)]
pub(crate) struct Launch(Option<JoinHandle<Result<Option<Gpu>>>>);

impl Launch {
    pub fn start(
        requested: Backend,
        given: Option<Gpu>,
        system: System<'_>,
        dimensions: usize,
    ) -> Result<Self> {
        let (variant, nodes) = (Variant::new(dimensions as u32, system), system.nodes.len());
        if given.is_none() && requested != Backend::Gpu && !is_worth_a_look(nodes) {
            return Ok(Self(None));
        }
        let open = move || {
            let gpu = match (given, requested) {
                (Some(given), _) => Some(given),
                (None, Backend::Gpu) => Some(Gpu::new()?),
                (None, _) => open_for_auto(nodes)?,
            };
            // The solver meets any error again, once it has checked the limits that may explain it.
            if let Some(gpu) = &gpu {
                _ = source::ALL
                    .iter()
                    .try_for_each(|&shader| gpu.pipeline(shader, variant).map(drop));
            }
            Ok(gpu)
        };
        Ok(Self(Some(std::thread::Builder::new().spawn(open).map_err(no_thread)?)))
    }

    /// Waits for the device. There is none if `Auto` expects none to beat the CPU.
    pub fn finish(mut self) -> Result<Option<Gpu>> {
        let joined = self.0.take().map_or(Ok(Ok(None)), JoinHandle::join);
        joined.unwrap_or_else(|_| Err(crate::Error::Device("its driver panicked".into())))
    }
}

impl Drop for Launch {
    /// Drivers crash if the process ends while a thread is within them.
    fn drop(&mut self) {
        _ = self.0.take().map(JoinHandle::join);
    }
}
