//! `forcemap devices`

use std::io::{self, Write};

use forcemap::Gpu;
use forcemap::wgpu::DeviceType;

use crate::console::Done;

pub fn run() -> Done {
    let (adapters, mut out) = (Gpu::adapters(), io::stdout().lock());
    for adapter in &adapters {
        let info = adapter.get_info();
        let kind = match info.device_type {
            DeviceType::DiscreteGpu => "discrete GPU",
            DeviceType::IntegratedGpu => "integrated GPU",
            DeviceType::VirtualGpu => "virtual GPU",
            DeviceType::Cpu => "software",
            DeviceType::Other => "unknown kind",
        };
        let largest = adapter.limits().max_storage_buffer_binding_size >> 20;
        writeln!(
            out,
            "gpu  {} ({kind}, {}, buffers of up to {largest} MiB)",
            info.name, info.backend
        )?;
    }
    if adapters.is_empty() {
        writeln!(out, "gpu  none found")?;
    }
    Ok(writeln!(out, "cpu  {} threads", rayon::current_num_threads())?)
}
