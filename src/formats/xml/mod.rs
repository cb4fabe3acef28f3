//! What GEXF, GraphML and SVG share: safe reading, and escaping.

pub mod gexf;
pub mod graphml;

use std::borrow::Cow;
use std::fmt::{self, Write};

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use crate::formats::fault::{Fault, Parsed, check_depth, refuse, shown};

/// GEXF's creator, and the name of GraphML's attribute, in a file that has our settings.
const OURS: &str = "forcemap";

/// A start tag. Its name has lost its namespace prefix, while its attributes keep theirs.
pub(super) struct Element<'a> {
    pub name: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Element<'a> {
    fn new(tag: &'a BytesStart<'_>) -> Parsed<Self> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(Fault::new)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(Fault::new)?;
            attributes.push((attribute.key.into_inner(), value));
        }
        Ok(Self { name: tag.local_name().into_inner(), attributes })
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        found.map(|(_, value)| &**value)
    }

    pub fn require(&self, name: &str) -> Parsed<&str> {
        self.get(name).ok_or_else(|| Fault::new(format_args!("<{}> has no {name}", self.name)))
    }
}

pub(super) trait Visitor {
    fn open(&mut self, element: &Element<'_>) -> Parsed;
    /// `text` is the element's own, without its children's.
    fn close(&mut self, name: &str, text: &str) -> Parsed;
}

/// Walks a document whose root is `root`. Entities that it defines are never expanded or fetched.
pub(super) fn visit(text: &str, root: &str, visitor: &mut impl Visitor) -> Parsed {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // The text of each open element.
    let (mut texts, mut has_root) = (Vec::<String>::new(), false);
    loop {
        let start = reader.buffer_position() as usize;
        let mut next = || {
            let mut add = |text: &str| {
                if let Some(own) = texts.last_mut() {
                    own.push_str(text);
                }
            };
            match reader.read_event().map_err(Fault::new)? {
                Event::Start(tag) => {
                    let element = Element::new(&tag)?;
                    if texts.is_empty() && element.name != root {
                        refuse!("expected <{root}>, but found {}", shown(element.name));
                    }
                    has_root = true;
                    texts.push(String::new());
                    check_depth(texts.len())?;
                    visitor.open(&element)?;
                }
                Event::End(tag) => visitor
                    .close(tag.local_name().into_inner(), &texts.pop().unwrap_or_default())?,
                Event::Text(text) => add(&text.into_inner()),
                Event::CData(text) => add(&text.into_inner()),
                Event::GeneralRef(name) => match name.resolve_char_ref().map_err(Fault::new)? {
                    Some(letter) => add(letter.encode_utf8(&mut [0; 4])),
                    None => add(entity(&name)?),
                },
                Event::Eof if texts.is_empty() && has_root => return Ok(false),
                Event::Eof => refuse!("the file ends before </{root}>"),
                _ => {}
            }
            Ok(true)
        };
        if !next().map_err(|fault| fault.at_byte(text, start))? {
            return Ok(());
        }
    }
}

fn entity(name: &str) -> Parsed<&'static str> {
    let Some(text) = resolve_xml_entity(name) else {
        refuse!("the entity {} is not one of XML's own, and no other is expanded", shown(name))
    };
    Ok(text)
}

pub(super) fn is_unwritable(letter: char) -> bool {
    letter < ' ' && !matches!(letter, '\t' | '\n' | '\r')
        || matches!(letter, '\u{fffe}' | '\u{ffff}')
}

/// Text that is safe both between tags and in a quoted attribute.
pub(crate) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(out, "&#{};", letter as u32),
            // Unicode has a symbol for each control character.
            ..' ' => out.write_char(char::from_u32(0x2400 + letter as u32).unwrap_or('\u{fffd}')),
            _ if is_unwritable(letter) => out.write_char('\u{fffd}'),
            _ => out.write_char(letter),
        })
    }
}
