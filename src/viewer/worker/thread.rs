//! The layout's thread: it obeys, steps, and shows the result.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::link::{Command, FRAME, Link, Origin, Setup, State};
use super::moves::{Stroke, stir, welcome};
use super::placing::{Placer, filter};
use super::timing::{Rate, time_passes};
use crate::viewer::document::Document;
use crate::viewer::geography::Geography;
use crate::viewer::own_looks::drawing_of;
use crate::{Backend, Gpu, Graph, Layout, Outcome, Positions, Result, Until};

/// The GPU solver is drawn from its own buffer. Labels, picking and the camera make do with
/// positions that are read back this often.
const READ_BACK_EVERY: Duration = Duration::from_millis(200);
/// While the nodes move, finding the regions' places takes one part in this many of the time.
const SURVEY_SHARE: u32 = 8;
const HISTORY: usize = 240;
/// Within a frame, a GPU is asked this often whether it has ended its steps.
const NAP: Duration = Duration::from_millis(2);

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
    rate: Rate,
    /// The pointer's strokes that have yet to move the nodes.
    strokes: Vec<Stroke>,
    last_read: Instant,
    next_survey: Instant,
    has_surveyed: bool,
}

impl Thread {
    pub fn run(document: Document, setup: Setup, gpu: Gpu, link: Link) {
        let graph = (*document.graph).clone();
        let mut thread = Self {
            steps_per_frame: setup.steps_per_frame(),
            document,
            setup,
            gpu,
            link,
            state: State::Running,
            awaits_settling: true,
            rate: Rate::new(),
            strokes: Vec::new(),
            has_surveyed: false,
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
                thread.rate.skip();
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
        (status.history, status.geography) =
            (Default::default(), status.geography.only_colors().into());
        self.rate.skip();
        Ok(layout)
    }

    /// Obeys the waiting commands, takes a frame's worth of steps, and shows the result.
    fn turn(&mut self, layout: &mut Layout) -> Result<()> {
        let is_asked = !self.link.waiting.is_empty();
        self.link.drop_requests_for_way();
        let is_slow = self.rate.per_second * 2.0 * FRAME.as_secs_f32() < 1.0;
        let is_slow_gpu = layout.backend() == Backend::Gpu && is_slow;
        let is_shown = self.link.status().is_paused() == self.is_paused();
        let only_gives_way = is_asked && self.link.waiting.is_empty();
        if only_gives_way && is_shown && (self.is_paused() || is_slow_gpu) {
            self.link.await_command(20 * FRAME);
            return Ok(());
        }
        let (first, has_orders) = (layout.progress().iteration, !self.link.waiting.is_empty());
        while let Some(command) = self.link.next() {
            self.link.status().problem = None;
            self.obey(layout, command)?;
        }
        if !self.strokes.is_empty() {
            stir(layout, &std::mem::take(&mut self.strokes), &self.setup.shown)?;
        }
        let last = self.setup.options.pause_after;
        if !self.is_paused() && self.awaits_settling && last.is_none() && layout.awaits_refit() {
            if self.setup.options.example.is_some() {
                self.publish(layout, 0)?;
            }
            Placer::new(&mut self.link, &self.setup.options).refit(layout)?;
            self.rate.skip();
        }
        let (started, is_watched) =
            (Instant::now(), !self.setup.options.is_scripted() || last.is_none());
        match last.map(|last| last.saturating_sub(layout.progress().iteration)) {
            Some(0) => (self.state, self.setup.options.pause_after) = (State::Paused, None),
            _ if self.is_paused() => {}
            Some(left) => {
                layout.step(left.min(if is_watched { self.steps_per_frame } else { 100 }))?
            }
            None => self.advance(layout, started)?,
        }
        let steps = layout.progress().iteration.saturating_sub(first);
        if !self.is_paused() || self.state == State::Settled {
            self.rate.count(steps);
        }
        // A slow GPU may still be at the same step, and there is then nothing to draw.
        if steps > 0 || has_orders || self.is_paused() || self.link.status().positions.is_none() {
            self.publish(layout, steps)?;
        }
        if !self.is_paused() && is_watched {
            std::thread::sleep(FRAME.saturating_sub(started.elapsed()));
        }
        Ok(())
    }

    /// Takes the steps of a frame that has `started`, and pauses if the run ends.
    fn advance(&mut self, layout: &mut Layout, started: Instant) -> Result<()> {
        let until = if self.awaits_settling { Until::settled() } else { Until::iterations(0) };
        let until = until.time_limit(FRAME * 3 / 4);
        let mut outcome = layout.advance(until.max_iterations(self.steps_per_frame))?;
        while outcome == Outcome::TimeLimit && started.elapsed() + NAP < FRAME {
            std::thread::sleep(NAP);
            outcome = layout.advance(until.max_iterations(0))?;
        }
        self.state = match outcome {
            Outcome::Settled => State::Settled,
            Outcome::IterationLimit | Outcome::TimeLimit => State::Running,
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
            | Command::Stir(_)
            | Command::Filter(_)
            | Command::Grow(_)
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
                self.rate.skip();
            }
            Command::Move(node, point) => {
                // The nodes are where the user wants them, however little that suits the model.
                layout.accept_positions();
                layout.move_node(node, &point[..layout.dimensions()])?;
            }
            Command::Stir(stroke) => self.strokes.push(stroke),
            Command::Fix(node, fixed) => layout.set_fixed(node, fixed)?,
            Command::Filter(shown) => {
                filter(layout, &shown)?;
                self.setup.shown = shown;
            }
            Command::Grow(shown) => {
                filter(layout, &shown)?;
                let positions = welcome(layout, &self.setup.shown, &shown)?;
                self.link.status().positions = Some(Arc::new(positions));
                self.setup.shown = shown;
            }
            Command::Sizes(sizes) => {
                (0..).zip(sizes).try_for_each(|(node, size)| layout.set_size(node, size))?
            }
            Command::Style(style) => self.setup.options.recipe.style = style,
            Command::TimePasses => {
                let time = |backend| time_passes(layout, backend, &self.gpu).ok();
                let passes = [Backend::Cpu, Backend::Gpu].map(time);
                self.link.status().passes = passes;
                self.rate.skip();
            }
            Command::Skip | Command::GiveWay => {}
        }
        Ok(())
    }

    fn survey(&mut self, positions: &Positions) -> Result<Arc<Geography>> {
        let (started, before) = (Instant::now(), self.link.status().geography.clone());
        let Setup { options, shown, .. } = &self.setup;
        let before = std::mem::replace(&mut self.has_surveyed, true).then_some(&*before);
        let geography =
            Geography::survey(&self.document, &options.recipe.style, positions, shown, before)?;
        self.next_survey = started + SURVEY_SHARE * started.elapsed();
        Ok(geography.into())
    }

    fn publish(&mut self, layout: &mut Layout, steps: u64) -> Result<()> {
        let needs_the_latest = self.is_paused() || self.link.status().history.is_empty();
        let is_due = layout.backend() != Backend::Gpu || self.last_read.elapsed() > READ_BACK_EVERY;
        let positions = match (needs_the_latest, is_due) {
            (true, _) => Some(layout.positions()?),
            (false, true) => layout.poll_positions()?,
            (false, false) => None,
        };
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
            status.steps_per_second = self.rate.per_second;
            if steps > 0 {
                status.history.push_back(layout.progress().movement as f32);
                status.history.drain(..status.history.len().saturating_sub(HISTORY));
            }
        });
        Ok(())
    }
}
