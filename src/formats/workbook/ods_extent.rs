//! Measures an OpenDocument spreadsheet before it is read. A few bytes can repeat a cell a billion
//! times, or put two cells that far apart.

use crate::formats::fault::{Parsed, refuse};
use crate::formats::xml::{self, Element};

/// Cells that are merged: their first and last row and their first column, all from 0.
pub struct Merger {
    pub top: usize,
    pub bottom: usize,
    pub column: usize,
}

/// Refuses a `content.xml` that stands for more than this many cells. Gives each sheet's name and its
/// merged cells, which calamine does not.
pub fn check(content: &str, allowance: usize) -> Parsed<Vec<(String, Vec<Merger>)>> {
    let mut extent = Extent { allowance, ..Extent::default() };
    xml::visit(content, "document-content", &mut extent).map(|()| extent.sheets)
}

#[derive(Default)]
struct Extent {
    allowance: usize,
    /// The rows and the columns up to the end of the open cell, and the most columns with a value.
    rows: usize,
    columns: usize,
    widest: usize,
    /// The cells that the open one stands for, across and down.
    repeats: [usize; 2],
    sheets: Vec<(String, Vec<Merger>)>,
}

impl xml::Visitor for Extent {
    fn open(&mut self, element: &Element<'_>) -> Parsed {
        let count = |name| element.get(name).and_then(|count| count.parse().ok()).unwrap_or(1usize);
        match element.name {
            "table" => {
                (self.rows, self.widest) = (0, 0);
                self.sheets
                    .push((element.get("table:name").unwrap_or_default().into(), Vec::new()));
            }
            "table-row" => {
                self.repeats[1] = count("table:number-rows-repeated");
                (self.rows, self.columns) = (self.rows.saturating_add(self.repeats[1]), 0);
            }
            "table-cell" | "covered-table-cell" => {
                if let (span @ 2.., Some((_, mergers))) =
                    (count("table:number-rows-spanned"), self.sheets.last_mut())
                {
                    let top = self.rows.saturating_sub(1);
                    mergers.push(Merger {
                        top,
                        bottom: top.saturating_add(span - 1),
                        column: self.columns,
                    });
                }
                self.repeats[0] = count("table:number-columns-repeated");
                self.columns = self.columns.saturating_add(self.repeats[0]);
                if element.get("office:value-type").is_some() {
                    self.widest = self.widest.max(self.columns);
                    return self.check(self.rows.saturating_mul(self.widest));
                }
            }
            "s" => self.allowance = self.allowance.saturating_sub(count("text:c")),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Parsed {
        let copies = if name == "p" { self.repeats[0].saturating_mul(self.repeats[1]) } else { 0 };
        let cost = copies.saturating_mul(1 + text.len() / 16);
        self.check(cost).map(|()| self.allowance -= cost)
    }
}

impl Extent {
    fn check(&self, cells: usize) -> Parsed {
        if cells >= self.allowance {
            refuse!("a sheet is past the limit: it is far larger than its file");
        }
        Ok(())
    }
}
