//! `forcemap devices`

mod agreement;

use std::io::{self, Write};
use std::time::Duration;

use forcemap::map::Recipe;
use forcemap::wgpu::{Adapter, DeviceType};
use forcemap::{Gpu, GpuVerdict, Model};

use crate::bench::{Benchmark, STANDARD_SIZES, Scope, Size, write_tables};
use crate::console::{Console, Done, Failure};

/// The most time in which one adapter's steps are timed.
const TIME_LIMIT: Duration = Duration::from_secs(60);

#[derive(clap::Args)]
pub struct Arguments {
    /// Test every model on each GPU, time it beside the CPU, and print a report for a bug tracker
    #[arg(long)]
    check: bool,
    /// The most nodes to time
    #[arg(long, value_name = "N", default_value_t = 1_280_000, requires = "check")]
    max_nodes: usize,
    #[command(flatten)]
    console: Console,
}

pub fn run(arguments: &Arguments) -> Done {
    let adapters = Gpu::adapters();
    let mut out = io::stdout().lock();
    if arguments.check {
        let (version, system) = (env!("CARGO_PKG_VERSION"), std::env::consts::OS);
        writeln!(out, "forcemap {version} on {system}, {}", std::env::consts::ARCH)?;
    }
    for (rank, adapter) in adapters.iter().enumerate() {
        writeln!(out, "gpu  {}", describe(adapter))?;
        if !arguments.check {
            writeln!(out, "     {}", standing(adapter, rank))?;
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
    for (rank, adapter) in adapters.iter().enumerate() {
        if !check(adapter, rank, arguments)? {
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
fn standing(adapter: &Adapter, rank: usize) -> String {
    match GpuVerdict::remembered() {
        _ if is_software(adapter) => "auto never takes a software device".into(),
        _ if rank > 0 => "auto only considers the first".into(),
        Some(verdict) => verdict.to_string(),
        None => "auto has not timed it yet: the first large job will, as does --check".into(),
    }
}

fn is_software(adapter: &Adapter) -> bool {
    adapter.get_info().device_type == DeviceType::Cpu
}

/// Reports on one adapter, in Markdown, and says whether it passed.
fn check(adapter: &Adapter, rank: usize, arguments: &Arguments) -> io::Result<bool> {
    let out = &mut io::stdout().lock();
    let info = adapter.get_info();
    writeln!(out, "\n## {}\n", describe(adapter))?;
    write!(out, "Driver: {} {}. ", info.driver, info.driver_info)?;
    writeln!(out, "Vendor {:#06x}, device {:#06x}.\n", info.vendor, info.device)?;
    let fault = (rank == 0 && !is_software(adapter)).then(|| GpuVerdict::renew().err()).flatten();
    match &fault {
        Some(cause) => writeln!(out, "FAILED to time it: {cause}\n")?,
        None => writeln!(out, "Verdict: {}.\n", standing(adapter, rank))?,
    }
    let gpu = match pollster::block_on(Gpu::open(adapter)) {
        Ok(gpu) => gpu,
        Err(cause) => return writeln!(out, "FAILED: {cause}").map(|()| false),
    };
    // The benchmark comes first, while the device still has its start-up before it.
    let (result, outcome) = benchmark(&gpu, arguments).run();
    write_tables(&result, out)?;
    writeln!(out, "\n### Agreement with the reference solver\n")?;
    let graphs = result["graphs"].as_array().into_iter().flatten();
    let mut runs = graphs.map(|graph| &graph["models"][Model::default().name()]);
    let repeats = runs.all(|run| run["repeats"] == true);
    Ok(agreement::report(&gpu, out)? && fault.is_none() && outcome.is_ok() && repeats)
}

fn benchmark(gpu: &Gpu, &Arguments { max_nodes, console, .. }: &Arguments) -> Benchmark {
    let mut sizes =
        Vec::from_iter(STANDARD_SIZES.into_iter().filter(|size| size.nodes <= max_nodes));
    if sizes.is_empty() {
        let nodes = max_nodes.max(100);
        sizes.push(Size { nodes, edges: 10 * nodes });
    }
    Benchmark {
        gpu: Some(gpu.clone()),
        recipe: Recipe::layout(),
        models: vec![Model::default()],
        sizes,
        scope: Scope::Steps,
        time_limit: TIME_LIMIT,
        console,
    }
}
