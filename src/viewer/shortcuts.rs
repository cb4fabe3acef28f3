//! The keys, and the list of them.

use egui::{Key, Modifiers};

use super::app::{Action, App, Leaving};
use super::panel::search_box;
use super::worker::Command;
use crate::picture::Color;

type Shortcut = (Modifiers, Key, &'static str, Action);

const SHORTCUTS: [Shortcut; 20] = [
    (Modifiers::COMMAND, Key::O, "Open", App::choose_file),
    (Modifiers::COMMAND, Key::S, "Save", |app| app.save(app.question.clone())),
    (Modifiers::COMMAND, Key::Q, "Quit", |app| app.ask_to_leave(Leaving::Quit)),
    (Modifiers::COMMAND, Key::Z, "Undo", |app| {
        app.travel(!app.context.input(|input| input.modifiers.shift))
    }),
    (Modifiers::COMMAND, Key::Y, "Redo", |app| app.travel(false)),
    (Modifiers::NONE, Key::M, "ForceAtlas2 or the map", App::toggle_map),
    (Modifiers::NONE, Key::D, "2D or 3D", App::toggle_dimensions),
    (Modifiers::NONE, Key::Enter, "Skip a glide", |app| app.session.worker.send(Command::Skip)),
    (Modifiers::NONE, Key::Space, "Pause or go on", |app| app.session.toggle_pause()),
    (Modifiers::NONE, Key::N, "Take one step", |app| app.session.worker.send(Command::Step)),
    (Modifiers::NONE, Key::R, "Restart from random positions", App::restart),
    (Modifiers::NONE, Key::F, "Fit, and follow the layout", |app| app.session.follows = true),
    (Modifiers::NONE, Key::T, "Stir with the pointer, or pan", |app| app.stirs ^= true),
    (Modifiers::NONE, Key::U, "Release all fixed nodes", App::release_all),
    (Modifiers::NONE, Key::Slash, "Search", |app| {
        app.shows_panel = true;
        let is_no_text = |event: &egui::Event| !matches!(event, egui::Event::Text(_));
        app.context.input_mut(|input| input.events.retain(is_no_text));
        app.context.memory_mut(|memory| memory.request_focus(search_box()));
    }),
    (Modifiers::NONE, Key::B, "Light or dark background", |app| {
        let background = &mut app.options.recipe.style.background;
        *background = if background.is_dark() { Color::LIGHT } else { Color::DARK };
    }),
    (Modifiers::NONE, Key::P, "Hide or show the panel", |app| app.shows_panel ^= true),
    (Modifiers::NONE, Key::F12, "Save a screenshot", |app| {
        let names = (1..).map(|number| app.default_path(&format!("view-{number}.png")));
        app.screenshot_request = names.map(std::path::PathBuf::from).find(|path| !path.exists());
    }),
    (Modifiers::NONE, Key::Escape, "Select nothing", |app| {
        app.session.selected = None;
        app.session.query.clear();
        app.shows_shortcuts = false;
        app.message = None;
    }),
    (Modifiers::NONE, Key::H, "This list", |app| app.shows_shortcuts ^= true),
];

const GESTURES: [(&str, &str); 9] = [
    ("Drag", "Pan, or in 3D orbit"),
    ("Shift+drag", "Pan"),
    ("Ctrl+drag", "Stir the nodes"),
    ("Scroll", "Zoom at the pointer"),
    ("Drag a node", "Move it"),
    ("Click a node", "Keep its neighbours lit"),
    ("Right-click a node", "Fix or release it"),
    ("Click the legend", "Show only that row's nodes"),
    ("Drop a file", "Open it, with its node table if you drop both"),
];

impl App {
    pub fn obey_keys(&mut self) {
        let is_typing = self.context.egui_wants_keyboard_input() || self.has_dialog();
        for (modifiers, key, _, action) in SHORTCUTS {
            // A text field has an undo of its own.
            let is_heard = !is_typing || matches!(key, Key::S | Key::Q | Key::O | Key::F12);
            if is_heard && self.context.input_mut(|input| input.consume_key(modifiers, key)) {
                action(self);
            }
        }
        let pressed = |key| self.context.input(|input| input.key_pressed(key));
        self.shows_shortcuts ^= pressed(Key::F1) || (!is_typing && pressed(Key::Questionmark));
    }

    pub fn list_shortcuts(&mut self) {
        let keys = SHORTCUTS.map(|(modifiers, key, help, _)| {
            (self.context.format_shortcut(&egui::KeyboardShortcut::new(modifiers, key)), help)
        });
        let window =
            egui::Window::new("Shortcuts").collapsible(false).resizable(false).vscroll(true);
        let window =
            window.fixed_size([440.0, (self.context.content_rect().height() - 80.0).min(630.0)]);
        let window = window.anchor(egui::Align2::CENTER_CENTER, [0.0; 2]);
        window.open(&mut self.shows_shortcuts).show(&self.context, |ui| {
            egui::Grid::new("shortcuts").striped(true).show(ui, |ui| {
                let keys = keys.iter().map(|(key, help)| (key.as_str(), *help));
                for (input, help) in keys.chain(GESTURES) {
                    ui.strong(input);
                    ui.label(help);
                    ui.end_row();
                }
            });
        });
    }
}
