//! Finds the totals that a pivot table has in its last row and its last column.

use super::vocabulary::Name;

#[derive(Default)]
pub struct Sums {
    /// Of each column without the last row, and that row.
    above: Vec<f64>,
    last: Vec<f64>,
    /// For each row, its number of cells, and whether the last is the sum of the others.
    rows: Vec<(usize, bool)>,
}

impl Sums {
    pub fn add(&mut self, cells: impl Iterator<Item = f64>) {
        self.above.resize(self.above.len().max(self.last.len()), 0.0);
        self.above.iter_mut().zip(&self.last).for_each(|(sum, cell)| *sum += cell);
        self.last = cells.collect();
        let sums_up = |(&last, rest): (&f64, &[f64])| is_close(last, rest.iter().sum());
        self.rows.push((self.last.len(), self.last.split_last().is_some_and(sums_up)));
    }

    /// For the last row and the last column, which have these names.
    pub fn are_totals(&self, names: [&str; 2], width: usize) -> [bool; 2] {
        let sum_up = [
            self.above.len() == self.last.len()
                && self.above.iter().zip(&self.last).all(|(&sum, &cell)| is_close(cell, sum)),
            self.rows.iter().all(|&row| row == (width, true)),
        ];
        let is_large =
            self.rows.len() > 3 && width > 3 && self.last.iter().any(|&cell| cell != 0.0);
        // A pivot table of means has totals too, which only their name gives away.
        [0, 1].map(|side| {
            names[side].eq_ignore_ascii_case("grand total")
                || sum_up[side] && Name::new(names[side]).is_total()
                || sum_up == [true; 2] && names[0] == names[1] && is_large
        })
    }
}

fn is_close(total: f64, sum: f64) -> bool {
    (total - sum).abs() <= 1e-3 * total.abs()
}
