//! Small controls that the panel's sections share.

use egui::{ComboBox, RichText, Ui};

use crate::picture::text::labels::shorten;

pub fn help(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(12.0));
}

/// One line that never wraps, so that nothing below it moves.
pub fn line(ui: &mut Ui, text: impl Into<egui::WidgetText>) {
    ui.add(egui::Label::new(text).truncate());
}

/// A drop-down list. Says whether the choice changed.
pub fn choose<T: PartialEq + ToString>(
    ui: &mut Ui,
    label: &str,
    chosen: &mut T,
    options: impl Iterator<Item = T>,
) -> bool {
    let list = ComboBox::from_label(label)
        .width(160.0)
        .truncate()
        .selected_text(shorten(&chosen.to_string()));
    let mut changed = false;
    list.show_ui(ui, |ui| {
        for option in options {
            let text = shorten(&option.to_string());
            changed |= ui.selectable_value(chosen, option, text).changed();
        }
    });
    changed
}

/// Two buttons, of which the `chosen` one is lit. Gives the other if it is clicked.
pub fn switch(ui: &mut Ui, names: [&str; 2], chosen: Option<usize>) -> Option<usize> {
    let clicks = [0, 1].map(|side| {
        let is_chosen = chosen == Some(side);
        ui.add(egui::Button::new(names[side]).selected(is_chosen)).clicked() && !is_chosen
    });
    clicks.iter().position(|&is_clicked| is_clicked)
}
