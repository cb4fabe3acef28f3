//! Chooses a graph's file and its node table.

use std::path::{Path, PathBuf};

use egui::{Key, ScrollArea, TextEdit, Ui};

use super::caption::Caption;
use crate::map::Input;

const MOST_LISTED: usize = 2000;
const HINTS: [&str; 2] = ["The graph", "Its table of nodes, if it has one"];

#[derive(Default)]
pub struct FileDialog {
    /// Of the graph, and of its node table.
    paths: [String; 2],
    /// Which of the two a click on a file fills in.
    choosing: usize,
    folder: PathBuf,
    /// Each with whether it is a folder.
    entries: Vec<(bool, String)>,
}

impl FileDialog {
    pub fn beside(file: Option<&Path>) -> Self {
        let mut dialog = Self::default();
        let folder = file.and_then(Path::parent).filter(|folder| folder.is_dir());
        dialog.enter(folder.unwrap_or(Path::new(".")));
        dialog
    }

    fn enter(&mut self, folder: &Path) {
        self.folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        let entries = self.folder.read_dir().into_iter().flatten().flatten().take(MOST_LISTED);
        let entries = entries
            .map(|entry| (entry.path().is_dir(), entry.file_name().to_string_lossy().into_owned()));
        self.entries = entries.filter(|(_, name)| !name.starts_with('.')).collect();
        self.entries.sort_by_cached_key(|(is_folder, name)| (!is_folder, name.to_lowercase()));
        self.entries.insert(0, (true, "..".into()));
    }

    fn list(&mut self, ui: &mut Ui) {
        let mut clicked = None;
        let height = (ui.ctx().content_rect().height() - 220.0).clamp(60.0, 300.0);
        let list = ScrollArea::vertical().auto_shrink(false).max_height(height);
        list.show_rows(ui, 15.0, self.entries.len(), |ui, rows| {
            for (is_folder, name) in &self.entries[rows] {
                let (text, color) = match is_folder {
                    true => (format!("{name}/"), ui.visuals().hyperlink_color),
                    false => (name.clone(), ui.visuals().strong_text_color()),
                };
                if Caption::link(ui, text, color) {
                    clicked = Some(self.folder.join(name));
                }
            }
        });
        match clicked {
            Some(path) if path.is_dir() => self.enter(&path),
            Some(path) => self.paths[self.choosing] = path.display().to_string(),
            None => {}
        }
    }

    /// Gives the files once the user has chosen them. If they give up, it closes `ui`.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Input> {
        ui.set_width(440.0);
        ui.heading("Open");
        for (index, (path, hint)) in self.paths.iter_mut().zip(HINTS).enumerate() {
            let field = TextEdit::singleline(path).hint_text(hint).desired_width(f32::INFINITY);
            let field = ui.add(field);
            if field.has_focus() {
                self.choosing = index;
            } else if index == self.choosing && ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
        }
        ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        self.list(ui);
        let [graph, nodes] =
            self.paths.each_ref().map(|path| Some(path.trim()).filter(|path| !path.is_empty()));
        let mut opens = ui.input(|input| input.key_pressed(Key::Enter));
        ui.horizontal(|ui| {
            opens |= ui.add_enabled(graph.is_some(), egui::Button::new("Open")).clicked();
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
        Some(Input { nodes: nodes.map(Into::into), ..Input::new(graph.filter(|_| opens)?) })
    }
}
