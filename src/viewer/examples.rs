//! The generated graphs that the window offers.

use crate::{Graph, Result, generate};

/// In edges.
pub const SIZES: [usize; 5] = [1_000, 40_000, 200_000, 1_000_000, 5_000_000];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Social,
    Grid,
    Tree,
    SmallWorld,
    Random,
}

impl Kind {
    pub const ALL: [Self; 5] =
        [Self::Social, Self::Grid, Self::Tree, Self::SmallWorld, Self::Random];

    pub fn name(self) -> &'static str {
        match self {
            Self::Social => "Communities",
            Self::Grid => "Grid",
            Self::Tree => "Tree",
            Self::SmallWorld => "Small world",
            Self::Random => "Noise",
        }
    }

    /// One with about this many edges.
    pub fn generate(self, edges: usize, seed: u64) -> Result<Graph> {
        let side = (edges / 2).isqrt() + 1;
        match self {
            Self::Social => generate::social(edges / 4, edges, seed),
            Self::Grid => generate::grid(side, side),
            Self::Tree => generate::tree(edges + 1, 3),
            Self::SmallWorld => generate::small_world(edges / 3, 3, 0.01, seed),
            Self::Random => generate::random(edges / 4, edges, seed),
        }
    }
}
