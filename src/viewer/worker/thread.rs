//! The layout's thread: it obeys, steps, and shows the result.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::link::{Command, FRAME, Link, Origin, Setup, State};
use super::placing::{Placer, filter};
use crate::viewer::document::Document;
use crate::viewer::geography::Geography;
use crate::viewer::own_looks::drawing_of;
use crate::{Backend, Gpu, Graph, Layout, Outcome, Positions, Result, Until};

/// Few enough to watch a small graph unfold.
pub const DEFAULT_STEPS_PER_FRAME: u64 = 4;
/// The GPU solver is drawn from its own buffer. Labels, picking and the camera make do with
/// positions that are read back this often.
const READ_BACK_EVERY: Duration = Duration::from_millis(200);
/// While the nodes move, finding the regions' places takes one part in this many of the time.
const SURVEY_SHARE: u32 = 8;
const HISTORY: usize = 240;
const TIMED_STEPS: u32 = 3;

pub struct Thread {
    document: Document,
    /// As last built. Only its style, its shown nodes and its pause are kept up to date.
    setup: Setup,
    gpu: Gpu,
    link: Link,
    /// Running, or one of the pauses.
    state: State,
    /// Whether to pause on settling. False once the user has resumed a settled layout.
    awaits_settling: bool,
    steps_per_frame: u64,
    step_time: Duration,
    last_read: Instant,
    next_survey: Instant,
}

impl Thread {
    pub fn run(document: Document, setup: Setup, gpu: Gpu, link: Link) {
        let graph = (*document.graph).clone();
        let mut thread = Self {
            document,
            setup,
            gpu,
            link,
            state: State::Running,
            awaits_settling: true,
            steps_per_frame: DEFAULT_STEPS_PER_FRAME,
            step_time: FRAME,
            last_read: Instant::now(),
            next_survey: Instant::now(),
        };
        let mut layout = match thread.build(thread.setup.clone(), graph, None) {
            Ok(layout) => layout,
            Err(error) => return thread.complain(&error),
        };
        while thread.link.collect().is_continue() {
            if let Err(error) = thread.turn(&mut layout) {
                thread.complain(&error);
            }
            if thread.is_paused() {
                thread.link.await_command(Duration::MAX);
            }
        }
    }

    fn is_paused(&self) -> bool {
        self.state != State::Running
    }

    fn complain(&mut self, error: &crate::Error) {
        self.state = State::Paused;
        let problem = Some(error.worded(self.setup.options.hint_words));
        self.link.answer(|status| (status.problem, status.state) = (problem, State::Paused));
    }

    fn build(&mut self, mut setup: Setup, graph: Graph, old: Option<Positions>) -> Result<Layout> {
        let options = &mut setup.options;
        let is_placed = drawing_of(&graph).is_some();
        // `Auto` would take any device that it is given.
        if options.recipe.backend == Backend::Auto && !self.gpu.keeps_up(&graph) {
            options.recipe.backend = Backend::Cpu;
        }
        let state = match setup.origin {
            Origin::Earlier { is_paused: true, .. } => State::Paused,
            Origin::Document if is_placed && options.pause_after.is_none() => State::AsSaved,
            _ => State::Running,
        };
        let mut placer = Placer::new(&mut self.link, options);
        let layout = placer.build(&self.document.draft, graph, &setup, old, &self.gpu)?;
        (self.setup, self.state, self.awaits_settling) = (setup, state, true);
        self.next_survey = Instant::now();
        let mut status = self.link.status();
        (status.history, status.passes, status.geography) = Default::default();
        Ok(layout)
    }

    /// Obeys the waiting commands, takes a frame's worth of steps, and shows the result.
    fn turn(&mut self, layout: &mut Layout) -> Result<()> {
        let is_asked = !self.link.waiting.is_empty();
        self.link.drop_requests_for_way();
        let is_slow_gpu = layout.backend() == Backend::Gpu && self.step_time > 2 * FRAME;
        let is_shown = self.link.status().is_paused() == self.is_paused();
        let only_gives_way = is_asked && self.link.waiting.is_empty();
        if only_gives_way && is_shown && (self.is_paused() || is_slow_gpu) {
            self.link.await_command(20 * FRAME);
            return Ok(());
        }
        while let Some(command) = self.link.next() {
            self.link.status().problem = None;
            self.obey(layout, command)?;
        }
        let last = self.setup.options.pause_after;
        if !self.is_paused() && self.awaits_settling && last.is_none() {
            Placer::new(&mut self.link, &self.setup.options).refit(layout)?;
        }
        let (started, first) = (Instant::now(), layout.progress().iteration);
        let left = last.map_or(u64::MAX, |last| last.saturating_sub(first));
        if left == 0 {
            (self.state, self.setup.options.pause_after) = (State::Paused, None);
        }
        let is_watched = !self.setup.options.is_scripted() || last.is_none();
        if !self.is_paused() {
            let fitting = (0.75 * FRAME.div_duration_f32(self.step_time)) as u64;
            let steps =
                fitting.clamp(1, if is_watched { self.steps_per_frame } else { 1000 }).min(left);
            self.advance(layout, steps)?;
            self.step_time = started.elapsed() / steps as u32;
        }
        let steps = layout.progress().iteration.saturating_sub(first);
        self.publish(layout, steps, started.elapsed().max(FRAME))?;
        if !self.is_paused() && is_watched {
            std::thread::sleep(FRAME.saturating_sub(started.elapsed()));
        }
        Ok(())
    }

