//! The force error of the `fa2` crate, by our definition.
//!
//! It does not give its forces out. But its first step moves a node of mass `m` along its force `F`
//! by `F · ln(1 + F / 2) / (1 + √(m·F))`, which rises with `F` and so can be undone.

use fa2::{FA2Data, FA2Settings};
use forcemap::{Graph, Positions};
use glam::DVec2;

pub const SCALING: f32 = 2.0;
const SAMPLED_NODES: usize = 512;

pub fn data_of(graph: &Graph, positions: &Positions) -> FA2Data<f32> {
    let mut data = FA2Data::with_capacity(graph.node_count(), graph.edge_count());
    positions.iter().for_each(|point| _ = data.add_node_with_position(point[0], point[1]));
    for edge in graph.edges() {
        data.add_edge_with_weight(edge.source as usize, edge.target as usize, edge.weight);
    }
    data
}

pub fn force_error(graph: &Graph, positions: &Positions, settings: FA2Settings<f32>) -> f64 {
    let mut layout = settings.scaling_ratio(SCALING).gravity(0.0).build(data_of(graph, positions));
    layout.run(1);
    let point = |(x, y): (f32, f32)| DVec2::new(x.into(), y.into());
    let before: Vec<_> = positions.iter().map(|at| point((at[0], at[1]))).collect();
    let after: Vec<_> = layout.data().positions().map(point).collect();

    let (mut masses, mut pulls) = (vec![1.0; before.len()], vec![DVec2::ZERO; before.len()]);
    for edge in graph.edges() {
        for (node, other) in [(edge.source, edge.target), (edge.target, edge.source)] {
            let (node, other, weight) = (node as usize, other as usize, f64::from(edge.weight));
            masses[node] += weight;
            pulls[node] += weight * (before[other] - before[node]);
        }
    }
    let (samples, mut errors, mut squares) = (SAMPLED_NODES.min(before.len()), 0.0, 0.0);
    for node in (0..samples).map(|sample| sample * before.len() / samples) {
        let offsets = before.iter().map(|&other| before[node] - other).zip(&masses);
        let field = offsets.map(|(offset, mass)| mass * offset / (offset.length_squared() + 1e-20));
        let exact = f64::from(SCALING) * masses[node] * field.sum::<DVec2>();
        let step = after[node] - before[node];
        let found = step.normalize_or_zero() * force_for(step.length(), masses[node]) - pulls[node];
        errors += found.distance_squared(exact);
        squares += exact.length_squared();
    }
    (errors / squares).sqrt()
}

fn force_for(step: f64, mass: f64) -> f64 {
    let (mut low, mut high) = (1e-9f64, 1e18);
    for _ in 0..50 {
        let force = (low * high).sqrt();
        let is_short = force * (force / 2.0).ln_1p() / (1.0 + (mass * force).sqrt()) < step;
        *if is_short { &mut low } else { &mut high } = force;
    }
    low
}
