//! Copies a buffer back to the host.
//!
//! A storage buffer cannot be mapped, so its content goes into a staging buffer that can.

use futures_channel::oneshot;

use super::device::Gpu;
use crate::{Error, Result};

pub struct Readback {
    gpu: Gpu,
    staging: wgpu::Buffer,
    mapped: oneshot::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Readback {
    /// Queues the copy behind everything submitted so far.
    pub fn start(gpu: &Gpu, buffer: &wgpu::Buffer) -> Result<Self> {
        gpu.guard(|| {
            let staging = gpu.buffer(
                "readback",
                buffer.size(),
                wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            );
            let mut encoder = gpu.encoder();
            encoder.copy_buffer_to_buffer(buffer, 0, &staging, 0, None);
            gpu.queue().submit([encoder.finish()]);
            let (sender, mapped) = oneshot::channel();
            staging.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
            Ok(Self { gpu: gpu.clone(), staging, mapped })
        })
    }

    pub fn wait<T: bytemuck::Pod>(self) -> Result<Vec<T>> {
        self.gpu.guard(|| self.gpu.wait(None))?;
        pollster::block_on(self.take())
    }

    /// A native device makes progress only while it is polled, so a thread does the waiting.
    pub async fn finish<T: bytemuck::Pod>(self) -> Result<Vec<T>> {
        let (gpu, (sender, waited)) = (self.gpu.clone(), oneshot::channel());
        std::thread::Builder::new()
            .spawn(move || _ = sender.send(gpu.guard(|| gpu.wait(None))))
            .map_err(|cause| Error::Unsupported(format!("cannot start a thread: {cause}")))?;
        waited.await.map_err(|_| Error::DeviceLost)??;
        self.take().await
    }

    async fn take<T: bytemuck::Pod>(self) -> Result<Vec<T>> {
        self.mapped.await.ok().and_then(Result::ok).ok_or(Error::DeviceLost)?;
        let bytes = self.staging.get_mapped_range(..).map_err(|_| Error::DeviceLost)?;
        Ok(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect())
    }
}

pub fn read<T: bytemuck::Pod>(gpu: &Gpu, buffer: &wgpu::Buffer) -> Result<Vec<T>> {
    Readback::start(gpu, buffer)?.wait()
}
