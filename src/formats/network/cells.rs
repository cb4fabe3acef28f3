//! The texts of one column, in little more memory than the texts themselves.

use std::collections::BTreeMap;
use std::sync::Arc;

/// The index by row may be this many times as long as the column has values, plus a little.
const SPARSENESS: usize = 8;
const ALWAYS_DENSE: usize = 256;

/// Texts by their numbers, kept end to end in one string.
#[derive(Clone, Default)]
pub struct Texts {
    text: String,
    ends: Vec<usize>,
}

impl Texts {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &str {
        &self.text[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }
}

/// A value that is replaced stays in `values`, so the size is bounded by all that was ever set.
#[derive(Clone, Default)]
pub struct Cells {
    values: Texts,
    /// For each row, one more than the number of its value, or 0. A region's columns share it.
    dense: Arc<Vec<u32>>,
    /// The same for rows that were too far out for that.
    sparse: BTreeMap<usize, u32>,
}

impl Cells {
    pub fn get(&self, row: usize) -> Option<&str> {
        let dense = self.dense.get(row).filter(|&&number| number > 0);
        dense.or_else(|| self.sparse.get(&row)).map(|&number| self.values.get(number as usize - 1))
    }

    pub fn set(&mut self, row: usize, value: &str) {
        self.values.push(value);
        self.place(row, self.values.len() as u32);
    }

    /// Cells in which each row has the one of the `values` that it names.
    pub fn of_shared<'a>(
        values: &[String],
        of_rows: &[u32],
        others: impl Iterator<Item = &'a Self>,
    ) -> Self {
        let numbers = || of_rows.iter().map(|value| value + 1);
        let known = others.map(|own| &own.dense).find(|own| own.iter().copied().eq(numbers()));
        let dense = known.cloned().unwrap_or_else(|| Arc::new(numbers().collect()));
        let mut cells = Self { dense, ..Self::default() };
        values.iter().for_each(|value| cells.values.push(value));
        cells
    }

    /// If the rows share a few values: those, after an empty one, and each row's place among them.
    pub fn dictionary(&self) -> Option<(impl Iterator<Item = &str>, &[u32])> {
        let values = (0..self.values.len()).map(|number| self.values.get(number));
        let are_few = 2 * values.len() < self.dense.len() && self.sparse.is_empty();
        are_few.then(|| ([""].into_iter().chain(values), &self.dense[..]))
    }

    pub fn clear(&mut self, row: usize) {
        if let Some(number) = Arc::make_mut(&mut self.dense).get_mut(row) {
            *number = 0;
        }
        self.sparse.remove(&row);
    }

    /// Keeps these rows, which are in rising order, and numbers them anew.
    pub fn keep_rows(&mut self, rows: &[usize]) {
        let dense = Arc::unwrap_or_clone(std::mem::take(&mut self.dense)).into_iter().enumerate();
        for (old, number) in std::mem::take(&mut self.sparse).into_iter().chain(dense) {
            if let (Ok(row), 1..) = (rows.binary_search(&old), number) {
                self.place(row, number);
            }
        }
    }

    fn place(&mut self, row: usize, number: u32) {
        if row < self.dense.len().max(ALWAYS_DENSE + SPARSENESS * self.values.len()) {
            let dense = Arc::make_mut(&mut self.dense);
            dense.resize(dense.len().max(row + 1), 0);
            dense[row] = number;
        } else {
            self.sparse.insert(row, number);
        }
    }
}
