//! Which terms set a region apart, and in what order.

use std::cmp::Reverse;

use super::contrast::Contrast;
use super::corpus::Corpus;
use super::fillers::Role;
use super::tally::Tally;

/// This many of a region's terms are looked at.
const CONSIDERED: usize = 24;
/// A word gives way to a phrase of two that has this share of its votes, and any term to a longer
/// phrase that has the other share.
const WHOLE_PAIR: f64 = 0.5;
const WHOLE_PHRASE: f64 = 0.6;
/// A letter or a number belongs to a phrase that has this share of its votes.
const BOUND: f64 = 0.3;
/// A district's term has at least this [excess](Contrast::excess) over its siblings.
const UNLIKE_SIBLINGS: f64 = 0.5;

pub struct Ranking<'a> {
    pub corpus: &'a Corpus<'a>,
    /// The votes in the region, in its parent if it has to differ from that, and everywhere.
    pub own: Tally,
    pub parent: Option<&'a Tally>,
    pub all: &'a Tally,
}

impl Ranking<'_> {
    /// The best terms, which share no word with each other or with those that are `taken`.
    pub fn best(&self, taken: &[u32]) -> Vec<(u32, Contrast)> {
        let mut fit = self.own.votes.clone();
        fit.retain(|&(term, votes)| self.can_name(term, votes));
        // Among this many terms in this many regions of this size, chance would give one such surprise.
        let tries =
            self.own.votes.len() as f64 * f64::from(self.all.voters) / f64::from(self.own.voters);
        let least_surprise = libm::log(tries) + 1.0;
        let parent = self.parent.filter(|parent| parent.voters > self.own.voters);
        let stands_out = |&(term, votes): &(u32, u32)| {
            let overall = self.contrast(term, votes, self.all);
            let stands_out = overall.excess() > 0.0
                && overall.surprise() >= least_surprise
                && parent
                    .is_none_or(|all| self.contrast(term, votes, all).excess() >= UNLIKE_SIBLINGS);
            stands_out.then_some((term, overall))
        };
        // A longer phrase comes in only as the whole of a shorter term.
        let short = fit.iter().filter(|(term, _)| self.corpus.contents(term).count() <= 2);
        let mut ranked: Vec<_> = short.filter_map(stands_out).collect();
        ranked.sort_by_cached_key(|(_, contrast)| Reverse(contrast.score().to_bits()));
        ranked.truncate(CONSIDERED);

        let mut taken: Vec<_> = taken.iter().flat_map(|term| self.corpus.contents(term)).collect();
        ranked.retain_mut(|(term, contrast)| {
            *term = self.whole_phrase(*term, contrast.votes, &fit);
            let is_new = !self.corpus.contents(term).any(|word| taken.contains(&word));
            taken.extend(self.corpus.contents(term).filter(|_| is_new));
            is_new
        });
        ranked
    }

    /// How a term sets the region apart from all others.
    pub fn overall(&self, term: u32) -> Contrast {
        self.contrast(term, self.own.of(term), self.all)
    }

    fn contrast(&self, term: u32, votes: u32, within: &Tally) -> Contrast {
        Contrast {
            votes: votes.into(),
            voters: self.own.voters.into(),
            all_votes: within.of(term).into(),
            all_voters: within.voters.into(),
        }
    }

    fn can_name(&self, term: u32, votes: u32) -> bool {
        let words = self.corpus.words(&term);
        let may_end = |word: u32| match self.corpus.role(word) {
            Role::Content => true,
            Role::Bound => f64::from(votes) >= BOUND * f64::from(self.own.of(word)),
            Role::Filler => false,
        };
        self.corpus.contents(&term).next().is_some()
            && may_end(words[0])
            && may_end(words[words.len() - 1])
    }

    /// The longest of the `phrases` that a term is mostly a part of: `black hole` for `hole`.
    fn whole_phrase(&self, term: u32, votes: f64, phrases: &[(u32, u32)]) -> u32 {
        let part = self.corpus.words(&term);
        let wholes = phrases.iter().filter(|&&(whole, own)| {
            f64::from(own) > WHOLE_PAIR * votes
                && (f64::from(own) > WHOLE_PHRASE * votes
                    || self.corpus.contents(&whole).count() <= 2)
                && self.corpus.words(&whole).windows(part.len()).any(|words| words == part)
        });
        let longest = wholes.max_by_key(|(whole, own)| (self.corpus.words(whole).len(), *own));
        let longer = longest.filter(|&&(whole, _)| whole != term);
        longer.map_or(term, |&(whole, own)| self.whole_phrase(whole, own.into(), phrases))
    }
}
