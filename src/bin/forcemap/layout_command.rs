//! The `forcemap layout` command that has the window's settings.

use forcemap::map::Recipe;
use forcemap::map::options::{JobOption, LOOK, Options, PAGES, RUNNING};
use forcemap::viewer::ViewOptions;
use forcemap::{Mention, Value};

use crate::hints::{flag, shell_word, typed};

/// Those whose values the window keeps, and may change.
fn options_of_window() -> impl Iterator<Item = &'static JobOption> {
    [RUNNING, LOOK, PAGES].into_iter().flat_map(|group| group.options)
}

fn argument(option: &JobOption, value: &str) -> String {
    let switch = value.parse().ok().filter(|_| option.value_name == "BOOL");
    typed(option.name, switch.map_or(Mention::Text(value), Mention::Switch))
}

/// The further tables and the given options that go with the window's file, as they are typed.
pub fn input_arguments(more_paths: &[std::path::PathBuf], given: &Options) -> Vec<String> {
    let is_of_file = |name| name == "sizes" || options_of_window().all(|own| own.name != name);
    let values =
        given.iter().flat_map(|(option, values)| values.iter().map(move |own| (option, own)));
    let of_file = values.filter(|(option, _)| is_of_file(option.name));
    let paths = more_paths.iter().map(|path| shell_word(&path.to_string_lossy()));
    paths.chain(of_file.map(|(option, value)| argument(option, &value.to_string_lossy()))).collect()
}

pub fn layout_command(options: &ViewOptions, sizes: Option<(f32, f32)>) -> String {
    let (model, mut preset) = (&options.recipe.model, Recipe::layout());
    let input = options.input.as_ref().map_or("INPUT".into(), |path| path.display().to_string());
    let mut words = vec!["forcemap layout".into(), shell_word(&input)];
    let is_replaced = |argument: &&String| sizes.is_some() && argument.starts_with("--sizes ");
    words.extend(options.input_arguments.iter().filter(|own| !is_replaced(own)).cloned());
    words
        .extend((model.name() != preset.model.name()).then(|| format!("--model {}", model.name())));
    // Some defaults depend on the model.
    preset.model = model.clone();
    if let Ok(usual) = Options::default().job(preset) {
        let mut now = usual.clone();
        (now.recipe, now.recipe.radii) = (options.recipe.clone(), sizes);
        let changed = |option: &JobOption| {
            let value =
                option.value_in(&now).filter(|_| !["width", "height"].contains(&option.name))?;
            (option.value_in(&usual).as_ref() != Some(&value)).then(|| argument(option, &value))
        };
        words.extend(options_of_window().filter_map(changed));
    }
    for setting in model.settings() {
        match setting.value {
            value if value == setting.default => {}
            Value::Switch(true) => words.push(flag(setting.name)),
            value => words.push(format!("{}={value}", flag(setting.name))),
        }
    }
    words.join(" ") + " -o map.png"
}

#[cfg(all(test, not(windows)))]
mod tests {
    use super::*;

    #[test]
    fn the_command_has_what_differs_from_the_defaults() {
        let mut settings = forcemap::ForceAtlas2::default();
        let mut options = ViewOptions::default();
        (settings.lin_log, settings.gravity) = (true, 0.5);
        options.recipe.model = settings.into();
        options.recipe.dimensions = 3;
        options.input = Some("Bo's graph.csv".into());
        options.recipe.style.size_by = "attribute:degree".into();
        let expected = r"forcemap layout 'Bo'\''s graph.csv' --dimensions 3 --size-by attribute:degree --background '#0e1117' --gravity=0.5 --lin-log -o map.png";
        assert_eq!(layout_command(&options, None), expected);
    }

    #[test]
    fn sizes_by_degree_are_spelled_out_when_overlap_is_prevented() {
        for recipe in [Recipe::layout(), Recipe::map()] {
            let mut options = ViewOptions::default();
            options.recipe.model = recipe.model;
            options.recipe.model.set("prevent_overlap", Value::Switch(true)).unwrap();
            assert!(layout_command(&options, None).contains("--size-by degree"));
        }
    }

    #[test]
    fn a_frame_round_all_nodes_is_kept() {
        let mut options = ViewOptions::default();
        options.recipe.style.frame_all = true;
        assert!(layout_command(&options, None).contains("--frame all"));
    }
}
