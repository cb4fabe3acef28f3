//! How much speaks for two columns being the ends of the edges.
//!
//! Each sign adds its weight to a score, which is meant as a logarithm of odds: two points settle a
//! close question, and six overrule any sign but a name such as `source`.

use crate::formats::table::profile::{Content, Profile};
use crate::formats::table::vocabulary::{Meaning, Name, Pairing};

/// Only this many columns, the most like nodes, are tried in pairs.
const FINALISTS: usize = 24;
/// From this many rows on, what their values say counts in full.
const ENOUGH_ROWS: f32 = 12.0;

pub struct Evidence {
    pub profiles: Vec<Profile>,
    pub names: Vec<Name>,
    pub rows: usize,
    /// The columns that are called as the ends usually are, such as `from` and `to`.
    pub named: Option<[usize; 2]>,
    /// Whether those are `source` and `target`, which mean nothing else.
    pub are_named_surely: bool,
    /// The first two columns that are not called as something else.
    pub usual: [usize; 2],
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub ends: [usize; 2],
    pub score: f32,
    /// The parts of the score for values of one kind, for names that go together, and for places.
    pub overlap: f32,
    pub naming: f32,
    pub position: f32,
}

impl Evidence {
    /// The pairs of these columns, best first. Each holds `required`, if that is given.
    pub fn candidates(&self, columns: &[usize], required: Option<usize>) -> Vec<Candidate> {
        let fitness: Vec<_> = (0..self.profiles.len()).map(|column| self.fitness(column)).collect();
        let mut plausible = columns.iter().copied().filter(|&column| fitness[column] > -2.0);
        let leading = plausible.next().zip(plausible.next()).map(<[usize; 2]>::from);

        let is_due = |column: usize| {
            required == Some(column) || self.named.is_some_and(|ends| ends.contains(&column))
        };
        let has_partner = |&column: &usize| {
            let near = column.saturating_sub(FINALISTS)..self.names.len().min(column + FINALISTS);
            near.into_iter().any(|other| self.by_names([column, other]).0 >= 5.0)
        };
        let mut finalists = columns.to_vec();
        if finalists.len() > FINALISTS {
            finalists.sort_by_cached_key(|&column| {
                let is_paired = fitness[column] > -4.0 && has_partner(&column);
                (!is_due(column), !is_paired, (-4.0 * fitness[column]) as i32)
            });
            finalists.truncate(FINALISTS);
            finalists.sort_unstable();
        }
        let pairs = finalists.iter().enumerate().flat_map(|(at, &first)| {
            finalists[at + 1..].iter().map(move |&second| [first, second])
        });
        let mut candidates: Vec<_> = pairs
            .filter(|pair| required.is_none_or(|column| pair.contains(&column)))
            .map(|pair| {
                let (naming, ends) = self.by_names(pair);
                let (overlap, position) = (self.overlap(pair), self.by_position(pair, leading));
                let alone = fitness[pair[0]] + fitness[pair[1]];
                let score = alone + naming + overlap + position + self.by_rows(pair, overlap);
                Candidate { ends, score, overlap, naming, position }
            })
            .collect();
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        candidates
    }

    fn confidence(&self) -> f32 {
        (self.rows.saturating_sub(1) as f32 / ENOUGH_ROWS).min(1.0)
    }

