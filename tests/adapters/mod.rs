//! The devices that tests run on. The library's own tests share this file.

use std::io::Write;
use std::sync::{Mutex, OnceLock};

use super::{Gpu, wgpu};

/// The best adapter. With `FORCEMAP_TEST_HARDWARE=1` it must be a real GPU.
pub fn best() -> &'static wgpu::Adapter {
    static BEST: OnceLock<wgpu::Adapter> = OnceLock::new();
    BEST.get_or_init(|| {
        let adapter = Gpu::adapters().into_iter().next().expect("these tests need a GPU adapter");
        let wgpu::AdapterInfo { name, device_type, backend, driver, driver_info, .. } =
            adapter.get_info();
        let device = format!("{name} ({device_type:?}, {backend}, {driver} {driver_info})");
        // The harness would swallow `eprintln!` in a test that passes.
        _ = writeln!(std::io::stderr(), "The GPU tests run on {device}");
        let insists = std::env::var_os("FORCEMAP_TEST_HARDWARE").is_some_and(|value| value != "0");
        let is_software = device_type == wgpu::DeviceType::Cpu;
        assert!(
            !(insists && is_software),
            "FORCEMAP_TEST_HARDWARE is set, but the best is {device}"
        );
        adapter
    })
}

/// A new device with no optional feature. NVIDIA's drivers crash if two are opened at once.
pub fn open(adapter: &wgpu::Adapter, required_limits: wgpu::Limits) -> Gpu {
    static OPENING: Mutex<()> = Mutex::new(());
    let _alone = OPENING.lock();
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu::from_device(device, queue)
}
