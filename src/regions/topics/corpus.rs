//! The texts as rows of terms. A term is a word or a phrase that recurs.

use std::ops::Range;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::fillers::{Role, Usage};
use super::lexicon::Lexicon;
use super::words::{has_space, joins};
use super::{LEAST_USES, Texts, shares};
use crate::engine::support::{GRAIN, concat};

/// The most words of a phrase.
const LONGEST: usize = 4;
/// A shorter word is not taken for the singular of one that ends in `s`: `new` is not of `news`.
const LEAST_SINGULAR: usize = 4;

/// A word in a text.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub struct Token {
    /// The longest term that begins with it.
    pub term: u32,
    start: u16,
    length: u8,
    /// Whether a phrase can go on into it from the token before.
    is_joined: bool,
}

impl Token {
    pub fn span(self) -> Range<usize> {
        usize::from(self.start)..usize::from(self.start) + usize::from(self.length)
    }
}

pub struct Excerpt {
    lengths: Vec<(u32, usize)>,
    tokens: Vec<Token>,
}

impl Excerpt {
    /// Each node with its tokens.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &[Token])> {
        self.lengths.iter().scan(&self.tokens[..], |rest, &(node, length)| {
            Some((node as usize, rest.split_off(..length)?))
        })
    }
}

#[derive(Default)]
pub struct Corpus<'a> {
    pub texts: Texts<'a>,
    tokens: Vec<Token>,
    /// Where each text's tokens begin, and where the last end.
    starts: Vec<usize>,
    /// The words are the first terms, and the phrases follow.
    roles: Vec<Role>,
    /// Each phrase's words, and the term that lacks only the last of them.
    phrases: Vec<Vec<u32>>,
    stems: Vec<u32>,
}

impl<'a> Corpus<'a> {
    pub fn new(texts: Texts<'a>) -> Self {
        let lexicon = Lexicon::new(texts);
        let read = |block: Range<usize>| {
            let mut tokens = Vec::new();
            let counts = block.map(|node| read(texts, node, &lexicon, &mut tokens));
            (Vec::from_iter(counts), tokens)
        };
        let (counts, tokens): (Vec<_>, Vec<_>) = texts.blocks().map(read).unzip();
        let mut starts = Vec::with_capacity(texts.count() + 1);
        starts.push(0);
        counts.iter().flatten().for_each(|count| starts.push(starts[starts.len() - 1] + count));
        let mut corpus = Self { texts, tokens: concat(tokens), starts, ..Self::default() };
        corpus.study_words(lexicon.len());
        corpus.find_phrases();
        corpus
    }

    /// How the words are used in these texts, each with its last spelling there.
    fn usages(&self, nodes: Range<usize>, count: usize) -> Vec<(&'a str, Usage)> {
        let mut words = vec![("", Usage::default()); count];
        for node in nodes {
            let text = self.texts.get(node);
            let is_shouted = has_space(text) && !text.contains(char::is_lowercase);
            for token in self.tokens_of(node) {
                let (span, (spelling, usage)) = (token.span(), &mut words[token.term as usize]);
                let mut after = text[span.end..].chars();
                let goes_on = after.next().is_some_and(|next| !",;:!?)/".contains(next));
                *spelling = &text[span.clone()];
                usage.uses += 1;
                let is_amid =
                    text[..span.start].ends_with(' ') && text[span.end..].starts_with(' ');
                usage.amid += u32::from(is_amid && spelling.starts_with(char::is_lowercase));
                usage.at_clause_end += u32::from(!goes_on || after.as_str().is_empty());
                if spelling.starts_with(char::is_uppercase) && !is_shouted {
                    usage.capitalized += u32::from(span.start > 0);
                    usage.in_capitals += u32::from(!spelling.contains(char::is_lowercase));
                }
            }
        }
        words
    }

    /// Gives each word its role, and makes a plural the same term as its singular.
    fn study_words(&mut self, count: usize) {
        let merged = |mut earlier: Vec<(&'a str, Usage)>, later: Vec<(&'a str, Usage)>| {
            let pairs = earlier.iter_mut().zip(later).filter(|(_, later)| later.1.uses > 0);
            pairs.for_each(|(own, (spelling, usage))| *own = (spelling, own.1.plus(usage)));
            earlier
        };
        let shares = shares(self.texts.count()).map(|nodes| self.usages(nodes, count));
        let words = shares.reduce_with(merged).unwrap_or_default();
        let spellings: Vec<_> = words.par_iter().map(|(word, _)| word.to_lowercase()).collect();
        self.roles =
            words.iter().zip(&spellings).map(|((_, usage), word)| usage.role_of(word)).collect();
        let contents =
            spellings.iter().zip(0..).filter(|&(_, word)| self.role(word) == Role::Content);
        let contents: HashMap<_, u32> =
            contents.map(|(word, number)| (word.as_str(), number)).collect();
        let singular = |word: &str| {
            let with_y =
                word.strip_suffix("ies").and_then(|stem| contents.get(&*format!("{stem}y")));
            let stem = word.strip_suffix('s').filter(|stem| stem.len() >= LEAST_SINGULAR);
            with_y.or_else(|| contents.get(stem?)).copied()
        };
        let terms = spellings.iter().zip(0..).map(|(word, own)| singular(word).unwrap_or(own));
        let terms: Vec<_> = terms.collect();
        self.tokens
            .par_iter_mut()
            .with_min_len(GRAIN)
            .for_each(|token| token.term = terms[token.term as usize]);
    }