    /// How much a column by itself is like one of nodes. It is 0 if nothing speaks either way.
    pub fn fitness(&self, column: usize) -> f32 {
        let (profile, name) = (&self.profiles[column], &self.names[column]);
        let by_content = match profile.content {
            Content::Times | Content::Links | Content::Vectors | Content::Empty => -8.0,
            Content::Flags => -6.0,
            Content::Amounts => -4.0,
            Content::NumericTimes => -3.0,
            Content::Prose => -2.0,
            Content::Wholes | Content::Texts => 0.0,
        };
        let by_name = match name.meaning() {
            Meaning::Time | Meaning::Strength | Meaning::Measure if profile.is_numeric() => -5.0,
            Meaning::Time | Meaning::Strength | Meaning::Measure => -1.0,
            Meaning::Category => -2.5,
            Meaning::Thing => 1.0,
            Meaning::Unknown => 0.0,
        };
        // Between named ends, a row without either may be a node.
        let missing = match self.named.is_some_and(|ends| ends.contains(&column)) {
            true => 0.0,
            false => 1.0 - profile.filled as f32 / self.rows.max(1) as f32,
        };
        // In a sample of a large table, nodes too may come only once.
        let uniqueness = if self.rows < 1000 { 1.5 } else { 0.5 };
        let as_row_id = match profile.is_unique() {
            true if name.is_id() => 2.0 + uniqueness * self.confidence(),
            true if profile.is_serial() => 3.0 * self.confidence(),
            true => uniqueness * self.confidence(),
            false => 0.0,
        };
        // Ten values are enough for nodes, and each halving makes categories likelier.
        let enough = (profile.filled as f32 / 2.0).min(10.0);
        let as_category = 1.5 * libm::log2f(enough / profile.distinct().max(1) as f32).max(0.0);
        by_content + by_name - 4.0 * missing - as_row_id - as_category
    }

    /// How much the values of two columns are of one kind, from 0 to 6.
    pub fn overlap(&self, pair: [usize; 2]) -> f32 {
        let [a, b] = pair.map(|column| &self.profiles[column]);
        let shared = a.shared(b) as f32;
        let part = |whole: usize| (shared / whole.max(1) as f32).sqrt();
        // One value in common may be a stray.
        let by_sharing = (1.5 * (1.0 + part(a.distinct()) + part(b.distinct()))
            + 0.4 * libm::log2f(shared.max(1.0)))
        .min(6.0)
            * (shared / 3.0).min(1.0).sqrt();
        let has_lists = a.separator.is_some() || b.separator.is_some();
        if a.is_whole() && b.is_whole() {
            // Small numbers meet by chance, so for them it says more that their ranges agree,
            // and most if those do not just begin at 0 or 1.
            let ((a_within, by_chance), (b_within, _)) = (a.within(b), b.within(a));
            let most = if a.is_far_from_zero() && b.is_far_from_zero() {
                5.0
            } else {
                self.trust_in_ranges(pair)
            };
            let by_range =
                most * a_within.min(b_within) * a_within.min(b_within) * self.confidence();
            let is_beyond_chance = shared > 2.0 * by_chance + 3.0;
            if is_beyond_chance { by_sharing.max(by_range) } else { by_range }
        } else if a.is_numeric() && b.is_numeric() {
            let are_codes = a.content == b.content
                && (self.profiles.len() <= 3 || a.has_long_codes() && b.has_long_codes());
            if are_codes { by_sharing } else { 0.0 }
        } else if a.content == Content::Texts && b.content == a.content && !has_lists {
            by_sharing.max(if a.is_spelled_like(b) { 2.0 } else { 0.0 })
        } else {
            by_sharing
        }
    }

    /// Under a header, counts of all sorts begin at 0 as numbered nodes do.
    fn trust_in_ranges(&self, pair: [usize; 2]) -> f32 {
        let is_thing = |column: usize| self.names[column].meaning() == Meaning::Thing;
        let is_plain = !self.names[pair[0]].is_given() || pair == self.usual;
        if is_plain || pair.into_iter().any(is_thing) { 3.5 } else { 2.5 }
    }

    /// What the two values in each row say of each other.
    fn by_rows(&self, pair: [usize; 2], overlap: f32) -> f32 {
        let [a, b] = pair.map(|column| &self.profiles[column]);
        match [a, b].map(|profile| profile.separator.is_some()) {
            [true, true] => return -3.0,
            // A row for each paper, with the list of those that it cites.
            [true, false] | [false, true] if a.is_unique() || b.is_unique() => {
                return 1.0 + overlap.min(3.0);
            }
            [true, false] | [false, true] => return 0.0,
            [false, false] => {}
        }
        // Edges seldom lead back to their source, while unrelated columns agree now and then.
        let (loops, by_chance) = a.loops(b);
        let by_loops = match loops as f32 {
            loops if 2.0 * loops > self.rows as f32 => -8.0,
            loops if 4.0 * loops <= by_chance => 0.8 * by_chance.min(3.0),
            loops if by_chance >= 3.0 && 2.0 * loops >= by_chance => -1.0,
            _ => 0.0,
        };
        let as_loose_pairs = match overlap < 2.5 && a.determines(b) && b.determines(a) {
            true if a.is_unique() => 2.0,
            // An id and its name.
            true => 5.0,
            false => 0.0,
        };
        (by_loops - as_loose_pairs) * self.confidence()
    }

