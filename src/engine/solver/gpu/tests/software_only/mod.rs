//! Tests that break a shader or a device on purpose. They never touch a real GPU.

mod breaks;
mod faults;
mod loops;

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::adapters;
use crate::Gpu;

fn software_gpu() -> Gpu {
    let is_software =
        |adapter: &wgpu::Adapter| adapter.get_info().device_type == wgpu::DeviceType::Cpu;
    let adapter = Gpu::adapters().into_iter().find(is_software);
    let adapter = adapter.expect("these tests need a software adapter, such as Mesa's lavapipe");
    // One more than usual, for the count of a shader's loop iterations.
    let limits = wgpu::Limits { max_storage_buffers_per_shader_stage: 9, ..Default::default() };
    adapters::open(&adapter, limits)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// Shaders are compiled with the first text replaced by the second.
    Miscompiled(&'static str, &'static str),
    /// One submission, after this many others, counts as completed without having run.
    DroppedSubmission(u32),
    /// The next wait seems to have lasted this long already.
    Delayed(Duration),
    OutOfMemory,
    /// The next poll panics, as wgpu's does when the driver has lost the device.
    LostInPoll,
    #[cfg(target_os = "linux")]
    LostSurface,
}

/// Gives a device a fault.
#[derive(Clone, Debug, Default)]
pub struct Injector(Arc<Mutex<Option<Fault>>>);

impl Injector {
    pub fn set(&self, fault: Fault) {
        *self.0.lock().unwrap() = Some(fault);
    }

    pub fn is_spent(&self) -> bool {
        self.0.lock().unwrap().is_none()
    }

    fn strikes(&self, fault: Fault) -> bool {
        self.0.lock().unwrap().take_if(|set| *set == fault).is_some()
    }

    pub fn miscompiled(&self, text: String) -> String {
        match *self.0.lock().unwrap() {
            Some(Fault::Miscompiled(right, wrong)) => text.replace(right, wrong),
            _ => text,
        }
    }

    pub fn drops_submission(&self) -> bool {
        if let Some(Fault::DroppedSubmission(after @ 1..)) = &mut *self.0.lock().unwrap() {
            *after -= 1;
            return false;
        }
        self.strikes(Fault::DroppedSubmission(0))
    }

    pub fn delay(&self) -> Duration {
        match self.0.lock().unwrap().take_if(|fault| matches!(fault, Fault::Delayed(_))) {
            Some(Fault::Delayed(time)) => time,
            _ => Duration::ZERO,
        }
    }

    pub fn panic_if_lost(&self) {
        assert!(!self.strikes(Fault::LostInPoll), "Error in Device::poll");
    }

    pub fn error(&self) -> Option<wgpu::Error> {
        self.strikes(Fault::OutOfMemory)
            .then(|| wgpu::Error::OutOfMemory { source: "injected".into() })
    }

    pub fn loses_surface(&self) -> bool {
        #[cfg(target_os = "linux")]
        return self.strikes(Fault::LostSurface);
        #[cfg(not(target_os = "linux"))]
        false
    }
}
