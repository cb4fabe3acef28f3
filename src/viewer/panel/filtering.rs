//! The panel's filter.

use egui::{DragValue, Slider, TextEdit, Ui};

use super::widgets::{choose, help, line};
use crate::viewer::app::App;
use crate::viewer::document::Values;
use crate::viewer::filter::{Filter, Test};

const NO_ATTRIBUTE: &str = "none";

impl App {
    pub(super) fn filtering(&mut self, ui: &mut Ui) {
        let (document, mut filter) = (&self.session.document, self.session.filter.clone());
        let (mut least, mut most) = filter.degrees.into_inner();
        for (degree, label) in [(&mut least, "least degree"), (&mut most, "greatest degree")] {
            ui.add(Slider::new(degree, 0..=document.max_degree).logarithmic(true).text(label));
        }
        filter.degrees = least..=most;

        let mut name = filter.attribute.as_ref().map_or(NO_ATTRIBUTE, |(name, _)| name).to_owned();
        let names = document.attributes.iter().map(|(name, _)| name.clone());
        let is_new =
            choose(ui, "attribute", &mut name, [NO_ATTRIBUTE.to_owned()].into_iter().chain(names));
        let values =
            document.attributes.iter().find(|(own, _)| *own == name).map(|(_, values)| values);
        if is_new {
            filter.attribute = values.map(|values| (name, first_test(values)));
        }
        ui.horizontal(|ui| match filter.attribute.as_mut().zip(values) {
            Some(((_, test), values)) => edit(ui, test, values),
            None => help(ui, "Or click a row of the legend."),
        });

        line(
            ui,
            filter
                .group
                .as_ref()
                .map_or("Hidden nodes leave the layout too.".into(), |(name, _)| {
                    format!("Only {name}")
                }),
        );
        let none = Filter::none(document);
        if ui.add_enabled(filter != none, egui::Button::new("Show all nodes")).clicked() {
            filter = none;
        }
        self.filter_by(filter);
    }
}

fn first_test(values: &Values) -> Test {
    match values {
        Values::Numbers(least, most) => Test::Between(*least, *most),
        Values::Few(values) => Test::Is(values[0].clone()),
        Values::Many => Test::Contains(String::new()),
    }
}

fn edit(ui: &mut Ui, test: &mut Test, values: &Values) {
    match (test, values) {
        (Test::Between(least, most), &Values::Numbers(low, high)) => {
            for (label, bound) in [("from", least), ("to", most)] {
                ui.label(label);
                ui.add(DragValue::new(bound).range(low..=high).speed((high - low) / 200.0));
            }
        }
        (Test::Is(value), Values::Few(values)) => {
            _ = choose(ui, "value", value, values.iter().cloned())
        }
        (Test::Contains(part), _) => _ = ui.add(TextEdit::singleline(part).hint_text("contains")),
        _ => {}
    }
}
