//! Seeded graphs for demos, tests and benchmarks. None has a self-loop or a repeated pair.

use std::collections::HashSet;

use rayon::prelude::*;

use super::Graph;
use crate::engine::limits::check_graph_size;
use crate::engine::support::{Random, places_in, square};
use crate::{Error, Result};

/// The size of the communities that [`social`] plants in a large graph.
const COMMUNITY: usize = 1000;

/// A scale-free graph in which nine edges in ten stay inside a community.
///
/// Communities have about 1,000 nodes, or fewer where that would give under eight of them. Node
/// numbers say nothing about the structure.
pub fn social(nodes: usize, edges: usize, seed: u64) -> Result<Graph> {
    check_density(nodes, edges)?;
    let mut random = Random::new(seed);
    let names = random.permutation(nodes);
    let groups = (nodes / COMMUNITY).max(8).min(nodes);
    let places = places_in(&names);
    let mut pairs = Pairs::default();
    let mut misses = 0;
    while pairs.list.len() < edges {
        let source = pairs.list.len() % nodes;
        let group = match random.unit() < 0.1 {
            true => (groups as f64 * square(random.unit())) as usize,
            false => source * groups / nodes,
        };
        let (first, end) = (group * nodes / groups, (group + 1) * nodes / groups);
        let target = first + ((end - first) as f64 * libm::pow(random.unit(), 2.5)) as usize;
        // A node that is linked to all its likely partners must not stall the loop.
        let mut any_node = || places[random.below(nodes)] as usize;
        let (from, to) = if misses < 20 { (source, target) } else { (any_node(), any_node()) };
        misses = if pairs.add(from, to) { 0 } else { misses + 1 };
    }
    let mut list = pairs.into_list();
    list.par_iter_mut().for_each(|(a, b)| (*a, *b) = (names[*a as usize], names[*b as usize]));
    build(nodes, list)
}

/// A rectangular lattice, numbered row by row.
pub fn grid(width: usize, height: usize) -> Result<Graph> {
    let nodes = width.saturating_mul(height);
    check_graph_size(nodes, 0)?;
    let across = (0..nodes).filter(|node| node % width > 0).map(|node| (node - 1, node));
    let down = (width..nodes).map(|node| (node - width, node));
    build(nodes, across.chain(down).map(|(a, b)| (a as u32, b as u32)))
}

/// A tree that is filled level by level, each node having up to `children` children.
pub fn tree(nodes: usize, children: usize) -> Result<Graph> {
    check_graph_size(nodes, 0)?;
    if children == 0 {
        return Err(Error::invalid("the number of children", 0, "at least 1"));
    }
    build(nodes, (1..nodes).map(|node| (((node - 1) / children) as u32, node as u32)))
}

/// A Watts-Strogatz graph: a ring in which each node is linked to the next `reach` nodes, with a
/// share `rewire` of the edges sent to a random node instead.
pub fn small_world(nodes: usize, reach: usize, rewire: f64, seed: u64) -> Result<Graph> {
    check_density(nodes, nodes.saturating_mul(reach))?;
    if !(0.0..=1.0).contains(&rewire) {
        return Err(Error::invalid("the share of rewired edges", rewire, "from 0 to 1"));
    }
    let mut random = Random::new(seed);
    let mut pairs = Pairs::default();
    for node in 0..nodes {
        for step in 1..=reach {
            if random.unit() >= rewire || !pairs.add(node, random.below(nodes)) {
                pairs.add(node, (node + step) % nodes);
            }
        }
    }
    build(nodes, pairs.into_list())
}

/// A graph whose edges are drawn evenly from all pairs of nodes.
pub fn random(nodes: usize, edges: usize, seed: u64) -> Result<Graph> {
    check_density(nodes, edges)?;
    let mut random = Random::new(seed);
    let mut pairs = Pairs::default();
    while pairs.list.len() < edges {
        pairs.add(random.below(nodes), random.below(nodes));
    }
    build(nodes, pairs.into_list())
}

#[derive(Default)]
struct Pairs {
    list: Vec<(u32, u32)>,
    /// One set for each range of lower ends, so that the pairs of one community stay in the cache.
    seen: Vec<HashSet<u64>>,
}

impl Pairs {
    fn add(&mut self, source: usize, target: usize) -> bool {
        let (source, target) = (source as u32, target as u32);
        let (low, high) = (source.min(target), source.max(target));
        let range = low as usize / COMMUNITY;
        if self.seen.len() <= range {
            self.seen.resize_with(range + 1, HashSet::new);
        }
        let new = low != high && self.seen[range].insert(u64::from(low) << 32 | u64::from(high));
        if new {
            self.list.push((source, target));
        }
        new
    }

    /// Frees the sets before the graph is built.
    fn into_list(self) -> Vec<(u32, u32)> {
        self.list
    }
}

fn check_density(nodes: usize, edges: usize) -> Result<()> {
    check_graph_size(nodes, edges)?;
    let pairs = nodes as u64 * nodes.saturating_sub(1) as u64 / 2;
    if edges as u64 > pairs {
        let expected = format!("at most {pairs}, the number of pairs among {nodes} nodes");
        return Err(Error::invalid("the number of edges", edges, expected));
    }
    Ok(())
}

fn build(nodes: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Result<Graph> {
    Graph::builder().nodes(nodes).edges(edges).undirected(true).build()
}
