//! Waiting for the device: by polling it natively, and through the host in a browser.

#[cfg(not(target_family = "wasm"))]
pub(crate) use native::{Patience, Submission};
#[cfg(target_family = "wasm")]
pub(crate) use web::{BlockOn, Submission};

#[cfg(not(target_family = "wasm"))]
mod native {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::{Duration, Instant};

    use crate::engine::support::lock;
    use crate::{Error, Gpu, Result};

    /// A wait sleeps for this share of the time that it has taken so far, within these bounds.
    const NAP_SHARE: u32 = 16;
    const NAPS: [Duration; 2] = [Duration::from_micros(10), Duration::from_millis(1)];

    /// Any work may take this much longer than it was allowed, since drivers compile shaders late.
    const GRACE: Duration = Duration::from_secs(60);
    /// A longer gap between two polls is a process that was stopped or a machine that slept.
    const LONGEST_GAP: Duration = Duration::from_secs(1);

    /// How long a device may stay busy before it counts as hung.
    #[derive(Debug, Default)]
    pub struct Patience {
        /// The time allowed for work that has not been submitted, and for work that has not ended.
        recorded: Duration,
        submitted: Duration,
        has_run_out: bool,
    }

    /// Work that has been submitted.
    #[derive(Clone)]
    pub struct Submission {
        index: wgpu::SubmissionIndex,
        is_done: Arc<AtomicBool>,
        /// The time allowed for it and for all that is queued before it.
        allowed: Duration,
        /// How long it has been seen to run, and when it was last looked at.
        waited: Duration,
        seen: Instant,
    }

    impl Gpu {
        /// Keeps the panic by which wgpu reports a lost device from being printed, as
        /// [`silence_caught_panics`](crate::silence_caught_panics) does.
        pub fn silence_lost_devices() {
            crate::silence_caught_panics();
        }

        pub(crate) fn has_hung(&self) -> bool {
            lock(&self.patience).has_run_out
        }

        /// Allows the next submission so much more time.
        pub(crate) fn allow(&self, time: Duration) {
            let mut patience = lock(&self.patience);
            patience.recorded = patience.recorded.saturating_add(time);
        }

        pub(crate) fn submit(
            &self,
            commands: impl IntoIterator<Item = wgpu::CommandBuffer>,
        ) -> Submission {
            let (own, allowed) = {
                let mut patience = lock(&self.patience);
                let own = std::mem::take(&mut patience.recorded);
                patience.submitted = patience.submitted.saturating_add(own);
                (own, patience.submitted.saturating_add(GRACE))
            };
            let index = self.queue().submit(commands);
            let is_done = Arc::<AtomicBool>::default();
            let (flag, patience) = (is_done.clone(), self.patience.clone());
            self.queue().on_submitted_work_done(move || {
                let mut patience = lock(&patience);
                patience.submitted = patience.submitted.saturating_sub(own);
                flag.store(true, Ordering::Release);
            });
            Submission { index, is_done, allowed, waited: Duration::ZERO, seen: Instant::now() }
        }

        /// wgpu's own wait holds a lock that presenting a frame needs, and with a timeout it can
        /// panic beside another thread. So this polls, and calls it only once the work is done.
        pub(crate) fn wait(&self, mut submission: Submission) -> Result<()> {
            let begun = Instant::now();
            #[cfg(test)]
            (submission.waited += self.injector.delay());
            while !self.has_finished(&mut submission)? {
                std::thread::sleep((begun.elapsed() / NAP_SHARE).clamp(NAPS[0], NAPS[1]));
            }
            let submission_index = Some(submission.index);
            self.poll(wgpu::PollType::Wait { submission_index, timeout: None }).map(drop)
        }

        /// It never waits, and fails once the work has outlasted the time allowed for it.
        pub(crate) fn has_finished(&self, submission: &mut Submission) -> Result<bool> {
            let Submission { is_done, allowed, waited, seen, .. } = submission;
            if waited > allowed || self.has_hung() {
                return Err(self.abandon());
            }
            let is_idle = self.poll(wgpu::PollType::Poll)?.is_queue_empty();
            *waited += std::mem::replace(seen, Instant::now()).elapsed().min(LONGEST_GAP);
            Ok(is_idle || is_done.load(Ordering::Acquire))
        }

        fn abandon(&self) -> Error {
            if !std::mem::replace(&mut lock(&self.patience).has_run_out, true) {
                // Dropping its queue would wait for the work to end.
                std::mem::forget(self.clone());
            }
            Error::Device("it hangs, and did not finish its work in time".into())
        }

        pub(crate) fn block_on<T>(&self, future: impl Future<Output = T>) -> Result<T> {
            Ok(pollster::block_on(future))
        }

        fn poll(&self, kind: wgpu::PollType) -> Result<wgpu::PollStatus> {
            // wgpu has no other way than a panic to say that the driver lost the device in a poll.
            let polled = crate::engine::support::contain(|| {
                #[cfg(test)]
                self.injector.panic_if_lost();
                self.device().poll(kind)
            });
            polled.ok_or(Error::DeviceLost)?.map_err(|cause| Error::Device(cause.to_string()))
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
    pub struct Submission(Option<oneshot::Receiver<()>>);

    impl Gpu {
        /// A browser cannot block, so a layout on its GPU needs a function that suspends the caller
        /// until a future is done, as JavaScript Promise Integration can.
        #[must_use]
        pub fn waiting_with(mut self, block_on: fn(Pin<&mut dyn Future<Output = ()>>)) -> Self {
            self.host_block_on = Some(block_on);
            self
        }

        /// A browser has its own watchdog, and reports a device that hangs as lost.
        pub(crate) fn allow(&self, _: std::time::Duration) {}

        pub(crate) fn has_hung(&self) -> bool {
            false
        }

        pub(crate) fn submit(
            &self,
            commands: impl IntoIterator<Item = wgpu::CommandBuffer>,
        ) -> Submission {
            let (sender, receiver) = oneshot::channel();
            self.queue().submit(commands);
            self.queue().on_submitted_work_done(move || _ = sender.send(()));
            Submission(Some(receiver))
        }

        pub(crate) fn wait(&self, Submission(done): Submission) -> Result<()> {
            done.map_or(Ok(()), |done| self.block_on(done)?.map_err(|_| Error::DeviceLost))
        }

        pub(crate) fn has_finished(&self, Submission(done): &mut Submission) -> Result<bool> {
            let news = done.as_mut().map(oneshot::Receiver::try_recv).transpose();
            let has_come = news.map_err(|_| Error::DeviceLost)?.flatten().is_some();
            done.take_if(|_| has_come);
            Ok(done.is_none())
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
