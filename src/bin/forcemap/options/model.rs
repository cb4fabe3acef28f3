//! One flag for each setting of any model, made from the models' own descriptions.

use clap::{Arg, ArgMatches, Command, value_parser};
use forcemap::{Model, Setting, Value};

use crate::console::{Done, Failure};

/// The heading that marks a flag as a model's setting.
pub const SETTINGS: &str = "Settings";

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
        None => as_switch(flag.value_parser(value_parser!(bool))),
    }
}

pub fn as_switch(flag: Arg) -> Arg {
    let flag = flag.value_name("BOOL").num_args(0..=1).require_equals(true);
    flag.default_missing_value("true").hide_possible_values(true)
}

pub fn with_model(command: Command, usual: &Model, heading: &'static str) -> Command {
    let names: Vec<_> = Model::all().iter().map(Model::name).collect();
    let model = Arg::new("model").long("model").value_name("MODEL").help("The force model");
    let model = model.default_value(usual.name()).value_parser(names).help_heading(heading);
    command
        .arg(model)
        .args(all_settings().into_iter().map(|(setting, models)| flag(&setting, &models)))
}

/// There is none if the command lays nothing out.
pub fn given(matches: &ArgMatches) -> Done<Option<Model>> {
    let Ok(Some(name)) = matches.try_get_one::<String>("model") else { return Ok(None) };
    let mut model: Model = name.parse()?;
    for (setting, models) in all_settings() {
        let value = match setting.range {
            Some(_) => matches.get_one(setting.name).copied().map(Value::Number),
            None => matches.get_one(setting.name).copied().map(Value::Switch),
        };
        let Some(value) = value else { continue };
        let flag = crate::hints::flag(setting.name);
        if !models.contains(&name.as_str()) {
            let owners = models.join(" and ");
            return Err(Failure::Usage(format!(
                "{flag} is no setting of --model {name}, but of {owners}"
            )));
        }
        model
            .set(setting.name, value)
            .map_err(|error| Failure::Usage(format!("{flag}: {error}")))?;
    }
    Ok(Some(model))
}
