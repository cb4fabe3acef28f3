//! The words that recur in a set of texts, by which the rest can be cut into words.

use std::ops::Range;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::repeats::repeats;
use super::words::{LONGEST, SHORTEST, cuts, has_space, humps, is_syllable, needs_no_spaces};
use super::{LEAST_USES, Texts};
use crate::engine::support::concat;

/// `PyTorch` stays whole if it has this share of the uses of its rarer hump. `AndroidDemo` has less.
const WHOLE: f32 = 0.5;
/// The search for words that never stand alone reads this many texts at most, and this many bytes.
const SAMPLE: usize = 100_000;
const SAMPLE_BYTES: usize = 2_000_000;
/// A word costs the logarithm of its rarity. A stretch that is no word costs about what it takes to
/// spell it out, so `rust` is found in `rustbook`, but not `ust` in `august`.
const LETTER_COST: f32 = 2.6;
const STRETCH_COST: f32 = 3.0;

/// A hash of a word's letters, whatever their case.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord, bytemuck::Zeroable)]
pub struct Key(u64);

impl Key {
    #[inline]
    pub fn of(word: &str) -> Self {
        Self::default().then(word)
    }

    /// One that no other number has, and in all likelihood no word.
    pub fn by_lot(number: u32) -> Self {
        Self(u64::from(number).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// FNV-1a.
    #[inline]
    fn then(self, letters: &str) -> Self {
        let mix = |hash: u64, letter: u32| (hash ^ u64::from(letter)).wrapping_mul(0x100_0000_01b3);
        Self(match letters.is_ascii() {
            true => letters.bytes().map(|byte| byte.to_ascii_lowercase().into()).fold(self.0, mix),
            false => letters.chars().flat_map(char::to_lowercase).map(u32::from).fold(self.0, mix),
        })
    }
}

#[derive(Clone, Copy)]
struct Entry {
    number: u32,
    uses: u32,
    cost: f32,
}

pub struct Lexicon(HashMap<Key, Entry>);

impl Lexicon {
    pub fn new(texts: Texts<'_>) -> Self {
        let mut keys = concat(texts.blocks().map(|block| keys_of(texts, block)).collect());
        keys.par_sort_unstable();
        let counted = keys.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32));
        let mut lexicon = Self(HashMap::new());
        lexicon.add(counted.filter(|&(_, uses)| uses >= LEAST_USES), keys.len());
        if texts.are_categories {
            return lexicon;
        }
        let (sample, stride) = lexicon.run_together(texts);
        let found = repeats(&sample, |word| keys.binary_search(&Key::of(word)).is_ok());
        let found =
            found.into_iter().map(|(word, uses)| (Key::of(word), uses.saturating_mul(stride)));
        lexicon.add(found, keys.len());
        lexicon
    }

    fn add(&mut self, words: impl Iterator<Item = (Key, u32)>, total: usize) {
        for (key, uses) in words {
            let number = self.0.len() as u32;
            let entry = self.0.entry(key).or_insert(Entry { number, uses: 0, cost: 0.0 });
            entry.uses = entry.uses.saturating_add(uses);
            entry.cost = libm::logf(1.0 + total as f32 / entry.uses as f32);
        }
    }

