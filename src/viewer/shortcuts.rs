//! The keys, and the list of them.

use egui::{Key, Modifiers};

use super::app::{Action, App};
use super::panel::search_box;
use super::worker::Command;
use crate::picture::Color;

type Shortcut = (Modifiers, Key, &'static str, Action);

const SHORTCUTS: [Shortcut; 13] = [
    (Modifiers::COMMAND, Key::S, "Save", App::save),
    (Modifiers::COMMAND, Key::Q, "Quit", |app| app.is_closing = true),
    (Modifiers::NONE, Key::Space, "Pause or go on", |app| app.session.toggle_pause()),
    (Modifiers::NONE, Key::N, "Take one step", |app| app.session.worker.send(Command::Step)),
    (Modifiers::NONE, Key::R, "Restart from random positions", App::restart),
    (Modifiers::NONE, Key::F, "Fit, and follow the layout", |app| app.session.follows = true),
    (Modifiers::NONE, Key::U, "Release all fixed nodes", |app| app.session.release_all()),
    (Modifiers::NONE, Key::Slash, "Search", |app| {
        app.shows_panel = true;
        let is_no_text = |event: &egui::Event| !matches!(event, egui::Event::Text(_));
        app.context.input_mut(|input| input.events.retain(is_no_text));
        app.context.memory_mut(|memory| memory.request_focus(search_box()));
    }),
    (Modifiers::NONE, Key::B, "Light or dark background", |app| {
        let background = &mut app.options.style.background;
        *background = if background.is_dark() { Color::LIGHT } else { Color::DARK };
    }),
    (Modifiers::NONE, Key::P, "Hide or show the panel", |app| app.shows_panel ^= true),
    (Modifiers::NONE, Key::F12, "Save a screenshot", |app| {
        let names = (1..).map(|number| app.default_path(&format!("view-{number}.png")));
        app.screenshot_request = names.map(std::path::PathBuf::from).find(|path| !path.exists());
    }),
    (Modifiers::NONE, Key::Escape, "Select nothing", |app| {
        app.session.selected = None;
        app.shows_shortcuts = false;
        app.message = None;
    }),
    (Modifiers::NONE, Key::H, "This list", |app| app.shows_shortcuts ^= true),
];

const GESTURES: [(&str, &str); 7] = [
    ("Drag", "Pan, or in 3D orbit"),
    ("Shift+drag", "Pan"),
    ("Scroll", "Zoom at the pointer"),
    ("Drag a node", "Move it"),
    ("Click a node", "Keep its neighbours lit"),
    ("Right-click a node", "Fix or release it"),
    ("Drop a file", "Open it"),
];

impl App {
    pub fn obey_keys(&mut self) {
        let is_typing = self.context.egui_wants_keyboard_input();
        for (modifiers, key, _, action) in SHORTCUTS {
            let is_heard = !is_typing || modifiers.any();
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
        let window = egui::Window::new("Shortcuts").collapsible(false).resizable(false);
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
