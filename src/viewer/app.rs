//! The window's state, and the actions that the panel and the keys share.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use super::ViewOptions;
use super::examples::Example;
use super::file_dialog::FileDialog;
use super::layers::View;
use super::session::{Session, Start};
use super::worker::{Command, State};
use crate::map::Input;
use crate::picture::Style;
use crate::picture::scene::shapes::Area;
use crate::{Error, Gpu, Hint, Result, Warning};

/// How the name of the usual file ends. It holds all that the window needs to open as it was left.
pub const WHOLE: &str = "layout.gexf";

/// What a button or a key does.
pub type Action = fn(&mut App);

/// Slow work runs on a thread, and hands back what to do with its result.
type Finish = Box<dyn FnOnce(&mut App) -> Result<()> + Send>;

/// What the user leaves the graph at hand for.
#[derive(Clone, Debug)]
pub enum Leaving {
    Quit,
    Open(Box<Input>),
    /// With its number of edges.
    Example(Example, usize),
}

pub struct App {
    pub gpu: Gpu,
    pub format: wgpu::TextureFormat,
    pub context: egui::Context,
    /// The settings as they stand now.
    pub options: ViewOptions,
    pub session: Session,
    /// Whether the demo's graph may still be replaced by as large a one as the device can animate.
    pub seeks_size: bool,
    /// When the growing network last got new members.
    pub last_batch: Instant,
    /// Whether a drag stirs the nodes, and does not pan.
    pub stirs: bool,
    /// This frame's view, once there are positions.
    pub view: Option<View>,
    /// The legend's rows that can be clicked.
    pub legend_rows: Vec<(Area, usize)>,
    pub file_dialog: Option<FileDialog>,
    /// What waits for the user to say whether their changes are to be saved.
    pub question: Option<Leaving>,
    /// In pixels, of a saved picture.
    pub picture_width: u32,
    pub message: Option<String>,
    pub save_path: String,
    /// The file that saving may replace: one that was saved before, or warned of.
    pub replaceable: Option<String>,
    pub shows_panel: bool,
    pub shows_shortcuts: bool,
    pub frames_per_second: f32,
    pub is_closing: bool,
    pub screenshot_request: Option<PathBuf>,
    /// Rises with each new style or graph, so that work on an earlier one is dropped.
    pub revision: u64,
    told_device: String,
    frames: u64,
    last_frame: Instant,
    finished: (Sender<Finish>, Receiver<Finish>),
    jobs: Vec<std::thread::JoinHandle<()>>,
}

impl App {
    pub fn new(
        gpu: &Gpu,
        format: wgpu::TextureFormat,
        context: egui::Context,
        start: Start,
    ) -> Self {
        // A blinking cursor would keep a paused window drawing.
        context.all_styles_mut(|style| style.visuals.text_cursor.blink = false);
        // The bundled font is a light one, which egui's own greys would leave hard to read.
        for (theme, grey) in [(egui::Theme::Dark, 205), (egui::Theme::Light, 40)] {
            context.style_mut_of(theme, |style| {
                style.visuals.widgets.noninteractive.fg_stroke.color =
                    egui::Color32::from_gray(grey)
            });
        }
        let options = start.setup.options.clone();
        let mut app = Self {
            session: Session::new(gpu, format, &context, start),
            seeks_size: options.example == Some(Example::Communities) && !options.is_scripted(),
            last_batch: Instant::now(),
            stirs: false,
            gpu: gpu.clone(),
            format,
            context,
            options,
            view: None,
            legend_rows: Vec::new(),
            file_dialog: None,
            question: None,
            picture_width: Style::default().width,
            message: None,
            save_path: String::new(),
            replaceable: None,
            shows_panel: true,
            shows_shortcuts: false,
            frames_per_second: 0.0,
            is_closing: false,
            screenshot_request: None,
            revision: 0,
            told_device: String::new(),
            frames: 0,
            last_frame: Instant::now(),
            finished: mpsc::channel(),
            jobs: Vec::new(),
        };
        app.save_path = app.default_path(WHOLE);
        app.open_demo();
        app
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        while let Ok(finish) = self.finished.1.try_recv() {
            if let Err(error) = finish(self) {
                self.message = Some(error.worded(self.options.hint_words));
            }
        }
        self.take_dropped(ui.input(|input| {
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect()
        }));
        let is_dark = self.options.recipe.style.background.is_dark();
        self.context.set_theme(if is_dark { egui::Theme::Dark } else { egui::Theme::Light });
        self.obey_keys();
        if self.shows_panel {
            self.panel(ui);
        }
        self.session.catch_up(&self.options.recipe.style);
        self.go_on_with_demo();
        let device = &self.session.status.device;
        if !device.is_empty() && *device != self.told_device {
            (self.options.on_device)(device);
            self.told_device.clone_from(device);
        }
        self.canvas(ui);
        self.dialogs();
        self.list_shortcuts();
    }

