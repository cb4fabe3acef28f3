//! Blocking work as a future, which needs no particular executor.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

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

pub(crate) fn no_thread(cause: impl std::fmt::Display) -> Error {
    Error::Unsupported(format!("cannot start a thread: {cause}"))
}
