//! Cytoscape's SIF: a node, a kind of interaction, and any number of other nodes on each line.

use super::words::each_line;
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::network::{Kind, Network};

pub fn read(network: &mut Network, text: &str) -> Parsed {
    // With a tab anywhere, names may hold spaces.
    let gap = if text.lines().any(|line| line.trim().contains('\t')) { '\t' } else { ' ' };
    each_line(text, |line| {
        let words: Vec<_> =
            line.split(gap).map(str::trim).filter(|word| !word.is_empty()).collect();
        match words[..] {
            [] | ["#", ..] => Ok(()),
            [node] => network.ids.intern(node).map(drop),
            [_, _] => refuse!(
                "expected a node, an interaction and another node, but found {}",
                shown(line)
            ),
            [source, interaction, ref targets @ ..] => targets.iter().try_for_each(|target| {
                let edge = network.link(source, target, true)?;
                network.set_edge_value(edge, "interaction", Kind::Text, interaction)
            }),
        }
    })
}
