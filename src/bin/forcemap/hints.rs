//! The library's hints, in terms of the command's flags.

use forcemap::{Choice, Hint};

pub fn in_flags(hint: &Hint) -> String {
    let words = match hint {
        Hint::NameEncoding => "--encoding names another",
        Hint::SettleHeader => "--header or --no-header settles it",
        Hint::NoHeader => "--no-header makes it an edge",
        Hint::SettleDecimalMark => "--decimal comma or --decimal point settles it",
        Hint::NameEndColumns => "--source and --target name them",
        Hint::ReadAsNodes => {
            "it goes after --nodes, or if it holds edges, --source and --target name their columns"
        }
        Hint::IgnoreWeights => "--weight none ignores the weights",
        Hint::SettleNegativeWeights => {
            "--negative-weights absolute or drop settles it, and --weight none ignores the weights"
        }
        Hint::SettleShape => {
            "--shape matrix, adjacency-list or edges says which, or --source and --target name two columns"
        }
        Hint::ReadAsAdjacencyList => {
            "if each row is a node and its neighbours, --shape adjacency-list says so"
        }
        Hint::FrameAll => "--frame all takes them in",
        Hint::DrawPicture => "without a display, `forcemap layout -o map.png` draws a picture",
        Hint::Raise(name) => return format!("a higher {} helps", flag(name)),
        Hint::Lower(name) => return format!("a lower {} helps", flag(name)),
        Hint::SwitchOn(name) => return format!("{} helps", flag(name)),
        Hint::SwitchOff(name) => return format!("leaving out {} helps", flag(name)),
        Hint::Pack => "--pack brings the components together",
        Hint::Choose(choices) => return Choice::advice(choices, " ", typed),
        Hint::ChooseLabels => "--label names an attribute to show in their place, or none",
        Hint::NameSeparator => "--split names another separator",
        Hint::NameNodeKey => "--node-key names another",
        Hint::LinkNeighbors => {
            "if its rows are points, link each to its nearest neighbours first; if they are edges, --source and --target name their ends"
        }
        Hint::TakeNames => "giving it to --names too keeps them",
        Hint::HoldAll => "--page-attributes all adds that",
        _ => return hint.to_string(),
    };
    words.to_owned()
}

fn typed(option: &str, value: Option<&str>) -> String {
    match value {
        Some("\n") => format!("{} newline", flag(option)),
        Some(value) => format!("{} {}", flag(option), shell_word(value)),
        None => flag(option),
    }
}

/// The flag of a model's setting, or of an option for reading.
pub fn flag(setting: &str) -> String {
    format!("--{}", setting.replace('_', "-"))
}

pub fn shell_word(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word.chars().all(|letter| letter.is_alphanumeric() || "-_=./:".contains(letter));
    match is_plain {
        true => word.to_owned(),
        // cmd.exe knows no single quotes, and no file's name has a double one there.
        false if cfg!(windows) => format!("\"{word}\""),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
