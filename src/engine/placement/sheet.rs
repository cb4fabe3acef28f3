//! A start without folds for a sheet of triangles that cannot lie flat with even edges.
//!
//! Any drawing that goes by distances folds or twists such a sheet, and no force undoes a twist. But
//! with its rim on a circle and every other node amid its neighbours, no two edges cross (Tutte,
//! Proceedings of the London Mathematical Society 13, 1963). The forces then only have to stretch it.

use std::f64::consts::TAU;

use glam::DVec2;

use super::pivot_mds;
use crate::Positions;
use crate::engine::graph::Csr;
use crate::engine::support::{Random, square};

/// A larger sheet takes too long to solve, and the forces too long to stretch it.
const NODES: std::ops::RangeInclusive<usize> = 50..=50_000;
/// At most this share of a sheet's edges lie in no triangle, or in more than two.
const MOST_IRREGULAR: f64 = 0.02;
/// The rim's square must be this many times the number of nodes. A longer tube is better seen folded.
const LEAST_RIM: f64 = 1.5;
/// Rims that are within this share of the longest are as good as it.
const NEARLY: f64 = 0.9;
/// A sheet whose projection has less stress than this lies flat by itself.
const FLAT: f64 = 0.04;
const SOURCES: usize = 16;
/// Solving ends when the squared residual has fallen to this share.
const SOLVED: f64 = 1e-20;

/// Positions that fill the unit disc evenly, if the graph is such a sheet.
pub(super) fn unfolded(csr: &Csr, seed: u32) -> Option<Positions> {
    let nodes = csr.node_count();
    let is_plausible = NODES.contains(&nodes) && csr.edge_count() <= 6 * nodes;
    let rim = is_plausible.then(|| outer_rim(csr)).flatten()?;
    if csr.components().count > 1 || projected_stress(csr, &mut Random::new(seed.into())) < FLAT {
        return None;
    }
    let mut points = barycentric(csr, &rim);
    // The far side of the sheet has shrunk to a speck, so each node takes a radius by its rank.
    let depths = csr.hops_from(rim);
    let mut order = Vec::from_iter(0..nodes);
    order.sort_by_key(|&node| depths[node]);
    let deepest = &order[nodes - nodes / 10..];
    let centre = deepest.iter().map(|&node| points[node]).sum::<DVec2>() / deepest.len() as f64;
    order.sort_by(|&a, &b| points[a].distance(centre).total_cmp(&points[b].distance(centre)));
    for (rank, node) in order.into_iter().enumerate() {
        let radius = ((rank + 1) as f64 / nodes as f64).sqrt();
        points[node] = radius * (points[node] - centre).normalize_or_zero();
    }
    Some(Positions::trusted(
        2,
        points.iter().flat_map(|point| point.as_vec2().to_array()).collect(),
    ))
}

/// Among the longest cycles of edges that lie in one triangle, that which is nearest to all nodes.
fn outer_rim(csr: &Csr) -> Option<Vec<usize>> {
    let (mut along_rim, mut irregular) = (vec![Vec::new(); csr.node_count()], 0);
    let most_irregular = (MOST_IRREGULAR * csr.pairs().count() as f64) as usize;
    let neighbors: Vec<Vec<usize>> =
        (0..csr.node_count()).map(|node| csr.neighbors(node).collect()).collect();
    for (a, b) in csr.pairs() {
        let [few, many] = if neighbors[a].len() < neighbors[b].len() { [a, b] } else { [b, a] };
        let closes_triangle = |third: &&usize| neighbors[many].binary_search(third).is_ok();
        match neighbors[few].iter().filter(closes_triangle).count() {
            1 => [(a, b), (b, a)].into_iter().for_each(|(own, other)| along_rim[own].push(other)),
            2 => {}
            _ if irregular == most_irregular => return None,
            _ => irregular += 1,
        }
    }
    let mut rims = Vec::new();
    for first in 0..csr.node_count() {
        let mut rim = vec![first];
        while let Some(next) = rim.last().and_then(|&last| along_rim[last].pop()) {
            along_rim[next].retain(|other| Some(other) != rim.last());
            if next == first {
                rims.push(rim);
                break;
            }
            rim.push(next);
        }
    }
    let longest = rims.iter().map(Vec::len).max()? as f64;
    let least = (NEARLY * longest).max((LEAST_RIM * csr.node_count() as f64).sqrt());
    rims.retain(|rim| rim.len() as f64 >= least);
    rims.into_iter()
        .min_by_key(|rim| csr.hops_from(rim.clone()).into_iter().map(u64::from).sum::<u64>())
}

/// The stress of PivotMDS's drawing, at its best scale.
fn projected_stress(csr: &Csr, random: &mut Random) -> f64 {
    let all = Vec::from_iter(0..csr.node_count() as u32);
    let axes = pivot_mds::coordinates(csr, &all, &all, 2, random);
    let point = |node: usize| DVec2::new(axes[0][node], axes[1][node]);
    let (mut count, mut sum, mut squares) = (0f64, 0f64, 0f64);
    for source in (0..all.len()).step_by(all.len() / SOURCES) {
        let all_hops = csr.hops_from(vec![source]);
        for (node, hops) in all_hops.into_iter().enumerate().filter(|&(_, hops)| hops > 0) {
            let ratio = point(node).distance(point(source)) / f64::from(hops);
            count += 1.0;
            sum += ratio;
            squares += square(ratio);
        }
    }
    1.0 - square(sum) / (count * squares)
}

/// Solves for the inner nodes by conjugate gradients, on both axes at once.
fn barycentric(csr: &Csr, rim: &[usize]) -> Vec<DVec2> {
    let nodes = csr.node_count();
    let (mut points, mut is_inner) = (vec![DVec2::ZERO; nodes], vec![true; nodes]);
    for (place, &node) in rim.iter().enumerate() {
        points[node] = libm::sincos(TAU * place as f64 / rim.len() as f64).into();
        is_inner[node] = false;
    }
    let laplacian = |vector: &[DVec2]| -> Vec<DVec2> {
        let of = |node: usize| {
            csr.row(node).map(|(link, _)| vector[node] - vector[link.neighbor()]).sum()
        };
        (0..nodes).map(|node| if is_inner[node] { of(node) } else { DVec2::ZERO }).collect()
    };
    let dot = |a: &[DVec2], b: &[DVec2]| a.iter().zip(b).map(|(a, b)| a.dot(*b)).sum::<f64>();
    let mut residual: Vec<_> = laplacian(&points).into_iter().map(|force| -force).collect();
    let (mut direction, first) = (residual.clone(), dot(&residual, &residual));
    let mut error = first;
    for _ in 0..nodes {
        if error <= SOLVED * first {
            break;
        }
        let change = laplacian(&direction);
        let step = error / dot(&direction, &change);
        for node in 0..nodes {
            points[node] += step * direction[node];
            residual[node] -= step * change[node];
        }
        let before = std::mem::replace(&mut error, dot(&residual, &residual));
        for (way, rest) in direction.iter_mut().zip(&residual) {
            *way = *rest + error / before * *way;
        }
    }
    points
}
