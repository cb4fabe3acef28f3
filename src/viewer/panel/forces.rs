//! The panel's settings of the model.

use egui::{CollapsingHeader, Slider, SliderClamping, Ui};

use super::widgets::{choose, help};
use crate::viewer::app::App;
use crate::{Model, Setting, Value};

/// The settings that most people come for. The others are folded away.
const COMMON: [&str; 7] = [
    "scaling",
    "gravity",
    "lin_log",
    "prevent_overlap",
    "exaggeration",
    "edge_length",
    "relative_strength",
];

impl App {
    pub(super) fn forces(&mut self, ui: &mut Ui) {
        let (mut model, mut name) =
            (self.options.recipe.model.clone(), self.options.recipe.model.name());
        if choose(ui, "model", &mut name, Model::all().iter().map(Model::name)) {
            model = name.parse().unwrap_or(model);
        }
        let (common, rare): (Vec<_>, Vec<_>) =
            model.settings().into_iter().partition(|setting| COMMON.contains(&setting.name));
        let mut list = |ui: &mut Ui, settings: Vec<Setting>| {
            for setting in settings {
                if let Some(Err(error)) =
                    edit(ui, &setting).map(|value| model.set(setting.name, value))
                {
                    self.message = Some(error.to_string());
                }
                help(ui, setting.help);
                ui.add_space(3.0);
            }
        };
        list(ui, common);
        CollapsingHeader::new("More settings").show(ui, |ui| list(ui, rare));
        if ui.button("Back to the defaults").clicked() {
            model = name.parse().unwrap_or(model);
        }
        if model != self.options.recipe.model {
            self.set_model(model);
        }
    }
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
