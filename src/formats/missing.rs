//! What stands for a missing value, be it an end, a weight or an attribute.

use std::collections::HashMap;

/// What R, pandas, databases, spreadsheets and people write where they have no value.
const MARKS: [&str; 36] = [
    "NA", "na", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "NaN", "nan", "NAN", "NaT", "NULL", "null",
    "Null", "None", "none", "NONE", "\\N", "-", "--", "?", ".", "#N/A", "#NV", "#N/D", "#N/B",
    "#Н/Д", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#WERT!", "#SPILL!",
    "#CALC!",
];
/// A mark is a value like any other if at least one in this many others is spelled in its manner.
const ALIKE: usize = 4;

/// Whether a cell is empty, or is a mark. Among numbers, that settles it.
#[inline]
pub fn may_be_missing(cell: &str) -> bool {
    // The first byte rules out nearly all cells.
    cell.bytes().next().is_none_or(|first| {
        matches!(first, b'N' | b'n' | b'#' | b'<' | b'\\' | b'-' | b'?' | b'.')
            && MARKS.contains(&cell)
    })
}

/// A manner of spelling that some marks share with real values.
#[derive(Clone, Copy, PartialEq)]
enum Manner {
    /// So many capitals, as in the codes of countries.
    Code(usize),
    Word,
    Name,
    Punctuation,
}

impl Manner {
    fn of(text: &str) -> Option<Self> {
        let is_small = |text: &str| text.chars().all(char::is_lowercase);
        match text {
            _ if text.bytes().all(|byte| byte.is_ascii_uppercase()) => Some(Self::Code(text.len())),
            _ if is_small(text) => Some(Self::Word),
            _ if text.strip_prefix(char::is_uppercase).is_some_and(is_small) => Some(Self::Name),
            _ => (!text.contains(char::is_alphanumeric)).then_some(Self::Punctuation),
        }
    }
}

/// Tells a column's missing values from those that only look so, as Namibia's `NA` does.
#[derive(Clone, Default)]
pub struct Missing {
    /// The marks that do not stand out from the column's other values.
    values: Vec<&'static str>,
}

impl Missing {
    /// For a column in which every text counts.
    pub fn only_if_empty() -> Self {
        Self { values: MARKS.into() }
    }

    pub fn among<'a>(sample: impl Iterator<Item = &'a str>) -> Self {
        let mut others = Vec::from_iter(sample.filter(|cell| !may_be_missing(cell)));
        others.sort_unstable();
        others.dedup();
        let manners = Vec::from_iter(others.into_iter().map(Manner::of));
        let blends_in = |mark: &&str| {
            let own = Manner::of(mark);
            let alike = manners.iter().filter(|&&other| other == own).count();
            manners.is_empty() || own.is_some() && ALIKE * alike >= manners.len()
        };
        Self { values: MARKS.into_iter().filter(blends_in).collect() }
    }

    /// Among ids, a word such as `null` also stands out by being the commonest.
    pub fn among_ids(sample: &[impl AsRef<str>]) -> Self {
        let sample = sample.iter().map(AsRef::as_ref);
        let mut counts = HashMap::<_, usize>::new();
        sample.clone().for_each(|id| *counts.entry(id).or_default() += 1);
        let of_others = counts.iter().filter(|(id, _)| !may_be_missing(id));
        let most = of_others.map(|(_, &count)| count).fold(2, usize::max);
        let mut missing = Self::among(sample);
        missing.values.retain(|mark| is_code(mark) || counts.get(mark) <= Some(&most));
        missing
    }

    #[inline]
    pub fn has(&self, cell: &str) -> bool {
        may_be_missing(cell) && !self.values.contains(&cell)
    }
}

/// The marks that are more often missing values than ids, even where they blend in.
pub fn doubtful_ids() -> impl Iterator<Item = &'static str> {
    MARKS.into_iter().filter(|mark| !is_code(mark))
}

/// Namibia and Nadi's airport may well be hubs.
fn is_code(mark: &str) -> bool {
    matches!(Manner::of(mark), Some(Manner::Code(2 | 3)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_byte_rules_out_no_mark() {
        assert!(super::MARKS.into_iter().all(super::may_be_missing));
    }
}
