//! What passes between the window and its layout's thread.

use std::collections::{BTreeSet, VecDeque};
use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use egui::Context;

use super::moves::Stroke;
use super::timing::PassTimes;
use crate::engine::support::lock;
use crate::picture::Style;
use crate::viewer::filter::Shown;
use crate::viewer::geography::Geography;
use crate::viewer::{Example, ViewOptions};
use crate::{Backend, Model, Positions, Progress};

/// The time that a step of the animation has.
pub const FRAME: Duration = Duration::from_millis(16);

pub enum Command {
    Pause(bool),
    Step,
    StepsPerFrame(u64),
    /// Other settings for the same kind of model.
    Settings(Model),
    Rebuild(Box<Setup>),
    Backend(Backend),
    Move(u32, Vec<f32>),
    Fix(u32, bool),
    Stir(Stroke),
    Filter(Shown),
    /// As a filter, but the nodes that it lets in start beside their neighbours.
    Grow(Shown),
    Sizes(Vec<f32>),
    /// It decides what is worth finding out about the regions.
    Style(Style),
    TimePasses,
    /// Ends a glide at once.
    Skip,
    /// The user is moving the camera, and should have a slow device to themselves.
    GiveWay,
}

impl Command {
    /// A slider sends many, and so does a held key. Only the last counts, unless it builds on an undo.
    pub fn replaces(&self, earlier: &Self) -> bool {
        let is_undo = |setup: &Setup| matches!(setup.origin, Origin::Earlier { .. });
        match (earlier, self) {
            (Self::Filter(_), Self::Filter(_)) | (Self::Settings(_), Self::Settings(_)) => true,
            (Self::Rebuild(earlier), Self::Rebuild(later)) => !is_undo(earlier) || is_undo(later),
            _ => false,
        }
    }
}

/// All that a layout is built from.
#[derive(Clone)]
pub struct Setup {
    pub options: ViewOptions,
    pub fixed: BTreeSet<usize>,
    pub shown: Shown,
    pub origin: Origin,
}

impl Setup {
    /// Few enough to watch a small graph unfold, and fewer still for the demo's brief chaos.
    pub fn steps_per_frame(&self) -> u64 {
        if self.options.example == Some(Example::Communities) { 1 } else { 4 }
    }
}

#[derive(Clone)]
pub enum Origin {
    /// As the graph and the options say.
    Document,
    /// At positions that the window has shown before.
    Earlier {
        positions: Arc<Positions>,
        is_paused: bool,
    },
    Random,
    /// From the model's own placement, turned to match the drawing at hand.
    Anew,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum State {
    /// With the share that is done.
    Placing(f32),
    Gliding,
    #[default]
    Running,
    Paused,
    /// Paused because it has settled. A change sets it going again.
    Settled,
    /// Paused at the file's own positions.
    AsSaved,
}

/// What the window knows of the layout.
#[derive(Clone, Default)]
pub struct Status {
    /// Rises whenever the layout may have moved the nodes.
    pub version: u64,
    /// The commands whose effects it does not show yet. Tests wait until there are none.
    pub unanswered: usize,
    pub state: State,
    pub positions: Option<Arc<Positions>>,
    pub buffer: Option<wgpu::Buffer>,
    /// Where to show the nodes instead, while they glide.
    pub glide: Option<Arc<Positions>>,
    pub geography: Arc<Geography>,
    pub progress: Progress,
    /// The mean movement after each of the last batches of steps.
    pub history: VecDeque<f32>,
    pub steps_per_second: f32,
    pub backend: Backend,
    pub device: String,
    /// On the CPU and on the GPU, as last timed.
    pub passes: [Option<PassTimes>; 2],
    pub problem: Option<String>,
    /// What keeps the layout from settling, or from fitting its fixed nodes.
    pub warning: Option<String>,
}

impl Status {
    /// That of the solver at work, if it has been timed.
    pub fn step_time(&self) -> Option<Duration> {
        Some(self.passes[usize::from(self.backend == Backend::Gpu)]?.iter().sum())
    }

    pub fn is_paused(&self) -> bool {
        matches!(self.state, State::Paused | State::Settled | State::AsSaved)
    }
}

/// The thread's end.
pub struct Link {
    inbox: Receiver<Command>,
    pub waiting: VecDeque<Command>,
    /// The commands that have been taken since the window was last answered.
    taken: usize,
    status: Arc<Mutex<Status>>,
    window: Context,
}

impl Link {
    pub fn new(inbox: Receiver<Command>, status: Arc<Mutex<Status>>, window: Context) -> Self {
        Self { inbox, waiting: VecDeque::new(), taken: 0, status, window }
    }

    /// Takes in the commands that have come, and breaks if the window has gone.
    pub fn collect(&mut self) -> ControlFlow<()> {
        loop {
            match self.inbox.try_recv() {
                Ok(command) => self.waiting.push_back(command),
                Err(TryRecvError::Empty) => return ControlFlow::Continue(()),
                Err(TryRecvError::Disconnected) => return ControlFlow::Break(()),
            }
        }
    }

    pub fn await_command(&mut self, patience: Duration) {
        if self.waiting.is_empty() {
            self.waiting.extend(self.inbox.recv_timeout(patience));
        }
    }

    pub fn next(&mut self) -> Option<Command> {
        self.waiting.pop_front().inspect(|_| self.taken += 1)
    }

    /// Drops the waiting commands that only ask for the device. They need no answer.
    pub fn drop_requests_for_way(&mut self) {
        let before = self.waiting.len();
        self.waiting.retain(|command| !matches!(command, Command::GiveWay));
        lock(&self.status).unanswered -= before - self.waiting.len();
    }

    pub fn status(&self) -> MutexGuard<'_, Status> {
        lock(&self.status)
    }

    pub fn tell(&self, change: impl FnOnce(&mut Status)) {
        change(&mut self.status());
        self.window.request_repaint();
    }

    /// As `tell`, once the commands that were taken have had their effect.
    pub fn answer(&mut self, change: impl FnOnce(&mut Status)) {
        let taken = std::mem::take(&mut self.taken);
        self.tell(|status| {
            status.unanswered -= taken;
            change(status);
        });
    }
}
