//! Recognises graphs that are hardly networks at all.

use crate::Graph;

/// A smaller graph may have any shape.
const FEWEST_NODES: usize = 10;

/// The shape in words, if nine tenths of the nodes are in pairs by themselves, or hang from one hub.
pub fn trivial_shape(graph: &Graph) -> Option<&'static str> {
    let nodes = graph.node_count();
    let sole_neighbor = |node: u32| {
        let mut neighbors = graph.neighbors(node).ok()?;
        neighbors.next().filter(|&first| neighbors.all(|other| other == first))
    };
    let hub = graph.degrees().zip(0..).max().filter(|_| nodes >= FEWEST_NODES)?.1;
    // Counting the nodes that do not fit ends early on any real network.
    let nearly_all = |fits: &dyn Fn(u32) -> bool| {
        (0..nodes as u32).filter(|&node| !fits(node)).nth(nodes / 10).is_none()
    };
    if nearly_all(&|node| sole_neighbor(node).and_then(sole_neighbor) == Some(node)) {
        return Some("nearly all loose pairs");
    }
    nearly_all(&|node| sole_neighbor(node) == Some(hub)).then_some("one star")
}
