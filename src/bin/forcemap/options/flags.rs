//! One flag for each option that a command takes, made from the library's list.

use std::ffi::OsString;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use forcemap::map::Recipe;
use forcemap::map::options::{
    GROUPS, Job, JobOption, LOOK, MAKING, MISREAD, Options, PAGES, READING, RUNNING,
};

use super::model::{as_switch, with_model};
use crate::console::Done;

/// The switches that also have a flag with `--no-`, and its help.
pub const NEGATIONS: [(&str, &str); 3] = [
    ("header", "The first row of the edge table is an edge"),
    ("legend", "Leave the legend out"),
    ("pack", "Keep the plain forces"),
];

const CONFLICTS: [(&str, &[&str]); 3] = [
    ("co_occurrence", &["source", "target", "two_mode", "shape"]),
    ("max_iterations", &["iterations"]),
    ("regions_by", &["resolution"]),
];

/// The options that a command takes, with their headings.
fn options_of(command: &str) -> impl Iterator<Item = (&'static str, &'static JobOption)> {
    let all = GROUPS
        .into_iter()
        .flat_map(|group| group.options.iter().map(move |own| (group.heading, own)));
    all.filter(move |&(heading, JobOption { name, .. })| {
        let reads =
            [READING, MAKING, MISREAD].iter().any(|own| own.heading == heading) || *name == "sizes";
        let ends_the_run = ["iterations", "max_iterations", "time_limit"].contains(name);
        match command {
            "map" | "layout" => true,
            "view" => !ends_the_run && !["communities", "route_edges"].contains(name),
            "draw" => {
                reads
                    || [LOOK.heading, PAGES.heading].contains(&heading)
                    || ["names", "seed"].contains(name)
            }
            "bench" => reads || heading == RUNNING.heading && !ends_the_run,
            "info" | "quality" => reads,
            _ => false,
        }
    })
}

pub fn preset(command: &str) -> Recipe {
    match command {
        "map" | "draw" => Recipe::map(),
        #[cfg(feature = "viewer")]
        "view" => forcemap::viewer::ViewOptions::default().recipe,
        _ => Recipe::layout(),
    }
}

pub fn with_options(mut command: Command) -> Command {
    let name = command.get_name().to_owned();
    let Ok(usual) = Options::default().job(preset(&name)) else { return command };
    for (heading, option) in options_of(&name) {
        let mut arg = flag(option, &usual).help_heading(heading);
        if name == "bench" && heading != RUNNING.heading {
            arg = arg.requires("input");
        }
        command = command.arg(arg);
        if let Some((own, help)) = NEGATIONS.into_iter().find(|own| own.0 == option.name) {
            let negation =
                Arg::new(format!("no_{own}")).long(format!("no-{own}")).conflicts_with(own);
            command =
                command.arg(negation.action(ArgAction::SetTrue).help(help).help_heading(heading));
        }
    }
    let lays_out = options_of(&name).any(|(_, option)| option.name == "backend");
    if lays_out { with_model(command, &usual.recipe.model, RUNNING.heading) } else { command }
}

fn flag(option @ JobOption { name, value_name, help, .. }: &JobOption, usual: &Job) -> Arg {
    let default =
        option.value_in(usual).filter(|value| value != "false" && !help.contains("[default"));
    let help = default.map_or(help.to_string(), |value| format!("{help} [default: {value}]"));
    let conflicts = CONFLICTS.iter().filter(|own| own.0 == *name).flat_map(|own| own.1);
    let long = name.replace('_', "-");
    let aliases: &[&str] = match *name {
        "color_by" => &["colour-by", "colour", "color"],
        "color_scale" => &["colour-scale"],
        _ => &[],
    };
    let arg = Arg::new(name).long(long).aliases(aliases).help(help).conflicts_with_all(conflicts);
    let arg = arg.value_name(value_name).value_parser(value_parser!(OsString));
    match *value_name {
        "BOOL" => as_switch(arg),
        "FILE" => arg.value_hint(ValueHint::FilePath),
        list if list.ends_with(",…") => arg.value_delimiter(',').action(ArgAction::Append),
        choice if choice.contains('|') => {
            let words = PossibleValuesParser::new(choice.split('|'));
            arg.value_parser(words.map(OsString::from)).ignore_case(true).hide_possible_values(true)
        }
        _ => arg,
    }
}

pub fn given(command: &str, matches: &ArgMatches) -> Done<Options> {
    let mut options = Options::default();
    for (_, &JobOption { name, .. }) in options_of(command) {
        if let Some(values) = matches.get_many::<OsString>(name) {
            options.set(name, values)?;
        } else if NEGATIONS.iter().any(|own| own.0 == name)
            && matches.get_flag(&format!("no_{name}"))
        {
            options.set(name, ["false"])?;
        }
    }
    Ok(options)
}
