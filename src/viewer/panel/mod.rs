//! The side panel. Nothing that happens on the canvas changes the size of anything in it.

mod filtering;
mod forces;
mod speed;
mod widgets;

use std::path::Path;

use egui::{Button, CollapsingHeader, DragValue, RichText, Slider, SliderClamping, TextEdit, Ui};

use self::widgets::{choose, help, line, switch};
use super::app::{Action, App, Leaving};
use super::document::Values;
use super::examples::{Example, SIZES};
use super::worker::Command;
use crate::Model;
use crate::formats::grouped;
use crate::picture::{Color, ColorBy, SizeBy};

const WIDTH: f32 = 290.0;

pub fn search_box() -> egui::Id {
    egui::Id::unique("search")
}

impl App {
    pub fn panel(&mut self, ui: &mut Ui) {
        egui::Panel::left("panel").resizable(false).exact_size(WIDTH).show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| {
                ui.spacing_mut().slider_width = 64.0;
                ui.spacing_mut().item_spacing.x = 4.0;
                ui.spacing_mut().button_padding.x = 5.0;
                ui.add_space(6.0);
                line(ui, RichText::new(self.name()).heading().strong());
                line(ui, self.counts());
                ui.horizontal(|ui| self.files(ui));
                ui.separator();
                ui.horizontal(|ui| self.switches(ui));
                ui.horizontal(|ui| self.running(ui));
                self.pace(ui);
                ui.separator();
                self.search(ui);
                CollapsingHeader::new("Appearance")
                    .default_open(true)
                    .show(ui, |ui| self.appearance(ui));
                CollapsingHeader::new("Filter").show(ui, |ui| self.filtering(ui));
                CollapsingHeader::new("Save").show(ui, |ui| self.saving(ui));
                CollapsingHeader::new("Pace").show(ui, |ui| self.speed(ui));
                CollapsingHeader::new("Forces").default_open(true).show(ui, |ui| self.forces(ui));
            });
        });
    }

    pub fn counts(&self) -> String {
        let (graph, shown) = (&self.session.document.graph, &self.session.shown);
        let of_all = if shown.is_partial() {
            format!(" of {}", grouped(graph.node_count()))
        } else {
            String::new()
        };
        format!("{}{of_all} nodes, {} edges", grouped(shown.nodes), grouped(shown.edges))
    }

    fn files(&mut self, ui: &mut Ui) {
        if ui.button("Open…").clicked() {
            self.choose_file();
        }
        ui.menu_button("Examples", |ui| {
            Example::ALL.into_iter().for_each(|own| self.offer(ui, own))
        });
        let history = &self.session.history;
        for (name, is_back, is_empty) in
            [("Undo", true, history.past.is_empty()), ("Redo", false, history.undone.is_empty())]
        {
            if ui.add_enabled(!is_empty, Button::new(name)).clicked() {
                self.travel(is_back);
            }
        }
        self.shows_shortcuts ^= ui.button("Keys").clicked();
    }

    fn offer(&mut self, ui: &mut Ui, example: Example) {
        let mut item = |ui: &mut Ui, text: &str, edges| {
            if ui.button(text).clicked() {
                self.ask_to_leave(Leaving::Example(example, edges));
            }
        };
        if example == Example::Crates {
            return item(ui, example.title(), 0);
        }
        ui.menu_button(example.title(), |ui| {
            SIZES
                .into_iter()
                .for_each(|edges| item(ui, &format!("{} edges", grouped(edges)), edges));
        });
    }

    fn switches(&mut self, ui: &mut Ui) {
        let models = [Model::default(), crate::NeighborEmbedding::default().into()];
        let chosen =
            models.iter().position(|model| model.name() == self.options.recipe.model.name());
        if let Some(side) = switch(ui, ["ForceAtlas2", "Map"], chosen) {
            self.set_model(models[side].clone());
        }
        ui.add_space(12.0);
        if switch(ui, ["2D", "3D"], Some(self.options.recipe.dimensions - 2)).is_some() {
            self.toggle_dimensions();
        }
        ui.add_space(12.0);
        self.stirs ^= ui.add(Button::new("Stir").selected(self.stirs)).clicked();
    }

    fn running(&mut self, ui: &mut Ui) {
        let buttons: [(&str, bool, Action); 5] = [
            (if self.session.status.is_paused() { "Run" } else { "Pause" }, true, |app| {
                app.session.toggle_pause()
            }),
            ("Step", true, |app| app.session.worker.send(Command::Step)),
            ("Restart", true, Self::restart),
            ("Fit", true, |app| app.session.follows = true),
            ("Release all", !self.session.fixed.is_empty(), Self::release_all),
        ];
        for (place, (name, is_enabled, action)) in buttons.into_iter().enumerate() {
            // The first one's name changes, and its width must not.
            let width = if place == 0 { 50.0 } else { 0.0 };
            if ui
                .add_enabled(is_enabled, Button::new(name).min_size(egui::vec2(width, 0.0)))
                .clicked()
            {
                action(self);
            }
        }
    }

    fn search(&mut self, ui: &mut Ui) {
        let session = &mut self.session;
        let field = TextEdit::singleline(&mut session.query).id(search_box());
        let field = ui.add(field.hint_text("Search by id or label").desired_width(f32::INFINITY));
        if field.changed() {
            session.matches = session.document.search(&session.query);
        }
        let is_entered =
            field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if let Some(&node) =
            session.matches.first().filter(|_| is_entered && !session.query.is_empty())
        {
            self.go_to(node);
        }
    }

    fn appearance(&mut self, ui: &mut Ui) {
        let (style, attributes) =
            (&mut self.options.recipe.style, &self.session.document.attributes);
        let colors = attributes.iter().map(|(name, _)| ColorBy::Attribute(name.clone()));
        let colors = [ColorBy::Community, ColorBy::Degree, ColorBy::None].into_iter().chain(colors);
        let numeric = attributes.iter().filter(|(_, values)| matches!(values, Values::Numbers(..)));
        let sizes = numeric.map(|(name, _)| SizeBy::Attribute(name.clone()));
        let sizes = [SizeBy::Degree, SizeBy::Layout, SizeBy::None].into_iter().chain(sizes);
        let mut changed = choose(ui, "colour", &mut style.color_by, colors);
        changed |= choose(ui, "size", &mut style.size_by, sizes);
        let mut most = style.most_labels();
        let labels = Slider::new(&mut most, 0..=300).clamping(SliderClamping::Edits);
        if ui.add(labels.text("labels")).changed() {
            style.labels = Some(most);
        }
        ui.horizontal(|ui| {
            ui.selectable_value(&mut style.background, Color::DARK, "dark");
            ui.selectable_value(&mut style.background, Color::LIGHT, "light");
            ui.checkbox(&mut style.legend, "legend");
            changed |= ui.checkbox(&mut style.atlas, "land").changed();
        });
        ui.horizontal(|ui| {
            changed |= ui.checkbox(&mut style.arrows, "arrows").changed();
            changed |= ui.checkbox(&mut style.edge_widths, "weights as widths").changed();
        });
        if changed {
            self.restyle();
        }
    }

    fn saving(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.add(TextEdit::singleline(&mut self.save_path).desired_width(190.0));
            if ui.button("Save").clicked() {
                self.save(None);
            }
        });
        ui.horizontal(|ui| {
            for extension in ["gexf", "csv", "png", "svg", "html"] {
                let path = Path::new(&self.save_path).with_extension(extension);
                let is_chosen = path == Path::new(&self.save_path);
                if ui.add(Button::new(extension).selected(is_chosen)).clicked() {
                    self.save_path = path.display().to_string();
                }
            }
        });
        ui.horizontal(|ui| {
            ui.add(DragValue::new(&mut self.picture_width).range(16..=16_384).speed(16));
            ui.label("pixels across a picture");
        });
        help(ui, "A picture is the view on the screen. GEXF keeps the whole graph with its looks.");
        let Some(command_for) = self.options.command_for else { return };
        let command = command_for(&self.options, self.session.sizes);
        ui.label(RichText::new(&command).monospace());
        if ui.button("Copy this command").clicked() {
            self.context.copy_text(command);
        }
    }
}
