//! What the window keeps when its device is lost.

use std::path::Path;

use super::ViewOptions;
use super::app::App;
use super::history::{History, Moment};
use super::session::Start;
use super::worker::Origin;
use crate::{Backend, Error};

pub struct Rescue {
    pub start: Start,
    /// There is none if the nodes had no places yet.
    moment: Option<Moment>,
    history: History,
    has_handiwork: bool,
    sizes: Option<(f32, f32)>,
    selected: Option<usize>,
    /// A name that no file has yet.
    path: Option<String>,
}

impl Rescue {
    /// The layout will go on on the CPU, since the GPU solver may be at fault.
    pub fn of(app: &App) -> Self {
        let (session, moment) = (&app.session, app.now());
        let mut paths = (1..1000).map(|number| app.default_path(&format!("rescued-{number}.csv")));
        // The new layout counts its steps from zero.
        let left = |steps: u64| steps.checked_sub(session.status.progress.iteration);
        let pause_after = app.options.pause_after.and_then(left);
        let mut options = ViewOptions { pause_after, ..app.options.clone() };
        if options.recipe.backend != Backend::Reference {
            options.recipe.backend = Backend::Cpu;
        }
        let mut start = Start::of(session.document.clone(), options.clone());
        if let Some(Moment { positions, filter, .. }) = moment.clone() {
            let origin = Origin::Earlier { positions, is_paused: session.status.is_paused() };
            (start.setup, start.filter) = (session.setup(&options, origin), filter);
        }
        Self {
            start,
            moment,
            history: session.history.clone(),
            has_handiwork: session.has_handiwork,
            sizes: session.sizes,
            selected: session.selected,
            path: paths.find(|path| !Path::new(path).exists()),
        }
    }

    pub fn restore(self, app: &mut App) {
        let session = &mut app.session;
        (session.history, session.has_handiwork) = (self.history, self.has_handiwork);
        (session.sizes, session.selected) = (self.sizes, self.selected);
        if let Some(moment) = self.moment {
            (session.camera, session.follows) = (moment.camera, moment.follows);
        }
        app.message = Some("The GPU failed. The layout goes on on the CPU".into());
    }

    /// When no device is left to draw with, saves the positions, and says where in the error.
    pub fn save(&self, cause: &Error) -> Error {
        let saved = self.moment.as_ref().zip(self.path.as_ref()).map(|(moment, path)| {
            let map = self.start.document.draft.at((*moment.positions).clone());
            match map.and_then(|map| map.save(path)) {
                Ok(_) => format!("; the layout was saved as {path}"),
                Err(error) => format!("; the layout could not be saved: {error}"),
            }
        });
        Error::Unsupported(format!("{cause}{}", saved.unwrap_or_default()))
    }
}
