//! Recognises graphs that are hardly networks at all.

use crate::Graph;

/// A smaller graph may have any shape.
const FEWEST_NODES: usize = 10;

pub(crate) enum Triviality {
    LoosePairs,
    Star,
}

impl Graph {
    /// Whether nine tenths of the nodes are in pairs by themselves, or hang from one hub.
    pub(crate) fn triviality(&self) -> Option<Triviality> {
        let nodes = self.node_count();
        let sole_neighbor = |node: u32| {
            let mut neighbors = self.neighbors(node).ok()?;
            neighbors.next().filter(|&first| neighbors.all(|other| other == first))
        };
        let hub = self.degrees().zip(0..).max().filter(|_| nodes >= FEWEST_NODES)?.1;
        // Counting the nodes that do not fit ends early on any real network.
        let nearly_all = |fits: &dyn Fn(u32) -> bool| {
            (0..nodes as u32).filter(|&node| !fits(node)).nth(nodes / 10).is_none()
        };
        if nearly_all(&|node| sole_neighbor(node).and_then(sole_neighbor) == Some(node)) {
            return Some(Triviality::LoosePairs);
        }
        nearly_all(&|node| sole_neighbor(node) == Some(hub)).then_some(Triviality::Star)
    }
}
