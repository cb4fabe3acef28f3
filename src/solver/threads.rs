//! The threads that a layout works on.

use std::sync::Arc;

use rayon::{ThreadPool, ThreadPoolBuilder};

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

    pub fn count(&self) -> usize {
        self.0.as_ref().map_or_else(rayon::current_num_threads, |pool| pool.current_num_threads())
    }
}
