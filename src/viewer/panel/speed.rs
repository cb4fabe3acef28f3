//! The panel's account of the device and its speed.

use egui::{RichText, Slider, Ui};

use super::widgets::{line, switch};
use crate::Backend;
use crate::formats::grouped;
use crate::viewer::app::{App, placing_text};
use crate::viewer::worker::{Command, State, Status};

impl App {
    pub(super) fn pace(&mut self, ui: &mut Ui) {
        let status = &self.session.status;
        let iteration = grouped(status.progress.iteration as usize);
        let text = match status.state {
            State::Placing(share) => placing_text(share),
            State::Gliding => "Gliding; Enter skips it".into(),
            State::Running => format!(
                "{:.0} iterations and {:.0} frames a second",
                status.steps_per_second, self.frames_per_second
            ),
            State::Paused => format!("Paused after {iteration} iterations"),
            State::Settled => format!("Settled after {iteration} iterations"),
            State::AsSaved => "As it was saved, until you run it".into(),
        };
        line(ui, RichText::new(text).strong());
        ui.horizontal(|ui| {
            let backends = [Backend::Cpu, Backend::Gpu];
            let chosen =
                backends.iter().position(|&backend| backend == self.session.status.backend);
            if let Some(side) = switch(ui, ["CPU", "GPU"], chosen) {
                self.set_backend(backends[side]);
            }
            line(ui, &self.session.status.device);
        });
    }

    pub(super) fn speed(&mut self, ui: &mut Ui) {
        let session = &mut self.session;
        plot(ui, &session.status);
        let slider = Slider::new(&mut session.steps_per_frame, 1..=100).logarithmic(true);
        if ui.add(slider.text("most steps a frame")).changed() {
            session.worker.send(Command::StepsPerFrame(session.steps_per_frame));
        }
        if ui.button("Time each pass").clicked() {
            session.worker.send(Command::TimePasses);
        }
        egui::Grid::new("passes").striped(true).show(ui, |ui| {
            for (name, time) in &session.status.passes {
                ui.label(*name);
                ui.monospace(format!("{:8.2} ms", 1e3 * time.as_secs_f64()));
                ui.end_row();
            }
        });
    }
}

/// The mean movement of the nodes over the last frames, on a logarithmic scale.
fn plot(ui: &mut Ui, status: &Status) {
    let (response, painter) =
        ui.allocate_painter(egui::vec2(ui.available_width(), 48.0), egui::Sense::hover());
    painter.rect_filled(response.rect, 3.0, ui.visuals().extreme_bg_color);
    let logarithms: Vec<_> =
        status.history.iter().map(|movement| movement.max(1e-9).log10()).collect();
    let low = logarithms.iter().copied().fold(f32::MAX, f32::min);
    let high = logarithms.iter().copied().fold(f32::MIN, f32::max);
    let point = |(index, value): (usize, &f32)| {
        let x = index as f32 / logarithms.len() as f32;
        let y = (high - value) / (high - low).max(1.0);
        response.rect.shrink(4.0).lerp_inside(egui::vec2(x, y))
    };
    let stroke = egui::Stroke::new(1.3, egui::Color32::from_rgb(47, 128, 237));
    painter.line(logarithms.iter().enumerate().map(point).collect(), stroke);
    let caption = format!("movement {:.3}", status.progress.movement);
    let corner = response.rect.left_bottom() + egui::vec2(5.0, -2.0);
    let font = egui::FontId::proportional(12.0);
    painter.text(corner, egui::Align2::LEFT_BOTTOM, caption, font, ui.visuals().text_color());
}
