//! Times a device beside the CPU solver on ever larger graphs.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use forcemap::{Backend, Error, Gpu, Init, Layout, Result, generate};

const SMALLEST: usize = 5000;
/// The steps that spread the nodes unevenly, as in a real layout, and those that are timed.
const WARM_UP: u64 = 60;
const TIMED: u32 = 10;
/// No larger graph is tried after an iteration that took this long.
const SLOW: Duration = Duration::from_millis(150);

/// Writes a table and its conclusion, and says whether the device ran without a fault.
pub fn report(gpu: &Gpu, max_nodes: usize, out: &mut dyn Write) -> io::Result<bool> {
    writeln!(out, "\n| Nodes | An iteration here | On the CPU solver |\n|---|---|---|")?;
    let sizes =
        std::iter::successors(Some(SMALLEST.min(max_nodes).max(100)), |nodes| Some(4 * nodes));
    let mut wins_from = None;
    for nodes in sizes.take_while(|&nodes| nodes <= max_nodes.clamp(100, forcemap::MAX_NODES)) {
        let [here, cpu] = match times(gpu, nodes) {
            Ok(times) => times,
            Err(cause) => {
                let is_too_large =
                    matches!(cause, Error::DeviceLimit { .. } | Error::OutOfDeviceMemory);
                writeln!(out, "| {nodes} | {cause} | |")?;
                if is_too_large { break } else { return Ok(false) }
            }
        };
        writeln!(out, "| {nodes} | {here:.2?} | {cpu:.2?} |")?;
        wins_from = wins_from.or(Some(nodes)).filter(|_| here < cpu);
        if here.max(cpu) > SLOW {
            break;
        }
    }
    match wins_from {
        Some(nodes) => writeln!(out, "\nIts iterations are the faster from {nodes} nodes on.")?,
        None => writeln!(out, "\nThe CPU solver wins at the largest of these sizes.")?,
    }
    if gpu.is_software() {
        let caveat = "its times are a CPU's, and say nothing of a GPU";
        writeln!(out, "This is a software device: {caveat}.")?;
    }
    Ok(true)
}

/// The time of an iteration on the device and on the CPU, from the same positions.
fn times(gpu: &Gpu, nodes: usize) -> Result<[Duration; 2]> {
    let graph = generate::social(nodes, 5 * nodes, 1)?;
    let mut on_cpu =
        Layout::builder(graph.clone()).backend(Backend::Cpu).init(Init::Random).build()?;
    on_cpu.step(WARM_UP)?;
    let placed = graph.to_builder().positions(on_cpu.positions()?).build()?;
    let mut here = Layout::builder(placed).backend(Backend::Gpu).gpu(gpu.clone()).build()?;
    let time = |layout: &mut Layout| {
        layout.step(1)?;
        let start = Instant::now();
        layout.step(TIMED.into()).map(|()| start.elapsed() / TIMED)
    };
    Ok([time(&mut here)?, time(&mut on_cpu)?])
}
