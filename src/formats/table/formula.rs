//! Keeps spreadsheets from running a user's text as a formula, by an apostrophe that reading
//! takes off again.

/// Whether the text, less any apostrophes before it, would be run. Counting those in lets a text
/// that really begins with one come back whole.
pub fn needs_guard(text: &str) -> bool {
    let mut letters = text.trim_start_matches('\'').trim_start().chars();
    match (letters.next(), letters.as_str()) {
        (_, "") => false,
        (Some('='), _) => true,
        (Some('+' | '-'), rest) => {
            !rest.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.')
                || rest.parse::<f64>().is_err()
        }
        (Some('@'), rest) => {
            !rest.chars().all(|letter| letter.is_alphanumeric() || "_.-@".contains(letter))
        }
        _ => false,
    }
}

/// A text from a file without such guards, spelled so that [`unguard`] gives it back.
pub fn guarded(text: &str) -> String {
    if unguard(text).len() < text.len() { format!("'{text}") } else { text.into() }
}

#[inline]
pub fn unguard(field: &str) -> &str {
    field.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(field)
}
