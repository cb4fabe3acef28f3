//! The dialog that opens files, and the question before unsaved work is lost.

use egui::{Id, Modal, TextEdit};

use super::app::{App, Leaving, WHOLE};
use super::file_dialog::FileDialog;
use crate::picture::Painter;

impl App {
    pub fn choose_file(&mut self) {
        self.file_dialog = Some(FileDialog::beside(self.options.input.as_deref()));
    }

    /// Asks first, if that would lose what the user has done by hand. Asked to quit twice, it does.
    pub fn ask_to_leave(&mut self, leaving: Leaving) {
        let insists = matches!((&self.question, &leaving), (Some(Leaving::Quit), Leaving::Quit));
        match self.session.has_handiwork && !self.options.is_scripted() && !insists {
            true => self.question = Some(leaving),
            false => self.leave(leaving),
        }
        self.context.request_repaint();
    }

    pub fn has_dialog(&self) -> bool {
        self.file_dialog.is_some() || self.question.is_some()
    }

    pub fn dialogs(&mut self) {
        if let Some(mut dialog) = self.file_dialog.take() {
            let modal = Modal::new(Id::unique("open")).show(&self.context, |ui| dialog.show(ui));
            let is_closed = modal.should_close();
            match modal.inner {
                Some(input) => self.ask_to_leave(Leaving::Open(input.into())),
                None if !is_closed => self.file_dialog = Some(dialog),
                None => {}
            }
        } else if let Some(leaving) = self.question.take() {
            self.ask(leaving);
        }
    }

    fn ask(&mut self, leaving: Leaving) {
        if Painter::can_save(&self.save_path) {
            self.save_path = self.default_path(WHOLE);
        }
        let modal = Modal::new(Id::unique("question")).show(&self.context, |ui| {
            ui.set_width(340.0);
            ui.heading("Save your changes?");
            ui.label("You have moved or fixed nodes since the positions were last saved.");
            ui.add(TextEdit::singleline(&mut self.save_path).desired_width(f32::INFINITY));
            ui.horizontal(|ui| {
                ["Save", "Don't save", "Cancel"].map(|name| ui.button(name).clicked())
            })
            .inner
        });
        match modal.inner {
            [true, ..] => self.save(Some(leaving)),
            [_, true, _] => self.leave(leaving),
            [.., false] if !modal.should_close() => self.question = Some(leaving),
            _ => {}
        }
    }
}