    /// Whether the layout has paused with nothing left to obey, and no other work is under way.
    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        let status = &self.session.status;
        status.is_paused()
            && status.unanswered == 0
            && self.jobs.iter().all(|job| job.is_finished())
    }

    pub fn name(&self) -> String {
        let name = self.options.input.as_deref().and_then(Path::file_name);
        let title = self.options.example.map_or("generated graph", Example::title);
        name.map_or(title.into(), |name| name.to_string_lossy().into())
    }

    pub fn title(&self) -> String {
        let status = &self.session.status;
        let state = match status.state {
            _ if status.positions.is_none() => "placing",
            State::Placing(_) | State::Gliding => "placing",
            State::Running => "running",
            _ => &format!("paused at iteration {}", status.progress.iteration),
        };
        format!("{} - {state} - forcemap", self.name())
    }

    pub fn note_frame(&mut self, drawing_time: Duration) {
        self.session.layers.note_frame_time(drawing_time);
        let interval = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        let rate = interval.as_secs_f32().max(1e-3).recip();
        // A window at rest draws only when it is asked to.
        if !self.session.status.is_paused() {
            self.frames_per_second += 0.2 * (rate - self.frames_per_second);
        }
        let is_unfinished = self.view.is_some() && !self.session.layers.is_complete();
        if is_unfinished || self.is_counting_frames() {
            self.context.request_repaint();
        }
    }

    fn is_counting_frames(&self) -> bool {
        let awaits_pause = self.options.pause_after.is_some() && !self.session.status.is_paused();
        self.options.frames.is_some() && self.view.is_some() && !awaits_pause
    }

    /// Counts this frame, and says where to save it if it is to be saved.
    pub fn take_screenshot_request(&mut self) -> Result<Option<PathBuf>> {
        if let (Some(problem), Some(_)) = (&self.session.status.problem, self.options.frames) {
            return Err(Error::Unsupported(problem.clone()));
        }
        self.frames += u64::from(self.is_counting_frames());
        if self.is_counting_frames() && self.options.frames <= Some(self.frames) {
            self.is_closing = true;
            return Ok(self.options.screenshot.clone());
        }
        Ok(self.screenshot_request.take())
    }

    pub fn note_screenshot(&mut self, saved: Result<()>, path: &Path) -> Result<()> {
        let success = format!("Saved {}", path.display());
        self.message = Some(saved.as_ref().err().map_or(success, Error::to_string));
        if self.is_closing { saved } else { Ok(()) }
    }

    pub fn in_background<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        finish: impl FnOnce(&mut Self, T) -> Result<()> + Send + 'static,
    ) {
        let (finished, context) = (self.finished.0.clone(), self.context.clone());
        self.jobs.retain(|job| !job.is_finished());
        self.jobs.push(std::thread::spawn(move || {
            let result = work();
            _ = finished.send(Box::new(move |app| finish(app, result)));
            context.request_repaint();
        }));
    }

    /// Follows a change of what colour, size or the edges show.
    pub fn restyle(&mut self) {
        let (document, recipe) = (self.session.document.clone(), self.options.recipe.clone());
        self.session.worker.send(Command::Style(recipe.style.clone()));
        self.revision += 1;
        let (revision, work) = (self.revision, move || document.restyled(recipe));
        self.in_background(work, move |app, document| {
            if revision == app.revision {
                app.session.document = document?;
                app.session.refresh_looks();
            }
            Ok(())
        });
    }
}

pub fn placing_text(share: f32) -> String {
    format!("Placing the nodes: {:.0}%", 100.0 * share)
}

pub fn worded(warnings: &[Warning], words: fn(&Hint) -> String) -> Vec<String> {
    warnings.iter().map(|warning| warning.worded(words)).collect()
}

impl Drop for App {
    /// A file that is being saved is finished first.
    fn drop(&mut self) {
        self.jobs.drain(..).for_each(|job| _ = job.join());
    }
}
