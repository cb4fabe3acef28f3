//! Visits the rows of a text in order, while another thread splits the next of them.

use std::borrow::Cow;

use super::records::{Record, Records};
use crate::formats::fault::{Fault, Parsed};

/// The bytes of text in a batch.
const BATCH: usize = 256 << 10;

#[derive(Default)]
struct Batch<'a> {
    /// Each row's line and its number of fields.
    rows: Vec<(usize, usize)>,
    fields: Vec<Cow<'a, str>>,
    /// It comes after the rows, since a fault in one of those is to be reported first.
    fault: Option<Fault>,
}

impl Records<'_> {
    /// Visits the rest, and gives a fault its line. Returns the [doubtful
    /// comment](Self::doubtful_comment).
    pub fn each(mut self, mut visit: impl FnMut(&Record<'_>) -> Parsed) -> Parsed<Option<usize>> {
        let (mut batch, mut next) = (Batch::default(), Batch::default());
        batch.fill(&mut self);
        while self.bytes_left() > 0 && batch.fault.is_none() {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next.fill(&mut self));
                batch.drain(&mut visit)
            })?;
            std::mem::swap(&mut batch, &mut next);
        }
        batch.drain(&mut visit).map(|()| self.doubtful_comment)
    }
}

impl<'a> Batch<'a> {
    fn fill(&mut self, records: &mut Records<'a>) {
        let left_after = records.bytes_left().saturating_sub(BATCH);
        let mut row = Record::default();
        while records.bytes_left() > left_after && self.fault.is_none() {
            match records.read(&mut row) {
                Ok(true) => {
                    self.rows.push((row.line, row.fields.len()));
                    self.fields.append(&mut row.fields);
                }
                Ok(false) => {}
                Err(fault) => self.fault = Some(fault),
            }
        }
    }

    fn drain(&mut self, visit: &mut impl FnMut(&Record<'_>) -> Parsed) -> Parsed {
        let (mut row, mut fields) = (Record::default(), self.fields.drain(..));
        for (line, length) in self.rows.drain(..) {
            row.line = line;
            row.fields.clear();
            row.fields.extend(fields.by_ref().take(length));
            visit(&row).map_err(|fault| fault.at(line))?;
        }
        self.fault.take().map_or(Ok(()), Err)
    }
}
