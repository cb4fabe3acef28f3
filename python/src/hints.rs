//! The library's hints, in terms of the package's arguments.

use forcemap::{Hint, Warning};

pub fn in_arguments(hint: &Hint) -> String {
    let words = match hint {
        Hint::NameEncoding => "saving the file as UTF-8 settles its encoding",
        // The package has no options for reading, since pandas has them all.
        Hint::SettleHeader
        | Hint::NoHeader
        | Hint::SettleDecimalMark
        | Hint::NameEndColumns
        | Hint::ReadAsNodes => "to settle how it is read, load it with pandas and pass the edges",
        Hint::IgnoreWeights => "weight=None ignores the weights",
        Hint::FrameAll => "frame=\"all\" takes them in",
        Hint::Raise(name) => return format!("a higher {name} helps"),
        Hint::Lower(name) => return format!("a lower {name} helps"),
        Hint::SwitchOn(name) => return format!("{name}=True helps"),
        Hint::SwitchOff(name) => return format!("{name}=False helps"),
        Hint::Pack => "pack=True brings the components together",
        _ => return hint.to_string(),
    };
    words.to_owned()
}

pub fn messages(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(|warning| warning.worded(in_arguments)).collect()
}
