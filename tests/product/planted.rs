//! Random graphs with known groups, or with none.

use std::collections::BTreeSet;

use forcemap::Graph;
use forcemap::formats::Network;
use forcemap::map::{Draft, Map, Recipe, unwatched};

use crate::common::Folder;

pub type Edges = BTreeSet<(u32, u32)>;

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, end: u32) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((((x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 32) * u64::from(end)) >> 32) as u32
    }
}

pub fn link(edges: &mut Edges, a: u32, b: u32) -> bool {
    a != b && edges.insert((a.min(b), a.max(b)))
}

/// Each of `blocks` is a size, and the percentage of the edges that are drawn within runs of so
/// many nodes. The other edges go anywhere.
pub fn planted(nodes: u32, edges_per_node: u32, blocks: &[(u32, u32)], seed: u64) -> Edges {
    let (mut dice, mut edges) = (Dice(seed), Edges::new());
    while edges.len() < (nodes * edges_per_node) as usize {
        let (node, mut lot) = (dice.below(nodes), dice.below(100));
        let mut size = nodes;
        for &(block_size, percentage) in blocks {
            if lot < percentage {
                size = block_size;
                break;
            }
            lot -= percentage;
        }
        link(&mut edges, node, node / size * size + dice.below(size));
    }
    edges
}

/// Four communities of eight districts of 40.
pub fn divided(seed: u64) -> Edges {
    planted(1280, 12, &[(40, 55), (320, 44)], seed)
}

pub fn preferential(nodes: u32, edges_per_node: u32, seed: u64) -> Edges {
    let (mut dice, mut edges, mut ends) = (Dice(seed), Edges::new(), vec![0]);
    for node in 1..nodes {
        let known = ends.len() as u32;
        while edges.len() < (node * edges_per_node.min(node.div_ceil(2))) as usize {
            let other = ends[dice.below(known) as usize];
            if link(&mut edges, node, other) {
                ends.extend([node, other]);
            } else if edges.iter().filter(|edge| edge.1 == node).count() == node as usize {
                break;
            }
        }
    }
    edges
}

/// A long band, in which each node is linked to some of the hundred that follow it.
pub fn band(nodes: u32, seed: u64) -> Edges {
    let mut dice = Dice(seed);
    let pairs = (0..8 * nodes).map(|edge| (edge / 8, edge / 8 + 1 + dice.below(100)));
    pairs.filter(|pair| pair.1 < nodes).collect()
}

/// Its nodes are numbered as in a grid of 100 columns.
pub fn grid(rows: u32, columns: u32) -> Edges {
    let nodes = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
    let links = |(row, column): (u32, u32)| {
        let node = 100 * row + column;
        [
            (column + 1 < columns).then_some((node, node + 1)),
            (row + 1 < rows).then_some((node, node + 100)),
        ]
    };
    nodes.flat_map(links).flatten().collect()
}

/// Keeps every node's degree.
pub fn shuffled(mut edges: Edges, seed: u64) -> Edges {
    let (mut dice, mut list) = (Dice(seed), Vec::from_iter(edges.iter().copied()));
    let sorted = |a: u32, b: u32| (a.min(b), a.max(b));
    for round in 0..20 * list.len() {
        let [one, other] = [0; 2].map(|_| dice.below(list.len() as u32) as usize);
        let ((a, b), (c, d)) = (list[one], list[other]);
        let (c, d) = if round % 2 == 0 { (c, d) } else { (d, c) };
        let new = [sorted(a, d), sorted(c, b)];
        if a != d && c != b && new.iter().all(|edge| !edges.contains(edge)) {
            edges.remove(&std::mem::replace(&mut list[one], new[0]));
            edges.remove(&std::mem::replace(&mut list[other], new[1]));
            edges.extend(new);
        }
    }
    edges
}

pub fn graph(edges: &Edges) -> Graph {
    Graph::from_edges(edges.iter().copied()).unwrap()
}

pub fn draft(graph: &Graph, seed: u64) -> Draft {
    let mut recipe = Recipe::map();
    recipe.seed = seed;
    Draft::new(Network::from_graph(graph), &recipe, unwatched).unwrap()
}

pub fn map(graph: &Graph, seed: u64) -> Map {
    draft(graph, seed).finish(unwatched).unwrap()
}

/// A table in which node 7 is `n7`.
pub fn table(edges: &Edges, weight: impl Fn(u32, u32) -> f32) -> String {
    let rows = edges.iter().map(|&(a, b)| format!("n{a},n{b},{}\n", weight(a, b)));
    rows.fold("source,target,weight\n".to_owned(), |table, row| table + &row)
}

/// Holds the edges as `g.csv`, and `nodes.csv` with these columns after the id.
pub fn folder_with(edges: &Edges, columns: &str, cells: impl Fn(u32) -> String) -> Folder {
    let nodes = edges.iter().map(|edge| edge.1).max().unwrap() + 1;
    let rows = String::from_iter((0..nodes).map(|node| format!("n{node},{}\n", cells(node))));
    Folder::with(&[
        ("g.csv", &table(edges, |_, _| 1.0)),
        ("nodes.csv", &format!("id,{columns}\n{rows}")),
    ])
}

/// The share of the nodes that are in the commonest group of their region, or the same the other
/// way round if that is less.
pub fn agreement(regions: &[u32], group_of: impl Fn(u32) -> u32) -> f64 {
    let purity = |mut pairs: Vec<(u32, u32)>| {
        pairs.sort_unstable();
        let commonest = |run: &[(u32, u32)]| run.chunk_by(PartialEq::eq).map(<[_]>::len).max();
        pairs.chunk_by(|a, b| a.0 == b.0).filter_map(commonest).sum::<usize>() as f64
            / pairs.len() as f64
    };
    let pairs = || (0..).zip(regions).map(|(node, &region)| (region, group_of(node)));
    purity(pairs().collect()).min(purity(pairs().map(|(a, b)| (b, a)).collect()))
}
