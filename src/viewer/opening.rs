//! Puts another graph in the window.

use std::path::PathBuf;

use super::ViewOptions;
use super::app::{App, Leaving, WHOLE, worded};
use super::document::Document;
use super::examples::Example;
use super::own_looks::drawing_of;
use super::session::{Session, Start};
use crate::map::{Draft, Input, Recipe, unwatched};
use crate::picture::{ColorBy, SizeBy};
use crate::{Backend, Init, Result};

impl App {
    /// Of two files, the one whose name says so is the node table.
    pub fn take_dropped(&mut self, mut paths: Vec<PathBuf>) {
        let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_ascii_lowercase();
        paths.sort_by_key(|path| name(path).to_string_lossy().contains("node"));
        let mut paths = paths.into_iter();
        if let Some(graph) = paths.next() {
            let input = Input { nodes: paths.next(), ..Input::new(graph) };
            self.ask_to_leave(Leaving::Open(input.into()));
        }
    }

    pub fn leave(&mut self, leaving: Leaving) {
        self.question = None;
        match leaving {
            Leaving::Quit => self.is_closing = true,
            Leaving::Open(input) => {
                self.message = Some(format!("Opening {}…", input.path.display()));
                let nodes = input
                    .nodes
                    .iter()
                    .flat_map(|nodes| ["--nodes".into(), nodes.display().to_string()]);
                self.load(Some(input.path.clone()), nodes.collect(), None, move |recipe| {
                    Draft::read(&input, recipe, unwatched)
                });
            }
            Leaving::Example(example, edges) => {
                self.message = Some("Generating…".into());
                self.load(None, Vec::new(), Some(example), move |recipe| {
                    Draft::new(example.network(edges, recipe.seed)?, recipe, unwatched)
                });
            }
        }
    }

    /// If it fails, the graph at hand stays.
    fn load(
        &mut self,
        input: Option<PathBuf>,
        input_arguments: Vec<String>,
        example: Option<Example>,
        read: impl FnOnce(&Recipe) -> Result<Draft> + Send + 'static,
    ) {
        let mut options = ViewOptions {
            input,
            input_arguments,
            example,
            pause_after: None,
            own_looks: true,
            ..self.options.clone()
        };
        if self.options.example == Some(Example::Mesh) {
            (options.recipe.style.labels, options.recipe.style.legend) = (None, true);
        }
        self.seeks_size = false;
        let read = move || {
            let (recipe, usual) = (&mut options.recipe, Recipe::layout());
            // The regions wait until it is known whether the file has its own.
            let plain = Recipe { seed: recipe.seed, backend: Backend::Cpu, ..usual.clone() };
            let draft = read(&plain)?;
            recipe.init = Init::Auto;
            (recipe.style.color_by, recipe.style.size_by) = (ColorBy::Community, SizeBy::Degree);
            // A drawing has its own model and dimensions, whatever those of the last graph were.
            if drawing_of(draft.graph()).is_some() {
                (recipe.model, recipe.dimensions) = (usual.model, usual.dimensions);
                recipe.style.atlas = false;
            }
            Ok(Start::of(Document::new(&draft, &mut options)?, options))
        };
        self.in_background(read, |app, start: Result<Start>| {
            let (start, App { gpu, format, context, .. }) = (start?, &*app);
            let options = start.setup.options.clone();
            let warnings = worded(start.document.draft.warnings(), options.hint_words);
            app.session = gpu.guard(|| Ok(Session::new(gpu, *format, context, start)))?;
            (app.options, app.view, app.revision) = (options, None, app.revision + 1);
            app.message = (!warnings.is_empty()).then(|| warnings.join("\n"));
            app.save_path = app.default_path(WHOLE);
            app.open_demo();
            Ok(())
        });
    }
}
