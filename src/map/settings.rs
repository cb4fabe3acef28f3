//! The model and the look, as GEXF and GraphML keep them for the window.

use serde_json::{Map, Value as Json, json};

use crate::formats::network::Network;
use crate::picture::Style;
use crate::{Model, Value};

pub fn describe(model: &Model, style: &Style) -> Json {
    let settings = model.settings().into_iter().map(|setting| {
        let value = match setting.value {
            // The shortest digits of an `f32` are not those of the same number as an `f64`.
            Value::Number(number) => number.to_string().parse::<f64>().ok().into(),
            Value::Switch(is_on) => is_on.into(),
            Value::Auto => Json::Null,
        };
        (setting.name.to_owned(), value)
    });
    json!({
        "model": model.name(),
        "settings": Map::from_iter(settings),
        "color_by": style.color_by.to_string(),
        "color_scale": style.color_scale.map(|scale| scale.to_string()),
        "size_by": style.size_by.to_string(),
        "atlas": style.atlas,
    })
}

/// A setting that this release does not take keeps its default.
pub fn model(network: &Network) -> Option<Model> {
    let stored = &network.origin.settings;
    let mut model: Model = stored["model"].as_str()?.parse().ok()?;
    for (name, value) in stored["settings"].as_object().into_iter().flatten() {
        let number = value.as_f64().map(|number| Value::Number(number as f32));
        _ = model.set(name, number.or(value.as_bool().map(Value::Switch)).unwrap_or(Value::Auto));
    }
    Some(model)
}