    /// The score of two names, and the columns in the order from source to target.
    fn by_names(&self, [first, second]: [usize; 2]) -> (f32, [usize; 2]) {
        let profiles = [first, second].map(|column| &self.profiles[column]);
        let pairing = |[source, target]: [usize; 2]| {
            self.names[source].pairing(&self.names[target], &self.names)
        };
        let are_times = profiles.iter().all(|profile| profile.is_timed());
        let is_this_pair = |ends: &[usize; 2]| *ends == [first, second] || *ends == [second, first];
        if let Some(ends) = self.named.filter(is_this_pair) {
            let is_span = pairing(ends) == Some(Pairing::Span)
                && ends.iter().all(|&end| self.names[end].is_one_word());
            let score = match self.are_named_surely {
                true => 24.0,
                false if are_times => 0.0,
                false if is_span => 4.0,
                false => 14.0,
            };
            return (score, ends);
        }
        let are_numbers = profiles.iter().all(|profile| profile.is_numeric());
        let is_tree = |[own, parent]: [usize; 2]| {
            let (nodes, parents) = (&self.profiles[own], &self.profiles[parent]);
            self.names[parent].is_parent() && nodes.is_unique() && nodes.shared(parents) > 0
        };
        let score = |ends| match pairing(ends) {
            _ if are_times => (0.0, [first, second]),
            Some(Pairing::Directed) => (7.0, ends),
            Some(Pairing::Span) => (if are_numbers { 2.0 } else { 5.0 }, ends),
            Some(Pairing::Twins) => (5.0, [first, second]),
            Some(Pairing::Loose) => (3.0, ends),
            None if is_tree(ends) => (7.0, ends),
            None => (0.0, [first, second]),
        };
        let (onward, back) = (score([first, second]), score([second, first]));
        if back.0 > onward.0 { back } else { onward }
    }

    /// Ends tend to come first and side by side, most of all in a plain list.
    fn by_position(&self, pair: [usize; 2], leading: Option<[usize; 2]>) -> f32 {
        let is_plain = self.profiles.len() <= 4 && !self.names[pair[0]].is_given();
        let signs = [
            (pair == self.usual, if is_plain { 2.5 } else { 1.5 }),
            (Some(pair) == leading, 1.5),
            (pair[0] + 1 == pair[1], 0.5),
        ];
        let score: f32 = signs.into_iter().filter(|sign| sign.0).map(|sign| sign.1).sum();
        if self.profiles.len() <= 5 { score } else { 0.6 * score }
    }

    /// Whether one pair's columns only say something of the other's nodes, as names or teams do.
    pub fn describes(&self, ends: [usize; 2], nodes: [usize; 2]) -> bool {
        let [a, b] = nodes.map(|column| &self.profiles[column]);
        let [c, d] = ends.map(|column| &self.profiles[column]);
        // Without a node that comes twice, there is nothing to contradict it.
        let repeats = |own: &Profile| own.filled.saturating_sub(own.distinct());
        repeats(a) + repeats(b) + a.shared(b) >= 3
            && [a, b].iter().all(|own| own.separator.is_none() && repeats(own) + a.shared(b) > 0)
            && (a.determines(c) && b.determines(d) || a.determines(d) && b.determines(c))
            && ends.iter().all(|end| {
                nodes.contains(end) || !self.profiles[*end].is_unique() || a.shared(b) > 0
            })
    }
}
