//! Breaks a text into lines.

use unicode_segmentation::UnicodeSegmentation;

use crate::regions::topics::{is_syllable, needs_no_spaces};

/// A longer text than fills this many lines is no name, and is cut short.
const MOST_LINES: usize = 6;

/// As few lines as fit `most` letters each, and those as even as they can be.
pub fn wrap(text: &str, most: usize) -> Vec<String> {
    let letters = text
        .graphemes(true)
        .map(|letter| if letter.contains(char::is_control) { " " } else { letter });
    let text: String = letters.take(2 * MOST_LINES * most).collect();
    let pieces = pieces(text.trim(), most);
    let fewest = fill(&pieces, most);
    let even = (1..most)
        .map(|width| fill(&pieces, width))
        .find(|lines| lines.len() == fewest.len() && lines.iter().all(|line| width(line) <= most));
    let mut lines = even.unwrap_or(fewest);
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines[MOST_LINES - 1].push('…');
    }
    lines
}

/// An ideograph is as wide as two letters.
fn width(text: &str) -> usize {
    let width = |letter: &str| if letter.starts_with(is_syllable) { 2 } else { 1 };
    text.trim_end().graphemes(true).map(width).sum()
}

/// The stretches that a line may end after. Only a word that is too long for one comes apart, after
/// its signs if that is enough.
fn pieces(text: &str, most: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    for word in text.split_inclusive(' ') {
        let is_long = width(word) > most;
        for part in word.split_inclusive(|sign| is_long && "/-_.".contains(sign)) {
            match width(part) > most && (part.contains(needs_no_spaces) || width(part) > 2 * most) {
                true => pieces.extend(part.graphemes(true)),
                false => pieces.push(part),
            }
        }
    }
    pieces
}

fn fill(pieces: &[&str], most: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for &piece in pieces {
        match lines
            .last_mut()
            .filter(|line| piece == " " || width(&format!("{line}{piece}")) <= most)
        {
            Some(line) => line.push_str(piece),
            None => lines.push(piece.into()),
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn lines_are_even_and_lose_nothing() {
        assert_eq!(wrap("deep inelastic scattering", 22), ["deep inelastic", "scattering"]);
        assert_eq!(wrap("one two three four five", 22), ["one two three", "four five"]);
        assert_eq!(wrap("vmware-tanzu/velero-plugin", 22), ["vmware-tanzu/", "velero-plugin"]);
        assert_eq!(wrap("国立国会图书馆", 8), ["国立国会", "图书馆"]);
        assert_eq!(wrap("two\r\nlines", 22), ["two lines"]);
        assert!(wrap(" ", 22).is_empty());
    }

    #[test]
    fn only_an_essay_is_cut_short() {
        let lines = wrap(&"word ".repeat(100_000), 22);
        assert!(lines.len() == 6 && lines[5].ends_with('…'));
    }
}
