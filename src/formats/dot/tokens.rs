//! Splits DOT into tokens.

use crate::formats::fault::{Fault, Parsed, check_field, refuse};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A name or a numeral, which may be a keyword.
    Bare(String),
    /// A string as it was spelled, with its quotes or angle brackets.
    Quoted(String),
    /// `->` or `--`.
    Arrow,
    Mark(char),
    End,
}

pub struct Tokens<'a> {
    text: &'a str,
    /// Where the token in `next` starts.
    pub start: usize,
    at: usize,
    pub next: Token,
    pub has_comments: bool,
}

impl<'a> Tokens<'a> {
    /// The first token is there after one call of `advance`.
    pub fn new(text: &'a str) -> Self {
        Self { text, start: 0, at: 0, next: Token::End, has_comments: false }
    }

    pub fn advance(&mut self) -> Parsed {
        self.skip_space()?;
        self.start = self.at;
        self.next = self.scan()?;
        Ok(())
    }

    /// Passes over the next token if it is this mark.
    pub fn eat(&mut self, mark: char) -> Parsed<bool> {
        self.advance_if(self.next == Token::Mark(mark))
    }

    /// Passes over the next token if it is this keyword.
    pub fn eat_keyword(&mut self, keyword: &str) -> Parsed<bool> {
        let found = matches!(&self.next, Token::Bare(word) if word.eq_ignore_ascii_case(keyword));
        self.advance_if(found)
    }

    fn advance_if(&mut self, found: bool) -> Parsed<bool> {
        if found { self.advance().map(|()| true) } else { Ok(false) }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_space(&mut self) -> Parsed {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let rest = self.rest();
            let unclosed = || Fault::new("a comment is never closed");
            self.at += match rest.as_bytes() {
                [b'/', b'*', ..] => 4 + rest[2..].find("*/").ok_or_else(unclosed)?,
                [b'/', b'/', ..] | [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
                _ => return Ok(()),
            };
            self.has_comments = true;
        }
    }

    fn scan(&mut self) -> Parsed<Token> {
        let rest = self.rest();
        let is_in_word = |letter: char| {
            letter.is_ascii_alphanumeric() || matches!(letter, '_' | '.') || !letter.is_ascii()
        };
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('"') => return self.quoted(),
            Some('<') => return self.html(),
            Some('-') if rest[1..].starts_with(['>', '-']) => (Token::Arrow, 2),
            Some(mark) if "{}[];,=:".contains(mark) => (Token::Mark(mark), 1),
            Some(first) if first == '-' || is_in_word(first) => {
                let after = rest[first.len_utf8()..].trim_start_matches(is_in_word);
                let length = rest.len() - after.len();
                check_field(&rest[..length])?;
                (Token::Bare(rest[..length].to_owned()), length)
            }
            Some(other) => {
                refuse!("the character {other:?} cannot stand here; quote an id that holds it")
            }
        };
        self.at += length;
        Ok(token)
    }

    /// Reads strings joined by `+`.
    fn quoted(&mut self) -> Parsed<Token> {
        let mut text = String::new();
        let unclosed = || Fault::new("a \" opens a string and is never closed");
        while self.rest().starts_with('"') {
            let mut letters = self.rest()[1..].chars();
            loop {
                match letters.next().ok_or_else(unclosed)? {
                    '"' => break,
                    '\\' => match letters.next() {
                        Some('\n') | None => {}
                        Some(other) => text.extend(['\\', other]),
                    },
                    other => text.push(other),
                }
            }
            check_field(&text)?;
            self.at = self.text.len() - letters.as_str().len();
            self.skip_space()?;
            if !self.rest().starts_with('+') {
                break;
            }
            self.at += 1;
            self.skip_space()?;
        }
        Ok(Token::Quoted(format!("\"{text}\"")))
    }

    fn html(&mut self) -> Parsed<Token> {
        let (rest, mut depth) = (self.rest(), 0);
        let end = rest.find(|letter| {
            depth += i64::from(letter == '<') - i64::from(letter == '>');
            depth == 0
        });
        let end = end.ok_or_else(|| Fault::new("a < opens a string and is never closed"))?;
        self.at += end + 1;
        check_field(&rest[..end]).map(|()| Token::Quoted(rest[..=end].to_owned()))
    }
}