    /// A phrase recurs only if the two that lack its first and its last word do, so each length is
    /// found from the one before.
    fn find_phrases(&mut self) {
        // The terms from this one on have the length that was found last.
        let mut least = 0;
        for _ in 1..LONGEST {
            let pair = |[one, next]: [Token; 2]| {
                let is_phrase = next.is_joined && one.term.min(next.term) >= least;
                is_phrase.then(|| u64::from(one.term) << 32 | u64::from(next.term))
            };
            let windows = self.tokens.par_windows(2).with_min_len(GRAIN);
            let mut pairs: Vec<_> = windows.filter_map(|two| pair([two[0], two[1]])).collect();
            pairs.par_sort_unstable();
            let first = self.term_count() as u32;
            let mut terms = HashMap::new();
            for same in
                pairs.chunk_by(|a, b| a == b).filter(|same| same.len() >= LEAST_USES as usize)
            {
                let (stem, rest) = ((same[0] >> 32) as u32, same[0] as u32);
                let words =
                    self.words(&stem).iter().chain(self.words(&rest).last()).copied().collect();
                terms.insert(same[0], self.term_count() as u32);
                self.phrases.push(words);
                self.stems.push(stem);
            }
            let windows = self.tokens.par_windows(2).with_min_len(GRAIN);
            let longer = windows.map(|two| {
                pair([two[0], two[1]])
                    .and_then(|pair| terms.get(&pair))
                    .map_or(two[0].term, |&term| term)
            });
            let longer: Vec<_> = longer.collect();
            self.tokens
                .par_iter_mut()
                .with_min_len(GRAIN)
                .zip(longer)
                .for_each(|(token, term)| token.term = term);
            least = first;
        }
    }

    pub fn term_count(&self) -> usize {
        self.roles.len() + self.phrases.len()
    }

    #[inline]
    pub fn tokens_of(&self, node: usize) -> &[Token] {
        &self.tokens[self.starts[node]..self.starts[node + 1]]
    }

    /// The tokens of these nodes, copied together. The work on them then waits less for memory.
    pub fn excerpt(&self, nodes: &[u32]) -> Excerpt {
        let rows: Vec<_> = nodes.iter().map(|&node| self.tokens_of(node as usize)).collect();
        let lengths = nodes.iter().zip(&rows).map(|(&node, row)| (node, row.len()));
        Excerpt { lengths: lengths.collect(), tokens: rows.concat() }
    }

    /// Visits every term that begins with a token.
    #[inline]
    pub fn each_term(&self, Token { mut term, .. }: Token, mut visit: impl FnMut(u32)) {
        while let Some(phrase) = self.as_phrase(term) {
            visit(std::mem::replace(&mut term, self.stems[phrase]));
        }
        visit(term);
    }

    #[inline]
    pub fn words<'t>(&'t self, term: &'t u32) -> &'t [u32] {
        self.as_phrase(*term).map_or(std::slice::from_ref(term), |phrase| &self.phrases[phrase])
    }

    /// The words of a term that could be a name by themselves.
    pub fn contents<'t>(&'t self, term: &'t u32) -> impl Iterator<Item = u32> + Clone {
        self.words(term).iter().copied().filter(|&word| self.role(word) == Role::Content)
    }

    pub fn role(&self, word: u32) -> Role {
        self.roles[word as usize]
    }

    #[inline]
    fn as_phrase(&self, term: u32) -> Option<usize> {
        (term as usize).checked_sub(self.roles.len())
    }
}

/// Adds a text's tokens, and says how many they are.
fn read(texts: Texts<'_>, node: usize, lexicon: &Lexicon, tokens: &mut Vec<Token>) -> usize {
    let (text, before) = (texts.get(node), tokens.len());
    let is_spaced = has_space(text);
    let mut last = None::<Range<usize>>;
    let mut push = |span: Range<usize>, term| {
        let Ok(length @ 1..) = u8::try_from(span.len()) else { return };
        let last = last.replace(span.clone());
        let is_joined =
            last.is_some_and(|last| joins(&text[last.clone()], &text[last.end..span.start]));
        tokens.push(Token { term, start: span.start as u16, length, is_joined });
    };
    texts.each_run(text, |run| {
        if texts.are_categories {
            return lexicon.find(&text[run.clone()]).map_or((), |term| push(run, term));
        }
        lexicon.each_word(&text[run.clone()], is_spaced, |span, term| {
            push(run.start + span.start..run.start + span.end, term);
        });
    });
    tokens.len() - before
}
