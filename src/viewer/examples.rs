//! The generated graphs that the window offers.

use crate::{Graph, Result, generate};

/// In edges.
pub const SIZES: [usize; 5] = [1_000, 40_000, 200_000, 1_000_000, 5_000_000];

/// Makes a graph with about this many edges, from a seed.
pub type Generator = fn(usize, u64) -> Result<Graph>;

pub const EXAMPLES: [(&str, Generator); 5] = [
    ("Communities", |edges, seed| generate::social(edges / 4, edges, seed)),
    ("Grid", |edges, _| {
        let side = (edges / 2).isqrt() + 1;
        generate::grid(side, side)
    }),
    ("Tree", |edges, _| generate::tree(edges + 1, 3)),
    ("Small world", |edges, seed| generate::small_world(edges / 3, 3, 0.01, seed)),
    ("Noise", |edges, seed| generate::random(edges / 4, edges, seed)),
];
