//! Words that name nothing, such as `the`, `für` and `的`.

use std::sync::LazyLock;

use hashbrown::HashSet;

use super::words::{has_words, is_syllable};

/// One language's filler is another's noun: `war`, `ai`, `os`. As a filler it ends less than this
/// share of the clauses that it stands in.
const ENDS_CLAUSES: f32 = 0.1;
/// This many uses show how a word behaves.
const EVIDENCE: u32 = 10;
/// Its list holds a thousand everyday English words.
const TOO_WIDE: &str = "hinglish";

static LISTED: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let languages = stop_words::available_languages().iter().filter(|&&code| code != TOO_WIDE);
    languages.flat_map(stop_words::lookup).flatten().copied().collect()
});

/// Whether a word in lower case is a filler in some language.
pub fn is_listed(word: &str) -> bool {
    LISTED.contains(word)
}

/// What a word can be in a name.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A name by itself.
    Content,
    /// The end or the beginning of a phrase that it is bound to: `B` in `B decays`, `Los` in
    /// `Los Angeles`.
    Bound,
    /// Only the middle of a phrase.
    Filler,
}

/// How a word is used, in counts.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub uses: u32,
    pub at_clause_end: u32,
    /// Between two spaces, in lower case.
    pub amid: u32,
    /// With a capital, though it is not the first word.
    pub capitalized: u32,
    pub in_capitals: u32,
}

impl Usage {
    pub fn plus(self, other: Self) -> Self {
        Self {
            uses: self.uses + other.uses,
            at_clause_end: self.at_clause_end + other.at_clause_end,
            amid: self.amid + other.amid,
            capitalized: self.capitalized + other.capitalized,
            in_capitals: self.in_capitals + other.in_capitals,
        }
    }

    pub fn role_of(&self, word: &str) -> Role {
        let mostly = |count: u32| 2 * count > self.uses;
        let is_latin = word.starts_with(|letter| letter < '\u{250}');
        let ends_clauses = self.at_clause_end as f32 >= ENDS_CLAUSES * self.uses as f32;
        let is_english = || stop_words::get("en").contains(&word);
        let is_acronym = mostly(self.in_capitals) && word != "a";
        let is_filler =
            is_listed(word) && !is_acronym && (!is_latin || !ends_clauses || is_english());
        // The lists lack some, and many languages. Those are short, and never at either end.
        let seems_filler = self.uses >= EVIDENCE
            && self.amid == self.uses
            && word.chars().count() <= 3
            && !word.starts_with(is_syllable);
        if is_filler {
            if mostly(self.capitalized) && !is_english() { Role::Bound } else { Role::Filler }
        } else if !seems_filler
            && has_words(word)
            && (word.chars().count() > 1 || word.starts_with(is_syllable))
        {
            Role::Content
        } else {
            Role::Bound
        }
    }
}
