//! Times a device beside the CPU solver.

use std::time::Duration;

use web_time::Instant;

use super::verdict::{GpuVerdict, TIMED_SIZES, size_of};
use crate::graph::generate;
use crate::solver::cpu;
use crate::solver::gpu::{Gpu, GpuSolver};
use crate::solver::interface::{Snapshot, Solver};
use crate::solver::threads::Threads;
use crate::support::Random;
use crate::support::background::no_thread;
use crate::system::{Filter, System, World};
use crate::{Error, Model, Positions, Result};

const EDGES_PER_NODE: usize = 4;
/// The steps that spread the nodes unevenly, as in a real layout.
const WARM_UP: u64 = 20;
/// The best of several laps counts, since other work may share the CPU.
const LAPS: usize = 5;
const STEPS_PER_LAP: u32 = 4;
/// No lap is started after so long.
const PATIENCE: Duration = Duration::from_millis(250);

/// Keeps off the caller's threads, which may be busy or waiting for this very verdict.
pub(super) fn race(gpu: &Gpu, thread_count: usize) -> Result<GpuVerdict> {
    let threads = Threads::new(thread_count)?;
    std::thread::scope(|scope| {
        let run = || threads.run(|| both_heats(gpu, &threads));
        let thread = std::thread::Builder::new().spawn_scoped(scope, run).map_err(no_thread)?;
        thread.join().unwrap_or_else(|_| Err(driver_panicked()))
    })
}

pub(super) fn driver_panicked() -> Error {
    Error::Device("its driver panicked".into())
}

/// A worker has no second thread and nowhere to keep a verdict, so its race is short: the first
/// size at which the device keeps up ends it. A fault is left to the layout, which reports it.
pub(super) fn is_outrun_in_browser(gpu: &Gpu) -> bool {
    let loses = |size| heat(gpu, size, &Threads::default()).is_ok_and(|step| step.gpu > step.cpu);
    !gpu.is_software() && TIMED_SIZES.into_iter().all(loses)
}

fn both_heats(gpu: &Gpu, threads: &Threads) -> Result<GpuVerdict> {
    let [small, large] = TIMED_SIZES;
    let (small, large) = (heat(gpu, small, threads)?, heat(gpu, large, threads)?);
    let startup = (gpu.opening_time + small.startup).as_secs_f64();
    Ok(GpuVerdict { startup, gpu: [small.gpu, large.gpu], cpu: [small.cpu, large.cpu] })
}

/// The times on a graph of one size.
struct Times {
    /// Of starting the GPU solver.
    startup: Duration,
    /// The seconds of a step.
    gpu: f64,
    cpu: f64,
}

fn heat(gpu: &Gpu, size: f64, threads: &Threads) -> Result<Times> {
    let nodes = (size / size_of(1, EDGES_PER_NODE)) as usize;
    let graph = generate::social(nodes, EDGES_PER_NODE * nodes, 1)?;
    let world = World::new(graph, Filter::default(), Model::default(), 1);
    let system = world.system();
    let mut random = Random::new(1);
    let scattered = (0..2 * nodes).map(|_| 1000.0 * random.signed()).collect();
    let start = Snapshot::at_rest(Positions::trusted(2, scattered), system.rules);
    let mut on_cpu = cpu::solver(system, &start, threads);
    on_cpu.step(system, WARM_UP)?;
    let start = on_cpu.snapshot()?;

    let clock = Instant::now();
    let mut on_gpu = GpuSolver::new(gpu, system, &start, threads)?;
    let startup = clock.elapsed();
    let (gpu, cpu) = (best_step(&mut on_gpu, system)?, best_step(&mut *on_cpu, system)?);
    Ok(Times { startup, gpu, cpu })
}

fn best_step(solver: &mut dyn Solver, system: System<'_>) -> Result<f64> {
    let (clock, mut best) = (Instant::now(), Duration::MAX);
    for _ in (0..LAPS).take_while(|&lap| lap == 0 || clock.elapsed() < PATIENCE) {
        let lap = Instant::now();
        solver.step(system, STEPS_PER_LAP.into())?;
        best = best.min(lap.elapsed() / STEPS_PER_LAP);
    }
    Ok(best.as_secs_f64())
}
