//! Runs the layout on a thread of its own, so that a slow step never holds up the window.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::ViewOptions;
use super::document::Document;
use crate::graph::Start;
use crate::map::Draft;
use crate::solver::choice::keeps_up;
use crate::{
    Backend, Gpu, Graph, Init, Layout, Model, Outcome, Positions, Progress, Result, Until,
};

const FRAME: Duration = Duration::from_millis(16);
/// The GPU solver is drawn from its own buffer. Labels, picking and the camera make do with
/// positions that are read back this often.
const READ_BACK_EVERY: Duration = Duration::from_millis(200);
const HISTORY: usize = 240;

pub enum Command {
    Pause(bool),
    Step,
    StepsPerFrame(u64),
    /// Start afresh from random positions with this seed.
    Restart(u64),
    Model(Model),
    Move(u32, Vec<f32>),
    Fix(u32, bool),
    /// Hide the nodes whose degree is outside this range.
    Filter(std::ops::RangeInclusive<usize>),
    Sizes(Vec<f32>),
    /// The user is moving the camera, and should have a slow device to themselves.
    GiveWay,
}

/// What the window knows of the layout.
#[derive(Clone, Default)]
pub struct Status {
    /// Rises whenever the nodes may have moved.
    pub version: u64,
    pub positions: Option<Arc<Positions>>,
    pub buffer: Option<wgpu::Buffer>,
    /// The share of the placement that is done.
    pub placing: f32,
    pub is_paused: bool,
    pub progress: Progress,
    /// The mean movement after each of the last batches of steps.
    pub history: VecDeque<f32>,
    pub steps_per_second: f32,
    pub device: String,
    pub problem: Option<String>,
    /// What keeps the layout from settling, or from fitting its fixed nodes.
    pub warning: Option<String>,
}

pub struct Worker {
    commands: Option<Sender<Command>>,
    status: Arc<Mutex<Status>>,
    thread: Option<std::thread::JoinHandle<()>>,
}

impl Worker {
    pub fn start(
        Document { draft, graph, .. }: Document,
        options: &ViewOptions,
        gpu: &Gpu,
        wake: impl Fn() + Send + 'static,
    ) -> Self {
        let (commands, inbox) = mpsc::channel();
        let status = Arc::<Mutex<Status>>::default();
        // Dragging a node must not turn packing off, as moving one does by default.
        let has_own_start = graph.start.is_none() && options.pause_after.is_none();
        let pack = options.pack.or(has_own_start.then_some(true));
        let thread = Thread {
            options: ViewOptions { pack, ..options.clone() },
            draft,
            gpu: gpu.clone().with_window(),
            inbox,
            waiting: VecDeque::new(),
            status: status.clone(),
            wake: Box::new(wake),
            is_paused: false,
            is_resting: false,
            awaits_settling: true,
            steps_per_frame: DEFAULT_STEPS_PER_FRAME,
            degrees: 0..=usize::MAX,
            step_time: FRAME,
            last_read: Instant::now(),
        };
        let thread = Some(std::thread::spawn(move || thread.run(graph)));
        Self { commands: Some(commands), status, thread }
    }

