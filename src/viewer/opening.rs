//! Opening and saving files from the window.

use std::path::{Path, PathBuf};

use super::ViewOptions;
use super::app::App;
use super::document::Document;
use super::session::Session;
use crate::map::{Draft, Input, unwatched};
use crate::picture::{ColorBy, SizeBy, Style};
use crate::{Hint, Warning};

impl App {
    /// A name in the working folder, made from the input's.
    pub fn default_path(&self, ending: &str) -> String {
        let name = self.options.input.as_ref().map(|_| self.name()).filter(|name| name != "-");
        let mut parts = name.as_deref().unwrap_or_default().split('.');
        let stem = parts.find(|part| !part.is_empty()).unwrap_or("graph");
        format!("{stem}-{ending}")
    }

    /// Opens another file. If that fails, the graph at hand stays.
    pub fn open(&mut self, path: PathBuf) {
        self.message = Some(format!("Opening {}…", path.display()));
        let mut options = ViewOptions {
            input: Some(path.clone()),
            input_arguments: Vec::new(),
            init: crate::Init::Auto,
            pause_after: None,
            ..self.options.clone()
        };
        (options.style.color_by, options.style.size_by) = (ColorBy::Community, SizeBy::Degree);
        let read = move || {
            let draft = Draft::read(&Input::new(path), &options.recipe(), unwatched)?;
            Ok((Document::new(&draft, &options)?, options))
        };
        self.in_background(read, |app, (document, options)| {
            let warnings = worded(document.draft.warnings(), options.hint_words);
            app.message = (!warnings.is_empty()).then(|| warnings.join("\n"));
            // The model may have been changed while the file was read.
            app.options = ViewOptions { model: app.options.model.clone(), ..options };
            let start =
                || Ok(Session::new(&app.gpu, app.format, &app.context, document, &app.options));
            match app.gpu.guard(start) {
                Ok(session) => {
                    app.session = session;
                    app.shot = None;
                    app.save_path = app.default_path("layout.csv");
                }
                Err(error) => app.message = Some(error.to_string()),
            }
        });
    }

    /// Saves the positions, a picture or a page, by the name's extension.
    pub fn save(&mut self) {
        let Some(positions) = self.session.status.positions.clone() else { return };
        let path = self.save_path.clone();
        let may_replace = self.replaceable.replace(path.clone()).as_ref() == Some(&path);
        if !may_replace && Path::new(&path).exists() {
            self.message = Some(format!("{path} exists. Save again to replace it"));
            return;
        }
        let Document { draft, graph, .. } = self.session.document.clone();
        let mut recipe = self.options.recipe();
        // A file keeps the regions, colours and sizes that are on the screen.
        recipe.communities = recipe.style.shows_regions();
        recipe.looks = true;
        let Style { width, height, .. } = Style::default();
        (recipe.style.width, recipe.style.height) = (width, height);
        self.message = Some(format!("Saving {path}…"));
        let hint_words = self.options.hint_words;
        let write = move || {
            let map = draft.revised(graph, recipe)?.at((*positions).clone())?;
            let notes = worded(&map.save(&path)?, hint_words);
            Ok([vec![format!("Saved {path}")], notes].concat().join("\n"))
        };
        self.in_background(write, |app, message| app.message = Some(message));
    }
}

fn worded(warnings: &[Warning], words: fn(&Hint) -> String) -> Vec<String> {
    warnings.iter().map(|warning| warning.worded(words)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Network;
    use crate::solver::gpu::tests::gpu;

    #[derive(Debug)]
    struct Dropped(PathBuf);

    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &Path {
            &self.0
        }

        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|cause| cause.to_string())
        }
    }

    /// Drops a file with this content, and draws frames until it has been read.
    fn drop_on(app: &mut App, content: &str) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, content).unwrap();
        let mut input = egui::RawInput::default();
        input.dropped_files.push(std::sync::Arc::new(Dropped(file.path().to_owned())));
        loop {
            let mut output =
                app.context.clone().run_ui(std::mem::take(&mut input), |ui| app.show(ui));
            output.textures_delta.clear();
            if !app.message.as_ref().is_some_and(|message| message.starts_with("Opening")) {
                return;
            }
        }
    }

    #[test]
    fn a_dropped_file_is_opened_and_a_bad_one_leaves_the_graph_at_hand() {
        let (graph, options) = (crate::generate::grid(2, 2).unwrap(), ViewOptions::default());
        let document = Document::of(Network::from_graph(&graph));
        let format = wgpu::TextureFormat::Rgba8Unorm;
        let mut app = App::new(gpu(), format, Default::default(), document, options);

        drop_on(&mut app, "graph { a -- b -- c }");
        assert!(app.session.document.network.ids().eq(["a", "b", "c"]));
        drop_on(&mut app, "graph { a -- }");
        assert!(app.message.as_ref().unwrap().contains("line 1"));
        assert_eq!(app.session.document.graph.node_count(), 3);

        app.options.hint_words = |hint| format!("{hint:?}");
        drop_on(&mut app, "a b -1\n");
        assert!(app.message.as_ref().unwrap().ends_with("; SettleNegativeWeights"));
        drop_on(&mut app, "left right\na b\nb c\nc d\n");
        assert!(app.message.as_ref().unwrap().ends_with("; SettleHeader"));
    }
}
