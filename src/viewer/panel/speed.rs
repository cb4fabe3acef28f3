//! The panel's account of the device and its speed.

use std::time::Duration;

use egui::{Align2, Color32, FontId, Rect, RichText, Slider, Ui, vec2};

use super::widgets::{line, switch};
use crate::Backend;
use crate::formats::grouped;
use crate::viewer::app::{App, placing_text};
use crate::viewer::worker::{Command, PASSES, State, Status};

/// In points: the height of a pass's row, and the length of the longest bar.
const ROW: f32 = 16.0;
const BAR: f32 = 120.0;
const BAR_COLORS: [Color32; 2] = [Color32::from_rgb(222, 135, 30), Color32::from_rgb(70, 145, 240)];

impl App {
    pub(super) fn pace(&mut self, ui: &mut Ui) {
        let status = &self.session.status;
        let iteration = grouped(status.progress.iteration as usize);
        let text = match status.state {
            State::Placing(share) => placing_text(share),
            State::Gliding => "Gliding; Enter skips it".into(),
            State::Running => format!("Running iteration {iteration}"),
            State::Paused => format!("Paused at iteration {iteration}"),
            State::Settled => format!("Settled at iteration {iteration}"),
            State::AsSaved => "As it was saved, until you run it".into(),
        };
        line(ui, RichText::new(text).strong());
        let (steps, frames) = (status.steps_per_second, self.frames_per_second);
        let rates = format!("{steps:.0} steps and {frames:.0} frames a second");
        line(
            ui,
            match status.is_paused() {
                true if steps == 0.0 => "Its speed shows while it runs".into(),
                true => format!("It ran at {rates}"),
                false => rates,
            },
        );
        ui.horizontal(|ui| {
            let backends = [Backend::Cpu, Backend::Gpu];
            let chosen =
                backends.iter().position(|&backend| backend == self.session.status.backend);
            if let Some(side) = switch(ui, ["CPU", "GPU"], chosen) {
                self.set_backend(backends[side]);
            }
            line(ui, &self.session.status.device);
        });
        self.bars(ui);
    }

    pub(super) fn speed(&mut self, ui: &mut Ui) {
        let session = &mut self.session;
        plot(ui, &session.status);
        let slider = Slider::new(&mut session.steps_per_frame, 1..=100).logarithmic(true);
        if ui.add(slider.text("most steps a frame")).changed() {
            session.worker.send(Command::StepsPerFrame(session.steps_per_frame));
        }
    }

    /// The time of each pass, on the CPU and on the GPU, to one scale.
    fn bars(&mut self, ui: &mut Ui) {
        let times = self.session.status.passes;
        let names = ["CPU", if self.gpu.is_software() { "software GPU" } else { "GPU" }];
        ui.horizontal(|ui| {
            if ui.small_button("Time").on_hover_text("Time a step on both, pass by pass").clicked()
            {
                self.session.worker.send(Command::TimePasses);
            }
            for ((name, times), color) in names.into_iter().zip(times).zip(BAR_COLORS) {
                let whole =
                    times.map(|own| milliseconds(own.iter().sum()) + " ms").unwrap_or_default();
                ui.label(RichText::new(format!("{name} {whole}")).color(color));
            }
        });
        let longest = times.iter().flatten().flatten().max().copied().unwrap_or_default();
        let width = ui.available_width().min(ui.clip_rect().right() - ui.cursor().left());
        let width = width - ui.spacing().scroll.bar_width;
        let size = vec2(width, ROW * PASSES.len() as f32);
        let (response, painter) = ui.allocate_painter(size, egui::Sense::hover());
        let write = |at, anchor, text: &str, color| {
            painter.text(at, anchor, text, FontId::proportional(12.0), color)
        };
        for (row, (name, _)) in PASSES.into_iter().enumerate() {
            let left = response.rect.min + vec2(0.0, ROW * (row as f32 + 0.5));
            write(left, Align2::LEFT_CENTER, name, ui.visuals().text_color());
            for (side, times) in
                times.iter().enumerate().filter_map(|(side, own)| Some((side, (*own)?)))
            {
                let length = (BAR * times[row].div_duration_f32(longest)).max(1.0);
                let corner = left + vec2(72.0, 6.0 * side as f32 - 5.5);
                painter.rect_filled(
                    Rect::from_min_size(corner, vec2(length, 5.0)),
                    1.0,
                    BAR_COLORS[side],
                );
                let right = left + vec2(size.x - 40.0 * (1 - side) as f32, 0.0);
                write(right, Align2::RIGHT_CENTER, &milliseconds(times[row]), BAR_COLORS[side]);
            }
        }
    }
}

fn milliseconds(time: Duration) -> String {
    let time = 1e3 * time.as_secs_f64();
    format!("{time:.0$}", if time < 1.0 { 2 } else { usize::from(time < 100.0) })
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
