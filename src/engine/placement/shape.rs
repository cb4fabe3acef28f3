//! The first drawing of a coarse graph: each component by PivotMDS, and then all side by side.

use glam::{DVec3, Vec3};

use super::coarsen::CoarseGraph;
use super::scatter::jitter;
use super::{pivot_mds, stress};
use crate::engine::graph::Csr;
use crate::engine::packing::{Bearings, Islands, pack_in_place};
use crate::engine::support::Random;

/// PivotMDS draws a level of up to this many nodes in a few milliseconds.
pub(super) const SKETCHED: usize = 3000;
/// Nodes with the same distances to all pivots are separated by this share of their spacing.
const SCATTER: f64 = 0.1;
/// PivotMDS draws a smaller component well enough, and a larger one would take too long.
const REFINED: std::ops::RangeInclusive<usize> = 10..=20_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Care {
    Projected,
    /// In the plane, its stress is then lowered.
    Refined,
}

/// Gives each component an area in step with its mass. The scale of the whole is left open.
pub(super) fn sketch(level: &mut CoarseGraph, care: Care, random: &mut Random) {
    let components = level.csr.components();
    let masses = components.sums(level.nodes.iter().map(|node| node.mass.into()));
    let (members, dimensions) = (components.members(), level.positions.dimensions());
    let ranks = members.ranks();
    for (nodes, mass) in members.iter().zip(masses) {
        let refines = care == Care::Refined && dimensions == 2 && REFINED.contains(&nodes.len());
        let axes = if refines {
            refined(&level.csr, nodes, &ranks, random)
        } else {
            pivot_mds::coordinates(&level.csr, nodes, &ranks, dimensions, random)
        };
        let squares = axes.iter().flatten().map(|x| x * x).sum::<f64>().max(f64::MIN_POSITIVE);
        let scale = (mass * nodes.len() as f64).sqrt() / squares.sqrt();
        for (place, &node) in nodes.iter().enumerate() {
            let point = level.positions.point_mut(node as usize);
            point.iter_mut().zip(&axes).for_each(|(x, axis)| *x = (scale * axis[place]) as f32);
            jitter(point, (SCATTER * (mass / nodes.len() as f64).sqrt()) as f32, random);
        }
    }
    let radius_of = |node: usize| Some(level.nodes[node].mass.sqrt());
    pack_in_place(
        &[&level.csr],
        &mut level.positions,
        &radius_of,
        Islands::KeepSize,
        Bearings::Free,
    );
}

/// A component's coordinates in the plane, with their stress lowered.
fn refined(csr: &Csr, nodes: &[u32], ranks: &[u32], random: &mut Random) -> Vec<Vec<f64>> {
    let axes = pivot_mds::coordinates(csr, nodes, ranks, 3, random);
    let point = |place: usize| {
        let nudge = Vec3::from_array([(); 3].map(|()| SCATTER as f32 * random.signed()));
        DVec3::from_array([0, 1, 2].map(|axis| axes[axis][place])).as_vec3() + nudge
    };
    let mut points: Vec<_> = (0..nodes.len()).map(point).collect();
    stress::refine(csr, nodes, ranks, &mut points, random);
    let centre = points.iter().sum::<Vec3>() / points.len() as f32;
    (0..2).map(|axis| points.iter().map(|&point| (point - centre)[axis].into()).collect()).collect()
}
