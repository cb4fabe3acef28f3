//! What a job tells its progress callback, which may cancel it.

use std::ops::ControlFlow;
use std::time::Duration;

use crate::engine::support::unless_cancelled;
use crate::formats::Reading;
use crate::{Backend, Graph, Outcome, Progress, Result, Warning};

/// A part of the job. They come in this order, and those that a recipe does not need are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Reading the files.
    Reading,
    /// Building the graph.
    Graph,
    /// Finding and naming the communities.
    Communities,
    /// Working out colours and sizes. It may also come after the layout, or run beside it unseen.
    Colors,
    /// Finding where the nodes start.
    Placement,
    /// Stepping the layout.
    Iterations,
    /// Bending edges round nodes.
    Routing,
    /// Saving a file.
    Writing,
}

/// News from a job. Its progress callback is called on the caller's thread, and cancels by breaking.
///
/// From the [placement](Stage::Placement) to the routing, that gives a map of what has been reached,
/// which is saved [beside](super::Staged::commit) any files that it would replace.
/// Otherwise it gives [`Error::Cancelled`](crate::Error::Cancelled), and a file that was being
/// written is left as it was. Reading and building the graph come to their end first.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage begins.
    Started(Stage),
    /// The stage goes on, and cannot tell how far it has come.
    Working,
    /// This share of the placement is done.
    Placed(f32),
    /// The layout has taken some steps.
    Stepped(Progress),
    /// A stage is over.
    Finished(Stage),
    /// A file was read so, and gave this graph. [`Reading::summary`] says it in a line.
    Read(&'a Reading, &'a Graph),
    /// The layout has ended.
    Ended(&'a Ending),
    /// Something had to be assumed or left out. The draft and the map keep these too.
    Warned(&'a Warning),
}

/// How a job's layout ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ending {
    /// Why.
    pub outcome: Outcome,
    /// Its last step.
    pub progress: Progress,
    /// The time of the placement and the steps.
    pub time: Duration,
    /// The part of that in which the host waited for a GPU's steps.
    pub gpu_wait: Duration,
    /// How often a solver of the whole graph was built.
    pub solver_builds: usize,
    /// What the GPU has cost the process so far, if the job used one.
    #[cfg(feature = "gpu")]
    pub gpu_usage: Option<crate::GpuUsage>,
    /// The solver that took the last step.
    pub backend: Backend,
    /// The name of that solver's device.
    pub device: String,
}

/// Any function that follows a job, and cancels it by breaking.
pub trait ProgressCallback: FnMut(Event<'_>) -> ControlFlow<()> {}

impl<F: FnMut(Event<'_>) -> ControlFlow<()>> ProgressCallback for F {}

/// The progress callback of a job that nobody follows.
pub fn unwatched(_: Event<'_>) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Holds a caller's progress callback to its first request for an end.
pub struct Notifier<'a> {
    watch: Box<dyn ProgressCallback + 'a>,
    pub answer: ControlFlow<()>,
}

impl<'a> Notifier<'a> {
    pub fn new(watch: impl ProgressCallback + 'a) -> Self {
        Self { watch: Box::new(watch), answer: ControlFlow::Continue(()) }
    }

    pub fn tell(&mut self, event: Event<'_>) -> ControlFlow<()> {
        if (self.watch)(event).is_break() {
            self.answer = ControlFlow::Break(());
        }
        self.answer
    }

    /// Runs a stage that leaves nothing to keep if it is cancelled.
    pub fn stage<T>(
        &mut self,
        stage: Stage,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        unless_cancelled(self.tell(Event::Started(stage)))?;
        let result = work(self)?;
        unless_cancelled(self.tell(Event::Finished(stage))).map(|()| result)
    }
}
