//! The limits on the edges that are made of lists of nodes.

use super::Network;
use crate::engine::support::Random;
use crate::formats::fault::{Parsed, refuse};

/// The items of a longer list are not linked to all their partners, but each to `FEW_PARTNERS`.
pub const LONGEST_LIST: usize = 200;
const FEW_PARTNERS: usize = 20;

/// A few partners for each node of a long list that has no repeats.
pub fn few_within(nodes: &[u32], network: &Network) -> Vec<(u32, u32)> {
    let ring = |order: Vec<u32>| {
        (0..order.len()).map(move |at| (order[at], order[(at + 1) % order.len()]))
    };
    let pairs = shuffles(nodes, network).flat_map(ring).map(|(a, b)| (a.min(b), a.max(b)));
    distinct(pairs, nodes.len() * FEW_PARTNERS / 2)
}

/// A few partners in the other list for each node of two, if they are too long to link all pairs.
/// Such lists first lose their repeats, which may leave them short enough.
pub fn few_between(lists: &mut [Vec<u32>; 2], network: &Network) -> Option<Vec<(u32, u32)>> {
    let longer = |[a, b]: &[Vec<u32>; 2]| {
        Some(a.len().max(b.len()))
            .filter(|&most| most > LONGEST_LIST && a.len().min(b.len()) > FEW_PARTNERS)
    };
    longer(lists)?;
    for list in lists.iter_mut() {
        list.sort_unstable();
        list.dedup();
    }
    let (most, [sources, targets]) = (longer(lists)?, &*lists);
    let matching = |(from, to): (Vec<u32>, Vec<u32>)| {
        (0..most).map(move |at| (from[at % from.len()], to[at % to.len()]))
    };
    let pairs =
        shuffles(sources, network).zip(shuffles(targets, network).skip(1)).flat_map(matching);
    Some(distinct(pairs, most * FEW_PARTNERS))
}

/// A list's nodes in ever new orders, which depend on their ids alone. Partners that are found so are
/// as good as random, where any rule would give the list a structure.
fn shuffles(nodes: &[u32], network: &Network) -> impl Iterator<Item = Vec<u32>> + use<> {
    let (mut nodes, mut random) = (nodes.to_vec(), Random::new(0));
    nodes.sort_unstable_by_key(|&node| network.ids.get(node as usize));
    std::iter::repeat_with(move || {
        random.permutation(nodes.len()).into_iter().map(|place| nodes[place as usize]).collect()
    })
}

/// The first of some pairs, without repeats.
fn distinct(pairs: impl Iterator<Item = (u32, u32)>, count: usize) -> Vec<(u32, u32)> {
    let mut seen = std::collections::HashSet::new();
    pairs.filter(|&pair| seen.insert(pair)).take(count).collect()
}

pub fn long_lists_warning(rows: usize, first_line: usize) -> String {
    let rows = if rows == 1 { "1 row has".into() } else { format!("{rows} rows have") };
    format!(
        "{rows} more than {LONGEST_LIST} items, so each of those was linked to only {FEW_PARTNERS} others; the first is row {first_line}"
    )
}

/// Holds the edges that lists stand for, and the values that are copied to them, to a multiple of the
/// bytes that were read.
pub struct Allowance {
    edges: usize,
    bytes: usize,
}

impl Allowance {
    pub fn new() -> Self {
        Self { edges: 1_000_000, bytes: 64 << 20 }
    }

    pub fn earn(&mut self, bytes: usize) {
        self.edges = self.edges.saturating_add(32 * bytes);
        self.bytes = self.bytes.saturating_add(16 * bytes);
    }

    /// Pays for an edge with this many bytes of values.
    pub fn spend(&mut self, bytes: usize) -> Parsed {
        match (self.edges.checked_sub(1), self.bytes.checked_sub(bytes)) {
            (Some(edges), Some(bytes)) => *self = Self { edges, bytes },
            (None, _) => refuse!(
                "its lists stand for more edges than the limit of a million, plus 32 for each byte"
            ),
            _ => refuse!(
                "its lists stand for more values than the limit of 16 times its size, plus 64 MiB"
            ),
        }
        Ok(())
    }
}
