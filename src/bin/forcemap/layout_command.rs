//! The `forcemap layout` command that has the window's settings.

use forcemap::Value;
use forcemap::picture::{SizeBy, Style};
use forcemap::viewer::ViewOptions;

use crate::hints::{flag, shell_word};
use crate::options::prevents_overlap;

pub fn layout_command(options: &ViewOptions, sizes: Option<(f32, f32)>) -> String {
    let style = &options.style;
    let mut usual = ViewOptions::default();
    usual.style = Style::default();
    // With --prevent-overlap, `layout` has another default for --size-by.
    if prevents_overlap(&options.model) {
        usual.style.size_by = SizeBy::Layout;
    }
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
            ("--color-by", options.style.color_by.to_string()),
            ("--size-by", options.style.size_by.to_string()),
            ("--background", options.style.background.to_string()),
            ("--labels", options.style.labels.to_string()),
        ]
    };
    let changed =
        valued(options).into_iter().zip(valued(&usual)).filter(|(now, usual)| now != usual);
    words.extend(changed.flat_map(|((flag, value), _)| [flag.to_owned(), value]));
    for setting in options.model.settings() {
        match setting.value {
            value if value == setting.default => {}
            Value::Switch(true) => words.push(flag(setting.name)),
            value => words.push(format!("{}={value}", flag(setting.name))),
        }
    }
    words.extend(options.pack.map(|pack| format!("--pack={pack}")));
    words.extend(sizes.map(|(least, most)| format!("--sizes={least}..{most}")));
    words.extend(style.color_scale.map(|scale| format!("--color-scale={scale}")));
    let switches = [
        ("--no-legend", !style.legend),
        ("--frame=all", style.frame_all),
        ("--atlas", style.atlas),
        ("--arrows", style.arrows),
        ("--edge-widths", style.edge_widths),
    ];
    words.extend(switches.into_iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag.into()));
    words.extend(["-o".into(), "map.png".into()]);
    words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ")
}

#[cfg(all(test, not(windows)))]
mod tests {
    use forcemap::map::Recipe;

    use super::*;

    #[test]
    fn the_command_has_what_differs_from_the_defaults() {
        let mut settings = forcemap::ForceAtlas2::default();
        let mut options = ViewOptions::default();
        (settings.lin_log, settings.gravity) = (true, 0.5);
        options.model = settings.into();
        options.dimensions = 3;
        options.input = Some("Bo's graph.csv".into());
        options.style.size_by = "attribute:degree".into();
        let expected = r"forcemap layout 'Bo'\''s graph.csv' --dimensions 3 --size-by attribute:degree --background '#0e1117' --gravity=0.5 --lin-log -o map.png";
        assert_eq!(layout_command(&options, None), expected);
    }

    #[test]
    fn sizes_by_degree_are_spelled_out_when_overlap_is_prevented() {
        for recipe in [Recipe::layout(), Recipe::map()] {
            let mut options = ViewOptions::default();
            options.model = recipe.model;
            options.model.set("prevent_overlap", Value::Switch(true)).unwrap();
            assert!(layout_command(&options, None).contains("--size-by degree"));
        }
    }

    #[test]
    fn a_frame_round_all_nodes_is_kept() {
        let mut options = ViewOptions::default();
        options.style.frame_all = true;
        assert!(layout_command(&options, None).contains("--frame=all"));
    }
}
