//! How well a term sets a region apart.

/// A term's share of a region's voters counts with this power, and the region's share of the
/// term's votes with the other.
const COVERAGE: f64 = 0.6;
const PURITY: f64 = 0.5;

/// A term's votes in a region and in something that holds the region, with the voters of both.
#[derive(Clone, Copy)]
pub struct Contrast {
    pub votes: f64,
    pub voters: f64,
    pub all_votes: f64,
    pub all_voters: f64,
}

impl Contrast {
    pub fn share(self) -> f64 {
        self.votes / self.voters
    }

    /// The part of the term's share that the rest do not match: 1 if only this region uses it.
    pub fn excess(self) -> f64 {
        let elsewhere = (self.all_votes - self.votes) / (self.all_voters - self.voters).max(1.0);
        (1.0 - elsewhere / self.share()).max(0.0)
    }

    /// High for a term that many members use, and few others.
    pub fn score(self) -> f64 {
        let purity = self.votes / self.all_votes;
        libm::pow(self.share(), COVERAGE) * libm::pow(purity, PURITY) * self.excess()
    }

    /// The log-likelihood ratio of the G-test. Chance reaches `x` about once in `exp(x)` tries.
    pub fn surprise(self) -> f64 {
        let likelihood = |hits: f64, tries: f64| {
            let term =
                |count: f64| if count > 0.0 { count * libm::log(count / tries) } else { 0.0 };
            term(hits) + term(tries - hits)
        };
        let others = likelihood(self.all_votes - self.votes, self.all_voters - self.voters);
        likelihood(self.votes, self.voters) + others - likelihood(self.all_votes, self.all_voters)
    }
}
