//! `NaN` and `Infinity`, which JSON forbids and Python writes all the same. They cross the
//! parser as marked strings.

const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// The text with each such word outside a string made into a marked string. Lines keep their
/// numbers.
pub fn quote(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len());
    let mut rest = text;
    let mut in_string = false;
    while let Some(letter) = rest.chars().next() {
        if let Some(word) = WORDS.iter().find(|&word| !in_string && rest.starts_with(word)) {
            quoted.extend(["\"\\u0000", word, "\""]);
            rest = &rest[word.len()..];
            continue;
        }
        let is_escape = in_string && (rest.starts_with("\\\"") || rest.starts_with("\\\\"));
        let (taken, after) = rest.split_at(if is_escape { 2 } else { letter.len_utf8() });
        quoted.push_str(taken);
        rest = after;
        in_string ^= letter == '"';
    }
    quoted
}

/// The word that a marked string stands for.
pub fn unquote(text: &str) -> Option<&str> {
    text.strip_prefix('\0').filter(|word| WORDS.contains(word))
}
