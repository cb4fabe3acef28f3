//! Splits text into rows and fields.
//!
//! The `csv` crate cannot split at runs of spaces, and lets an unclosed quote swallow the rest of
//! a file without a word.

use std::borrow::Cow;

use crate::formats::fault::{Fault, MAX_COLUMNS, Parsed, refuse};
use crate::formats::missing::may_be_missing;

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// A space stands for any run of spaces and tabs.
    pub delimiter: u8,
    /// Whether `'` quotes a field as `"` does.
    pub single_quotes: bool,
    /// Whether a row may begin with `#` or `%`, so that only those before a space begin a comment.
    pub hashtags: bool,
    /// Where a header begins that stands behind the mark of a comment.
    pub header_at: Option<usize>,
}

impl Dialect {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, single_quotes: false, hashtags: false, header_at: None }
    }
}

/// A row, without the empty fields at its end.
#[derive(Clone, Debug, Default)]
pub struct Record<'a> {
    pub line: usize,
    pub fields: Vec<Cow<'a, str>>,
}

impl Record<'_> {
    pub fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    #[inline]
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| &**field)
    }

    /// The fields that are not empty, with their columns.
    #[inline]
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.texts().enumerate().filter(|(_, field)| !field.is_empty())
    }

    /// Whether a field is this name, in any case.
    pub fn has(&self, name: &str) -> bool {
        self.texts().any(|field| field.eq_ignore_ascii_case(name))
    }

    /// Whether it is one of these titles or headers again, as in files that were joined.
    #[inline]
    pub fn repeats(&self, above: &[Record<'_>]) -> bool {
        let is_text = |field: &str| field.parse::<f64>().is_err();
        above.iter().any(|own| own.fields == self.fields && own.texts().any(is_text))
    }

    pub fn set(&mut self, column: usize, text: String) {
        self.fields.resize(self.fields.len().max(column + 1), "".into());
        self.fields[column] = text.into();
    }

    pub fn owned(&self) -> Record<'static> {
        Record {
            line: self.line,
            fields: self.texts().map(|text| text.to_owned().into()).collect(),
        }
    }
}

