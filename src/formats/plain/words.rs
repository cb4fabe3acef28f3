//! Lines of words, some of them in quotes, as several older formats have them.

use crate::formats::fault::{Fault, Parsed, refuse, shown};

/// The words of a line, between white space and any of `separators`.
pub fn words<'a>(line: &'a str, separators: &[char]) -> Parsed<Vec<&'a str>> {
    let is_gap = |letter: char| letter.is_whitespace() || separators.contains(&letter);
    let (mut rest, mut words) = (line.trim_start_matches(is_gap), Vec::new());
    while !rest.is_empty() {
        let (word, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted
                .split_once('"')
                .ok_or_else(|| Fault::new("a \" opens a label and is never closed"))?,
            None => rest.split_once(is_gap).unwrap_or((rest, "")),
        };
        words.push(word);
        rest = after.trim_start_matches(is_gap);
    }
    Ok(words)
}

/// The lines that are not blank, trimmed, with their numbers.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}

/// Visits those lines, and gives a fault its line.
pub fn each_line<'a>(text: &'a str, mut visit: impl FnMut(&'a str) -> Parsed) -> Parsed {
    numbered_lines(text)
        .try_for_each(|(number, line)| visit(line).map_err(|fault| fault.at(number)))
}

/// A number from 1 to `count`, made to count from 0.
pub fn index(word: Option<&str>, count: usize) -> Parsed<usize> {
    match word.and_then(|word| word.parse::<usize>().ok()) {
        Some(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ => refuse!(
            "expected a node number from 1 to {count}, but found {}",
            word.map_or("nothing".into(), shown)
        ),
    }
}
