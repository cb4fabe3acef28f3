//! Copies buffers back to the host.
//!
//! A storage buffer cannot be mapped, so its content goes into a staging buffer that can. On Metal
//! a failed submission counts as completed, which would leave old bytes there. So every copy takes
//! a numbered ticket along, and only a copy that brings its ticket back is believed. The
//! ticket also counts the compute passes, each of which must have left its receipt on it.

use std::cell::Cell;

use futures_channel::oneshot;
use wgpu::{Buffer, BufferUsages};

use super::buffers::{SHARED, write};
use super::device::{Gpu, did_not_run};
use super::waiting::Submission;
use crate::{Error, Result};

pub struct Reader {
    gpu: Gpu,
    /// Staging buffers that are not in use.
    spare: Vec<Buffer>,
    /// The `Ticket` of `receipt.wgsl`.
    pub ticket: Buffer,
    tickets: u32,
    issued: Cell<u32>,
    #[cfg(test)]
    pub bytes_read: u64,
}

/// A copy of `N` buffers that is under way.
pub struct Readback<const N: usize> {
    staged: [Buffer; N],
    ticket: (Buffer, [u32; 3]),
    mapped: Vec<oneshot::Receiver<Result<(), wgpu::BufferAsyncError>>>,
    pub submission: Submission,
}

impl Reader {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            spare: Vec::new(),
            ticket: gpu.guard(|| Ok(gpu.buffer("ticket", 12, SHARED)))?,
            tickets: 0,
            issued: Cell::new(0),
            #[cfg(test)]
            bytes_read: 0,
        })
    }

    /// Has every later copy insist on the receipt of one more compute pass.
    pub fn expect_receipt(&self) -> Result<()> {
        self.issued.set(self.issued.get().wrapping_add(1));
        write(&self.gpu, &self.ticket, 4, &[self.issued.get()])
    }

    /// Queues a copy behind everything submitted so far.
    pub fn start<const N: usize>(&mut self, buffers: [&Buffer; N]) -> Result<Readback<N>> {
        let (gpu, ticket) = (self.gpu.clone(), self.ticket.clone());
        self.tickets = self.tickets.wrapping_add(1);
        write(&gpu, &ticket, 0, &[self.tickets])?;
        gpu.guard(|| {
            let mut encoder = gpu.encoder();
            let staged = buffers.map(|buffer| self.stage(&mut encoder, buffer));
            let ticket = self.stage(&mut encoder, &ticket);
            let submission = gpu.submit(encoder);
            let map = |staging: &Buffer| {
                let (sender, mapped) = oneshot::channel();
                staging.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
                mapped
            };
            let mapped = staged.iter().chain([&ticket]).map(map).collect();
            let expected = [self.tickets, self.issued.get(), self.issued.get()];
            Ok(Readback { staged, ticket: (ticket, expected), mapped, submission })
        })
    }

    /// Waits for a copy, though not for anything that was submitted after it.
    pub fn finish<const N: usize>(&mut self, readback: Readback<N>) -> Result<[Vec<u8>; N]> {
        let Readback { staged, ticket: (ticket, expected), mapped, submission } = readback;
        let gpu = self.gpu.clone();
        gpu.guard(|| {
            gpu.wait(submission)?;
            if !mapped.into_iter().all(|mapped| matches!(gpu.block_on(mapped), Ok(Ok(Ok(()))))) {
                return Err(Error::DeviceLost);
            } else if self.take(ticket)? != bytemuck::bytes_of(&expected) {
                return Err(did_not_run());
            }
            let mut contents = [const { Vec::new() }; N];
            for (content, staging) in contents.iter_mut().zip(staged) {
                *content = self.take(staging)?;
            }
            Ok(contents)
        })
    }

    pub fn read<const N: usize>(&mut self, buffers: [&Buffer; N]) -> Result<[Vec<u8>; N]> {
        self.start(buffers).and_then(|readback| self.finish(readback))
    }

    pub fn values<T: bytemuck::Pod>(&mut self, buffer: &Buffer) -> Result<Vec<T>> {
        self.read([buffer]).map(|[bytes]| values(&bytes).collect())
    }

    fn stage(&mut self, encoder: &mut wgpu::CommandEncoder, buffer: &Buffer) -> Buffer {
        let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
        let staging = match self.spare.iter().position(|spare| spare.size() == buffer.size()) {
            Some(at) => self.spare.swap_remove(at),
            None => self.gpu.buffer("staging", buffer.size(), usage),
        };
        encoder.copy_buffer_to_buffer(buffer, 0, &staging, 0, None);
        #[cfg(test)]
        (self.bytes_read += buffer.size());
        staging
    }

    fn take(&mut self, staging: Buffer) -> Result<Vec<u8>> {
        let bytes = staging.get_mapped_range(..).map_err(|_| Error::DeviceLost)?.to_vec();
        staging.unmap();
        self.spare.push(staging);
        Ok(bytes)
    }

    #[cfg(test)]
    pub fn staging_buffers(&self) -> usize {
        self.spare.len()
    }
}

pub fn values<T: bytemuck::Pod>(bytes: &[u8]) -> impl Iterator<Item = T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned)
}
