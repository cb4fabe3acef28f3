//! Options, and the library's hints, as they are typed.

use forcemap::{Hint, Mention};

use crate::options::NEGATIONS;

pub fn in_flags(hint: &Hint) -> String {
    hint.worded(" ", typed)
}

pub fn typed(option: &str, mention: Mention<'_>) -> String {
    match mention {
        Mention::Name | Mention::Switch(true) => flag(option),
        Mention::Switch(false) if NEGATIONS.iter().any(|own| own.0 == option) => {
            flag(&format!("no_{option}"))
        }
        Mention::Switch(false) => format!("{}=false", flag(option)),
        Mention::Text("\n") => format!("{} newline", flag(option)),
        // A shell takes a pasted tab for a request to complete.
        Mention::Text("\t") => format!("{} tab", flag(option)),
        Mention::Text(value) => format!("{} {}", flag(option), shell_word(value)),
    }
}

/// The flag of a model's setting, or of an option of the job.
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
