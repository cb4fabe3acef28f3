//! Running inside the caller's own wgpu program.

use std::any::Any;

use super::{Backend, Layout};
use crate::solver::gpu::{Gpu, GpuSolver};
use crate::{Error, Positions, Result};

impl Layout {
    /// The device that the layout runs on, if it runs on a GPU.
    pub fn gpu(&self) -> Option<&Gpu> {
        self.engine.gpu.as_ref().filter(|_| self.backend() == Backend::Gpu)
    }

    /// The positions on the device, if the layout runs on a GPU: for each node four `f32`, which
    /// are x, y, z and size. It can be bound as a vertex or storage buffer, or copied from.
    ///
    /// Ask again before each use. An edit, a filter, a new model or new positions replace it.
    pub fn position_buffer(&self) -> Option<&wgpu::Buffer> {
        let solver = (&*self.running.solver as &dyn Any).downcast_ref::<GpuSolver>()?;
        Some(solver.position_buffer())
    }

    /// Records `count` steps into an encoder of the layout's device, without waiting for any.
    ///
    /// Submit the encoder before the next call to this layout. [`progress`](Self::progress)
    /// catches up at [`synchronize`](Self::synchronize) or [`positions_async`](Self::positions_async).
    /// A step with far more near pairs than usual takes up several of the recorded ones. The
    /// caller must keep each submission short enough for the system's watchdog.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, count: u32) -> Result<()> {
        self.prepare()?;
        let solver = (&mut *self.running.solver as &mut dyn Any).downcast_mut::<GpuSolver>();
        let solver = solver.ok_or_else(|| {
            Error::Unsupported("only a layout on the GPU can record its steps".into())
        })?;
        solver.record(self.world.system(), encoder, count.into())
    }

    /// Waits for the steps that were recorded and submitted, and reports how they went.
    pub fn synchronize(&mut self) -> Result<()> {
        let result = self.gpu_solver().map_or(Ok(()), GpuSolver::synchronize);
        result.or_else(|cause| self.fall_back(cause))
    }

    /// As [`positions`](Self::positions), without blocking on the GPU.
    pub async fn positions_async(&mut self) -> Result<Positions> {
        if let Some(solver) = self.gpu_solver() {
            match solver.positions_async().await {
                Ok(positions) => return Ok(positions),
                Err(cause) => self.fall_back(cause)?,
            }
        }
        self.positions()
    }

    fn gpu_solver(&mut self) -> Option<&mut GpuSolver> {
        (&mut *self.running.solver as &mut dyn Any).downcast_mut()
    }
}
