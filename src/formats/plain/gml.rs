//! GML: nested lists of keys and values.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::formats::fault::{Fault, Parsed, check_depth, check_field, refuse, shown};
use crate::formats::network::{Kind, Network};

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
    network.weigh_by(&["value"]);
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
                let unclosed = || Fault::new("a \" opens a string and is never closed");
                let length = rest[1..].find('"').ok_or_else(unclosed)?;
                (Token::Text(&rest[1..=length]), length + 2)
            }
            _ => {
                let is_end = |letter: char| letter.is_whitespace() || "[]\"".contains(letter);
                let length = rest.find(is_end).unwrap_or(rest.len());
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
            Token::Text(text) => {
                check_field(text)?;
                // This leaves a lone `&` as it is.
                values.push((key.to_owned(), Kind::Text, html_escape::decode_html_entities(text)))
            }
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
        // An edge may state its own direction, as Gephi writes it.
        let mut stated = Vec::new();
        while let Some(key) = self.key()? {
            let mut values = Vec::new();
            self.value("", 1, &mut values)?;
            match key.to_ascii_lowercase().as_str() {
                "node" => add_node(network, values)?,
                "edge" => {
                    stated.push(take(&mut values, "directed").map(|flag| flag != "0"));
                    add_edge(network, values)?
                }
                "directed" => directed = values.first().is_some_and(|value| value.2 != "0"),
                "multigraph" => {}
                _ => network.note_dropped("attributes of the whole graph"),
            }
        }
        network.directed = stated.into_iter().map(|stated| stated.unwrap_or(directed)).collect();
        if !matches!(self.token(), Ok(Token::End)) {
            network.warn("only its first graph was read");
        }
        Ok(())
    }
}

fn take<'a>(values: &mut Values<'a>, key: &str) -> Option<Cow<'a, str>> {
    let at = values.iter().position(|value| value.0.eq_ignore_ascii_case(key))?;
    Some(values.remove(at).2)
}

/// Makes a list of the values of a key that is repeated, which is how networkx writes one.
fn with_lists(values: Values<'_>) -> impl Iterator<Item = (String, Kind, Cow<'_, str>)> {
    let (mut places, mut keys) = (HashMap::new(), Vec::<(String, Vec<_>)>::new());
    for (key, kind, value) in values {
        let place = *places.entry(key.clone()).or_insert(keys.len());
        keys.extend((place == keys.len()).then(|| (key, Vec::new())));
        keys[place].1.push((kind, value));
    }
    keys.into_iter().map(|(key, values)| match <[_; 1]>::try_from(values) {
        Ok([(kind, value)]) => (key, kind, value),
        Err(values) => {
            let items = values.iter().filter(|(_, value)| value != "_networkx_list_start");
            let items = items.map(|(kind, value)| match kind {
                Kind::Text => serde_json::Value::from(&**value),
                _ => value.parse().unwrap_or_else(|_| (&**value).into()),
            });
            (key, Kind::Json, serde_json::Value::from_iter(items).to_string().into())
        }
    })
}

fn add_node(network: &mut Network, mut values: Values<'_>) -> Parsed {
    let id =
        take(&mut values, "id").unwrap_or_else(|| format!("node[{}]", network.node_count()).into());
    let node = network.ids.intern(&id)?;
    with_lists(values).try_for_each(|(key, kind, value)| match key.as_str() {
        "graphics.x" | "graphics.y" | "graphics.z" => {
            network.set_visual(node, &key["graphics.".len()..], &value)
        }
        "graphics.fill" => network.set_visual(node, "color", &value),
        "graphics.w" => match value.parse::<f32>() {
            Ok(width) => network.set_visual(node, "size", &(width / 2.0).to_string()),
            Err(_) => network.set_visual(node, "size", &value),
        },
        _ => network.set_node_value(node, &key, kind, value),
    })
}

fn add_edge(network: &mut Network, mut values: Values<'_>) -> Parsed {
    let mut end = |key| {
        take(&mut values, key)
            .ok_or_else(|| Fault::new(format_args!("the edge that ends here has no {key}")))
    };
    let edge = network.link(&end("source")?, &end("target")?, false)?;
    with_lists(values)
        .try_for_each(|(key, kind, value)| network.set_edge_value(edge, &key, kind, value))
}
