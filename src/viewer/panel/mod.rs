//! The side panel.

use egui::{CollapsingHeader, ComboBox, RichText, Slider, SliderClamping, TextEdit, Ui};

use super::app::{Action, App};
use super::caption::Caption;
use super::document::Document;
use super::session::Session;
use super::worker::{Command, Status};
use crate::picture::text::labels::shorten;
use crate::picture::{Color, ColorBy, SizeBy};
use crate::{Model, Setting, Value};

const WIDTH: f32 = 290.0;

pub fn search_box() -> egui::Id {
    egui::Id::unique("search")
}

impl App {
    pub fn panel(&mut self, ui: &mut Ui) {
        egui::Panel::left("panel").resizable(false).exact_size(WIDTH).show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| {
                ui.spacing_mut().slider_width = 64.0;
                self.overview(ui);
                self.search(ui);
                let open = |title| CollapsingHeader::new(title).default_open(true);
                open("Appearance").show(ui, |ui| self.appearance(ui));
                CollapsingHeader::new("Filter").show(ui, |ui| self.filter(ui));
                CollapsingHeader::new("Save").show(ui, |ui| self.saving(ui));
                open("Forces").show(ui, |ui| self.forces(ui));
            });
        });
    }

    fn overview(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);
        ui.add(egui::Label::new(RichText::new(self.name()).heading().strong()).truncate());
        let graph = &self.session.document.graph;
        let status = self.session.status.clone();
        ui.label(format!("{} nodes, {} edges", graph.node_count(), graph.edge_count()));
        ui.weak(&status.device);
        ui.horizontal(|ui| {
            let buttons: [(&str, Action); 5] = [
                (if status.is_paused { "Run" } else { "Pause" }, |app| app.session.toggle_pause()),
                ("Step", |app| app.session.worker.send(Command::Step)),
                ("Restart", Self::restart),
                ("Fit", |app| app.session.follows = true),
                ("Keys (H)", |app| app.shows_shortcuts ^= true),
            ];
            for (name, action) in buttons {
                if ui.button(name).clicked() {
                    action(self);
                }
            }
        });
        plot(ui, &status);
        let (steps, frames) = (status.steps_per_second, self.frames_per_second);
        let rates = format!("{steps:.0} a second, {frames:.0} frames a second");
        let pace = if status.is_paused { "paused" } else { &rates };
        ui.label(format!("Iteration {}: {pace}", status.progress.iteration));
        let slider = Slider::new(&mut self.session.steps_per_frame, 1..=100).logarithmic(true);
        if ui.add(slider.text("most steps a frame")).changed() {
            self.session.worker.send(Command::StepsPerFrame(self.session.steps_per_frame));
        }
        ui.separator();
    }

    fn search(&mut self, ui: &mut Ui) {
        let session = &mut self.session;
        let field = TextEdit::singleline(&mut session.query).id(search_box());
        let field = ui.add(field.hint_text("Search by id or label").desired_width(f32::INFINITY));
        if field.changed() {
            session.matches = session.document.search(&session.query, 6);
        }
        let is_entered =
            field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let mut chosen = session.matches.first().copied().filter(|_| is_entered);
        for &node in &session.matches {
            let label = shorten(session.document.network.labels()(node));
            let link = Caption::show(ui, label, ui.visuals().hyperlink_color);
            if link.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                chosen = Some(node);
            }
        }
        if session.matches.is_empty() && !session.query.trim().is_empty() {
            ui.weak("No node matches");
        }
        if let Some(node) = chosen {
            session.go_to(node);
        }
        if let Some(node) = session.selected {
            describe(ui, session, node);
        }
        if !session.fixed.is_empty()
            && ui.button(format!("Release all {} fixed nodes", session.fixed.len())).clicked()
        {
            session.release_all();
        }
    }

    fn appearance(&mut self, ui: &mut Ui) {
        let (style, attributes) = (&mut self.options.style, &self.session.document.attributes);
        let colors = attributes.iter().map(|(name, _)| ColorBy::Attribute(name.clone()));
        let colors = [ColorBy::Community, ColorBy::Degree, ColorBy::None].into_iter().chain(colors);
        let numeric = attributes.iter().filter(|(_, is_numeric)| *is_numeric);
        let sizes = numeric.map(|(name, _)| SizeBy::Attribute(name.clone()));
        let sizes = [SizeBy::Degree, SizeBy::Layout, SizeBy::None].into_iter().chain(sizes);
        let mut changed = choose(ui, "colour", &mut style.color_by, colors);
        changed |= choose(ui, "size", &mut style.size_by, sizes);
        let labels = Slider::new(&mut style.labels, 0..=300).clamping(SliderClamping::Edits);
        ui.add(labels.text("labels"));
        ui.horizontal(|ui| {
            ui.selectable_value(&mut style.background, Color::DARK, "dark");
            ui.selectable_value(&mut style.background, Color::LIGHT, "light");
            ui.checkbox(&mut style.legend, "legend");
        });
        ui.horizontal(|ui| {
            changed |= ui.checkbox(&mut style.arrows, "arrows").changed();
            changed |= ui.checkbox(&mut style.edge_widths, "weights as widths").changed();
        });
        if changed {
            self.restyle();
        }
    }

    fn filter(&mut self, ui: &mut Ui) {
        let (mut least, mut most) = self.session.degrees.clone().into_inner();
        let all = 0..=self.session.document.max_degree;
        let mut slide = |degree: &mut _, label| {
            ui.add(Slider::new(degree, all.clone()).logarithmic(true).text(label)).changed()
        };
        if slide(&mut least, "least degree") | slide(&mut most, "greatest degree") {
            self.session.filter(least..=most);
        }
        help(ui, "Hidden nodes leave the layout too.");
    }

    fn saving(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.add(TextEdit::singleline(&mut self.save_path).desired_width(190.0));
            if ui.button("Save").clicked() {
                self.save();
            }
        });
        let formats =
            "Positions: csv, gexf, graphml, json or dot. A picture: png or svg. A web page: html.";
        help(ui, formats);
        let Some(command_for) = self.options.command_for else { return };
        let command = command_for(&self.options, self.session.sizes);
        ui.label(RichText::new(&command).monospace());
        if ui.button("Copy this command").clicked() {
            self.context.copy_text(command);
        }
    }

    fn forces(&mut self, ui: &mut Ui) {
        let (mut model, mut name) = (self.options.model.clone(), self.options.model.name());
        if choose(ui, "model", &mut name, Model::all().iter().map(Model::name)) {
            model = name.parse().unwrap_or(model);
        }
        for setting in model.settings() {
            let changed = edit(ui, &setting).map(|value| model.set(setting.name, value));
            if let Some(Err(error)) = changed {
                self.message = Some(error.to_string());
            }
            help(ui, setting.help);
        }
        if ui.button("Back to the defaults").clicked() {
            model = name.parse().unwrap_or(model);
        }
        if model != self.options.model {
            self.set_model(model);
        }
    }
}

