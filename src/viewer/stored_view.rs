//! What a file keeps of the window beside the graph, so that it opens as it was left.

use serde_json::{Value, json};

use super::ViewOptions;
use crate::Model;
use crate::formats::network::Network;
use crate::map::settings;
use crate::picture::{ColorBy, SizeBy};

/// `sizes` are the radii that the window gave the nodes, and `shown` names the attribute of its filter.
pub fn describe(options: &ViewOptions, sizes: Option<(f32, f32)>, shown: Option<&str>) -> Value {
    let style = &options.recipe.style;
    let mut stored = settings::describe(&options.recipe.model, style);
    stored["window"] = json!({
        "seed": options.recipe.seed,
        "background": style.background.to_string(),
        "labels": style.labels,
        "legend": style.legend,
        "arrows": style.arrows,
        "edge_widths": style.edge_widths,
        "sizes": sizes,
        "shown": shown,
    });
    stored
}

/// Changes only the options that have their defaults. Says whether the file had any.
pub fn adopt(network: &Network, options: &mut ViewOptions) -> bool {
    let Some(model) = settings::model(network) else { return false };
    let (stored, usual) = (&network.origin.settings, ViewOptions::default().recipe);
    let (window, style) = (&stored["window"], &mut options.recipe.style);
    if options.recipe.model == Model::default() {
        options.recipe.model = model;
        style.atlas |= stored["atlas"] == true;
    }
    if options.recipe.seed == usual.seed {
        options.recipe.seed = window["seed"].as_u64().unwrap_or(usual.seed);
    }
    if options.own_looks {
        // Another program may have taken an attribute out.
        let is_there = |name: &str| network.attribute_name(name).is_some();
        let color = stored["color_by"].as_str().map(ColorBy::from);
        let color = color.filter(|by| !matches!(by, ColorBy::Attribute(name) if !is_there(name)));
        let size = stored["size_by"].as_str().map(SizeBy::from);
        let size = size.filter(|by| !matches!(by, SizeBy::Attribute(name) if !is_there(name)));
        if let Some(color) = color.filter(|_| style.color_by == usual.style.color_by) {
            style.color_by = color;
            style.color_scale =
                style.color_scale.or_else(|| stored["color_scale"].as_str()?.parse().ok());
        }
        style.size_by =
            size.filter(|_| style.size_by == usual.style.size_by).unwrap_or(style.size_by.clone());
    }
    if style.background == usual.style.background {
        let background = window["background"].as_str().and_then(|color| color.parse().ok());
        style.background = background.unwrap_or(style.background);
    }
    style.labels = style.labels.or(window["labels"].as_u64().map(|most| most as usize));
    style.legend &= window["legend"] != false;
    style.arrows |= window["arrows"] == true;
    style.edge_widths |= window["edge_widths"] == true;
    true
}

pub fn sizes(network: &Network) -> Option<(f32, f32)> {
    let sizes = &network.origin.settings["window"]["sizes"];
    Some((sizes[0].as_f64()? as f32, sizes[1].as_f64()? as f32))
}

pub fn shown(network: &Network) -> Option<&str> {
    network.attribute_name(network.origin.settings["window"]["shown"].as_str()?)
}
