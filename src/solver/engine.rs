//! Which solver does the work.

use super::cpu;
#[cfg(feature = "gpu")]
use super::gpu::{Gpu, GpuSolver};
use super::interface::{Snapshot, Solver};
use super::reference::Reference;
use super::threads::Threads;
use crate::model::Motion;
use crate::names::named;
use crate::system::System;
use crate::{Error, Result};

/// The solver that a layout runs on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU where the graph is large enough to gain from one, and otherwise the CPU.
    /// If the GPU fails, the layout goes on on the CPU.
    #[default]
    Auto,
    /// WGSL compute passes, on a software adapter if there is no other. Two or three dimensions.
    Gpu,
    /// Threads and SIMD.
    Cpu,
    /// All pairs in `f64` on one thread, for checking the others.
    Reference,
}

named!(Backend, "the backend", { "auto" => Auto, "gpu" => Gpu, "cpu" => Cpu, "reference" => Reference });

/// Below this many nodes, a CPU iteration takes about as long as dispatching the GPU's passes.
#[cfg(feature = "gpu")]
const GPU_GAINS_FROM: usize = 20_000;

#[cfg(feature = "viewer")]
impl Backend {
    /// What `Auto` comes to beside a device that is open for drawing, which is no reason to use it.
    pub(crate) fn beside(self, gpu: &Gpu, nodes: usize) -> Self {
        let gains = !gpu.is_software() && nodes >= GPU_GAINS_FROM;
        if self == Self::Auto && !gains { Self::Cpu } else { self }
    }
}

/// What the user asked for, and the means to serve it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Engine {
    pub requested: Backend,
    pub threads: Threads,
    #[cfg(feature = "gpu")]
    pub gpu: Option<Gpu>,
}

/// The solver at work.
pub(crate) enum Running {
    /// A solver on the processor, and the backend that it counts as.
    Host(Box<dyn Solver>, Backend),
    #[cfg(feature = "gpu")]
    Device(Box<GpuSolver>),
}

impl Running {
    pub fn backend(&self) -> Backend {
        match self {
            Self::Host(_, backend) => *backend,
            #[cfg(feature = "gpu")]
            Self::Device(_) => Backend::Gpu,
        }
    }

    pub fn solver(&self) -> &dyn Solver {
        match self {
            Self::Host(solver, _) => &**solver,
            #[cfg(feature = "gpu")]
            Self::Device(solver) => &**solver,
        }
    }

    pub fn solver_mut(&mut self) -> &mut dyn Solver {
        match self {
            Self::Host(solver, _) => &mut **solver,
            #[cfg(feature = "gpu")]
            Self::Device(solver) => &mut **solver,
        }
    }

    #[cfg(feature = "gpu")]
    pub fn gpu(&self) -> Option<&GpuSolver> {
        if let Self::Device(solver) = self { Some(solver) } else { None }
    }

    #[cfg(feature = "gpu")]
    pub fn gpu_mut(&mut self) -> Option<&mut GpuSolver> {
        if let Self::Device(solver) = self { Some(solver) } else { None }
    }
}

impl Engine {
    /// Opens a device if one is called for and none was given.
    #[cfg(feature = "gpu")]
    pub async fn open_device(&mut self, nodes: usize, dimensions: usize) -> Result<()> {
        match self.requested {
            _ if self.gpu.is_some() || dimensions > 3 => {}
            Backend::Gpu => self.gpu = Some(Gpu::new_async().await?),
            Backend::Auto if nodes >= GPU_GAINS_FROM => self.gpu = Gpu::hardware().await,
            _ => {}
        }
        Ok(())
    }

    /// Under `Auto`, a GPU that fails is given up, and the reason goes to `fallback`.
    pub fn start(
        &mut self,
        system: System<'_>,
        start: &Snapshot,
        fallback: &mut Option<Error>,
    ) -> Result<Running> {
        match self.start_on_gpu(system, start) {
            Some(Err(cause)) if self.may_give_up_gpu(&cause) => *fallback = Some(cause),
            Some(Err(_)) if self.requested == Backend::Auto => {}
            Some(running) => return running,
            None => {}
        }
        let backend =
            if self.requested == Backend::Reference { Backend::Reference } else { Backend::Cpu };
        let solver = match backend == Backend::Reference || moves_one_by_one(system) {
            true => Box::new(Reference::new(start)),
            false => cpu::solver(system, start, &self.threads),
        };
        Ok(Running::Host(solver, backend))
    }

    #[cfg(feature = "gpu")]
    fn start_on_gpu(&self, system: System<'_>, start: &Snapshot) -> Option<Result<Running>> {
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
            _ => Some(
                GpuSolver::new(self.gpu.as_ref()?, system, start)
                    .map(|solver| Running::Device(Box::new(solver))),
            ),
        }
    }

    #[cfg(not(feature = "gpu"))]
    fn start_on_gpu(&self, _: System<'_>, _: &Snapshot) -> Option<Result<Running>> {
        let cause = || Err(Error::NoAdapter("forcemap was built without its gpu feature".into()));
        (self.requested == Backend::Gpu).then(cause)
    }

    /// Gives the GPU up, if `Auto` allows that for this error.
    pub fn may_give_up_gpu(&mut self, cause: &Error) -> bool {
        let may = self.requested == Backend::Auto && cause.is_device_fault();
        if may {
            self.give_up_gpu();
        }
        may
    }

    pub fn give_up_gpu(&mut self) {
        self.requested = Backend::Cpu;
    }
}

pub(crate) fn moves_one_by_one(system: System<'_>) -> bool {
    matches!(&system.rules.motion, Motion::LocalHeat(spring) if spring.moves_one_by_one(system.rules.nodes))
}
