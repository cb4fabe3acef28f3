//! What the window keeps when its device is lost.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use super::ViewOptions;
use super::app::App;
use super::camera::Camera;
use super::document::Document;
use super::worker::Command;
use crate::graph::Start;
use crate::{Backend, Error, Init, Positions};

pub struct Rescue {
    document: Document,
    options: ViewOptions,
    /// As last read, which on a GPU is a fraction of a second ago.
    positions: Option<Arc<Positions>>,
    fixed: BTreeSet<usize>,
    degrees: RangeInclusive<usize>,
    sizes: Option<(f32, f32)>,
    camera: Camera,
    follows: bool,
    selected: Option<usize>,
    is_paused: bool,
    /// A name that no file has yet.
    path: Option<String>,
}

impl Rescue {
    pub fn of(app: &App) -> Self {
        let session = &app.session;
        let mut paths = (1..1000).map(|number| app.default_path(&format!("rescued-{number}.csv")));
        // The new layout counts its steps from zero.
        let left = |steps: u64| steps.checked_sub(session.status.progress.iteration);
        let pause_after = app.options.pause_after.and_then(left);
        Self {
            document: session.document.clone(),
            options: ViewOptions { pause_after, ..app.options.clone() },
            positions: session.worker.status().positions,
            fixed: session.fixed.clone(),
            degrees: session.degrees.clone(),
            sizes: session.sizes,
            camera: session.camera,
            follows: session.follows,
            selected: session.selected,
            is_paused: session.status.is_paused,
            path: paths.find(|path| !Path::new(path).exists()),
        }
    }

    /// What a new session starts from. It runs on the CPU, since the GPU solver may be at fault.
    pub fn start(&self) -> (Document, ViewOptions) {
        let (mut document, mut options) = (self.document.clone(), self.options.clone());
        if options.backend != Backend::Reference {
            options.backend = Backend::Cpu;
        }
        if let Some(positions) = &self.positions {
            let graph = Arc::make_mut(&mut document.graph);
            options.pack = options.pack.or(graph.start.is_none().then_some(true));
            options.init = Init::Auto;
            options.pause_after = if self.is_paused { Some(0) } else { options.pause_after };
            let placed = vec![true; positions.len()];
            graph.start = Some(Start { positions: (**positions).clone(), placed });
            for (node, traits) in graph.traits.iter_mut().enumerate() {
                traits.fixed = self.fixed.contains(&node);
            }
        }
        (document, options)
    }

    pub fn restore(self, app: &mut App) {
        let session = &mut app.session;
        session.sizes = self.sizes;
        session.camera = self.camera;
        session.follows = self.follows;
        session.selected = self.selected;
        if session.degrees != self.degrees {
            session.filter(self.degrees);
            session.worker.send(Command::Pause(self.is_paused));
        }
        app.message = Some("The GPU failed. The layout goes on on the CPU".into());
    }

    /// When no device is left to draw with, saves the positions, and says where in the error.
    pub fn save(&self, cause: &Error) -> Error {
        let saved = self.positions.as_ref().zip(self.path.as_ref()).map(|(positions, path)| {
            match self.document.draft.at((**positions).clone()).and_then(|map| map.save(path)) {
                Ok(_) => format!("; the layout was saved as {path}"),
                Err(error) => format!("; the layout could not be saved: {error}"),
            }
        });
        Error::Unsupported(format!("{cause}{}", saved.unwrap_or_default()))
    }
}
