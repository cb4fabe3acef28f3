//! Cancelling long work.

use std::ops::ControlFlow;

use crate::{Error, Result};

/// Is called now and then during long work, and breaks to cancel it.
pub(crate) type OnProgress<'a> = &'a mut dyn FnMut() -> ControlFlow<()>;

pub(crate) fn stop_if(is_unwanted: bool) -> ControlFlow<()> {
    if is_unwanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

pub(crate) fn unless_cancelled(answer: ControlFlow<()>) -> Result<()> {
    answer.continue_value().ok_or(Error::Cancelled)
}