    pub fn send(&self, command: Command) {
        // A thread that has ended has left its reason in the status.
        _ = self.commands.as_ref().map(|commands| commands.send(command));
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

/// Few enough to watch a small graph unfold.
pub const DEFAULT_STEPS_PER_FRAME: u64 = 4;

fn lock(status: &Mutex<Status>) -> MutexGuard<'_, Status> {
    status.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Thread {
    options: ViewOptions,
    draft: Draft,
    gpu: Gpu,
    inbox: Receiver<Command>,
    waiting: VecDeque<Command>,
    status: Arc<Mutex<Status>>,
    wake: Box<dyn Fn() + Send>,
    is_paused: bool,
    /// Whether the layout paused itself because it had settled. A change sets it going again.
    is_resting: bool,
    /// Whether to pause on settling. False once the user has resumed a settled layout.
    awaits_settling: bool,
    steps_per_frame: u64,
    degrees: std::ops::RangeInclusive<usize>,
    step_time: Duration,
    last_read: Instant,
}

impl Thread {
    fn run(mut self, graph: Arc<Graph>) {
        let mut layout = match self.build(graph) {
            Ok(layout) => layout,
            Err(error) => return self.complain(&error),
        };
        loop {
            if let Err(error) = self.turn(&mut layout) {
                self.is_paused = true;
                self.complain(&error);
            }
            if self.is_paused && self.waiting.is_empty() {
                self.waiting.extend(self.inbox.recv());
            }
            if self.collect().is_break() {
                return;
            }
        }
    }

    /// Takes in the commands that have come, and breaks if the window has gone.
    fn collect(&mut self) -> ControlFlow<()> {
        loop {
            match self.inbox.try_recv() {
                Ok(command) => self.waiting.push_back(command),
                Err(TryRecvError::Empty) => return ControlFlow::Continue(()),
                Err(TryRecvError::Disconnected) => return ControlFlow::Break(()),
            }
        }
    }

    fn complain(&self, error: &crate::Error) {
        let mut status = lock(&self.status);
        status.problem = Some(error.to_string());
        status.is_paused = true;
        (self.wake)();
    }

    fn build(&mut self, graph: Arc<Graph>) -> Result<Layout> {
        // `Auto` would take any device that it is given.
        if self.options.backend == Backend::Auto && !keeps_up(&self.gpu, &graph) {
            self.options.backend = Backend::Cpu;
        }
        let builder = self.draft.revised(graph, self.options.recipe())?.layout();
        builder.gpu(self.gpu.clone()).build_with(|share| {
            lock(&self.status).placing = share;
            (self.wake)();
            self.collect()
        })
    }

    /// Obeys the waiting commands, takes a frame's worth of steps, and shows the result.
    fn turn(&mut self, layout: &mut Layout) -> Result<()> {
        let (started, first) = (Instant::now(), layout.progress().iteration);
        let only_looks = !self.waiting.is_empty()
            && self.waiting.iter().all(|command| matches!(command, Command::GiveWay));
        let is_slow_gpu = layout.backend() == Backend::Gpu && self.step_time > 2 * FRAME;
        if only_looks && (self.is_paused || is_slow_gpu) {
            self.waiting.clear();
            self.waiting.extend(self.inbox.recv_timeout(20 * FRAME));
            return Ok(());
        }
        while let Some(command) = self.waiting.pop_front() {
            lock(&self.status).problem.take_if(|_| !matches!(command, Command::GiveWay));
            self.obey(layout, command)?;
        }
        let iteration = layout.progress().iteration;
        let left = self.options.pause_after.map_or(u64::MAX, |last| last.saturating_sub(iteration));
        if left == 0 {
            self.is_paused = true;
            self.options.pause_after = None;
        }
        let is_watched = self.options.frames.is_none() || self.options.pause_after.is_none();
        if !self.is_paused {
            let fitting = (0.75 * FRAME.div_duration_f32(self.step_time)) as u64;
            let steps =
                fitting.clamp(1, if is_watched { self.steps_per_frame } else { 1000 }).min(left);
            let start = Instant::now();
            self.advance(layout, steps)?;
            self.step_time = start.elapsed() / steps as u32;
        }
        let steps = layout.progress().iteration.saturating_sub(first);
        self.publish(layout, steps, started.elapsed().max(FRAME))?;
        if !self.is_paused && is_watched {
            std::thread::sleep(FRAME.saturating_sub(started.elapsed()));
        }
        Ok(())
    }

    /// Takes up to so many steps, and pauses if the drawing settles or diverges.
    fn advance(&mut self, layout: &mut Layout, steps: u64) -> Result<()> {
        if !self.awaits_settling || self.options.pause_after.is_some() {
            return layout.step(steps);
        }
        let until = Until::settled().max_iterations(steps);
        let outcome = layout.run_with(until, |_| ControlFlow::Continue(()))?;
        self.is_resting = outcome == Outcome::Settled;
        let has_failed = matches!(outcome, Outcome::Diverged | Outcome::Oscillating);
        self.is_paused = self.is_resting || has_failed;
        Ok(())
    }

    fn obey(&mut self, layout: &mut Layout, command: Command) -> Result<()> {
        match command {
            Command::GiveWay | Command::StepsPerFrame(_) => {}
            // The user takes over from a layout that has settled, so it must not stop at once.
            Command::Pause(_) | Command::Step => {
                self.awaits_settling &= !std::mem::take(&mut self.is_resting)
            }
            // A change wakes a layout that has settled, but not one that the user paused.
            _ => {
                self.is_paused &= !std::mem::take(&mut self.is_resting);
                self.awaits_settling = true;
            }
        }
        match command {
            Command::Pause(is_paused) => self.is_paused = is_paused,
            Command::Step => {
                self.is_paused = true;
                layout.step(1)?;
            }
            Command::StepsPerFrame(steps) => self.steps_per_frame = steps.max(1),
            Command::Restart(seed) => {
                let mut graph = layout.graph().clone();
                let placed = graph.traits.iter().map(|traits| traits.fixed).collect();
                graph.start = Some(Start { positions: layout.positions()?, placed });
                self.options.seed = seed;
                self.options.init = Init::Random;
                self.options.model = layout.model().clone();
                *layout = self.build(graph.into())?;
                lock(&self.status).history.clear();
                self.obey(layout, Command::Filter(self.degrees.clone()))?;
            }
            Command::Model(model) => layout.set_model(model)?,
            Command::Move(node, point) => {
                layout.move_node(node, &point)?;
                layout.reheat()?;
            }
            Command::Fix(node, fixed) => layout.set_fixed(node, fixed)?,
            // A slider sends many, and only the last counts.
            Command::Filter(_)
                if self.waiting.iter().any(|later| matches!(later, Command::Filter(_))) => {}
            Command::Filter(degrees) => {
                let shown: Vec<_> =
                    layout.graph().degrees().map(|degree| degrees.contains(&degree)).collect();
                layout.filter(|node| shown[node as usize], |_| true)?;
                self.degrees = degrees;
            }
            Command::Sizes(sizes) => {
                (0..).zip(sizes).try_for_each(|(node, size)| layout.set_size(node, size))?
            }
            Command::GiveWay => {}
        }
        Ok(())
    }

    fn publish(&mut self, layout: &mut Layout, steps: u64, time: Duration) -> Result<()> {
        let is_due = self.last_read.elapsed() > READ_BACK_EVERY;
        let needs_the_latest = self.is_paused
            || layout.backend() != Backend::Gpu
            || lock(&self.status).positions.is_none();
        let requested = layout.requested_positions(is_due && !needs_the_latest)?;
        let positions = if needs_the_latest { Some(layout.positions()?) } else { requested };
        if is_due {
            self.last_read = Instant::now();
        }
        let mut status = lock(&self.status);
        if let Some(positions) = positions {
            status.positions = Some(Arc::new(positions));
        }
        status.version += 1;
        status.warning =
            layout.warnings().first().map(|warning| warning.worded(self.options.hint_words));
        status.buffer = layout.position_buffer().cloned();
        status.is_paused = self.is_paused;
        status.progress = layout.progress();
        status.device = layout.device_name();
        let rate = steps as f32 / time.as_secs_f32();
        let smoothed = status.steps_per_second + 0.3 * (rate - status.steps_per_second);
        status.steps_per_second = if self.is_paused { 0.0 } else { smoothed };
        if steps > 0 {
            if status.history.len() == HISTORY {
                status.history.pop_front();
            }
            status.history.push_back(layout.progress().movement as f32);
        }
        if let Some(cause) = layout.fallback() {
            status.device = format!("{} ({cause})", status.device);
        }
        (self.wake)();
        Ok(())
    }
}
