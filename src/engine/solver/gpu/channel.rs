//! All that passes between the host and a device: uploads, submissions and read-backs.
//!
//! On Metal a failed submission counts as completed. So each ends with a pass that raises a completion counter,
//! and a read-back is believed only if that counter has every submission.
//! A storage buffer cannot be mapped, so its content goes through a staging buffer that can.

use std::cell::Cell;
use std::ops::Range;
use std::time::Duration;

use bytemuck::{Pod, cast_slice};
use futures_channel::oneshot;
use web_time::Instant;
use wgpu::{Buffer, BufferUsages, CommandEncoder};

use super::device::{Gpu, did_not_run};
use super::dispatch::Dispatch;
use super::source::{COMPLETION, Variant};
use super::tuning::PIECE_BYTES;
use super::waiting::Submission;
use crate::engine::support::lock;
use crate::{Error, Result};

/// The usage of a buffer that shaders bind, and that the host may write and read back.
pub const SHARED: BufferUsages =
    BufferUsages::STORAGE.union(BufferUsages::COPY_SRC).union(BufferUsages::COPY_DST);

pub struct Channel {
    pub gpu: Gpu,
    /// Staging buffers that are not in use.
    spare: Vec<Buffer>,
    /// The `Ticket` of `completion.wgsl`, and the two counts that it should show.
    ticket: Buffer,
    submissions: Cell<u32>,
    upload_batches: Cell<u32>,
    completion: Dispatch,
    /// The bytes that wait for the next submission.
    staged_bytes: Cell<usize>,
    /// The time that the host has taken to encode its submissions. Submitting may wait for the device.
    pub encoding: Cell<Duration>,
    #[cfg(test)]
    pub bytes_read: u64,
}

/// A copy of `N` buffers that is under way.
pub struct Readback<const N: usize> {
    /// The copies, and last that of the ticket.
    staged: Vec<Buffer>,
    expected_ticket: [u32; 3],
    mapped: Vec<oneshot::Receiver<Result<(), wgpu::BufferAsyncError>>>,
    pub submission: Submission,
}

