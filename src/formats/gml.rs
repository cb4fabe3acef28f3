//! GML: nested lists of keys and values.

use std::borrow::Cow;

use super::Network;
use super::attributes::Kind;
use super::fault::{Fault, Parsed, check_depth, check_field, refuse, shown};

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Text(&'a str),
    End,
}

/// The values of a node or an edge, with nested keys joined by dots.
type Values<'a> = Vec<(String, Kind, Cow<'a, str>)>;

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut reader = Reader { text, at: 0 };
    reader.file(network).map_err(|fault| fault.at_byte(text, reader.at))?;
    network.weigh_by_value();
    Ok(())
}

impl<'a> Reader<'a> {
    fn token(&mut self) -> Parsed<Token<'a>> {
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |split| split.1).trim_start();
        }
        self.at = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes() {
            [] => (Token::End, 0),
            [b'[', ..] => (Token::Open, 1),
            [b']', ..] => (Token::Close, 1),
            [b'"', ..] => {
                let length = rest[1..]
                    .find('"')
                    .ok_or_else(|| Fault::new("a \" opens a string and is never closed"))?;
                (Token::Text(&rest[1..=length]), length + 2)
            }
            _ => {
                let length = rest
                    .find(|letter: char| letter.is_whitespace() || "[]\"".contains(letter))
                    .unwrap_or(rest.len());
                (Token::Word(&rest[..length]), length)
            }
        };
        self.at += length;
        Ok(token)
    }

    /// The next key of a list, or `None` at its end.
    fn key(&mut self) -> Parsed<Option<&'a str>> {
        match self.token()? {
            Token::Word(key) => Ok(Some(key)),
            Token::Close => Ok(None),
            Token::End => refuse!("the file ends before a ] closes its last list"),
            Token::Open | Token::Text(_) => refuse!("expected a key or ]"),
        }
    }

    /// Reads the value of `key`, which may be a list.
    fn value(&mut self, key: &str, depth: usize, values: &mut Values<'a>) -> Parsed {
        check_depth(depth)?;
        if key.len() > 1024 {
            refuse!("the key {} is longer than the limit of 1,024 bytes", shown(key));
        }
        match self.token()? {
            Token::Word(word) => values.push((key.to_owned(), Kind::of(word), word.into())),
            Token::Text(text) => values.push((key.to_owned(), Kind::Text, unescape(text)?)),
            Token::Open => {
                while let Some(inner) = self.key()? {
                    let joined =
                        if key.is_empty() { inner.to_owned() } else { format!("{key}.{inner}") };
                    self.value(&joined, depth + 1, values)?;
                }
            }
            Token::Close | Token::End => refuse!("the key {} has no value", shown(key)),
        }
        Ok(())
    }

    fn file(&mut self, network: &mut Network) -> Parsed {
        loop {
            match self.token()? {
                Token::Word(key) if key.eq_ignore_ascii_case("graph") => break,
                Token::Word(key) => self.value(key, 0, &mut Vec::new())?,
                _ => refuse!("expected graph ["),
            }
        }
        let Token::Open = self.token()? else { refuse!("expected [ after graph") };
        let mut directed = false;
        while let Some(key) = self.key()? {
            let mut values = Vec::new();
            self.value("", 1, &mut values)?;
            match key.to_ascii_lowercase().as_str() {
                "node" => add_node(network, values)?,
                "edge" => add_edge(network, values)?,
                "directed" => directed = values.first().is_some_and(|value| value.2 != "0"),
                "multigraph" => {}
                _ => _ = network.dropped.insert("attributes of the whole graph"),
            }
        }
        network.directed.fill(directed);
        Ok(())
    }
}

fn take<'a>(values: &mut Values<'a>, key: &str, owner: &str) -> Parsed<Cow<'a, str>> {
    let at = values.iter().position(|value| value.0.eq_ignore_ascii_case(key));
    Ok(values
        .remove(
            at.ok_or_else(|| Fault::new(format_args!("the {owner} that ends here has no {key}")))?,
        )
        .2)
}

fn add_node(network: &mut Network, mut values: Values<'_>) -> Parsed {
    let node = network.ids.intern(&take(&mut values, "id", "node")?)?;
    values.into_iter().try_for_each(|(key, kind, value)| match key.as_str() {
        "graphics.x" | "graphics.y" | "graphics.z" => {
            network.set_visual(node, &key["graphics.".len()..], &value)
        }
        "graphics.fill" => network.set_visual(node, "color", &value),
        "graphics.w" => network.set_visual(
            node,
            "size",
            &value.parse().map_or(value.to_string(), |width: f32| (width / 2.0).to_string()),
        ),
        _ => network.set_node_value(node, &key, kind, value),
    })
}

fn add_edge(network: &mut Network, mut values: Values<'_>) -> Parsed {
    let edge = network.link(
        &take(&mut values, "source", "edge")?,
        &take(&mut values, "target", "edge")?,
        false,
    )?;
    values
        .into_iter()
        .try_for_each(|(key, kind, value)| network.set_edge_value(edge, &key, kind, value))
}

/// Resolves HTML's character references, and leaves a lone `&` as it is.
fn unescape(text: &str) -> Parsed<Cow<'_, str>> {
    check_field(text)?;
    Ok(html_escape::decode_html_entities(text))
}
