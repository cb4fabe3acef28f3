//! Brings a level to the size at which its forces balance. Forces do that very slowly, since the
//! outermost nodes have far to go.

use super::coarsen::CoarseGraph;
use super::scatter::SAMPLE;
use crate::engine::limits::MAX_COORDINATE;
use crate::engine::model::Rules;
use crate::engine::support::{norm, square};

/// Scales the level about the origin, unless given positions have set its scale.
pub(super) fn balance(level: &mut CoarseGraph, rules: &Rules, all_nodes: usize) {
    if level.nodes.iter().any(|node| node.fixed) || level.csr.links.is_empty() {
        return;
    }
    let CoarseGraph { csr, positions, .. } = &*level;
    let row_of = |entry| csr.offsets.partition_point(|&start| start as usize <= entry) - 1;
    let edge = |entry| {
        let node = row_of(entry);
        (csr.weight(node, entry).into(), positions.distance(node, csr.links[entry].neighbor()))
    };
    let stride = csr.links.len() / SAMPLE + 1;
    let edges: Vec<_> = (0..csr.links.len()).step_by(stride).map(edge).collect();
    let factor = if rules.repulsion.is_short_range() {
        // It leaves every node of the whole graph about an edge of room.
        let wanted =
            f64::from(rules.typical_edge) * (all_nodes as f64 / level.nodes.len() as f64).sqrt();
        wanted * edges.len() as f64 / edges.iter().map(|edge| edge.1).sum::<f64>()
    } else {
        virial_factor(level, rules, &edges, stride as f64 / 2.0)
    };
    let largest = level.positions.as_slice().iter().fold(0f32, |largest, x| largest.max(x.abs()));
    if factor > 0.0 && factor * f64::from(largest) < f64::from(MAX_COORDINATE) / 1e3 {
        level.positions.scale(factor as f32);
    }
}

/// At rest `Σ p·F` is zero. Repulsion by `1 / d` adds the same to it at every scale, and what
/// attraction and gravity take grows with the scale. Each of `edges` stands for `multiple`.
fn virial_factor(level: &CoarseGraph, rules: &Rules, edges: &[(f64, f64)], multiple: f64) -> f64 {
    let masses = || level.nodes.iter().map(|node| f64::from(node.mass));
    let pairs = (square(masses().sum::<f64>()) - masses().map(square).sum::<f64>()) / 2.0;
    let outward = f64::from(rules.repulsion_strength) * pairs;
    let stride = level.nodes.len() / SAMPLE + 1;
    let radii: Vec<_> = level.positions.iter().step_by(stride).map(norm).collect();
    let inward = |scale: f64| {
        let pulls = edges.iter().map(|&(weight, length)| {
            let d = scale * length;
            let in_own_unit = d / f64::from(rules.attraction_length);
            weight * d * d * rules.attraction.factor(in_own_unit, rules.spring_share)
        });
        let falls = (0..level.nodes.len()).step_by(stride).map(|node| {
            let (r, mass) = (scale * radii[node / stride], level.nodes[node].mass.into());
            r * r * rules.gravity.factor(r, mass, level.csr.degree(node))
        });
        f64::from(rules.attraction_strength) * multiple * pulls.sum::<f64>()
            + f64::from(rules.gravity_strength) * stride as f64 * falls.sum::<f64>()
    };
    let (mut low, mut high) = (1e-4f64, 1e6);
    if inward(low) >= outward || inward(high) <= outward {
        return 1.0;
    }
    while high > 1.01 * low {
        let middle = (low * high).sqrt();
        (low, high) = if inward(middle) < outward { (middle, high) } else { (low, middle) };
    }
    low
}
