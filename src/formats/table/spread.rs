//! A sample from all over a table, so that the order of its rows misleads no guess.

use std::ops::Range;

use super::records::{Record, Records, width};

/// Rows are taken in runs, which show whether a column counts them.
const RUNS: usize = 128;
const RUN: usize = 16;
/// A text up to this many bytes is read through. In a longer one, a run is looked for in this many.
const READ_THROUGH: usize = 256 << 10;
const WINDOW: usize = 32 << 10;

/// The runs to take from these rows, which are all of them if they are few.
pub fn runs(rows: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let start =
        move |run: usize| rows.start + (rows.len() as u128 * run as u128 / RUNS as u128) as usize;
    (0..RUNS).map(move |run| start(run)..start(run + 1).min(start(run) + RUN))
}

pub fn of_rows<'a>(rows: &[Record<'a>]) -> Vec<Record<'a>> {
    runs(0..rows.len()).flat_map(|run| &rows[run]).cloned().collect()
}

/// A run may begin within quotes, so one that has a fault or a row wider than the `first`
/// rows is left out.
pub fn of_text<'a>(mut records: Records<'a>, first: usize) -> Vec<Record<'a>> {
    let width = width(&records.take(first).unwrap_or_default());
    let bytes = records.bytes_left();
    if bytes <= READ_THROUGH {
        return of_rows(&records.take(usize::MAX).unwrap_or_default());
    }
    let gap = bytes / RUNS;
    let run = |number| records.window(number * gap, gap.min(WINDOW)).take(RUN).ok();
    let fits = |run: &Vec<Record<'_>>| run.iter().all(|row| row.fields.len() <= width);
    (0..RUNS).filter_map(run).filter(fits).flatten().collect()
}
