//! How many of a region's voters use each term.

use super::LEAST_USES;
use super::corpus::{Corpus, Token};

pub struct Tally {
    pub voters: u32,
    /// The terms with enough votes, in rising order, each with its votes.
    pub votes: Vec<(u32, u32)>,
}

impl Tally {
    pub fn of(&self, term: u32) -> u32 {
        let place = self.votes.binary_search_by_key(&term, |&(term, _)| term);
        place.map_or(0, |place| self.votes[place].1)
    }
}

/// Counts one region after another in the same memory.
pub struct Counter<'a> {
    corpus: &'a Corpus<'a>,
    /// For each term, its votes and how many voters had been seen at the last of them.
    slots: Vec<(u32, u32)>,
    used: Vec<u32>,
    voters: u32,
}

impl<'a> Counter<'a> {
    pub fn new(corpus: &'a Corpus<'a>) -> Self {
        Self { corpus, slots: vec![(0, 0); corpus.term_count()], used: Vec::new(), voters: 0 }
    }

    /// `rows` are texts' tokens with their voters, each voter's together.
    #[inline(never)]
    pub fn add<'t>(&mut self, rows: impl Iterator<Item = (u32, &'t [Token])>) {
        let (corpus, mut before) = (self.corpus, None);
        for (voter, tokens) in rows {
            self.voters += u32::from(before.replace(voter) != Some(voter));
            let mut vote = |term: u32| {
                let is_new =
                    std::mem::replace(&mut self.slots[term as usize].1, self.voters) != self.voters;
                self.give(term, is_new.into());
            };
            tokens.iter().for_each(|&token| corpus.each_term(token, &mut vote));
        }
    }

    #[inline]
    fn give(&mut self, term: u32, more: u32) {
        let votes = &mut self.slots[term as usize].0;
        if *votes == 0 {
            self.used.push(term);
        }
        *votes += more;
    }

    /// With the votes of other voters.
    pub fn merged(mut self, other: Self) -> Self {
        other.used.iter().for_each(|&term| self.give(term, other.slots[term as usize].0));
        Self { voters: self.voters + other.voters, ..self }
    }

    /// What has been counted. It then starts afresh.
    pub fn take(&mut self) -> Tally {
        let take = |term: u32| (term, std::mem::take(&mut self.slots[term as usize]).0);
        let mut votes: Vec<_> =
            self.used.drain(..).map(take).filter(|&(_, votes)| votes >= LEAST_USES).collect();
        votes.sort_unstable();
        Tally { voters: std::mem::take(&mut self.voters), votes }
    }
}