impl Channel {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let ticket = gpu.guard(|| Ok(gpu.buffer("ticket", 12, SHARED)))?;
        let pipeline =
            gpu.pipeline(COMPLETION, Variant { tunables: gpu.tunables, ..Variant::default() })?;
        Ok(Self {
            gpu: gpu.clone(),
            spare: Vec::new(),
            completion: Dispatch::new(gpu, pipeline, 1, |_| &ticket)?,
            ticket,
            submissions: Cell::new(0),
            upload_batches: Cell::new(0),
            staged_bytes: Cell::new(0),
            encoding: Cell::default(),
            #[cfg(test)]
            bytes_read: 0,
        })
    }

    /// It arrives before the next submission.
    pub fn write<T: Pod>(&self, buffer: &Buffer, offset: usize, values: &[T]) -> Result<()> {
        let pieces = cast_slice::<T, u8>(values).chunks(PIECE_BYTES);
        for (offset, piece) in (offset..).step_by(PIECE_BYTES).zip(pieces) {
            // wgpu stages each upload until a submission has taken it.
            if self.staged_bytes.get() + piece.len() > PIECE_BYTES {
                let submission = self.submit([])?;
                self.gpu.guard(|| self.gpu.wait(submission))?;
            }
            self.gpu.guard(|| {
                self.gpu.queue().write_buffer(buffer, offset as u64, piece);
                Ok(())
            })?;
            self.staged_bytes.update(|bytes| bytes + piece.len());
            lock(&self.gpu.records.usage).uploaded_bytes += piece.len() as u64;
        }
        Ok(())
    }

    /// Fills a buffer from its start with pieces that are made one at a time.
    pub fn write_pieces<T: Pod>(
        &self,
        buffer: &Buffer,
        mut pieces: impl Iterator<Item = Vec<T>>,
    ) -> Result<()> {
        let write = |offset, piece: Vec<T>| {
            self.write(buffer, offset, &piece).map(|()| offset + size_of_val(&piece[..]))
        };
        pieces.try_fold(0, write).map(drop)
    }

    pub fn clear(&self, buffers: &[&Buffer]) -> Result<()> {
        let clear = |encoder: &mut CommandEncoder| {
            buffers.iter().for_each(|buffer| encoder.clear_buffer(buffer, 0, None));
        };
        self.submit_between(clear, [], |_| ()).map(drop)
    }

    pub fn submit<'a>(&self, work: impl IntoIterator<Item = &'a Dispatch>) -> Result<Submission> {
        self.submit_between(|_| (), work, |_| ())
    }

    /// Submits a compute pass of `work` and the count of its completion, with other commands before and after it.
    pub fn submit_between<'a>(
        &self,
        before: impl FnOnce(&mut CommandEncoder),
        work: impl IntoIterator<Item = &'a Dispatch>,
        after: impl FnOnce(&mut CommandEncoder),
    ) -> Result<Submission> {
        self.gpu.guard(|| {
            if self.staged_bytes.take() > 0 {
                self.upload_batches.update(|count| count.wrapping_add(1));
                let number = self.upload_batches.get().to_ne_bytes();
                self.gpu.queue().write_buffer(&self.ticket, 4, &number);
            }
            let (clock, mut encoder) = (Instant::now(), self.gpu.encoder());
            before(&mut encoder);
            let mut pass = encoder.begin_compute_pass(&Default::default());
            work.into_iter().for_each(|dispatch| dispatch.record(&mut pass));
            self.completion.record(&mut pass);
            drop(pass);
            after(&mut encoder);
            self.submissions.update(|count| count.wrapping_add(1));
            #[cfg(test)]
            if self.gpu.injector.drops_submission() {
                encoder = self.gpu.encoder();
            }
            let commands = encoder.finish();
            self.encoding.update(|time| time + clock.elapsed());
            Ok(self.gpu.submit([commands]))
        })
    }

    /// Queues a copy of whole buffers behind everything submitted so far.
    pub fn start<const N: usize>(&mut self, buffers: [&Buffer; N]) -> Result<Readback<N>> {
        self.start_parts(buffers.map(|buffer| (buffer, 0..buffer.size())))
    }

    fn start_parts<const N: usize>(
        &mut self,
        parts: [(&Buffer, Range<u64>); N],
    ) -> Result<Readback<N>> {
        let (gpu, ticket) = (self.gpu.clone(), self.ticket.clone());
        let parts = Vec::from_iter(parts.into_iter().chain([(&ticket, 0..ticket.size())]));
        let staged = parts.iter().map(|(_, bytes)| self.staging(bytes.end - bytes.start));
        let staged: Vec<_> = gpu.guard(|| Ok(staged.collect()))?;
        let copy = |encoder: &mut CommandEncoder| {
            for ((buffer, bytes), staging) in parts.iter().zip(&staged) {
                encoder.copy_buffer_to_buffer(buffer, bytes.start, staging, 0, staging.size());
            }
        };
        let submission = self.submit_between(|_| (), [], copy)?;
        let map = |staging: &Buffer| {
            let (sender, mapped) = oneshot::channel();
            staging.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
            mapped
        };
        let mapped = gpu.guard(|| Ok(staged.iter().map(map).collect()))?;
        let batches = self.upload_batches.get();
        let expected_ticket = [self.submissions.get(), batches, batches];
        Ok(Readback { staged, expected_ticket, mapped, submission })
    }

    /// Waits for a copy, though not for anything that was submitted after it.
    pub fn finish<const N: usize>(&mut self, readback: Readback<N>) -> Result<[Vec<u8>; N]> {
        let Readback { staged, expected_ticket, mapped, submission } = readback;
        let gpu = self.gpu.clone();
        gpu.guard(|| {
            gpu.wait(submission)?;
            if !mapped.into_iter().all(|mapped| matches!(gpu.block_on(mapped), Ok(Ok(Ok(()))))) {
                return Err(Error::DeviceLost);
            }
            let contents = staged.into_iter().map(|staging| self.take(staging));
            let mut contents = contents.collect::<Result<Vec<_>>>()?;
            if contents.pop().as_deref() != Some(bytemuck::bytes_of(&expected_ticket)) {
                return Err(did_not_run());
            }
            contents.try_into().map_err(|_| did_not_run())
        })
    }

    /// Whether these can be copied at once without much staging.
    pub fn fits_one_piece(buffers: &[&Buffer]) -> bool {
        buffers.iter().all(|buffer| buffer.size() <= PIECE_BYTES as u64)
    }

    pub fn read<const N: usize>(&mut self, buffers: [&Buffer; N]) -> Result<[Vec<u8>; N]> {
        if Self::fits_one_piece(&buffers) {
            return self.start(buffers).and_then(|readback| self.finish(readback));
        }
        let mut contents = buffers.map(|buffer| Vec::with_capacity(buffer.size() as usize));
        for (content, buffer) in contents.iter_mut().zip(buffers) {
            for start in (0..buffer.size()).step_by(PIECE_BYTES) {
                let end = buffer.size().min(start + PIECE_BYTES as u64);
                let readback = self.start_parts([(buffer, start..end)])?;
                content.extend_from_slice(&self.finish(readback)?[0]);
            }
        }
        Ok(contents)
    }

    pub fn values<T: Pod>(&mut self, buffer: &Buffer) -> Result<Vec<T>> {
        self.read([buffer]).map(|[bytes]| values(&bytes).collect())
    }

    fn staging(&mut self, size: u64) -> Buffer {
        #[cfg(test)]
        (self.bytes_read += size);
        match self.spare.iter().position(|spare| spare.size() == size) {
            Some(at) => self.spare.swap_remove(at),
            None => {
                self.gpu.buffer("staging", size, BufferUsages::MAP_READ | BufferUsages::COPY_DST)
            }
        }
    }

    fn take(&mut self, staging: Buffer) -> Result<Vec<u8>> {
        let bytes = staging.get_mapped_range(..).map_err(|_| Error::DeviceLost)?.to_vec();
        staging.unmap();
        self.spare.push(staging);
        Ok(bytes)
    }

    #[cfg(test)]
    pub fn staging_sizes(&self) -> Vec<u64> {
        self.spare.iter().map(Buffer::size).collect()
    }
}

pub fn values<T: Pod>(bytes: &[u8]) -> impl Iterator<Item = T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned)
}
