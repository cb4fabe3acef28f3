//! Which solver does the work.

use std::time::Duration;

use web_time::Instant;

#[cfg(feature = "gpu")]
use super::choice::{Launch, Workload, remember_failure};
use super::cpu;
#[cfg(feature = "gpu")]
use super::gpu::{Gpu, GpuSolver};
use super::interface::{Backend, Snapshot, Solver};
use super::reference::Reference;
use super::threads::Threads;
use crate::engine::graph::Csr;
use crate::engine::model::Motion;
use crate::engine::system::System;
use crate::{Error, Result};

/// A coarse level of a placement with fewer nodes runs on the CPU, whose iteration then takes about as
/// long as dispatching the GPU's passes.
const SMALL_LEVEL: usize = 20_000;

/// What the user asked for, and the means to serve it.
#[derive(Default)]
pub(crate) struct Engine {
    pub requested: Backend,
    pub threads: Threads,
    /// Why the GPU was given up, if it was.
    pub fallback: Option<Error>,
    /// How long the host has waited for a GPU's steps.
    pub gpu_wait: Duration,
    /// How often a solver of the whole graph has been built.
    pub builds: usize,
    /// A solver that a placement has left for the next start on the same edges.
    parked: Option<(Csr, Running)>,
    #[cfg(feature = "gpu")]
    pub gpu: Option<Gpu>,
    /// Whether `Auto` was left to find a device, which it should not take again if it fails.
    #[cfg(feature = "gpu")]
    has_own_choice: bool,
    #[cfg(feature = "gpu")]
    launch: Option<Launch>,
}

/// The solver at work.
pub(crate) struct Running {
    solver: Box<dyn Solver>,
    /// The backend that it counts as.
    backend: Backend,
}

impl Running {
    pub fn backend(&self) -> Backend {
        self.backend
    }

    pub fn solver(&self) -> &dyn Solver {
        &*self.solver
    }

    pub fn solver_mut(&mut self) -> &mut dyn Solver {
        &mut *self.solver
    }

    #[cfg(feature = "gpu")]
    pub fn gpu(&self) -> Option<&GpuSolver> {
        (self.solver() as &dyn std::any::Any).downcast_ref()
    }

    #[cfg(feature = "gpu")]
    pub fn gpu_mut(&mut self) -> Option<&mut GpuSolver> {
        (self.solver_mut() as &mut dyn std::any::Any).downcast_mut()
    }
}

impl Engine {
    pub fn new(requested: Backend, threads: usize) -> Result<Self> {
        Ok(Self { requested, threads: Threads::new(threads)?, ..Self::default() })
    }

    /// Another engine with the same threads and device.
    pub fn twin(&self) -> Self {
        Self {
            requested: self.requested,
            threads: self.threads.clone(),
            #[cfg(feature = "gpu")]
            gpu: self.gpu.clone(),
            #[cfg(feature = "gpu")]
            has_own_choice: self.has_own_choice,
            ..Self::default()
        }
    }

    /// Starts to make a device ready, if one may be called for. `steps` are those that will be taken,
    /// if that is known.
    #[cfg(feature = "gpu")]
    pub fn launch(
        &mut self,
        given: Option<Gpu>,
        system: System<'_>,
        dimensions: usize,
        steps: Option<u64>,
    ) {
        if matches!(self.requested, Backend::Auto | Backend::Gpu) && dimensions <= 3 {
            self.has_own_choice = given.is_none();
            let (workload, threads) = (Workload::new(system, steps), self.threads.count());
            self.launch = Some(match self.requested {
                Backend::Gpu => Launch::of(given, system, dimensions),
                _ => Launch::if_it_wins(given, system, dimensions, workload, threads),
            });
        }
    }

    /// A solver of the whole graph in this state.
    pub fn start(&mut self, system: System<'_>, start: &Snapshot) -> Result<Running> {
        let fits =
            |(csr, _): &(Csr, _)| csr.shares_links_with(system.csr) && !moves_one_by_one(system);
        if let Some((_, mut running)) = self.parked.take().filter(fits) {
            match running.solver_mut().restart(system, start) {
                Ok(()) => return Ok(running),
                Err(cause) => self.give_up_gpu(cause)?,
            }
        }
        self.builds += 1;
        self.build(system, start)
    }

