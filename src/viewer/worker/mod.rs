//! Runs the layout on a thread of its own, so that a slow step never holds up the window.

mod glide;
mod link;
mod moves;
mod placing;
mod thread;
mod timing;

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};

use self::link::Link;
pub use self::link::{Command, Origin, Setup, State, Status};
pub use self::moves::Stroke;
use self::thread::Thread;
pub use self::timing::PASSES;
use super::document::Document;
use crate::Gpu;
use crate::engine::support::lock;

pub struct Worker {
    commands: Option<Sender<Command>>,
    status: Arc<Mutex<Status>>,
    thread: Option<std::thread::JoinHandle<()>>,
}

impl Worker {
    pub fn start(document: Document, setup: Setup, gpu: &Gpu, window: egui::Context) -> Self {
        let (commands, inbox) = mpsc::channel();
        let status = Arc::<Mutex<Status>>::default();
        let link = Link::new(inbox, status.clone(), window);
        let gpu = gpu.clone().shared_with_renderer();
        let thread = Some(std::thread::spawn(move || Thread::run(document, setup, gpu, link)));
        Self { commands: Some(commands), status, thread }
    }

    pub fn send(&self, command: Command) {
        lock(&self.status).unanswered += 1;
        // A thread that has ended has left its reason in the status.
        if let Some(commands) = &self.commands {
            _ = commands.send(command);
        }
    }

    pub fn status(&self) -> Status {
        lock(&self.status).clone()
    }
}

impl Drop for Worker {
    /// Drivers crash if the process ends while a thread is within them.
    fn drop(&mut self) {
        self.commands = None;
        _ = self.thread.take().map(std::thread::JoinHandle::join);
    }
}