    /// Takes up to this many steps, and pauses if the run ends.
    fn advance(&mut self, layout: &mut Layout, steps: u64) -> Result<()> {
        if !self.awaits_settling || self.setup.options.pause_after.is_some() {
            return layout.step(steps);
        }
        let until = Until::settled().max_iterations(steps);
        self.state = match layout.run_with(until, |_| ControlFlow::Continue(()))? {
            Outcome::Settled => State::Settled,
            Outcome::IterationLimit => State::Running,
            _ => State::Paused,
        };
        Ok(())
    }

    fn obey(&mut self, layout: &mut Layout, command: Command) -> Result<()> {
        match command {
            // The user takes over from a layout that has settled, so it must not stop at once.
            Command::Pause(_) | Command::Step => {
                self.awaits_settling &= self.state != State::Settled
            }
            // A change wakes a layout that has settled, but not one that the user paused.
            Command::Settings(_)
            | Command::Move(..)
            | Command::Fix(..)
            | Command::Filter(_)
            | Command::Sizes(_) => {
                if self.state == State::Settled {
                    self.state = State::Running;
                }
                self.awaits_settling = true;
            }
            _ => {}
        }
        let comes_again = self.link.waiting.iter().any(|later| later.replaces(&command));
        match command {
            Command::Pause(is_paused) => {
                self.state = if is_paused { State::Paused } else { State::Running }
            }
            Command::Step => {
                self.state = State::Paused;
                layout.step(1)?;
            }
            Command::StepsPerFrame(steps) => self.steps_per_frame = steps.max(1),
            _ if comes_again => {}
            Command::Settings(model) => layout.set_model(model)?,
            Command::Rebuild(setup) => {
                let old = layout.positions()?;
                *layout = self.build(*setup, layout.graph().clone(), Some(old))?;
            }
            Command::Backend(backend) => {
                layout.move_to(backend, self.gpu.clone())?;
                self.link.status().passes.clear();
            }
            Command::Move(node, point) => {
                // The nodes are where the user wants them, however little that suits the model.
                layout.accept_positions();
                layout.move_node(node, &point[..layout.dimensions()])?;
                layout.reheat()?;
            }
            Command::Fix(node, fixed) => layout.set_fixed(node, fixed)?,
            Command::Filter(shown) => {
                filter(layout, &shown)?;
                self.setup.shown = shown;
            }
            Command::Sizes(sizes) => {
                (0..).zip(sizes).try_for_each(|(node, size)| layout.set_size(node, size))?
            }
            Command::Style(style) => self.setup.options.recipe.style = style,
            Command::TimePasses => {
                let passes = layout.try_clone()?.measure(TIMED_STEPS)?.passes;
                self.link.status().passes = passes;
            }
            Command::Skip | Command::GiveWay => {}
        }
        Ok(())
    }

    fn survey(&mut self, positions: &Positions) -> Result<Arc<Geography>> {
        let (started, before) = (Instant::now(), self.link.status().geography.clone());
        let Setup { options, shown, .. } = &self.setup;
        let geography =
            Geography::survey(&self.document, &options.recipe.style, positions, shown, &before)?;
        self.next_survey = started + SURVEY_SHARE * started.elapsed();
        Ok(geography.into())
    }

    fn publish(&mut self, layout: &mut Layout, steps: u64, time: Duration) -> Result<()> {
        let is_due = self.last_read.elapsed() > READ_BACK_EVERY;
        let needs_the_latest = self.is_paused()
            || layout.backend() != Backend::Gpu
            || self.link.status().history.is_empty();
        let requested = layout.requested_positions(is_due && !needs_the_latest)?;
        let positions = if needs_the_latest { Some(layout.positions()?) } else { requested };
        if is_due {
            self.last_read = Instant::now();
        }
        // A node in the user's hand must not wait for the land to follow it.
        _ = self.link.collect();
        let is_last = self.is_paused() && self.link.waiting.is_empty();
        let surveyed = positions.as_ref().filter(|_| is_last || Instant::now() >= self.next_survey);
        let geography = surveyed.map(|positions| self.survey(positions)).transpose()?;
        let (state, words) = (self.state, self.setup.options.hint_words);
        self.link.answer(|status| {
            status.version += 1;
            status.positions = positions.map(Arc::new).or(status.positions.take());
            status.geography = geography.unwrap_or(status.geography.clone());
            (status.buffer, status.glide) = (layout.position_buffer().cloned(), None);
            (status.state, status.progress) = (state, layout.progress());
            (status.backend, status.device) = (layout.backend(), layout.device_name());
            let warning = layout.warnings().into_iter().next().or(layout.fallback_warning());
            status.warning = warning.map(|warning| warning.worded(words));
            let rate = steps as f32 / time.as_secs_f32();
            let smoothed = status.steps_per_second + 0.3 * (rate - status.steps_per_second);
            status.steps_per_second = if status.is_paused() { 0.0 } else { smoothed };
            if steps > 0 {
                status.history.push_back(layout.progress().movement as f32);
                status.history.drain(..status.history.len().saturating_sub(HISTORY));
            }
        });
        Ok(())
    }
}
