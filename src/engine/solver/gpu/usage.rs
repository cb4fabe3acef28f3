//! What a device has cost so far.

use std::time::Duration;

/// What a [`Gpu`](crate::Gpu) and its clones have done so far, apart from their steps.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GpuUsage {
    /// The time that loading the drivers took. This and the next two are zero for a caller's device.
    pub loading: Duration,
    /// The time that listing the adapters took.
    pub listing: Duration,
    /// The time that opening the device took.
    pub opening: Duration,
    /// Each shader that was compiled, with its time.
    pub pipelines: Vec<(&'static str, Duration)>,
    /// The time by the clock of compiling the solver's shaders, several at once.
    pub compiling: Duration,
    /// The time of each self-test. There is one for each set of shaders.
    pub self_tests: Vec<Duration>,
    /// The bytes that solvers have written to the device.
    pub uploaded_bytes: u64,
}

impl GpuUsage {
    /// All that came before the steps.
    pub fn start_up(&self) -> Duration {
        let testing: Duration = self.self_tests.iter().sum();
        self.loading + self.listing + self.opening + self.compiling + testing
    }
}
