//! Finds words in runs of letters that have no spaces, without a dictionary.
//!
//! Within a word the next letter is easy to guess, and at its ends it is not. So a
//! word is a string that recurs with many different letters on both sides.

use hashbrown::HashSet;
use rayon::prelude::*;

use super::LEAST_USES;
use super::fillers::is_listed;
use super::words::{LONGEST, SHORTEST, cuts, is_syllable};

/// No one letter stands beside a word in more than this share of its uses. More is allowed if the
/// word is also met on its own.
const PREDICTABLE: f32 = 0.45;
const PREDICTABLE_IF_MET: f32 = 0.7;
/// With fewer uses than this, the letters beside a string differ by luck.
const LEAST_UNMET: u32 = 5;

/// The rest of a run from one of its letters on.
struct Suffix<'a, 'c> {
    text: &'a str,
    /// Where each of its letters begins in the run, and where the last ends.
    cuts: &'c [usize],
    /// The letter before it, unless it is the whole run.
    before: Option<char>,
}

impl<'a> Suffix<'a, '_> {
    fn first(&self, letters: usize) -> Option<&'a str> {
        self.cuts.get(letters).map(|end| &self.text[..end - self.cuts[0]])
    }
}

/// A string that recurs.
struct Repeat<'a> {
    text: &'a str,
    uses: u32,
    /// Those at the beginning of a run.
    leading: u32,
    /// The share of its uses that have the commonest letter before it, or after it.
    predictable: f32,
}

impl Repeat<'_> {
    fn is_word(&self, is_met: impl Fn(&str) -> bool) -> bool {
        let letters =
            self.text.chars().count() * if self.text.starts_with(is_syllable) { 2 } else { 1 };
        // Any three letters recur within words, but few mostly at their beginnings.
        let is_long = letters > SHORTEST || 2 * self.leading > self.uses;
        letters >= SHORTEST
            && (is_long && self.uses >= LEAST_UNMET && self.predictable <= PREDICTABLE
                || self.predictable <= PREDICTABLE_IF_MET && is_met(self.text))
    }
}

/// The words of these runs, each with its number of uses. `is_met` says whether one stands alone
/// anywhere.
pub fn repeats(runs: &[String], is_met: impl Fn(&str) -> bool) -> Vec<(&str, u32)> {
    let cuts: Vec<_> = runs.iter().map(|run| cuts(run)).collect();
    let mut suffixes = Vec::new();
    for (run, cuts) in runs.iter().zip(&cuts) {
        suffixes.extend((0..cuts.len().saturating_sub(2)).map(|letter| {
            let (before, text) = run.split_at(cuts[letter]);
            let cuts = &cuts[letter..cuts.len().min(letter + LONGEST + 2)];
            let text = &text[..cuts[cuts.len() - 1] - cuts[0]];
            Suffix { text, cuts, before: before.chars().next_back() }
        }));
    }
    suffixes.par_sort_unstable_by_key(|suffix| suffix.text);
    let mut found = Vec::new();
    search(&suffixes, 0, &mut |repeat| {
        found.extend(repeat.is_word(&is_met).then_some((repeat.text, repeat.uses)));
    });
    let words: HashSet<_> = found.iter().map(|&(word, _)| word).collect();
    found.retain(|(word, _)| !is_padded(word, &words));
    found
}

/// Visits what the suffixes begin with, which is this many letters, and then each longer beginning
/// that enough of them share.
fn search<'a>(suffixes: &[Suffix<'a, '_>], letters: usize, visit: &mut impl FnMut(Repeat<'a>)) {
    let mut most_alike = 0;
    for alike in suffixes.chunk_by(|a, b| a.first(letters + 1) == b.first(letters + 1)) {
        if alike[0].first(letters + 1).is_some() {
            most_alike = most_alike.max(alike.len());
            if alike.len() >= LEAST_USES as usize && letters < LONGEST {
                search(alike, letters + 1, visit);
            }
        }
    }
    let Some(text) = suffixes.first().and_then(|suffix| suffix.first(letters)) else { return };
    if letters >= 2 && most_alike < suffixes.len() {
        let mut before: Vec<_> = suffixes.iter().filter_map(|suffix| suffix.before).collect();
        before.sort_unstable();
        let most = before.chunk_by(|a, b| a == b).map(<[char]>::len).fold(most_alike, usize::max);
        let uses = suffixes.len() as u32;
        visit(Repeat {
            text,
            uses,
            leading: uses - before.len() as u32,
            predictable: most as f32 / uses as f32,
        });
    }
}

/// Whether it is only another word with a particle before or after it, such as 的 or の.
fn is_padded(word: &str, words: &HashSet<&str>) -> bool {
    let first = word.chars().next().map_or(0, char::len_utf8);
    let last = word.char_indices().next_back().map_or(0, |(at, _)| at);
    let pads = |particle: &str, rest: &str| is_listed(particle) && words.contains(rest);
    word.starts_with(is_syllable)
        && (pads(&word[..first], &word[first..]) || pads(&word[last..], &word[..last]))
}
