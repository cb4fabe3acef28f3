//! The threads that a layout works on.

use std::sync::Arc;

use rayon::{ThreadPool, ThreadPoolBuilder};

#[cfg(feature = "gpu")]
use crate::engine::support::background::{driver_panicked, no_thread};
use crate::{Error, Result};

/// More threads than any machine has cores would only exhaust the system.
const MAX_THREADS: usize = 1024;

/// A pool of the layout's own, or else rayon's global one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Threads(Option<Arc<ThreadPool>>);

impl Threads {
    /// A count of 0 shares the global pool.
    pub fn new(count: usize) -> Result<Self> {
        if count > MAX_THREADS {
            let expected = format!("at most {MAX_THREADS}");
            return Err(Error::invalid("the number of threads", count, expected));
        }
        let pool = (count > 0).then(|| ThreadPoolBuilder::new().num_threads(count).build());
        let refusal = |cause| Error::Unsupported(format!("cannot start {count} threads: {cause}"));
        Ok(Self(pool.transpose().map_err(refusal)?.map(Arc::new)))
    }

    /// Runs `work` on the pool, where handing out tasks is cheaper than from outside it.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => rayon::scope(|_| work()),
        }
    }

    /// Does `here` on this thread while the pool does `there`.
    #[cfg(feature = "gpu")]
    pub fn beside<A, B: Default + Send>(
        &self,
        here: impl FnOnce() -> A,
        there: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let mut other = B::default();
        let slot = &mut other;
        let own = match &self.0 {
            Some(pool) => pool.in_place_scope(|scope| (scope.spawn(|_| *slot = there()), here()).1),
            None => rayon::in_place_scope(|scope| (scope.spawn(|_| *slot = there()), here()).1),
        };
        (own, other)
    }

    /// Runs `work` on a pool of its own while this thread sleeps. Work that holds a lock needs that,
    /// since the other pools' threads may all be waiting for the lock.
    #[cfg(feature = "gpu")]
    pub fn apart<T: Send>(count: usize, work: impl FnOnce(&Self) -> Result<T> + Send) -> Result<T> {
        if cfg!(target_family = "wasm") {
            return work(&Self::default());
        }
        let threads = Self::new(count)?;
        std::thread::scope(|scope| {
            let run = || threads.run(|| work(&threads));
            let thread = std::thread::Builder::new().spawn_scoped(scope, run).map_err(no_thread)?;
            thread.join().unwrap_or_else(|_| Err(driver_panicked()))
        })
    }

    pub fn count(&self) -> usize {
        self.0.as_ref().map_or_else(rayon::current_num_threads, |pool| pool.current_num_threads())
    }
}