    /// Some of the runs that may hold several words, and how many each stands for. Where most runs
    /// are known words, as in `react-router`, there is no need to look for more.
    fn run_together(&self, texts: Texts<'_>) -> (Vec<String>, u32) {
        let bytes: usize = (0..texts.count()).map(|node| texts.get(node).len()).sum();
        let stride = texts.count().div_ceil(SAMPLE).max(bytes.div_ceil(SAMPLE_BYTES)).max(1);
        let (mut unknown, mut known) = (Vec::new(), 0);
        for text in (0..texts.count()).step_by(stride).map(|node| texts.get(node)) {
            let is_spaced = has_space(text);
            texts.each_run(text, |run| {
                for hump in humps(&text[run]) {
                    match !self.0.contains_key(&Key::of(hump)) && may_hold_words(hump, is_spaced) {
                        true => unknown.push(hump.to_lowercase()),
                        false => known += 1,
                    }
                }
            });
        }
        if 2 * unknown.len() < known {
            unknown.retain(|run| run.starts_with(needs_no_spaces));
        }
        (unknown, stride as u32)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// A known word's number.
    pub fn find(&self, word: &str) -> Option<u32> {
        self.0.get(&Key::of(word)).map(|word| word.number)
    }

    /// Visits the known words of a run, each with its place and its number.
    pub fn each_word(&self, run: &str, is_spaced: bool, mut visit: impl FnMut(Range<usize>, u32)) {
        let find = |word: &str| self.0.get(&Key::of(word));
        let is_whole = |whole: &&Entry| {
            let is_rare = |hump: &str| {
                hump.len() == run.len()
                    || find(hump).is_none_or(|hump| WHOLE * hump.uses as f32 <= whole.uses as f32)
            };
            humps(run).any(is_rare)
        };
        if let Some(whole) = find(run).filter(is_whole) {
            return visit(0..run.len(), whole.number);
        }
        let mut start = 0;
        for hump in humps(run) {
            if let Some(word) = find(hump) {
                visit(start..start + hump.len(), word.number);
            } else if may_hold_words(hump, is_spaced) {
                for (span, number) in self.cheapest_reading(hump) {
                    visit(start + span.start..start + span.end, number);
                }
            }
            start += hump.len();
        }
    }

    /// The words in the likeliest way to cut a run, by Viterbi's algorithm.
    fn cheapest_reading(&self, run: &str) -> impl Iterator<Item = (Range<usize>, u32)> + use<> {
        /// The cheapest reading from a letter on: its cost, its first word, and where that ends.
        #[derive(Clone, Copy)]
        struct Reading(f32, Option<u32>, usize);

        let cuts = cuts(run);
        let count = cuts.len() - 1;
        let weight = if run.starts_with(is_syllable) { 2 } else { 1 };
        let mut best = vec![Reading(0.0, None, count); count + 1];
        let mut stretch = Reading(f32::INFINITY, None, count);
        for first in (0..count).rev() {
            if best[first + 1].0 + STRETCH_COST < stretch.0 {
                stretch = Reading(best[first + 1].0 + STRETCH_COST, None, first + 1);
            }
            stretch.0 += LETTER_COST * weight as f32;
            best[first] = stretch;
            let mut key = Key::default();
            for end in first + 1..=count.min(first + LONGEST) {
                key = key.then(&run[cuts[end - 1]..cuts[end]]);
                if (end - first) * weight >= SHORTEST
                    && let Some(word) = self.0.get(&key)
                    && word.cost + best[end].0 < best[first].0
                {
                    best[first] = Reading(word.cost + best[end].0, Some(word.number), end);
                }
            }
        }
        let mut first = 0;
        let steps = std::iter::from_fn(move || {
            let Reading(_, word, end) = best[first];
            let span = cuts[std::mem::replace(&mut first, end)]..cuts[end];
            (!span.is_empty()).then_some(word.map(|word| (span, word)))
        });
        steps.flatten()
    }
}

/// Whoever writes spaces writes them between all words, if the script has them.
fn may_hold_words(run: &str, is_spaced: bool) -> bool {
    let is_code = || run.bytes().filter(u8::is_ascii_digit).count() * 2 >= run.len();
    run.starts_with(needs_no_spaces) || !is_spaced && run.len() > SHORTEST + 1 && !is_code()
}

fn keys_of(texts: Texts<'_>, block: Range<usize>) -> Vec<Key> {
    let mut keys = Vec::new();
    for text in block.map(|node| texts.get(node)) {
        texts.each_run(text, |span| {
            let run = &text[span];
            keys.push(Key::of(run));
            keys.extend(humps(run).filter(|hump| hump.len() < run.len()).map(Key::of));
        });
    }
    keys
}
