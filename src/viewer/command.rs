//! The `forcemap layout` command that has the window's settings.

use super::ViewOptions;
use crate::Value;
use crate::picture::{ColorBy, SizeBy, Style};

pub fn layout_command(options: &ViewOptions, sizes: Option<(f32, f32)>) -> String {
    let (usual, style) =
        (ViewOptions { style: Style::default(), ..ViewOptions::default() }, &options.style);
    let input = options.input.as_ref().map_or("INPUT".into(), |path| path.display().to_string());
    let mut words =
        [vec!["forcemap".into(), "layout".into(), input], options.input_arguments.clone()].concat();
    let valued = |options: &ViewOptions| {
        [
            ("--model", options.model.name().to_owned()),
            ("--backend", options.backend.to_string()),
            ("--dimensions", options.dimensions.to_string()),
            ("--seed", options.seed.to_string()),
            ("--init", options.init.to_string()),
            ("--color-by", color_name(&options.style.color_by)),
            ("--size-by", size_name(&options.style.size_by)),
            ("--background", options.style.background.to_string()),
            ("--labels", options.style.labels.to_string()),
        ]
    };
    let changed =
        valued(options).into_iter().zip(valued(&usual)).filter(|(now, usual)| now != usual);
    words.extend(changed.flat_map(|((flag, value), _)| [flag.to_owned(), value]));
    words.extend(
        options
            .model
            .settings()
            .into_iter()
            .filter(|setting| setting.value != setting.default)
            .map(|setting| {
                let flag = format!("--{}", setting.name.replace('_', "-"));
                if setting.value == Value::Switch(true) {
                    flag
                } else {
                    format!("{flag}={}", setting.value)
                }
            }),
    );
    words.extend(sizes.map(|(least, most)| format!("--sizes={least}..{most}")));
    words.extend((!style.legend).then(|| "--no-legend".to_owned()));
    words.extend(["-o".into(), "map.png".into()]);
    words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ")
}

/// An attribute needs its prefix only where its name would mean something else.
fn attribute(name: &str) -> String {
    if ["community", "degree", "layout", "none"].contains(&name) {
        format!("attribute:{name}")
    } else {
        name.to_owned()
    }
}

pub fn color_name(by: &ColorBy) -> String {
    match by {
        ColorBy::Community => "community".into(),
        ColorBy::Degree => "degree".into(),
        ColorBy::None => "none".into(),
        ColorBy::Attribute(name) => attribute(name),
    }
}

pub fn size_name(by: &SizeBy) -> String {
    match by {
        SizeBy::Degree => "degree".into(),
        SizeBy::Layout => "layout".into(),
        SizeBy::None => "none".into(),
        SizeBy::Attribute(name) => attribute(name),
    }
}

fn shell_word(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word.chars().all(|letter| letter.is_alphanumeric() || "-_=./:".contains(letter));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_command_has_what_differs_from_the_defaults() {
        let model = crate::ForceAtlas2 { lin_log: true, gravity: 0.5, ..Default::default() }.into();
        let options = ViewOptions {
            model,
            dimensions: 3,
            input: Some("Bo's graph.csv".into()),
            ..Default::default()
        };
        let expected = r"forcemap layout 'Bo'\''s graph.csv' --dimensions 3 --background '#0e1117' --gravity=0.5 --lin-log -o map.png";
        assert_eq!(layout_command(&options, None), expected);
    }
}
