//! Whether communities lie in one piece, and whether the drawing uses its space.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::{Quality, mean};
use crate::engine::communities::{Leiden, leiden};
use crate::engine::support::SpatialIndex;

/// The most nodes whose surroundings are looked at.
const SAMPLE: usize = 3000;
/// The cells along a side of the grid, and the share of the nodes that the cells must hold.
const GRID: usize = 32;
const HELD: f64 = 0.9;

impl Quality<'_> {
    /// Among the nodes nearest to a node, the mean share that are in its community. It takes the
    /// nearest thousandth of the nodes, and at least ten. Higher is better.
    pub fn cohesion(&self) -> Option<f64> {
        let nodes = self.positions.len();
        let unweighted = self.graph.csr.unweighted();
        // With the seed that placed them, a map would be judged by its own communities.
        let settings = Leiden { resolution: 1.0, seed: !self.seed };
        let levels = leiden::hierarchy(&unweighted, &settings, &mut || ControlFlow::Continue(()));
        let community = leiden::flatten(&levels.ok()?, nodes);
        let index = SpatialIndex::new(self.positions, &|_| 0.0);
        let count = (nodes / 1000).max(10).min(nodes.saturating_sub(1));
        let shares = self.linked_nodes(SAMPLE).into_par_iter().map(|node| {
            let alike =
                index.nearest(node, count).filter(|&near| community[near] == community[node]);
            alike.count() as f64 / count as f64
        });
        mean(shares.collect::<Vec<_>>())
    }

    /// The share of the cells of a 32 × 32 grid, over the square round all nodes, that it takes to
    /// hold 90% of them. Higher is better. `None` beyond two dimensions.
    pub fn coverage(&self) -> Option<f64> {
        let along = |axis: usize| self.positions.iter().map(move |point| f64::from(point[axis]));
        let low = [0, 1].map(|axis| along(axis).fold(f64::MAX, f64::min));
        let side =
            (0..2).flat_map(|axis| along(axis).map(move |x| x - low[axis])).fold(0.0, f64::max);
        if self.positions.dimensions() > 2 || side == 0.0 {
            return None;
        }
        let cell =
            |x: f64, axis: usize| (((x - low[axis]) / side * GRID as f64) as usize).min(GRID - 1);
        let mut counts = vec![0usize; GRID * GRID];
        along(0).zip(along(1)).for_each(|(x, y)| counts[GRID * cell(x, 0) + cell(y, 1)] += 1);
        counts.sort_unstable();
        let (mut held, mut cells) = (0, 0);
        while (held as f64) < HELD * self.positions.len() as f64 {
            held += counts.pop()?;
            cells += 1;
        }
        Some(f64::from(cells) / (GRID * GRID) as f64)
    }
}
