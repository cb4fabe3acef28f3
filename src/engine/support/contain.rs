//! Catches the panics by which other crates report a lost device or damaged data.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Gives `None` if `work` panics.
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    let outer = IS_CONTAINED.replace(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(outer);
    result.ok()
}

/// Keeps the panics that forcemap turns into errors from being printed: wgpu's for a lost device, and
/// a parser's for damaged data. This wraps the process's panic hook, so it is for a program to call
/// once, and the library never does.
pub fn silence_caught_panics() {
    let earlier = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !IS_CONTAINED.get() {
            earlier(panic);
        }
    }));
}
