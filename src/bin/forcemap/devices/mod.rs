//! `forcemap devices`

mod agreement;
mod race;

use std::io::{self, Write};

use forcemap::wgpu::{Adapter, DeviceType};
use forcemap::{Gpu, GpuVerdict};

use crate::console::{Done, Failure};

#[derive(clap::Args)]
pub struct Arguments {
    /// Test every model on each GPU, time it beside the CPU, and print a report for a bug tracker
    #[arg(long)]
    check: bool,
    /// The most nodes to time
    #[arg(long, value_name = "N", default_value_t = 1_280_000, requires = "check")]
    max_nodes: usize,
}

pub fn run(arguments: &Arguments) -> Done {
    let adapters = Gpu::adapters();
    let mut out = io::stdout().lock();
    if arguments.check {
        let (version, system) = (env!("CARGO_PKG_VERSION"), std::env::consts::OS);
        writeln!(out, "forcemap {version} on {system}, {}", std::env::consts::ARCH)?;
    }
    for adapter in &adapters {
        writeln!(out, "gpu  {}", describe(adapter))?;
        if !arguments.check {
            writeln!(out, "     {}", standing(adapter))?;
        }
    }
    if adapters.is_empty() {
        writeln!(out, "gpu  none found")?;
    }
    writeln!(out, "cpu  {} threads", rayon::current_num_threads())?;
    if !arguments.check {
        return Ok(());
    }
    let mut failed = Vec::new();
    for adapter in &adapters {
        if !check(adapter, arguments.max_nodes, &mut out)? {
            failed.push(adapter.get_info().name);
        }
    }
    match (adapters.is_empty(), failed.is_empty()) {
        (true, _) => Err(Failure::Run("there is no GPU to check".into())),
        (_, false) => Err(Failure::Run(format!("the check failed on {}", failed.join(", ")))),
        _ => Ok(writeln!(out, "\nEvery check passed.")?),
    }
}

fn describe(adapter: &Adapter) -> String {
    let info = adapter.get_info();
    let kind = match info.device_type {
        DeviceType::DiscreteGpu => "discrete GPU",
        DeviceType::IntegratedGpu => "integrated GPU",
        DeviceType::VirtualGpu => "virtual GPU",
        DeviceType::Cpu => "software",
        DeviceType::Other => "unknown kind",
    };
    let largest = adapter.limits().max_storage_buffer_binding_size >> 20;
    format!("{} ({kind}, {}, buffers of up to {largest} MiB)", info.name, info.backend)
}

/// Why `auto` takes an adapter or leaves it.
fn standing(adapter: &Adapter) -> String {
    match GpuVerdict::remembered(adapter) {
        _ if is_software(adapter) => "auto never takes a software device".into(),
        Some(verdict) => verdict.to_string(),
        None => "auto has not timed it yet: the first large graph will, as does --check".into(),
    }
}

fn is_software(adapter: &Adapter) -> bool {
    adapter.get_info().device_type == DeviceType::Cpu
}

/// Reports on one adapter, in Markdown, and says whether it passed.
fn check(adapter: &Adapter, max_nodes: usize, out: &mut dyn Write) -> io::Result<bool> {
    let info = adapter.get_info();
    writeln!(out, "\n## {}\n", describe(adapter))?;
    write!(out, "Driver: {} {}. ", info.driver, info.driver_info)?;
    writeln!(out, "Vendor {:#06x}, device {:#06x}.\n", info.vendor, info.device)?;
    // The verdict comes first, while the device still has all its start-up before it.
    let fault = (!is_software(adapter)).then(|| GpuVerdict::renew(adapter).err()).flatten();
    match &fault {
        Some(cause) => writeln!(out, "FAILED to time it: {cause}\n")?,
        None => writeln!(out, "Verdict: {}.\n", standing(adapter))?,
    }
    match pollster::block_on(Gpu::open(adapter)) {
        Ok(gpu) => {
            let agrees = agreement::report(&gpu, out)?;
            Ok(agrees && fault.is_none() && race::report(&gpu, max_nodes, out)?)
        }
        Err(cause) => writeln!(out, "FAILED: {cause}").map(|()| false),
    }
}
