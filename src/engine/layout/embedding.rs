//! Running inside the caller's own wgpu program.

use super::Layout;
use crate::{Backend, Gpu, Positions, Result};

impl Layout {
    /// The device that the layout runs on, if it runs on a GPU.
    pub fn gpu(&self) -> Option<&Gpu> {
        self.simulation.engine().gpu.as_ref().filter(|_| self.backend() == Backend::Gpu)
    }

    /// The positions on the device, if the layout runs on a GPU: for each node four `f32`, which
    /// are x, y, z and size. After an edit it may be longer. It can be bound as a vertex or storage buffer, or copied from.
    ///
    /// Ask again before each use. An edit, a filter, a new model or a new start may replace it.
    pub fn position_buffer(&self) -> Option<&wgpu::Buffer> {
        Some(self.simulation.gpu_solver()?.position_buffer())
    }

    /// Records `count` steps into an encoder of the layout's device, without waiting for any.
    ///
    /// Submit the encoder before the next call to this layout. [`progress`](Self::progress)
    /// catches up at [`synchronize`](Self::synchronize) or [`positions_async`](Self::positions_async).
    /// A step with far more near pairs than usual takes up several of the recorded ones. The
    /// caller must keep each submission short enough for the system's watchdog.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, count: u32) -> Result<()> {
        self.aim_at_steps()?;
        self.ending = None;
        self.simulation.record(encoder, count.into())
    }

    /// Waits for the steps that were recorded and submitted, and reports how they went.
    pub fn synchronize(&mut self) -> Result<()> {
        self.simulation.synchronize()
    }

    /// Goes on in the same state with another solver. If that fails, nothing changes.
    pub fn move_to(&mut self, backend: Backend, gpu: Gpu) -> Result<()> {
        self.simulation.move_to(backend, gpu)
    }

    #[cfg(test)]
    pub(crate) fn gpu_solver(&self) -> &crate::engine::solver::gpu::GpuSolver {
        self.simulation.gpu_solver().expect("the layout runs on a GPU")
    }

    #[cfg(test)]
    pub(crate) fn gpu_solver_mut(&mut self) -> &mut crate::engine::solver::gpu::GpuSolver {
        self.simulation.gpu_solver_mut().expect("the layout runs on a GPU").0
    }

    /// As [`positions`](Self::positions), without blocking on the GPU.
    pub async fn positions_async(&mut self) -> Result<Positions> {
        self.simulation.positions_async().await
    }
}
