//! Draws in the whiskers of a large drawing.
//!
//! Under ForceAtlas2 the whole graph pushes against the few edges that hold a remote branch, so these
//! grow with the graph. A handful of nodes then takes most of the picture.

use crate::Positions;
use crate::engine::support::{distance, quantile};
use crate::engine::system::System;

/// In a smaller component the single nodes can be seen, and so could the bend.
const LEAST_NODES: usize = 5000;
/// This share of the nodes is the body, which stays as it is.
const BODY: f64 = 0.97;
/// Whiskers are left alone unless one reaches beyond this many radii of the body. They then end within that.
const RIM: f64 = 1.4;
const SAMPLE: usize = 20_000;

/// Shortens the distances beyond the body of the largest component, keeping their order. Says whether it did.
pub(crate) fn draw_in_whiskers(positions: &mut Positions, system: System<'_>) -> bool {
    let members = system.csr.components().members();
    let largest = members.of_largest();
    let Some(nodes) = largest.filter(|nodes| nodes.len() >= LEAST_NODES) else { return false };
    let nodes = nodes.iter().map(|&node| node as usize);
    let sample = nodes.clone().step_by(nodes.len().div_ceil(SAMPLE));
    let centre = positions.centre_of(sample.clone());
    let out = |point: &[f32]| distance(point, &centre);
    let radius = quantile(sample.map(|node| out(&positions[node])), BODY).unwrap_or(0.0);
    if radius == 0.0 || nodes.clone().all(|node| out(&positions[node]) <= RIM * radius) {
        return false;
    }
    for node in nodes {
        let point = positions.point_mut(node);
        let beyond = out(point) - radius;
        if beyond > 0.0 {
            // Its slope is 1 at the body's edge, so no ring shows there.
            let drawn_in = beyond / (1.0 + beyond / ((RIM - 1.0) * radius));
            let scale = ((radius + drawn_in) / (radius + beyond)) as f32;
            for (x, centre) in point.iter_mut().zip(&centre) {
                *x = centre + scale * (*x - centre);
            }
        }
    }
    true
}
