//! Waiting for the device: by polling it natively, and through the host in a browser.

#[cfg(not(target_family = "wasm"))]
pub(crate) use native::Submission;
#[cfg(target_family = "wasm")]
pub(crate) use web::{BlockOn, Submission};

#[cfg(not(target_family = "wasm"))]
mod native {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::{Duration, Instant};

    use crate::{Error, Gpu, Result};

    /// A wait sleeps for this share of the time that it has taken so far, within these bounds.
    const NAP_SHARE: u32 = 16;
    const NAPS: [Duration; 2] = [Duration::from_micros(10), Duration::from_millis(1)];

    /// Work that has been submitted.
    #[derive(Clone)]
    pub struct Submission {
        index: wgpu::SubmissionIndex,
        is_done: Arc<AtomicBool>,
    }

    impl Gpu {
        pub(crate) fn submit_finished(
            &self,
            commands: impl IntoIterator<Item = wgpu::CommandBuffer>,
        ) -> Submission {
            let index = self.queue().submit(commands);
            let is_done = Arc::<AtomicBool>::default();
            let flag = is_done.clone();
            self.queue().on_submitted_work_done(move || flag.store(true, Ordering::Release));
            Submission { index, is_done }
        }

        /// wgpu's own wait holds a lock that presenting a frame needs, and with a timeout it can
        /// panic beside another thread. So this polls, and calls it only once the work is done.
        pub(crate) fn wait(&self, Submission { index, is_done }: Submission) -> Result<()> {
            let start = Instant::now();
            while !self.poll(wgpu::PollType::Poll)?.is_queue_empty()
                && !is_done.load(Ordering::Acquire)
            {
                std::thread::sleep((start.elapsed() / NAP_SHARE).clamp(NAPS[0], NAPS[1]));
            }
            self.poll(wgpu::PollType::Wait { submission_index: Some(index), timeout: None })
                .map(drop)
        }

        pub(crate) fn block_on<T>(&self, future: impl Future<Output = T>) -> Result<T> {
            Ok(pollster::block_on(future))
        }

        fn poll(&self, kind: wgpu::PollType) -> Result<wgpu::PollStatus> {
            // wgpu has no other way than a panic to say that the driver lost the device in a poll.
            let polled = catch_unwind(AssertUnwindSafe(|| self.device().poll(kind)));
            polled.map_err(|_| Error::DeviceLost)?.map_err(|cause| Error::Device(cause.to_string()))
        }
    }
}

#[cfg(target_family = "wasm")]
mod web {
    use std::pin::{Pin, pin};

    use futures_channel::oneshot;

    use crate::{Error, Gpu, Result};

    pub type BlockOn = fn(Pin<&mut dyn Future<Output = ()>>);

    /// Work that has been submitted.
    pub struct Submission(oneshot::Receiver<()>);

    impl Gpu {
        /// A browser cannot block, so a layout on its GPU needs a function that suspends the caller
        /// until a future is done, as JavaScript Promise Integration can.
        #[must_use]
        pub fn waiting_with(mut self, block_on: fn(Pin<&mut dyn Future<Output = ()>>)) -> Self {
            self.host_block_on = Some(block_on);
            self
        }

        pub(crate) fn submit_finished(
            &self,
            commands: impl IntoIterator<Item = wgpu::CommandBuffer>,
        ) -> Submission {
            let (sender, receiver) = oneshot::channel();
            self.queue().submit(commands);
            self.queue().on_submitted_work_done(move || _ = sender.send(()));
            Submission(receiver)
        }

        pub(crate) fn wait(&self, Submission(done): Submission) -> Result<()> {
            self.block_on(done)?.map_err(|_| Error::DeviceLost)
        }

        pub(crate) fn block_on<T>(&self, future: impl Future<Output = T>) -> Result<T> {
            let mut output = None;
            if let Some(block_on) = self.host_block_on {
                block_on(pin!(async { output = Some(future.await) }));
            }
            let advice = "in a browser, `Gpu::waiting_with` is needed";
            output.ok_or_else(|| Error::NoAdapter(advice.into()))
        }
    }
}
