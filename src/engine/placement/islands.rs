//! Brings small components in close to the main body.
//!
//! Gravity holds an island only at a distance that grows with the whole graph's mass, often
//! dozens of times the main body's radius. A plain run takes many thousands of steps to send
//! islands that far, and a map is more useful before it has.

use crate::Positions;
use crate::engine::graph::Csr;
use crate::engine::limits::MAX_COORDINATE;
use crate::engine::support::{Random, distance, norm, quantile};

/// The belt of islands begins at this many radii of the main body.
const SHORE: f64 = 1.1;

pub(super) fn gather(positions: &mut Positions, csr: &Csr, random: &mut Random) {
    let components = csr.components();
    if components.count < 2 {
        return;
    }
    let in_body = components.main_body();
    let (nodes, dimensions) = (positions.len(), positions.dimensions());
    let body = || (0..nodes).filter(|&node| in_body[node]);
    let centre = positions.centre_of(body());
    let distances = body().map(|node| distance(&positions[node], &centre));
    let radius = SHORE * quantile(distances, 0.99).unwrap_or(0.0);

    // Each island moves as its first node does, to a random place in a belt with room for all.
    let belt = nodes as f64 / body().count() as f64 - 1.0;
    let mut shifts: Vec<Option<Vec<f32>>> = vec![None; components.count];
    for node in (0..nodes).filter(|&node| !in_body[node]) {
        let shift = shifts[components.of_nodes[node] as usize].get_or_insert_with(|| {
            let wanted = radius * (1.0 + belt * random.unit()).sqrt();
            // Islands were merged in no meaningful order, so their directions are drawn afresh.
            let bell = |_| (0..4).map(|_| random.signed()).sum::<f32>();
            let heading: Vec<_> = (0..dimensions).map(bell).collect();
            let scale = (wanted / norm(&heading).max(1e-9)) as f32;
            let along = |axis: usize| centre[axis] + heading[axis] * scale - positions[node][axis];
            (0..dimensions).map(along).collect()
        });
        for (x, shift) in positions.point_mut(node).iter_mut().zip(&*shift) {
            *x = (*x + shift).clamp(-MAX_COORDINATE, MAX_COORDINATE);
        }
    }
}
