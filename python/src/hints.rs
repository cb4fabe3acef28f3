//! The library's hints, in terms of the package's arguments.

use forcemap::{Hint, Mention, Warning};

pub fn in_arguments(hint: &Hint) -> String {
    hint.worded(", ", |name, mention| match mention {
        Mention::Name => format!("{name}="),
        Mention::Text("none") if name == "weight" => "weight=None".into(),
        Mention::Text(value) => format!("{name}={value:?}"),
        Mention::Switch(is_on) => format!("{name}={}", if is_on { "True" } else { "False" }),
    })
}

pub fn messages<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Vec<String> {
    warnings.into_iter().map(|warning| warning.worded(in_arguments)).collect()
}
