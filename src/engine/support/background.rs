//! Work on other threads: as a future that needs no particular executor, and behind locks.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use futures_channel::oneshot;

use crate::{Error, Result};

/// Runs `work` on a thread. Its argument tells it whether the future has been dropped.
pub(crate) async fn in_background<T: Send + 'static>(
    work: impl FnOnce(&dyn Fn() -> bool) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = oneshot::channel();
    let run = move || {
        let result = catch_unwind(AssertUnwindSafe(|| work(&|| sender.is_canceled())));
        _ = sender.send(result);
    };
    std::thread::Builder::new().spawn(run).map_err(no_thread)?;
    receiver.await.map_err(no_thread)?.unwrap_or_else(|panic| resume_unwind(panic))
}

/// What our locks guard stays sound if a holder panics.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn driver_panicked() -> Error {
    Error::Device("its driver panicked".into())
}

pub(crate) fn no_thread(cause: impl std::fmt::Display) -> Error {
    Error::Unsupported(format!("cannot start a thread: {cause}"))
}
