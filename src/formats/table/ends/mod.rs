//! Chooses the columns of sources and targets by the evidence, or says what the choices are.

mod evidence;

pub use self::evidence::Evidence;

use self::evidence::Candidate;
use super::lists::BRACKETS;
use super::profile::Content;
use crate::Hint;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::hints::{LINK_POINTS, LINK_STEPS};
use crate::warning::Choice;

/// A pair wins by this many points over the next. The usual two columns need only `USUAL_MARGIN`.
const MARGIN: f32 = 2.0;
const USUAL_MARGIN: f32 = 1.0;
/// The least overlap of two columns that hold the same nodes, and the least naming of a pair.
const AKIN: f32 = 2.0;
const PAIRED: f32 = 5.0;
/// A column with fewer different values than this may hold categories or ratings.
const FEW_VALUES: usize = 8;
/// The rows of a short table. In a shorter one, the values say nothing.
const SHORT: std::ops::Range<usize> = 10..64;
/// This many of the next best pairs are looked at, and this many are offered.
const RIVALS: usize = 40;
const OFFERED: usize = 3;

#[derive(Default)]
pub struct Verdict {
    pub ends: [usize; 2],
    pub score: f32,
    /// Whether the names, or values that the columns share, support it.
    pub is_supported: bool,
    /// Whether the names go together, as `payer` and `payee` do.
    pub is_paired: bool,
    /// Whether it rests on so little that the user should look.
    pub is_doubtful: bool,
}

impl Candidate {
    fn is_supported(&self) -> bool {
        self.overlap >= AKIN || self.naming > 0.0
    }
}

pub struct Judge<'a> {
    pub evidence: &'a Evidence,
    /// Each column as an option names it.
    pub labels: &'a [String],
    /// The separator that the caller gave.
    pub split: Option<&'a str>,
}

