//! The Trivial Graph Format: nodes with their labels, a line with `#`, and edges with theirs.

use std::collections::HashSet;

use super::words::each_line;
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::network::{Kind, Network};

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// An edge list can have a line with `#` too, but it does not list each node once before it.
pub fn is_tgf(text: &str) -> bool {
    // Every table comes by here, and one letter is found far faster than a string.
    let mut cuts = text.match_indices('#').map(|(at, _)| (&text[..at], &text[at + 1..]));
    let parts =
        cuts.find_map(|(before, after)| before.strip_suffix('\n').zip(after.strip_prefix('\n')));
    let Some((nodes, edges)) = parts else { return false };
    let mut ids = HashSet::new();
    let nodes = nodes.lines().map(|line| first_word(line.trim()));
    let is_listed_once = nodes.clone().all(|(id, _)| !id.starts_with('#') && ids.insert(id));
    let mut ends = edges.lines().flat_map(|line| line.split_whitespace().take(2)).peekable();
    is_listed_once
        && ends.peek().is_some()
        && ends.all(|end| ids.contains(end))
        // Otherwise the lines above are edges too, as in `1 2` and `2 1`.
        && nodes.clone().any(|(_, label)| !ids.contains(first_word(label).0))
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut in_edges = false;
    each_line(text, |line| {
        let (first, rest) = first_word(line);
        if line == "#" {
            in_edges = true;
            return Ok(());
        } else if !in_edges {
            let node = network.ids.intern(first)?;
            return if rest.is_empty() { Ok(()) } else { network.set_visual(node, "label", rest) };
        }
        let (target, label) = first_word(rest);
        if target.is_empty() {
            refuse!("an edge needs a source and a target, but this line has only {}", shown(line));
        }
        let edge = network.link(first, target, true)?;
        if !label.is_empty() {
            network.set_edge_value(edge, "label", Kind::of(label), label)?;
        }
        Ok(())
    })
}
