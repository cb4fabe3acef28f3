//! DOT's strings as they were written, and as the plain text that they show.
//!
//! A label can hold HTML, or escapes that only Graphviz knows. The attribute gets the plain text.
//! The spelling is kept beside it, so that DOT output draws the same.

pub fn is_label(name: &str) -> bool {
    ["label", "xlabel", "headlabel", "taillabel"].contains(&name)
}

/// The text that a string in quotes or angle brackets shows. `id` is that of the node, if any.
pub fn plain(spelling: &str, name: &str, id: Option<&str>) -> String {
    let inner = spelling.get(1..spelling.len().saturating_sub(1)).unwrap_or_default();
    if spelling.starts_with('<') {
        return if is_label(name) { without_tags(inner) } else { inner.to_owned() };
    }
    let is_label = is_label(name);
    let mut text = String::new();
    let mut letters = inner.chars();
    while let Some(letter) = letters.next() {
        match (letter == '\\').then(|| letters.next()).flatten() {
            None => text.push(letter),
            Some(escaped @ ('\\' | '"')) => text.push(escaped),
            Some('n' | 'l' | 'r') if is_label => text.push('\n'),
            // A long id, many times over, must not fill the memory.
            Some('N') if is_label && id.is_some() && text.len() < 4096 => text.extend(id),
            Some(escaped @ ('|' | '{' | '}' | '<' | '>' | ' ')) if is_label => text.push(escaped),
            Some(other) => text.extend(['\\', other]),
        }
    }
    text
}

fn without_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for (tag, after) in parts.map(|part| part.split_once('>').unwrap_or(("", part))) {
        let name = tag.split([' ', '/']).find(|word| !word.is_empty()).unwrap_or_default();
        if ["br", "td"].iter().any(|parting| name.eq_ignore_ascii_case(parting)) {
            text.push(' ');
        }
        text.push_str(after);
    }
    let text = html_escape::decode_html_entities(&text);
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Graphviz ends a string at a zero byte, so that becomes its symbol.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\0', "\u{2400}"))
}
