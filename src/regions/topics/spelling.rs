//! How a region's members usually write a term.

use std::ops::Range;

use super::corpus::{Corpus, Excerpt, Token};
use super::texts::looks_personal;
use super::words::has_space;

/// This many uses of a term settle its spelling.
const USES: usize = 20;

/// A term in a text.
#[derive(Clone, Copy)]
struct Use<'a> {
    text: &'a str,
    words: &'a [Token],
}

/// Some of the uses of one term.
#[derive(Clone, Default)]
pub struct Uses<'a>(Vec<Use<'a>>);

impl<'a> Uses<'a> {
    /// The first uses of each term.
    pub fn of(corpus: &'a Corpus<'_>, terms: &[u32], excerpt: &'a Excerpt) -> Vec<Self> {
        let mut found = vec![Self::default(); terms.len()];
        let mut missing = USES * terms.len();
        for (node, tokens) in excerpt.rows() {
            if missing == 0 {
                break;
            }
            for (at, &token) in tokens.iter().enumerate() {
                corpus.each_term(token, |term| {
                    let place = terms.iter().position(|&wanted| wanted == term);
                    if let Some(place) = place.filter(|&place| found[place].0.len() < USES) {
                        let words = &tokens[at..at + corpus.words(&term).len()];
                        found[place].0.push(Use { text: corpus.texts.get(node), words });
                        missing -= 1;
                    }
                });
            }
        }
        found
    }

    /// Whether it looks like a given name or a surname in nearly all.
    pub fn are_personal(&self) -> bool {
        let others = self.0.iter().filter(|one| !one.looks_personal());
        4 * others.count() < self.0.len()
    }

    /// The commonest form, with its likeliest capitals.
    pub fn usual_spelling(&self) -> String {
        let read = |one: &Use<'_>| {
            let (spelling, weight) = one.spelling();
            (spelling.to_lowercase(), spelling, weight)
        };
        let mut uses: Vec<_> = self.0.iter().map(read).collect();
        uses.sort_unstable();
        let form = uses.chunk_by(|a, b| a.0 == b.0).max_by_key(|same| same.len());
        let spellings = form.unwrap_or_default().chunk_by(|a, b| a.1 == b.1);
        let best = spellings.max_by_key(|same| same.iter().map(|one| one.2).sum::<u32>());
        best.map(|same| same[0].1.clone()).unwrap_or_default()
    }
}

impl Use<'_> {
    fn has_inner_capital(self) -> bool {
        self.words.iter().any(|word| self.text[word.span()].chars().skip(1).any(char::is_uppercase))
    }

    fn looks_personal(self) -> bool {
        self.words.len() == 1 && !self.has_inner_capital() && looks_personal(self.text)
    }

    /// Also gives how much that says of the term's own capitals.
    fn spelling(self) -> (String, u32) {
        let Self { text, words } = self;
        let span = words[0].span().start..words[words.len() - 1].span().end;
        let is_spaced = has_space(text);
        let written = &text[if is_spaced { with_compounds(text, span) } else { span }];
        // Where a space cannot be written, a dash stands for one.
        let gaps: &[char] = match words.len() {
            1 => &[],
            _ if is_spaced => &['_'],
            _ => &['-', '_'],
        };
        // Headings put a capital before any word, and slugs leave all out, but nobody writes `iOS`
        // or `NSW` by accident.
        let weight = if is_spaced && !text.contains(char::is_lowercase) {
            1
        } else if self.has_inner_capital() {
            16
        } else if is_spaced && !written.starts_with(char::is_uppercase) {
            12
        } else {
            3
        };
        (written.replace(gaps, " "), weight)
    }
}

/// Takes in what hyphens tie to a span: `commutative` is not what `non-commutative` says.
fn with_compounds(text: &str, span: Range<usize>) -> Range<usize> {
    let is_tied = |letter: char| letter == '-' || letter.is_alphanumeric();
    let (before, after) = (&text[..span.start], &text[span.end..]);
    let possessor = before.strip_suffix('\'').filter(|_| text[span].starts_with("s "));
    let tied = possessor.or_else(|| before.strip_suffix('-'));
    let before = tied.map_or(before, |tied| tied.trim_end_matches(is_tied));
    let after = if after.starts_with('-') { after.trim_start_matches(is_tied) } else { after };
    let compound = text[before.len()..text.len() - after.len()].trim_start_matches('-');
    let start = text.len() - after.len() - compound.len();
    start..start + compound.trim_end_matches('-').len()
}
