//! The nodes' texts, and whose they are.

use std::ops::Range;

use rayon::prelude::*;

use super::lexicon::Key;
use super::words::{each_run, has_space};
use crate::engine::support::GRAIN;

/// No more of a text is read, in bytes.
const LONGEST: usize = u16::MAX as usize;
/// Texts are people's names if this share of them look so.
const PERSONAL: f32 = 0.9;
const SAMPLE: usize = 2000;
/// What parts the items of a list in one cell.
const LIST_MARKS: [char; 2] = [';', '|'];
/// Categories have this many uses each on average, and no more bytes than this.
const CATEGORY_USES: usize = 4;
const LONGEST_CATEGORY: usize = 80;

#[derive(Clone, Copy, Default)]
pub struct Texts<'a> {
    all: &'a [&'a str],
    /// Whether they begin with their owners, as `torvalds/linux` does.
    has_owners: bool,
    /// Whether a few short values, or lists of them, keep recurring. Each is then one word.
    pub are_categories: bool,
}

impl<'a> Texts<'a> {
    pub fn new(all: &'a [&'a str]) -> Self {
        let mut texts = Self { all, has_owners: true, are_categories: false };
        texts.are_categories = texts.have_few_values();
        let mut owners: Vec<_> = texts.sample().map(|text| texts.owner_in(text)).collect();
        let sampled = owners.len();
        owners.sort_unstable();
        owners.dedup();
        // A few beginnings that most paths share are folders or subjects.
        texts.has_owners = !texts.are_categories && owners.len().pow(2) > sampled;
        texts
    }

    fn have_few_values(&self) -> bool {
        let items = self.sample().flat_map(|text| text.split(LIST_MARKS)).map(str::trim);
        let mut items: Vec<_> = items.filter(|item| !item.is_empty()).collect();
        let count = items.len();
        items.sort_unstable();
        items.dedup();
        items.len() * CATEGORY_USES <= count
            && items.iter().all(|item| item.len() <= LONGEST_CATEGORY)
    }

    /// Visits a text's categories, or else its [runs](each_run) after its owner.
    #[inline]
    pub fn each_run(&self, text: &str, mut visit: impl FnMut(Range<usize>)) {
        if !self.are_categories {
            let owner = self.owner_in(text).len();
            let start = if owner + 1 < text.len() { owner } else { 0 };
            return each_run(&text[start..], |run| visit(start + run.start..start + run.end));
        }
        let mut start = 0;
        for item in text.split(LIST_MARKS) {
            let first = start + item.len() - item.trim_start().len();
            visit(first..first + item.trim().len());
            start += item.len() + 1;
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub fn get(&self, node: usize) -> &'a str {
        let text = self.all[node];
        &text[..text.floor_char_boundary(LONGEST)]
    }

    pub fn blocks(&self) -> impl IndexedParallelIterator<Item = Range<usize>> + use<> {
        let count = self.count();
        (0..count).into_par_iter().step_by(GRAIN).map(move |first| first..count.min(first + GRAIN))
    }

    fn sample(&self) -> impl Iterator<Item = &'a str> {
        (0..self.count()).step_by(self.count() / SAMPLE + 1).map(|node| self.get(node))
    }

    /// The beginning of a text that names its owner, which in an address is its host. It may be empty.
    fn owner_in<'t>(&self, text: &'t str) -> &'t str {
        let slash = self.has_owners.then(|| text.bytes().position(|byte| byte == b'/'));
        let slash = slash.flatten().unwrap_or(0);
        let host =
            text[slash..].strip_prefix("//").map(|rest| rest.find('/').unwrap_or(rest.len()));
        let owner = &text[..host.map_or(slash, |host| slash + 2 + host)];
        if has_space(owner) { "" } else { owner }
    }

    /// The nodes that have a text, each after its voter. Those of one owner, or of one first author,
    /// share a voter and come together. The order is otherwise by lot.
    pub fn ballots(&self, authors: &[&str]) -> Vec<(u32, u32)> {
        let ballot = |node: usize| {
            let text = Some(self.get(node)).filter(|text| !text.trim().is_empty())?;
            let first = authors.get(node).and_then(|authors| authors.split(LIST_MARKS).next());
            let owner = first.map_or_else(|| self.owner_in(text), str::trim);
            let key = if owner.is_empty() { Key::by_lot(node as u32) } else { Key::of(owner) };
            Some((key, node as u32))
        };
        let mut keyed: Vec<_> = (0..self.count()).into_par_iter().filter_map(ballot).collect();
        keyed.par_sort_unstable();
        let owners = keyed.chunk_by(|a, b| a.0 == b.0);
        // All that one person wrote would be one vote.
        let are_many = owners.clone().count().pow(2) > keyed.len().min(SAMPLE);
        let ballots = owners.flat_map(|same| {
            same.iter().map(move |&(_, node)| (if are_many { same[0].1 } else { node }, node))
        });
        let mut all = Vec::with_capacity(keyed.len());
        all.extend(ballots);
        all
    }

    /// Whether nearly all [look personal](looks_personal).
    pub fn are_personal(&self) -> bool {
        let personal = self.sample().filter(|text| looks_personal(text)).count();
        !self.are_categories && personal as f32 >= PERSONAL * self.sample().count() as f32
    }
}

/// Whether a text is a few words with capitals, as `Ada Lovelace` and `TURING, A` are.
pub fn looks_personal(text: &str) -> bool {
    if text.contains(|letter: char| letter.is_numeric() || letter == '/') {
        return false;
    }
    let (mut words, mut capitals) = (0, 0);
    each_run(text, |run| {
        words += 1;
        capitals += usize::from(text[run].starts_with(char::is_uppercase));
    });
    words <= 4 && capitals >= 2
}
