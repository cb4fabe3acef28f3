//! Edges that cross and nodes that overlap.

use rayon::prelude::*;

use super::Quality;
use crate::engine::support::{Random, SpatialIndex, distance_to_box};

/// The most edges whose pairs are all tried.
const SAMPLED_EDGES: usize = 40_000;
/// Counting overlaps stops after this many comparisons, and the rest is estimated.
const MAX_COMPARISONS: u64 = 200_000_000;

type Segment = [[f64; 2]; 2];

impl Quality<'_> {
    /// The pairs of edges that cross, which touching at an end is not. `None` beyond two dimensions.
    pub fn crossings(&self) -> Option<u64> {
        if self.positions.dimensions() > 2 {
            return None;
        }
        let total = self.graph.pair_count();
        let mut random = Random::new(self.seed);
        let point = |node: usize| [0, 1].map(|axis| f64::from(self.positions[node][axis]));
        let sampled = self.graph.csr.pairs().filter(|_| random.below(total) < SAMPLED_EDGES);
        let left_first = |a: [f64; 2], b: [f64; 2]| if a[0] <= b[0] { [a, b] } else { [b, a] };
        let mut segments: Vec<_> = sampled.map(|(a, b)| left_first(point(a), point(b))).collect();
        segments.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));

        let counts = segments.par_iter().enumerate().map(|(index, one)| {
            let beside = segments[index + 1..].iter().take_while(|other| other[0][0] <= one[1][0]);
            beside.filter(|other| separates(one, other) & separates(other, one)).count()
        });
        let pairs = |edges: usize| (edges as u64 * edges.saturating_sub(1) as u64).max(1) as f64;
        Some((counts.sum::<usize>() as f64 * (pairs(total) / pairs(segments.len()))).round() as u64)
    }

    /// The pairs of nodes whose discs, with the graph's sizes as radii, intersect.
    pub fn overlaps(&self) -> u64 {
        let positions = self.positions;
        let radius = |node: usize| self.graph.traits_of(node).size;
        let index = SpatialIndex::new(positions, &radius);
        let (mut visited, mut comparisons, mut found) = (0u32, 0, 0u64);
        for node in self.shuffled_nodes() {
            let own = f64::from(radius(node));
            let touches = |other| positions.distance(node, other) < own + f64::from(radius(other));
            let is_near = |bounds: &[[f32; 2]]| distance_to_box(&positions[node], bounds) <= own;
            index.search(is_near, |other| {
                comparisons += 1;
                found += u64::from(other != node && touches(other));
            });
            visited += 1;
            if comparisons > MAX_COMPARISONS {
                break;
            }
        }
        (found as f64 / 2.0 * positions.len() as f64 / f64::from(visited.max(1))).round() as u64
    }
}

/// Whether the ends of one segment lie on opposite sides of the line through another.
fn separates([from, to]: &Segment, ends: &Segment) -> bool {
    let side = |point: [f64; 2]| {
        (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0])
    };
    side(ends[0]) * side(ends[1]) < 0.0
}
