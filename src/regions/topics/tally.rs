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
}

impl<'a> Counter<'a> {
    pub fn new(corpus: &'a Corpus<'a>) -> Self {
        Self { corpus, slots: vec![(0, 0); corpus.term_count()] }
    }

    /// `rows` are texts' tokens with their voters, each voter's together.
    pub fn count<'t>(&mut self, rows: impl Iterator<Item = (u32, &'t [Token])>) -> Tally {
        let (mut used, mut voters, mut before) = (Vec::new(), 0, None);
        for (voter, tokens) in rows {
            voters += u32::from(before.replace(voter) != Some(voter));
            let mut vote = |term: u32| {
                let (votes, last) = &mut self.slots[term as usize];
                if *votes == 0 {
                    used.push(term);
                }
                *votes += u32::from(std::mem::replace(last, voters) != voters);
            };
            tokens.iter().for_each(|&token| self.corpus.each_term(token, &mut vote));
        }
        let take = |term: u32| (term, std::mem::take(&mut self.slots[term as usize]).0);
        let mut votes: Vec<_> =
            used.into_iter().map(take).filter(|&(_, votes)| votes >= LEAST_USES).collect();
        votes.sort_unstable();
        Tally { voters, votes }
    }
}