/// The rows of a text, passing over empty ones and comments.
pub struct Records<'a> {
    text: &'a str,
    dialect: Dialect,
    at: usize,
    line: usize,
    has_rows: bool,
    /// The titles and the header, which are passed over if they come again.
    above: Vec<Record<'a>>,
    /// The first comment after a row that has no space after its mark.
    pub doubtful_comment: Option<usize>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        let at = dialect.header_at.unwrap_or(0);
        let line = text[..at].matches('\n').count();
        Self { text, dialect, at, line, has_rows: false, above: Vec::new(), doubtful_comment: None }
    }

    /// Those after so many rows of titles and header.
    pub fn below(text: &'a str, dialect: Dialect, skipped: usize) -> Parsed<Self> {
        let mut records = Self::new(text, dialect);
        Ok(Self { above: records.take(skipped)?, ..records })
    }

    pub fn take(&mut self, count: usize) -> Parsed<Vec<Record<'a>>> {
        let (mut records, mut record) = (Vec::new(), Record::default());
        while records.len() < count && self.read(&mut record)? {
            records.push(record.clone());
        }
        Ok(records)
    }

    pub fn bytes_left(&self) -> usize {
        self.text.len().saturating_sub(self.at)
    }

    /// The rest of the text, cut at the first line end after each this many bytes. Only once a piece
    /// has been read without a fault is it sure that the next does not begin within quotes.
    pub fn pieces(&self, bytes: usize) -> impl Iterator<Item = Self> + use<'a> {
        let (mut rest, whole) = (&self.text[self.at..], self.piece(""));
        std::iter::from_fn(move || {
            let beyond = rest.as_bytes().get(bytes..).unwrap_or_default();
            let end = beyond.iter().position(|&byte| byte == b'\n');
            let text;
            (text, rest) = rest.split_at(end.map_or(rest.len(), |end| bytes + end + 1));
            (!text.is_empty()).then(|| whole.piece(text))
        })
    }

    /// The whole lines within this many bytes, from so far ahead.
    pub fn window(&self, ahead: usize, bytes: usize) -> Self {
        let rest = self.rest().get(ahead..).unwrap_or_default();
        let rest = &rest[..rest.len().min(bytes)];
        let is_end = |&byte: &u8| byte == b'\n';
        let ends = rest.iter().position(is_end).zip(rest.iter().rposition(is_end));
        let start = self.at + ahead;
        self.piece(ends.map_or("", |(first, last)| &self.text[start + first..start + last]))
    }

    /// Counting from 1 keeps its first row from being taken for the file's.
    fn piece(&self, text: &'a str) -> Self {
        let above = self.above.clone();
        Self { text, at: 0, line: 1, has_rows: true, above, doubtful_comment: None, ..*self }
    }

    /// Goes on after the next piece, which has been read to its end.
    pub fn skip_past(&mut self, piece: &Self) {
        self.at += piece.text.len();
        self.line += piece.line - 1;
        self.has_rows = true;
    }

    /// Fills `record` with the next row, and says whether there was one.
    pub fn read(&mut self, record: &mut Record<'a>) -> Parsed<bool> {
        record.fields.clear();
        while record.fields.is_empty() || record.repeats(&self.above) {
            record.fields.clear();
            if self.at >= self.text.len() {
                return Ok(false);
            }
            self.line += 1;
            record.line = self.line;
            // Files that were joined keep their byte-order marks.
            self.at += if self.rest().starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
            self.skip_blanks();
            if self.at_comment() {
                self.skip_line();
            } else {
                self.split(&mut record.fields).map_err(|fault| fault.at(record.line))?;
            }
        }
        self.has_rows = true;
        Ok(true)
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn skip_blanks(&mut self) {
        let tab_is_blank = self.dialect.delimiter != b'\t';
        let is_blank = |byte| byte == b' ' || byte == b'\r' || byte == b'\t' && tab_is_blank;
        self.at += self.rest().iter().take_while(|&&byte| is_blank(byte)).count();
    }

    fn skip_line(&mut self) {
        let end = self.rest().iter().position(|&byte| byte == b'\n');
        self.at += end.map_or(self.rest().len(), |end| end + 1);
    }

    fn at_comment(&mut self) -> bool {
        match self.rest() {
            [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\t' | b'\r' | b'\n' | b'#' | b'%', ..] => true,
            [b'/', b'/', b' ', ..] | [b'\x1a', ..] => true,
            [b's', b'e', b'p', b'=', _, b'\r' | b'\n', ..] => self.line == 1,
            [b'#' | b'%', ..] if !self.dialect.hashtags && !self.at_spreadsheet_error() => {
                self.doubtful_comment =
                    self.doubtful_comment.or(self.has_rows.then_some(self.line));
                true
            }
            _ => false,
        }
    }

    fn at_spreadsheet_error(&self) -> bool {
        let ends = [self.dialect.delimiter.into(), '\t', '\n'];
        self.text[self.at..].split(ends).next().is_some_and(may_be_missing)
    }

    fn split(&mut self, fields: &mut Vec<Cow<'a, str>>) -> Parsed {
        let (is_spaced, mut filled) = (self.dialect.delimiter == b' ', 0);
        loop {
            let field = match self.rest() {
                [] | [b'\n', ..] => break,
                [b'#'] | [b'#', b' ' | b'\n', ..] if is_spaced => break,
                [b'"', ..] => self.double_quoted()?,
                [b'\'', ..] if self.dialect.single_quotes => self.single_quoted(),
                [b'{', b'\'' | b'}', ..] if is_spaced => self.plain(b'\n'),
                _ => self.plain(self.dialect.delimiter),
            };
            if !field.is_empty() {
                filled = fields.len() + 1;
            }
            if fields.len() == MAX_COLUMNS {
                refuse!("the row has more fields than the limit of {MAX_COLUMNS}");
            }
            fields.push(field);
            self.skip_blanks();
            if !is_spaced && self.rest().first() == Some(&self.dialect.delimiter) {
                self.at += 1;
                self.skip_blanks();
            }
        }
        fields.truncate(filled);
        self.skip_line();
        Ok(())
    }

    #[inline]
    fn plain(&mut self, delimiter: u8) -> Cow<'a, str> {
        let also = if delimiter == b' ' { b'\t' } else { delimiter };
        let is_within = |byte| byte != delimiter && byte != also && byte != b'\n';
        let length = self.rest().iter().take_while(|&&byte| is_within(byte)).count();
        self.at += length;
        let field = &self.text[self.at - length..self.at];
        let is_bare = |end: Option<&u8>| end.is_some_and(u8::is_ascii_graphic);
        if is_bare(field.as_bytes().first()) && is_bare(field.as_bytes().last()) {
            return field.into();
        }
        field.trim().into()
    }

    /// Many programs never quote between tabs, so there `"Hi" she said` is a field as it stands.
    fn double_quoted(&mut self) -> Parsed<Cow<'a, str>> {
        let start = (self.at, self.line);
        self.quoted('"').or_else(|fault| {
            (self.at, self.line) = start;
            let field = self.plain(b'\t');
            let is_bare = self.dialect.delimiter == b'\t' && field[1..].contains('"');
            if is_bare { Ok(field) } else { Err(fault) }
        })
    }

    /// A quote within the field is written twice, or failing that, after a backslash.
    fn quoted(&mut self, quote: char) -> Parsed<Cow<'a, str>> {
        let start = (self.at, self.line);
        self.quoted_as(quote, false).or_else(|fault| {
            (self.at, self.line) = start;
            self.quoted_as(quote, true).map_err(|_| fault)
        })
    }

    /// An apostrophe that is not closed within its line is part of the text, as in 't Hooft.
    fn single_quoted(&mut self) -> Cow<'a, str> {
        let start = (self.at, self.line);
        let whole = self.text;
        self.text = &whole[..whole[self.at..].find('\n').map_or(whole.len(), |end| self.at + end)];
        let field = self.quoted('\'');
        self.text = whole;
        field.unwrap_or_else(|_| {
            (self.at, self.line) = start;
            self.plain(self.dialect.delimiter)
        })
    }

    fn quoted_as(&mut self, quote: char, has_backslashes: bool) -> Parsed<Cow<'a, str>> {
        let (start, mut is_escaped) = (self.at + 1, false);
        self.at = start;
        loop {
            let unclosed =
                || Fault::new(format_args!("a {quote} opens a field and is never closed"));
            self.at += self.text[self.at..].find(quote).ok_or_else(unclosed)? + 1;
            let backslashes =
                self.text[start..self.at - 1].bytes().rev().take_while(|&byte| byte == b'\\');
            match has_backslashes {
                true if backslashes.count() % 2 == 1 => {}
                false if self.text[self.at..].starts_with(quote) => self.at += 1,
                _ => break,
            }
            is_escaped = true;
        }
        let (field, end) = (&self.text[start..self.at - 1], self.at);
        self.line += field.matches('\n').count();
        self.skip_blanks();
        let is_spaced = self.dialect.delimiter == b' ' && self.at > end;
        let is_text = |&byte: &u8| byte != b'\n' && byte != self.dialect.delimiter;
        if !is_spaced && self.rest().first().is_some_and(is_text) {
            refuse!(
                "text follows the {quote} that closes a field; write a quote within a field twice"
            );
        }
        if !is_escaped {
            return Ok(field.into());
        }
        let escape = if has_backslashes { '\\' } else { quote };
        Ok(field.replace(&format!("{escape}{quote}"), &quote.to_string()).into())
    }
}

/// A column's fields that surely have a value.
pub fn filled_in<'a>(rows: &'a [Record], column: usize) -> impl Iterator<Item = &'a str> + Clone {
    rows.iter().map(move |row| row.get(column)).filter(|field| !may_be_missing(field))
}

/// The most fields in any of these rows.
pub fn width(rows: &[Record<'_>]) -> usize {
    rows.iter().map(|row| row.fields.len()).max().unwrap_or(0)
}
