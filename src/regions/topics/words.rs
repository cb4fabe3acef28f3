//! Where the words of a text begin and end.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

/// The words that are looked for within a run, in letters. A syllable counts two.
pub const SHORTEST: usize = 3;
pub const LONGEST: usize = 24;
/// What may stand between two words of one phrase.
const JOINERS: [&str; 11] = ["", " ", "-", "–", "_", ".", "'", "’", "=", "&", " & "];
/// A run of this many hexadecimal digits or more is a hash, if it has a decimal one.
const LEAST_HASH: usize = 7;

/// Visits the runs of letters and digits. In a script without spaces a run is a whole clause.
#[inline]
pub fn each_run(text: &str, mut visit: impl FnMut(Range<usize>)) {
    // To Unicode, `snake_case` and `three.js` are single words.
    let mut split = |span: Range<usize>| {
        let is_gap = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric();
        let mut start = span.start;
        for piece in text.as_bytes()[span].split(is_gap) {
            if !piece.is_empty() {
                visit(start..start + piece.len());
            }
            start += piece.len() + 1;
        }
    };
    if text.is_ascii() {
        return split(0..text.len());
    }
    let mut run = 0..0;
    for (start, word) in text.unicode_word_indices() {
        let goes_on = start == run.end && !word.is_ascii() && !text[run.clone()].is_ascii();
        if !goes_on {
            split(std::mem::replace(&mut run, start..start));
        }
        run.end = start + word.len();
    }
    split(run);
}

/// The parts of a run in `camelCase`. `HTMLParser` has two, and `LLMs` one.
#[inline]
pub fn humps(run: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = run;
    std::iter::from_fn(move || {
        if rest.bytes().skip(1).all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
            return Some(std::mem::take(&mut rest)).filter(|hump| !hump.is_empty());
        }
        let (mut letters, mut before) = (rest.char_indices(), None);
        let end = letters.find(|&(at, letter)| {
            let begins_word = || {
                let after = rest[at + letter.len_utf8()..].chars();
                after.take(2).filter(|letter| letter.is_lowercase()).count() == 2
            };
            before.replace(letter).is_some_and(|before| {
                letter.is_uppercase() && (before.is_lowercase() || begins_word())
            })
        });
        let hump;
        (hump, rest) = rest.split_at(end.map_or(rest.len(), |(at, _)| at));
        (!hump.is_empty()).then_some(hump)
    })
}

/// Where each letter begins, with its marks, and where the last one ends.
pub fn cuts(run: &str) -> Vec<usize> {
    match run.is_ascii() {
        true => (0..=run.len()).collect(),
        false => run.grapheme_indices(true).map(|(at, _)| at).chain([run.len()]).collect(),
    }
}

/// For short texts this is several times quicker than `contains`.
#[inline]
pub fn has_space(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | (byte == b' '))
}

/// Whether a phrase can go on from a word across the gap after it.
#[inline]
pub fn joins(word: &str, gap: &str) -> bool {
    JOINERS.contains(&gap) || gap == ". " && word.len() == 1
}

/// Whether a text holds more than numbers and hashes. In `node 17` or `n17` it does not say much,
/// but that is for its reader to judge.
pub fn has_words(text: &str) -> bool {
    let bare = text.trim();
    let bare = bare.strip_prefix("0x").unwrap_or(bare);
    let is_digit = |letter: char| letter.is_ascii_hexdigit() || letter.is_ascii_punctuation();
    let digits = bare.bytes().filter(u8::is_ascii_digit).count();
    let is_hash = bare.len() >= LEAST_HASH && digits > 0 && bare.chars().all(is_digit);
    let is_number = digits > 0 && bare.parse::<f64>().is_ok();
    let is_sign = |letter: char| {
        letter.is_numeric() || letter.is_whitespace() || letter.is_ascii_punctuation()
    };
    !(is_hash || is_number || is_token(bare) || bare.chars().all(is_sign))
}

/// A long key such as a wallet's address, in which letters and digits keep taking turns.
fn is_token(text: &str) -> bool {
    let pairs = text.as_bytes().array_windows();
    let turns = pairs.filter(|[a, b]| a.is_ascii_digit() != b.is_ascii_digit());
    text.len() >= 20 && text.bytes().all(|byte| byte.is_ascii_alphanumeric()) && turns.count() >= 5
}

/// Ideographs, kana and Hangul, of which one says about as much as two Latin letters.
pub fn is_syllable(letter: char) -> bool {
    letter >= '\u{2e80}'
}

/// Scripts that put no spaces between words: those of South-East Asia, Tibet, China and Japan.
pub fn needs_no_spaces(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{9fff}' | '\u{20000}'..)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<&str> {
        let mut words = Vec::new();
        each_run(text, |run| words.extend(humps(&text[run])));
        words
    }

    #[test]
    fn names_in_code_come_apart() {
        assert_eq!(words("a/snake_case.rs"), ["a", "snake", "case", "rs"]);
        assert_eq!(words("parseHTMLPage LLMs"), ["parse", "HTML", "Page", "LLMs"]);
        assert_eq!(words("überÄrger—e\u{301}te\u{301}"), ["über", "Ärger", "e\u{301}te\u{301}"]);
    }

    #[test]
    fn a_clause_without_spaces_is_one_run() {
        assert_eq!(words("Rust机器学习，ภาษาไทย 🎉"), ["Rust", "机器学习", "ภาษาไทย"]);
    }

    #[test]
    fn numbers_and_hashes_are_no_words() {
        let uuid = "123e4567-e89b-12d3-a456-426614174000";
        let wallet = "1BoatSLRHtKNngkdXEeobR76b53LETtpyT";
        for text in [
            "",
            " ",
            "17",
            "-1.5e3",
            "10.0.0.1",
            "2020-01-31",
            "a3baca2",
            "0x52ab90f1",
            uuid,
            wallet,
        ] {
            assert!(!has_words(text), "{text}");
        }
        for text in ["A", "defaced", "B2B", "Route 66", "東京", "🎉", "inf", "TP53"] {
            assert!(has_words(text), "{text}");
        }
    }
}