/// The chosen node's id, degree and attributes.
fn describe(ui: &mut Ui, session: &mut Session, node: usize) {
    let Document { network, graph, .. } = &session.document;
    let degree = graph.csr.degree(node).to_string();
    let rows =
        [("id", network.id(node)), ("degree", &degree)].into_iter().chain(network.values_of(node));
    egui::Grid::new("attributes").show(ui, |ui| {
        for (name, value) in rows {
            Caption::show(ui, shorten(name), ui.visuals().weak_text_color());
            Caption::show(ui, shorten(value), ui.visuals().strong_text_color());
            ui.end_row();
        }
    });
    let mut fixed = session.fixed.contains(&node);
    if ui.checkbox(&mut fixed, "fixed").changed() {
        session.set_fixed(node, fixed);
    }
}

fn help(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(10.5).weak());
}

/// A drop-down list. Says whether the choice changed.
fn choose<T: PartialEq + ToString>(
    ui: &mut Ui,
    label: &str,
    chosen: &mut T,
    options: impl Iterator<Item = T>,
) -> bool {
    let list = ComboBox::from_label(label).width(165.0).selected_text(shorten(&chosen.to_string()));
    let mut changed = false;
    list.show_ui(ui, |ui| {
        for option in options {
            let text = shorten(&option.to_string());
            changed |= ui.selectable_value(chosen, option, text).changed();
        }
    });
    changed
}

/// The widget for a setting. Returns its new value, if the user changed it.
fn edit(ui: &mut Ui, setting: &Setting) -> Option<Value> {
    let (name, mut value) = (setting.name.replace('_', " "), setting.value);
    ui.horizontal(|ui| {
        match (&mut value, &setting.range) {
            (Value::Switch(on), _) => _ = ui.checkbox(on, &name),
            (Value::Number(number), Some(range)) => {
                // The slider covers what is useful, and anything else can be typed.
                let usual = match setting.default {
                    Value::Number(usual) => usual,
                    _ => range.end().min(100.0) / 10.0,
                };
                let reach = if setting.name == "theta" { 2.0 } else { 100.0 * usual.max(0.01) };
                let slider = Slider::new(number, range.start().max(0.0)..=range.end().min(reach))
                    .clamping(SliderClamping::Never)
                    .logarithmic(reach > 2.0 && *range.end() > 1.0)
                    .smallest_positive(f64::from(usual) / 100.0);
                ui.add(slider.text(&name));
            }
            _ => _ = ui.label(&name),
        }
        let mut is_automatic = value == Value::Auto;
        if setting.default == Value::Auto && ui.checkbox(&mut is_automatic, "auto").changed() {
            value = match &setting.range {
                _ if is_automatic => Value::Auto,
                Some(range) => Value::Number(if *range.start() > 0.0 { 0.01 } else { 2.0 }),
                None => Value::Switch(true),
            };
        }
    });
    (value != setting.value).then_some(value)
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
    let font = egui::FontId::proportional(10.5);
    painter.text(corner, egui::Align2::LEFT_BOTTOM, caption, font, ui.visuals().weak_text_color());
}
