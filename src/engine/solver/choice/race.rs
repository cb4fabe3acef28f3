//! Times a device beside the CPU solver.

use std::time::Duration;

use web_time::Instant;

use super::timings::{Costs, TIMED_SIZES, Timings, size_of};
use super::verdict::Finding;
use crate::engine::graph::generate;
use crate::engine::solver::cpu;
use crate::engine::solver::gpu::{Gpu, GpuSolver};
use crate::engine::solver::interface::{Snapshot, Solver};
use crate::engine::solver::stopwatch::{kept_step, plain_step};
use crate::engine::solver::threads::Threads;
use crate::engine::support::Random;
use crate::engine::system::{Aim, Filter, System, World};
use crate::{Model, Positions, Result};

const EDGES_PER_NODE: usize = 4;
/// The steps that spread the nodes unevenly, as in a real layout.
const WARM_UP: u64 = 20;
/// Each kind of step is taken for about so long, which also lets a device raise its clocks.
const LAPS: Duration = Duration::from_millis(80);

pub(super) fn race(threads: usize) -> Result<Finding> {
    let Some(gpu) = Gpu::shared_hardware()? else { return Ok(Finding::NoHardware) };
    Ok(Finding::Timed(describe(&gpu), timings(&gpu, threads)?))
}

pub(super) fn describe(gpu: &Gpu) -> String {
    let wgpu::AdapterInfo { name, driver, driver_info, backend, .. } = gpu.device().adapter_info();
    format!("{name}, {backend}, {driver} {driver_info}").replace(char::is_control, " ")
}

pub(super) fn timings(gpu: &Gpu, threads: usize) -> Result<Timings> {
    Threads::apart(threads, |threads| {
        let start = warm_start(gpu)?.as_secs_f64();
        let [small, large] = TIMED_SIZES;
        let (small, large) = (heat(gpu, small, threads)?, heat(gpu, large, threads)?);
        Ok(Timings { start, gpu: [small[0], large[0]], cpu: [small[1], large[1]] })
    })
}

/// A worker has nowhere to keep a verdict, so its race is short: the first size at which the device
/// keeps up ends it. A fault is left to the layout, which reports it.
pub(super) fn is_outrun_in_browser(gpu: &Gpu) -> bool {
    let loses = |size| heat(gpu, size, &Threads::default()).is_ok_and(|[gpu, cpu]| gpu[1] > cpu[1]);
    !gpu.is_software() && TIMED_SIZES.into_iter().all(loses)
}

/// The first start fills the driver's cache of shaders, so a second one shows what later runs pay.
fn warm_start(gpu: &Gpu) -> Result<Duration> {
    let rules = World::of_model(Model::default(), Aim::Steps).rules().clone();
    gpu.prepare(&rules, 2, 0)?;
    let Some(adapter) = &gpu.adapter else { return Ok(gpu.usage().start_up()) };
    let second = pollster::block_on(Gpu::open(adapter))?;
    second.prepare(&rules, 2, 0)?;
    let first = gpu.usage();
    Ok(first.loading + first.listing + second.usage().start_up())
}

/// The costs of the GPU and of the CPU on a graph of one size.
fn heat(gpu: &Gpu, size: f64, threads: &Threads) -> Result<[Costs; 2]> {
    let nodes = (size / size_of(1, EDGES_PER_NODE)) as usize;
    let graph = generate::social(nodes, EDGES_PER_NODE * nodes, 1)?;
    let world = World::new(graph, Filter::default(), Model::default(), 1);
    let system = world.system();
    let mut random = Random::new(1);
    let scattered = (0..2 * nodes).map(|_| 1000.0 * random.signed()).collect();
    let start = Snapshot::at_rest(Positions::trusted(2, scattered), system.rules);
    let mut spreading = cpu::solver(system, &start, threads);
    spreading.step(system, WARM_UP)?;
    let start = Snapshot::at_rest(spreading.positions()?, system.rules);
    gpu.prepare(system.rules, 2, nodes)?;
    Ok([
        costs(system, || Ok(Box::new(GpuSolver::new(gpu, system, &start, threads)?)))?,
        costs(system, || Ok(cpu::solver(system, &start, threads)))?,
    ])
}

/// A build includes what the first step does beyond later ones, and reading the positions back.
fn costs(system: System<'_>, build: impl FnOnce() -> Result<Box<dyn Solver>>) -> Result<Costs> {
    let clock = Instant::now();
    let solver = &mut *build()?;
    solver.step(system, 1)?;
    solver.positions()?;
    let first = clock.elapsed();
    let plain = plain_step(solver, system, LAPS)?;
    let kept = kept_step(solver, system, LAPS)?.unwrap_or(plain);
    Ok([first.saturating_sub(plain), plain, kept].map(|time| time.as_secs_f64()))
}