    /// Keeps a solver of the whole graph for the next [`start`](Self::start).
    pub fn park(&mut self, csr: &Csr, running: Running) {
        self.parked = Some((csr.clone(), running));
    }

    fn build(&mut self, system: System<'_>, start: &Snapshot) -> Result<Running> {
        match self.start_on_gpu(system, start) {
            Some(Ok(running)) => return Ok(running),
            Some(Err(Error::Unsupported(_))) if self.requested == Backend::Auto => {}
            Some(Err(cause)) => self.give_up_gpu(cause)?,
            None => {}
        }
        Ok(self.start_on_host(system, start))
    }

    /// A solver of one coarse level of a placement.
    pub fn start_level(&mut self, system: System<'_>, start: &Snapshot) -> Result<Running> {
        match system.nodes.len() < SMALL_LEVEL {
            true => Ok(self.start_on_host(system, start)),
            false => self.build(system, start),
        }
    }

    fn start_on_host(&self, system: System<'_>, start: &Snapshot) -> Running {
        let backend =
            if self.requested == Backend::Reference { Backend::Reference } else { Backend::Cpu };
        let solver = match backend == Backend::Reference || moves_one_by_one(system) {
            true => Box::new(Reference::new(start)),
            false => cpu::solver(system, start, &self.threads),
        };
        Running { solver, backend }
    }

    #[cfg(feature = "gpu")]
    fn start_on_gpu(&mut self, system: System<'_>, start: &Snapshot) -> Option<Result<Running>> {
        match self.launch.take().map(Launch::finish) {
            Some(Ok(gpu)) => self.gpu = gpu,
            Some(Err(cause)) => return Some(Err(cause)),
            None => {}
        }
        let refuse =
            |why: &str| Some(Err(Error::Unsupported(format!("{why}: use the cpu backend"))));
        match (self.requested, &system.rules.motion) {
            (Backend::Cpu | Backend::Reference, _) => None,
            _ if start.positions.dimensions() > 3 => {
                refuse("the GPU solver works in 2 or 3 dimensions")
            }
            (Backend::Auto, _) if moves_one_by_one(system) => None,
            (_, Motion::LocalHeat(spring)) if spring.move_by_rounds == Some(false) => {
                refuse("the GPU solver can only move by rounds")
            }
            _ => {
                let solver = GpuSolver::new(self.gpu.as_ref()?, system, start, &self.threads);
                let backend = Backend::Gpu;
                Some(solver.map(|solver| Running { solver: Box::new(solver), backend }))
            }
        }
    }

    #[cfg(not(feature = "gpu"))]
    fn start_on_gpu(&self, _: System<'_>, _: &Snapshot) -> Option<Result<Running>> {
        let cause = || Err(Error::NoAdapter("forcemap was built without its gpu feature".into()));
        (self.requested == Backend::Gpu).then(cause)
    }

    /// Takes note of the steps that a solver has taken `since` then.
    pub fn note_steps(&mut self, running: &Running, since: Instant) {
        if running.backend() == Backend::Gpu {
            self.gpu_wait += since.elapsed();
        }
    }

    /// Leaves the rest to the CPU, if `Auto` allows that for this error. Otherwise returns it.
    pub fn give_up_gpu(&mut self, cause: Error) -> Result<()> {
        if self.requested != Backend::Auto || !cause.is_device_fault() {
            return Err(cause);
        }
        #[cfg(feature = "gpu")]
        if self.has_own_choice {
            remember_failure(self.threads.count(), &cause);
        }
        self.requested = Backend::Cpu;
        self.fallback = Some(cause);
        Ok(())
    }
}

pub(crate) fn moves_one_by_one(system: System<'_>) -> bool {
    matches!(&system.rules.motion, Motion::LocalHeat(spring) if spring.moves_one_by_one(system.rules.nodes))
}