impl Judge<'_> {
    /// Chooses among these columns. One end may be known.
    pub fn choose(&self, columns: &[usize], known: Option<usize>) -> Parsed<Verdict> {
        let Evidence { usual, rows, named, .. } = *self.evidence;
        let mut candidates = self.evidence.candidates(columns, known);
        self.prefer_the_usual(&mut candidates);
        let Some((&best, rest)) = candidates.split_first() else {
            let (ends, is_paired) = (named.unwrap_or(usual), named.is_some());
            return Ok(Verdict { ends, is_supported: is_paired, is_paired, ..Verdict::default() });
        };
        let is_other_graph = |rival: &&Candidate| !self.evidence.describes(rival.ends, best.ends);
        let rivals: Vec<_> = rest.iter().take(RIVALS).filter(is_other_graph).copied().collect();
        let is_named = Some(best.ends) == named && best.naming > 0.0;
        let is_decided = rest.is_empty() || is_named && self.wins(&best, &rivals);
        let has_vectors = self.evidence.profiles.iter().any(|own| own.content == Content::Vectors);
        if has_vectors && !best.is_supported() {
            refuse!(hint: LINK_POINTS, "its rows hold vectors, and not the ends of edges");
        } else if !is_decided {
            self.check(&best, &rivals)?;
        }
        let is_supported = best.is_supported();
        let is_doubtful = match self.is_usual(&best) {
            _ if is_named || rest.is_empty() => false,
            true => !is_supported && columns.len() > 4,
            false => !is_supported || rows < 10,
        };
        let is_paired = is_named || best.naming >= PAIRED;
        Ok(Verdict { ends: best.ends, score: best.score, is_supported, is_paired, is_doubtful })
    }

    fn is_usual(&self, candidate: &Candidate) -> bool {
        candidate.ends.iter().all(|end| self.evidence.usual.contains(end))
    }

    /// The number of different values in the column that has fewer.
    fn fewest_values(&self, pair: &Candidate) -> usize {
        let [sources, targets] = pair.ends.map(|end| self.evidence.profiles[end].distinct());
        sources.min(targets)
    }

    /// Ids and names give the same graph, and then those in the usual place are taken.
    fn prefer_the_usual(&self, candidates: &mut [Candidate]) {
        let Some(at) = candidates.iter().position(|candidate| self.is_usual(candidate)) else {
            return;
        };
        let (best, usual) = (candidates[0], candidates[at]);
        if Some(best.ends) != self.evidence.named
            && usual.ends.iter().all(|&end| self.evidence.fitness(end) > -2.0)
            && self.evidence.describes(best.ends, usual.ends)
            && self.evidence.describes(usual.ends, best.ends)
        {
            candidates[at].score = best.score;
            candidates[..=at].rotate_right(1);
        }
    }

    fn wins(&self, best: &Candidate, rivals: &[Candidate]) -> bool {
        let may_be_categories = !best.is_supported() && self.fewest_values(best) < FEW_VALUES;
        let margin = if self.is_usual(best) && !may_be_categories { USUAL_MARGIN } else { MARGIN };
        let is_close = |rival: &Candidate| rival.score + margin > best.score;
        // Place alone must not outvote the values.
        let has_better_values = |rival: &Candidate| {
            rival.score - rival.position > best.score - best.position + 1.0
                && self.fewest_values(rival) >= FEW_VALUES
        };
        // Sampling underestimates the overlap of columns with many values.
        let may_be_finer = |rival: &Candidate| {
            best.naming < PAIRED
                && !self.is_usual(best)
                && self.fewest_values(rival) >= 8 * self.fewest_values(best)
                && rival.ends.iter().all(|&end| self.evidence.fitness(end) > -1.0)
        };
        !rivals.iter().any(|rival| {
            is_close(rival)
                || self.may_be_truer(rival, best)
                || rival.overlap >= AKIN && (has_better_values(rival) || may_be_finer(rival))
        })
    }

    /// In a short table, little but loops and shared values tells nodes from small counts. This only
    /// raises a doubt: as part of the score it would misread true edge lists that have a loop.
    fn may_be_truer(&self, rival: &Candidate, best: &Candidate) -> bool {
        let Evidence { profiles, rows, usual, .. } = self.evidence;
        let shared = |[a, b]: [usize; 2]| profiles[a].shared(&profiles[b]);
        let has_loops = |[a, b]: [usize; 2]| profiles[a].loops(&profiles[b]).0 > 0;
        let is_plain_list = profiles.len() <= usual[1] + 2 && shared(best.ends) > 0;
        let is_weak = best.naming < PAIRED && (has_loops(best.ends) || !best.is_supported());
        let is_fit = rival.ends.iter().all(|&end| self.evidence.fitness(end) > -4.0);
        let is_truer = !has_loops(rival.ends) && shared(rival.ends) > shared(best.ends).min(1);
        SHORT.contains(rows) && !is_plain_list && is_weak && is_fit && is_truer
    }

    /// Refuses unless the best pair is good in itself, and clearly better than its rivals.
    fn check(&self, best: &Candidate, rivals: &[Candidate]) -> Parsed {
        let profiles = &self.evidence.profiles;
        let is_usual = self.is_usual(best);
        let is_supported = best.is_supported();
        let is_good = best.score >= if is_usual { -2.0 } else { 0.0 }
            && (is_supported || self.stands_by_place(best));
        let is_clear = is_good && self.wins(best, rivals);
        let counts_steps = |&column: &usize| {
            let own = &profiles[column];
            self.evidence.names[column].is_step() && own.is_rising && !own.is_unique()
        };

        if let Some(links) = profiles.iter().position(|own| own.content == Content::Links)
            && !(is_clear && is_supported)
        {
            let column = shown(&self.labels[links]);
            refuse!(
                "the column {column} holds both ends, as in \"A (binds) B\"; split it into a source and a target, or export the network as SIF or GraphML"
            );
        } else if best.naming < PAIRED && self.are_measurements(best, is_good && is_supported) {
            refuse!(hint: LINK_POINTS, "its columns look like measurements, and not like the ends of edges");
        } else if let Some(steps) = (0..profiles.len()).find(counts_steps)
            && !(is_clear && (is_usual || best.naming > 0.0))
        {
            refuse!(hint: LINK_STEPS, "its rows are the steps of sequences, as {} numbers them", shown(&self.labels[steps]));
        }
        let lists = self.lists_to_link();
        let has_lists_at_ends = best.ends.iter().any(|&end| profiles[end].separator.is_some());
        let must_be_split = self.missing_split(best.ends).is_some();
        // A bibliography has pairs too, such as its first and last pages.
        let score_to_beat_lists = match lists.len() {
            0 => 0.0,
            1 => 4.0,
            _ => 12.0,
        };
        let is_bibliography = !has_lists_at_ends && !is_usual && best.score < score_to_beat_lists;
        if is_clear && !must_be_split && !is_bibliography {
            return Ok(());
        }
        let is_likely = |pair: &&Candidate| {
            let has_one_list =
                pair.ends.iter().filter(|&&end| profiles[end].separator.is_some()).count() == 1;
            pair.score > best.score - 5.0
                && (lists.is_empty() || pair.overlap >= AKIN && (has_one_list || pair.score >= 8.0))
        };
        let pairs = [best].into_iter().chain(rivals).filter(is_likely).take(OFFERED);
        let links =
            lists.iter().map(|&column| vec![("co_occurrence", self.labels[column].to_string())]);
        let choices: Vec<_> = pairs.map(|pair| self.choice(pair.ends)).chain(links).collect();
        let cause = match is_clear && must_be_split || !lists.is_empty() && !is_clear {
            true => "its cells hold lists, so a network has to be made of them",
            false => "it is not clear which columns hold the sources and the targets",
        };
        Err(Fault::new(cause).with_hint(Hint::choose(choices)))
    }

    /// Whether a pair of two kinds, such as buyers and goods, has no other column to fear.
    fn stands_by_place(&self, best: &Candidate) -> bool {
        let Evidence { profiles, names, .. } = self.evidence;
        let is_telling = |&end: &usize| {
            names[end].is_given()
                && (!profiles[end].is_numeric() || self.evidence.fitness(end) > 0.0)
        };
        let fewest = self.fewest_values(best);
        let is_contender = |column: usize| {
            let own = &profiles[column];
            !best.ends.contains(&column)
                && own.content == Content::Texts
                && !own.is_unique()
                && own.distinct() > 2 * fewest
                && best.ends.iter().all(|&end| !profiles[end].determines(own))
        };
        (self.is_usual(best) || best.ends.iter().all(is_telling))
            && !(0..profiles.len()).any(is_contender)
    }

    /// Whether the table is nearly all numbers, of which no two columns stand out.
    fn are_measurements(&self, best: &Candidate, is_good: bool) -> bool {
        let profiles = &self.evidence.profiles;
        let numeric = || (0..profiles.len()).filter(|&column| profiles[column].is_numeric());
        let is_alike = |&column: &usize| self.evidence.overlap([best.ends[0], column]) >= AKIN;
        let fractions = profiles.iter().filter(|own| own.content == Content::Amounts).count();
        let has_no_ends = best.ends.iter().any(|&end| profiles[end].content == Content::Amounts);
        numeric().count() + 2 >= profiles.len()
            && (numeric().filter(is_alike).count() >= 6 && profiles[best.ends[0]].is_numeric()
                || fractions >= 4 && has_no_ends && !is_good)
    }

    /// The columns of lists that would make the best networks: those of many names.
    fn lists_to_link(&self) -> Vec<usize> {
        let Evidence { profiles, rows, .. } = self.evidence;
        let mut lists: Vec<_> =
            (0..profiles.len()).filter(|&column| profiles[column].separator.is_some()).collect();
        let is_few = |column: usize| 4 * profiles[column].distinct() < *rows;
        lists.sort_by_key(|&column| (is_few(column), profiles[column].has_digits));
        // Authors' names and their ids give the same network.
        let mut chosen = Vec::<usize>::new();
        for column in lists {
            let is_new =
                chosen.iter().all(|&other| profiles[other].lengths != profiles[column].lengths);
            chosen.extend((is_new && chosen.len() < OFFERED).then_some(column));
        }
        chosen
    }

    /// A column of lists and their separator, if the caller has to give that.
    pub fn missing_split(&self, [source, target]: [usize; 2]) -> Option<(usize, &str)> {
        let profiles = &self.evidence.profiles;
        [(target, source), (source, target)].into_iter().find_map(|(end, other)| {
            let is_known = self.split.is_some() || profiles[end].lists_values_of(&profiles[other]);
            Some((
                end,
                profiles[end].separator.as_deref().filter(|&by| by != BRACKETS && !is_known)?,
            ))
        })
    }

    fn choice(&self, ends: [usize; 2]) -> Choice {
        let split = self.missing_split(ends).map(|(_, separator)| ("split", separator.into()));
        let labels = ends.map(|end| self.labels[end].clone());
        ["source", "target"].into_iter().zip(labels).chain(split).collect()
    }
}
