//! The two helps: `-h` with an example and the few options that most people need, and `--help` with
//! all of them, by task.

use clap::builder::{Resettable, Str};
use clap::{Arg, Command};
use forcemap::map::Recipe;

use crate::options::SETTINGS;

/// The options of a short help, in groups. Without any it shows them all.
type Common = &'static [&'static [&'static str]];

const INPUT: &[&str] = &["nodes", "source", "target", "weight"];
const JOB: &[&str] = &["output", "color_by", "backend", "seed", "quiet"];
const LOOK: &[&str] = &["color_by", "size_by", "background", "width", "labels"];

/// Each command, its example, and the options of its short help.
const COMMANDS: &[(&str, &str, Common)] = &[
    ("map", "edges.csv -o map.png -o map.html", &[INPUT, JOB, &["resolution", "previous"]]),
    (
        "layout",
        "edges.csv -o positions.csv -o picture.png",
        &[INPUT, JOB, &["iterations", "scaling", "lin_log"]],
    ),
    (
        "draw",
        "edges.csv --nodes map.csv -o map.html",
        &[LOOK, &["output", "nodes", "names", "page_attributes", "quiet"]],
    ),
    ("view", "edges.csv", &[INPUT, &["color_by", "model", "dimensions", "backend"]]),
    (
        "bench",
        "--time-limit 60",
        &[&["time_limit", "backend", "pipeline", "model", "iterations", "threads", "json"]],
    ),
    ("quality", "edges.csv --nodes positions.csv", &[INPUT, &["json"]]),
    ("info", "edges.csv", &[INPUT, &["json"]]),
    ("generate", "social 200000 1000000 -o social.txt", &[]),
    ("paper", "graphs", &[]),
    ("devices", "--check", &[]),
    ("completions", "bash", &[]),
];

const OWN_SETTINGS: &str = "Settings of the default model";
const OTHER_SETTINGS: &str = "Settings of other models, which need --model";

const TEMPLATE: &str =
    "{before-help}{about-with-newline}\n{usage-heading} {usage}\n\n{all-args}{after-help}";

pub fn with_help(root: Command) -> Command {
    let root = root.help_template(TEMPLATE).before_help(example("map", COMMANDS[0].1));
    root.mut_subcommands(|command| {
        let found = COMMANDS.iter().find(|(name, ..)| *name == command.get_name());
        let Some(&(name, arguments, common)) = found else { return command };
        let command = command.help_template(TEMPLATE).before_help(example(name, arguments));
        if common.is_empty() { command } else { by_task(command, &common.concat()) }
    })
}

fn example(command: &str, arguments: &str) -> String {
    format!("Example: forcemap {command} {arguments}")
}

fn by_task(command: Command, common: &[&str]) -> Command {
    let name = command.get_name().to_owned();
    let own_settings =
        if name == "map" { Recipe::map() } else { Recipe::layout() }.model.settings();
    // A heading's rank, and its text. Those of the job's options come in their order already.
    let place = |arg: &Arg| match arg.get_help_heading() {
        Some(SETTINGS) if own_settings.iter().any(|own| arg.get_id() == own.name) => {
            (2, Some(OWN_SETTINGS.into()))
        }
        Some(SETTINGS) => (3, Some(OTHER_SETTINGS.into())),
        heading => (u8::from(heading.is_some()), heading.map(|own| Str::from(own.to_owned()))),
    };
    let mut args =
        Vec::from_iter(command.get_arguments().map(|arg| (place(arg), arg.get_id().clone())));
    args.sort_by_key(|&((rank, _), _)| rank);
    // Changing an argument moves it to the end, and headings come in the order of their first.
    let command =
        args.into_iter().enumerate().fold(command, |command, (order, ((_, heading), id))| {
            command.mut_arg(id.clone(), |arg| {
                let is_common = arg.is_positional() || common.contains(&id.as_str());
                arg.help_heading(Resettable::from(heading))
                    .display_order(order)
                    .hide_short_help(!is_common)
            })
        });
    command.after_help(format!("forcemap {name} --help lists every option.")).after_long_help("")
}
