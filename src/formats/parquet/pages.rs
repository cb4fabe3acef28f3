//! Checks what each page claims, since the crate allocates for that before it reads a value.

use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};

pub struct CheckedPages {
    pub pages: Box<dyn PageReader>,
    /// The values of the whole column in this row group, which are within the limit of growth.
    pub values: u64,
}

impl PageReader for CheckedPages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let Some(page) = self.pages.get_next_page()? else { return Ok(None) };
        // A value of a dictionary takes a bit at least.
        let most =
            if page.is_dictionary_page() { 8 * page.buffer().len() as u64 } else { self.values };
        match u64::from(page.num_values()) <= most {
            true => Ok(Some(page)),
            false => {
                Err(ParquetError::General("a page claims more values than it can hold".into()))
            }
        }
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.pages.skip_next_page()
    }

    fn at_record_boundary(&mut self) -> Result<bool> {
        self.pages.at_record_boundary()
    }
}

impl Iterator for CheckedPages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
