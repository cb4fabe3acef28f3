//! One flag for each setting of any model, made from the models' own descriptions.

use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Command, value_parser};
use forcemap::{Model, Setting, Value};

/// The heading that marks a flag as a model's setting.
pub const SETTINGS: &str = "Settings";

pub struct ModelOptions(pub Model);

pub fn prevents_overlap(model: &Model) -> bool {
    let is_on = |setting: &Setting| setting.value == Value::Switch(true);
    model.settings().iter().any(|setting| setting.name == "prevent_overlap" && is_on(setting))
}

/// Each setting once, with the names of the models that have it.
fn all_settings() -> Vec<(Setting, Vec<&'static str>)> {
    let mut all: Vec<(Setting, Vec<_>)> = Vec::new();
    for model in Model::all() {
        for setting in model.settings() {
            match all.iter_mut().find(|(known, _)| known.name == setting.name) {
                Some((_, models)) => models.push(model.name()),
                None => all.push((setting, vec![model.name()])),
            }
        }
    }
    all
}

fn flag(setting: &Setting, models: &[&str]) -> Arg {
    let default = match (setting.default, models) {
        (Value::Number(number), [_]) => format!("; default: {number}"),
        (Value::Number(number), [first, ..]) => format!("; default for {first}: {number}"),
        _ => String::new(),
    };
    let help = format!("{} [{}{default}]", setting.help.trim_end_matches('.'), models.join(", "));
    let flag = Arg::new(setting.name).long(setting.name.replace('_', "-"));
    let flag = flag.help(help).help_heading(SETTINGS);
    match setting.range {
        Some(_) => {
            flag.value_name("NUMBER").value_parser(value_parser!(f32)).allow_negative_numbers(true)
        }
        None => flag
            .value_name("BOOL")
            .value_parser(value_parser!(bool))
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true")
            .hide_possible_values(true),
    }
}

impl clap::Args for ModelOptions {
    fn augment_args(command: Command) -> Command {
        let names: Vec<_> = Model::all().iter().map(Model::name).collect();
        let model = Arg::new("model")
            .long("model")
            .value_name("MODEL")
            .help("The force model")
            .default_value(names[0])
            .value_parser(names);
        let flags = all_settings().into_iter().map(|(setting, models)| flag(&setting, &models));
        command.arg(model).args(flags)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ModelOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let refuse = |message: String| clap::Error::raw(ErrorKind::InvalidValue, message);
        let name = matches.get_one::<String>("model").map_or("", String::as_str);
        let mut model: Model = name.parse().map_err(|error| refuse(format!("{error}")))?;
        for (setting, models) in all_settings() {
            let value = match setting.range {
                Some(_) => matches.get_one(setting.name).copied().map(Value::Number),
                None => matches.get_one(setting.name).copied().map(Value::Switch),
            };
            let Some(value) = value else { continue };
            let flag = crate::hints::flag(setting.name);
            if !models.contains(&name) {
                let owners = models.join(" and ");
                let message = format!("{flag} is no setting of --model {name}, but of {owners}");
                return Err(refuse(message));
            }
            model.set(setting.name, value).map_err(|error| refuse(format!("{flag}: {error}")))?;
        }
        Ok(Self(model))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}
