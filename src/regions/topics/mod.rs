//! The words and phrases that set groups of nodes apart, from one text for each node.
//!
//! The texts are cut into words, with the help of a [`lexicon`] that is learnt from them, and kept as
//! a [`corpus`] of terms. Each region's voters are counted for every term, and a [`ranking`] picks
//! those that many of them use, and few others.

mod contrast;
mod corpus;
mod fillers;
mod lexicon;
mod ranking;
mod repeats;
mod spelling;
mod tally;
mod texts;
mod topic;
mod words;

use std::ops::Range;

use rayon::prelude::*;

use self::corpus::Corpus;
use self::ranking::Ranking;
use self::tally::{Counter, Tally};
use self::texts::Texts;
pub use self::topic::Topic;
pub use self::words::{has_words, is_syllable, needs_no_spaces};
use crate::engine::Partition;
use crate::engine::support::GRAIN;

/// What has fewer uses or votes than this is an accident.
const LEAST_USES: u32 = 3;

/// Cuts some items into one share for each thread, for work that needs a table of all terms. More than
/// eight such tables would take more memory than they save time.
fn shares(count: usize) -> impl IndexedParallelIterator<Item = Range<usize>> {
    let length = count.div_ceil(rayon::current_num_threads().min(8)).max(GRAIN);
    (0..count).into_par_iter().step_by(length).map(move |first| first..count.min(first + length))
}

/// Finds the topics of any partition of the nodes.
pub struct Topics<'a> {
    corpus: Corpus<'a>,
    /// See [`Texts::ballots`].
    ballots: Vec<(u32, u32)>,
    all: Tally,
    /// Whether the texts seem to be people's names.
    pub are_personal: bool,
}

impl<'a> Topics<'a> {
    /// `authors` may be empty.
    pub fn new(texts: &'a [&'a str], authors: &[&str]) -> Self {
        let texts = Texts::new(texts);
        let (corpus, ballots) = rayon::join(|| Corpus::new(texts), || texts.ballots(authors));
        // A share begins and ends with a voter, so that none votes twice.
        let cut = |at: usize| {
            (at..ballots.len())
                .find(|&at| at == 0 || ballots[at - 1].0 != ballots[at].0)
                .unwrap_or(ballots.len())
        };
        let count = |share: Range<usize>| {
            let row = |&(voter, node): &(u32, u32)| (voter, corpus.tokens_of(node as usize));
            let runs = ballots[cut(share.start)..cut(share.end)].chunks(GRAIN);
            let mut counter = Counter::new(&corpus);
            counter.add(runs.flat_map(|ballots| Vec::from_iter(ballots.iter().map(row))));
            counter
        };
        let all = shares(ballots.len())
            .map(count)
            .reduce_with(Counter::merged)
            .unwrap_or_else(|| Counter::new(&corpus))
            .take();
        Self { corpus, ballots, all, are_personal: texts.are_personal() }
    }

    /// Given its `parent`'s topic, a region's says how it differs from the parent's other parts.
    pub fn of<'p>(
        &self,
        regions: &Partition,
        parent: impl Fn(usize) -> Option<&'p Topic> + Sync,
    ) -> Vec<Topic> {
        let corpus = &self.corpus;
        let of_nodes =
            self.ballots.iter().map(|&(_, node)| regions.of_nodes[node as usize]).collect();
        let ballots = Partition { of_nodes, count: regions.count }.members();
        let topic = |counter: &mut Counter<'_>, region: usize| {
            let (voters, nodes): (Vec<_>, Vec<_>) =
                ballots.of(region).iter().map(|&ballot| self.ballots[ballot as usize]).unzip();
            let excerpt = corpus.excerpt(&nodes);
            let parent = parent(region);
            counter.add(voters.into_iter().zip(excerpt.rows().map(|row| row.1)));
            let own = counter.take();
            let of_parent = parent.map(|topic| &topic.tally);
            Topic::new(Ranking { corpus, own, parent: of_parent, all: &self.all }, &excerpt, parent)
        };
        // A counter is as long as the list of terms, so the regions are dealt out to only a few.
        let hands = rayon::current_num_threads();
        let deal = |hand: usize| {
            let mut counter = Counter::new(corpus);
            let own = (hand..regions.count).step_by(hands);
            Vec::from_iter(own.map(|region| topic(&mut counter, region))).into_iter()
        };
        let mut dealt: Vec<_> = (0..hands).into_par_iter().map(deal).collect();
        (0..regions.count).filter_map(|region| dealt[region % hands].next()).collect()
    }
}
