//! A region's words as they are written, and how much they tell.

use super::contrast::Contrast;
use super::corpus::Excerpt;
use super::ranking::Ranking;
use super::spelling::Uses;
use super::tally::Tally;

/// This many of a region's terms are kept, and a name has this many at most.
const KEPT: usize = 10;
const NAMING: usize = 3;
/// A further term joins a name if it has this share of the first one's score. Half of that will do
/// while the name is true of less than the other share of the region.
const RUNNER_UP: f64 = 0.5;
const COVERED: f64 = 0.3;
/// A stump such as `kube` gives way to its whole word if that has this share of its score.
const STUMP: f64 = 0.75;
/// A word of two letters, such as `rs`, counts for less, since few strangers can read it.
const CRYPTIC: f64 = 0.7;
/// A word that stands in people's names needs this share of a region. Any country has its Thomases.
const LEAST_PERSONAL: f64 = 0.05;

/// What a region is about.
pub struct Topic {
    /// Its words and phrases, the best first.
    pub words: Vec<String>,
    /// How many of them would make a name.
    pub naming: usize,
    /// The shares of its voters that use the best few, beyond the shares elsewhere, added up.
    pub tellingness: f64,
    pub(super) terms: Vec<u32>,
    pub(super) tally: Tally,
}

struct Candidate {
    term: u32,
    contrast: Contrast,
    score: f64,
    spelling: String,
    /// In lower case, without gaps.
    letters: String,
}

impl Candidate {
    fn new(term: u32, contrast: Contrast, score: f64, spelling: String) -> Self {
        Self { term, contrast, score, letters: letters(&spelling), spelling }
    }

    fn completes(&self, stump: &Self) -> bool {
        let rest = self.letters.strip_prefix(&stump.letters);
        rest.is_some_and(|rest| rest.chars().all(char::is_alphabetic))
            && self.score >= STUMP * stump.score
    }
}

impl Topic {
    /// It repeats nothing of the name that its `parent` has, unless only that is true of most of it.
    pub(super) fn new(ranking: Ranking<'_>, excerpt: &Excerpt, parent: Option<&Self>) -> Self {
        let (terms, words) = parent.map_or((&[][..], &[][..]), |parent| {
            (&parent.terms[..parent.naming], &parent.words[..parent.naming])
        });
        let inherited: Vec<_> = words.iter().map(|word| letters(word)).collect();
        let mut chosen = Vec::<Candidate>::new();
        for next in candidates(&ranking, terms, excerpt) {
            match chosen.iter_mut().find(|one| are_alike(&one.letters, &next.letters)) {
                _ if inherited.iter().any(|word| are_alike(word, &next.letters)) => {}
                None => chosen.push(next),
                Some(stump) if next.completes(stump) => {
                    *stump = Candidate { score: stump.score, contrast: stump.contrast, ..next };
                }
                Some(_) => {}
            }
        }
        let own_share = chosen.first().map_or(0.0, |first| first.contrast.share());
        let shared =
            terms.iter().zip(words).map(|(&term, word)| (term, word, ranking.overall(term)));
        let truest = shared.max_by(|a, b| a.2.share().total_cmp(&b.2.share()));
        let is_truer = |share: f64| own_share < share / 2.0 && (share > 0.5 || chosen.is_empty());
        if let Some((term, word, contrast)) = truest.filter(|own| is_truer(own.2.share())) {
            // It stands alone, and its own words follow only to tell it from a sibling.
            chosen.insert(0, Candidate::new(term, contrast, f64::MAX, word.clone()));
        }
        chosen.truncate(KEPT);
        let (mut naming, mut tellingness) = (0, 0.0);
        for one in chosen.iter().take(NAMING) {
            let least = if tellingness < COVERED { RUNNER_UP / 2.0 } else { RUNNER_UP };
            naming += usize::from(one.score >= least * chosen[0].score);
            tellingness += one.contrast.share() * one.contrast.excess();
        }
        Self {
            naming,
            tellingness,
            terms: chosen.iter().map(|one| one.term).collect(),
            words: chosen.into_iter().map(|one| one.spelling).collect(),
            tally: ranking.own,
        }
    }
}

fn candidates(ranking: &Ranking<'_>, taken: &[u32], excerpt: &Excerpt) -> Vec<Candidate> {
    let mut ranked = ranking.best(taken);
    ranked.truncate(KEPT + NAMING);
    let terms: Vec<_> = ranked.iter().map(|&(term, _)| term).collect();
    let candidate = |((term, contrast), uses): ((u32, Contrast), Uses<'_>)| {
        let spelling = uses.usual_spelling();
        let score = contrast.score() * if spelling.len() <= 2 { CRYPTIC } else { 1.0 };
        let is_accident = contrast.share() < LEAST_PERSONAL && uses.are_personal();
        (!is_accident).then(|| Candidate::new(term, contrast, score, spelling))
    };
    let uses = Uses::of(ranking.corpus, &terms, excerpt);
    let mut candidates: Vec<_> = ranked.into_iter().zip(uses).filter_map(candidate).collect();
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
    candidates
}

fn letters(word: &str) -> String {
    word.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// Whether one adds nothing to the other, as with `vim` and `neovim`, or `polarized` and `polarised`.
fn are_alike(one: &str, other: &str) -> bool {
    let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let shared = short.chars().zip(long.chars()).take_while(|(a, b)| a == b).count();
    let is_part = short.len() >= 3 && (long.starts_with(short) || long.ends_with(short));
    short == long || is_part || shared >= 6 && shared + 3 >= short.chars().count()
}
